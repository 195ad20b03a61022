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

export interface RequestOptions {
  signal: AbortSignal;
  maxBytes?: number;
  /** Whether the browser must ask the service, though it has a reply in its cache. */
  revalidate?: boolean;
}

/** Makes one service's requests: with its credentials, within limits, and again where that may help. */
export class ServiceClient {
  readonly #options: ServiceOptions;
  readonly #address: Address;
  /** The reply whose `Retry-After` ends last, and when. It holds for every request. */
  #rest: {reply: Reply; until: number} | null = null;

  constructor(address: Address, options: ServiceOptions) {
    this.#address = address;
    this.#options = options;
  }

  /** Resolves to a reply with a status of success. */
  async get(url: string, options: RequestOptions): Promise<Reply> {
    const {maxRetries = 2} = this.#options;
    for (let retries = 0; ; retries++) {
      await this.#sitOutRest(url, options.signal);
      const mayRetry = retries < maxRetries;
      const reply = await this.#try(url, options).catch((thrown: unknown) => {
        if (mayRetry && thrown instanceof ServiceError && thrown.code === 'timeout') return null;
        throw thrown;
      });
      if (reply) {
        if (reply.status < 300) return reply;
        const isPassing = reply.status === 429 || reply.status >= 500;
        const rest = isPassing ? restAskedFor(reply) : 0;
        const until = performance.now() + rest;
        if (until > (this.#rest?.until ?? 0)) this.#rest = {reply, until};
        if (!isPassing || !mayRetry || rest > LONGEST_REST) throw await faultOf(reply);
      }
      const backoff = FIRST_BACKOFF * 2 ** retries * (1 + Math.random() / 2);
      await sleep(Math.min(backoff, LONGEST_REST), options.signal);
    }
  }

  async #sitOutRest(url: string, signal: AbortSignal): Promise<void> {
    while (this.#rest) {
      const left = this.#rest.until - performance.now();
      if (left > LONGEST_REST) throw await faultOf({...this.#rest.reply, url});
      if (left > 0) await sleep(left, signal);
      else this.#rest = null;
    }
  }

  async #try(url: string, options: RequestOptions): Promise<Reply> {
    const {signal: outer, maxBytes = MAX_DOCUMENT_BYTES, revalidate} = options;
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
      const init: RequestInit = {signal, ...(revalidate && {cache: 'no-cache'})};
      const response = await unlessAborted(this.#send(url, init), signal);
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
      return {
        url,
        finalUrl: response.url || url,
        status,
        headers: response.headers,
        bytes: join(chunks, size)
      };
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

  async #send(url: string, init: RequestInit): Promise<Response> {
    const {authorization} = this.#address;
    // A user's own fetch is there to add credentials, so it is kept from other origins too.
    if (!this.#isOwn(url)) return fetch(url, {...init, credentials: 'omit'});
    const {headers, fetch: send = fetch} = this.#options;
    const hasOwn = Object.keys(headers ?? {}).some(name => /^authorization$/i.test(name));
    return send(url, {
      ...init,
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
function restAskedFor(reply: Reply): number {
  const value = reply.headers.get('Retry-After') ?? '0';
  return (/^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return unlessAborted(new Promise(resolve => setTimeout(resolve, milliseconds)), signal);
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
