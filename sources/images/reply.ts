/** A service's answer, read to its end. */
export interface Reply {
  url: string;
  /** Where redirects ended. */
  finalUrl: string;
  status: number;
  headers: Headers;
  bytes: Uint8Array<ArrayBuffer>;
}

export const MAX_DOCUMENT_BYTES = 32e6;
export const MAX_IMAGE_BYTES = 128e6;
