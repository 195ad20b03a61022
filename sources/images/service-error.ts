import {messageOf} from '../../src/describe.ts';

interface Details extends ErrorOptions {
  status?: number;
  code?: string;
  url?: string;
}

/** A request that failed, or a reply that is not what was asked for. */
export class ServiceError extends Error {
  override readonly name = 'ServiceError';
  /** The HTTP status, or 0 if there was no reply. */
  readonly status: number;
  /** The service's own code, such as `'LayerNotDefined'`; or `'timeout'`, or `'network'`. */
  readonly code: string | undefined;
  /** The whole request. The message leaves out its query, which may hold a key. */
  readonly url: string | undefined;

  constructor(message: string, {status = 0, code, url, ...options}: Details = {}) {
    super(message, options);
    this.status = status;
    this.code = code;
    this.url = url;
  }

  /** @internal Whether it says that a tile is not there. */
  get isMissing(): boolean {
    return this.status === 404 || this.code === 'TileOutOfRange';
  }

  /** @internal Puts a subject before what a reader of documents threw. */
  static from(subject: string, cause: unknown, details: Details = {}): ServiceError {
    const code = cause instanceof ServiceError ? cause.code : undefined;
    return new ServiceError(`${subject} ${messageOf(cause)}`, {code, ...details, cause});
  }
}
