import {describe, messageOf} from '../describe.ts';
import {nextTask} from './next-task.ts';

/** A file: its address, or its content. */
export type FileInput = string | URL | Blob | ArrayBuffer | ArrayBufferView;

/** How much of a file has arrived, in bytes. */
export interface LoadProgress {
  loaded: number;
  /** Null while it is not known. */
  total: number | null;
  /** Once a file of 1 MB or more has arrived: the share of it that is parsed, from 0 to 1. */
  parsed?: number;
}

export interface ReadOptions {
  /** Aborts the load. Default: none. */
  signal?: AbortSignal | undefined;
  /** Options for `fetch`, such as headers, or a function to call in its place. Default: none. */
  fetch?: RequestInit | ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** Called as the bytes arrive, and as a large file is parsed. Default: none. */
  onProgress?: ((progress: LoadProgress) => void) | undefined;
  /** A larger file is refused. Default: 500,000,000, but less for tables and KML. */
  maxBytes?: number | undefined;
}

export interface FileBytes {
  bytes: Uint8Array<ArrayBuffer>;
  contentType: string | null;
  /** Where the file came from, after redirects. */
  url: string | null;
}

/** Throws if a file that starts with these bytes may not be as large. */
export type SizeCheck = (start: Uint8Array, size: number) => void | Promise<void>;

interface Request extends ReadOptions {
  /** Is asked while a file of over `MAX_TABLE_BYTES` arrives, so that a refusal need not wait for it. */
  checkLarge?: SizeCheck | undefined;
}

export const MAX_BYTES = 500_000_000;
/** The lowest limit of any format. */
export const MAX_TABLE_BYTES = 200_000_000;
/** Enough of a file to tell its format by. */
export const START_BYTES = 4096;
/** Bytes that are read with no pause. */
const STRETCH = 4_000_000;

/** What messages call a file. */
export function nameOf(input: FileInput): string {
  if (typeof input !== 'string' && !(input instanceof URL)) {
    return (input as Partial<File> | null)?.name ?? 'The file';
  }
  const url = String(input);
  return url.length > 200 || url.includes('\n') ? describe(url) : url;
}

/** The signal that aborts when either `signal` or the one among the options for `fetch` does. */
export function signalOf({signal, fetch}: ReadOptions): AbortSignal | undefined {
  const other = (typeof fetch === 'object' && fetch?.signal) || undefined;
  return signal && other ? AbortSignal.any([signal, other]) : (signal ?? other);
}

/** Reads a whole file. The message of a failure is worded to follow the file's name. */
export async function readBytes(input: FileInput, options: Request): Promise<FileBytes> {
  const signal = signalOf(options);
  signal?.throwIfAborted();
  if (typeof input === 'string' || input instanceof URL) {
    return download(String(input), {...options, signal});
  }
  if (input instanceof Blob) {
    const bytes = await collect(input.stream(), input.size, {...options, signal});
    return {bytes, contentType: input.type, url: null};
  }
  const bytes = viewOf(input);
  checkSize(bytes.length, options);
  options.onProgress?.({loaded: bytes.length, total: bytes.length});
  return {bytes, contentType: null, url: null};
}

function viewOf(input: ArrayBuffer | ArrayBufferView): Uint8Array<ArrayBuffer> {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer as ArrayBuffer, input.byteOffset, input.byteLength);
  }
  // `instanceof` would refuse the buffer of another frame.
  if (typeof input?.byteLength === 'number') return new Uint8Array(input);
  throw new TypeError(`must be a URL, a File, a Blob or bytes, not ${describe(input)}`);
}

async function download(url: string, options: Request): Promise<FileBytes> {
  if (/^\s*[<{[]|\n./.test(url) && !url.startsWith('data:')) {
    throw new TypeError("is a file's content, but a string is a URL: pass new Blob([text])");
  }
  const {fetch: custom, signal = null} = options;
  let response: Response;
  try {
    response = await (typeof custom === 'function'
      ? custom(url, {signal})
      : fetch(url, {...custom, signal}));
  } catch (cause) {
    throw new Error(`could not be fetched: ${messageOf(cause)}`, {cause});
  }
  const {headers, body, status, statusText} = response;
  if (!response.ok) {
    body?.cancel().catch(() => {});
    throw new Error(`answered HTTP ${status} ${statusText}`.trim());
  }
  // The length of a compressed reply is not that of the file.
  const total = (!headers.has('Content-Encoding') && Number(headers.get('Content-Length'))) || null;
  return {
    bytes: body ? await collect(body, total, options) : new Uint8Array(),
    contentType: headers.get('Content-Type'),
    url: response.url || url
  };
}

async function collect(
  stream: ReadableStream<Uint8Array>,
  total: number | null,
  options: Request
): Promise<Uint8Array<ArrayBuffer>> {
  const {signal, onProgress} = options;
  const reader = stream.getReader();
  const cancel = (): void => void reader.cancel().catch(() => {});
  signal?.addEventListener('abort', cancel);
  let bytes = new Uint8Array();
  let loaded = 0;
  try {
    for (;;) {
      signal?.throwIfAborted();
      const size = Math.max(loaded, total ?? 0);
      checkSize(size, options);
      if (size > MAX_TABLE_BYTES && loaded >= START_BYTES) {
        await options.checkLarge?.(bytes.subarray(0, START_BYTES), size);
      }
      if (total !== null && loaded > total) total = null;
      onProgress?.({loaded, total});
      const {value} = await reader.read().catch((cause: unknown) => {
        throw new Error(`broke off after ${loaded} bytes: ${messageOf(cause)}`, {cause});
      });
      if (!value) break;
      if (loaded + value.length > bytes.length) {
        const larger = new Uint8Array(Math.max(total ?? 0, loaded + value.length, 2 * loaded));
        larger.set(bytes);
        bytes = larger;
      }
      bytes.set(value, loaded);
      loaded += value.length;
      // Chunks that are at hand would come with no turn for the page between them.
      if (loaded >= STRETCH && loaded % STRETCH < value.length) await nextTask();
    }
    signal?.throwIfAborted();
  } finally {
    signal?.removeEventListener('abort', cancel);
    cancel();
  }
  if (total !== loaded) onProgress?.({loaded, total: loaded});
  return loaded < bytes.length ? bytes.slice(0, loaded) : bytes;
}

function checkSize(size: number, {maxBytes = MAX_BYTES}: ReadOptions): void {
  if (size > maxBytes) {
    throw new RangeError(`is larger than ${maxBytes} bytes: raise maxBytes to read it`);
  }
}
