/** Whom a `LoadedProp` tells that a load is over. */
export interface LoadListener {
  onLoad(): void;
  onError(problem: string, cause: unknown): void;
}

/** What a prop comes to that may have to be loaded first. An answer for an older value is dropped. */
export class LoadedProp<Value> {
  /** The last one stays while another loads. Null if there is none, or it has failed. */
  value: Value | null = null;
  readonly #name: string;
  readonly #listener: LoadListener;
  #source: unknown = null;
  #load: AbortController | null = null;

  constructor(name: string, listener: LoadListener) {
    this.#name = name;
    this.#listener = listener;
  }

  get isLoading(): boolean {
    return this.#load !== null;
  }

  /** Follows the prop. `read` is called for each new value but null; what it throws is thrown on. */
  set(prop: unknown, read: (source: unknown, signal: AbortSignal) => Value | Promise<Value>): void {
    const source = prop instanceof URL ? prop.href : prop || null;
    if (source === this.#source) return;
    const load = new AbortController();
    const result = source === null ? null : read(source, load.signal);
    this.#load?.abort();
    this.#load = null;
    this.#source = source;
    if (result instanceof Promise) void this.#await(result, load);
    else this.value = result;
  }

  /** Forgets a value that another is on its way to replace. */
  dropOutdated(): void {
    if (this.isLoading) this.value = null;
  }

  clear(): void {
    this.#load?.abort();
    this.value = this.#source = this.#load = null;
  }

  async #await(result: Promise<Value>, load: AbortController): Promise<void> {
    this.#load = load;
    const [outcome] = await Promise.allSettled([result]);
    if (load.signal.aborted) return;
    this.#load = null;
    this.value = outcome.status === 'fulfilled' ? outcome.value : null;
    this.#listener.onLoad();
    if (outcome.status === 'fulfilled') return;
    const cause = outcome.reason as Error;
    this.#listener.onError(`${this.#name} failed to load: ${cause.message}`, cause);
  }
}
