const loading = new Set<Promise<unknown>>();

/** Code that not every page needs. Once it has loaded, it can be used with no wait. */
export class Lazy<Module> {
  module: Module | undefined;
  readonly #import: () => Promise<Module>;
  #promise: Promise<Module> | undefined;

  constructor(load: () => Promise<Module>) {
    this.#import = load;
  }

  /** Starts to load it, unless that is done. A failure is told only to those who wait. */
  load(): Promise<Module> {
    if (this.#promise) return this.#promise;
    const promise = this.#import().then(module => (this.module = module));
    const end: Promise<unknown> = promise
      .catch(() => (this.#promise = undefined))
      .then(() => loading.delete(end));
    loading.add(end);
    return (this.#promise = promise);
  }
}

/** Resolves when all code that is on its way has loaded or failed. */
export async function whenCodeLoaded(): Promise<void> {
  await Promise.all(loading);
}
