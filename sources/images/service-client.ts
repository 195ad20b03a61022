import {messageOf} from '../../src/describe.ts';
import type {Address} from './address.ts';
import {documentReaders} from './document-readers.ts';
import type {ServiceOptions} from './options.ts';
import {MAX_DOCUMENT_BYTES, type Reply} from './reply.ts';
import {unlessAborted} from './request-queue.ts';
import {ServiceError} from './service-error.ts';

const FIRST_BACKOFF = 300;
/** A service that asks for a longer rest is not waited for. */
const LONGEST_REST = 30_000;
/** A reply that trickles in is given up after this many timeouts. */
const PATIENCE = 10;
/** Timers overflow beyond this. */
const FOREVER = 2 ** 31 - 1;

/** Makes one service's requests: with its credentials, within limits, and again where that may help. */
export class ServiceClient {
  readonly #options: ServiceOptions;
  readonly #address: Address;

  constructor(address: Address, options: ServiceOptions) {
    this.#address = address;
    this.#options = options;
  }

  /** Resolves to a reply with a status of success. */
  async get(url: string, signal: AbortSignal, maxBytes = MAX_DOCUMENT_BYTES): Promise<Reply> {
    const {maxRetries = 2} = this.#options;
    for (let retries = 0; ; retries++) {
      const mayRetry = retries < maxRetries;
      const reply = await this.#try(url, signal, maxBytes).catch((thrown: unknown) => {
        if (mayRetry && thrown instanceof ServiceError && thrown.code === 'timeout') return null;
        throw thrown;
      });
      if (reply && reply.status < 300) return reply;
      const backoff = FIRST_BACKOFF * 2 ** retries * (1 + Math.random() / 2);
      const rest = Math.max(Math.min(backoff, LONGEST_REST), restAskedFor(reply));
      const isPassing = !reply || reply.status === 429 || reply.status >= 500;
      if (reply && !(isPassing && mayRetry && rest <= LONGEST_REST)) throw await faultOf(reply);
      await unlessAborted(new Promise(resolve => setTimeout(resolve, rest)), signal);
    }
  }

  async #try(url: string, outer: AbortSignal, maxBytes: number): Promise<Reply> {
    outer.throwIfAborted();
    const {timeout = 30_000} = this.#options;
    const controller = new AbortController();
    const {signal} = controller;
    const deadline = performance.now() + PATIENCE * timeout;
    let status = 0;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const fail = (problem: string, code?: string, cause?: unknown): ServiceError =>
      new ServiceError(`${subjectOf(url, status)} ${problem}`, {url, status, code, cause});
    const wind = (): void => {
      clearTimeout(timer);
      const expire = (): void => controller.abort(fail(`timed out after ${timeout} ms`, 'timeout'));
      timer = setTimeout(expire, Math.min(timeout, deadline - performance.now(), FOREVER));
    };
    outer.addEventListener('abort', () => controller.abort(outer.reason), {signal});

    try {
      wind();
      const response = await unlessAborted(this.#send(url, signal), signal);
      status = response.status;
      const reader = response.body?.getReader();
      const chunks: Uint8Array[] = [];
      let size = 0;
      while (reader) {
        wind();
        const {value} = await unlessAborted(reader.read(), signal);
        if (!value) break;
        chunks.push(value);
        size += value.length;
        if (size > maxBytes) throw fail(`is larger than ${maxBytes / 1e6} MB`);
      }
      return {url, status, headers: response.headers, bytes: join(chunks, size)};
    } catch (thrown) {
      if (thrown instanceof ServiceError || outer.aborted) throw thrown;
      const problem = status
        ? 'was cut short'
        : 'could not be reached, or does not allow this page to read it (CORS)';
      throw fail(`${problem}: ${messageOf(thrown)}`, 'network', thrown);
    } finally {
      clearTimeout(timer);
      controller.abort();
    }
  }

  async #send(url: string, signal: AbortSignal): Promise<Response> {
    const {authorization} = this.#address;
    // A user's own fetch is there to add credentials, so it is kept from other origins too.
    if (!this.#isOwn(url)) return fetch(url, {signal, credentials: 'omit'});
    const {headers, fetch: send = fetch} = this.#options;
    const hasOwn = Object.keys(headers ?? {}).some(name => /^authorization$/i.test(name));
    return send(url, {
      signal,
      headers: {...(authorization && !hasOwn && {authorization}), ...headers}
    });
  }

  #isOwn(url: string): boolean {
    const {origin} = this.#address;
    // A host with a field in it is a template's, and all of a template's requests are the user's own.
    return /\{|%7B/i.test(origin) || new URL(url).origin === origin;
  }
}

/** The error for a reply that is not what was asked for, with the service's own words. */
export async function faultOf(reply: Reply, expected?: string): Promise<ServiceError> {
  const {url, status} = reply;
  const {readFault} = await documentReaders.load();
  const {message, code} = readFault(reply);
  const subject = `${withoutQuery(url)} answered HTTP ${status}`;
  const lack = expected ? ` with no ${expected}` : '';
  return new ServiceError(`${subject}${lack}${message && `: ${message}`}`, {url, status, code});
}

/** Runs a reader on a reply, and names the request in what it throws. */
export async function readReply<Result>(
  {url, status}: Reply,
  read: () => Result | Promise<Result>
): Promise<Result> {
  try {
    return await read();
  } catch (cause) {
    throw ServiceError.from(subjectOf(url, status), cause, {url, status});
  }
}

function subjectOf(url: string, status: number): string {
  return status ? `${withoutQuery(url)} answered HTTP ${status}, but its reply` : withoutQuery(url);
}

function withoutQuery(url: string): string {
  return url.split('?')[0];
}

/** The milliseconds of a `Retry-After`, which is seconds or a date. */
function restAskedFor(reply: Reply | null): number {
  const value = reply?.headers.get('Retry-After') ?? '0';
  return (/^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}

function join(chunks: Uint8Array[], size: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
