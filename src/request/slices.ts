import {nextTask} from './next-task.ts';
import type {ReadOptions} from './read-bytes.ts';

/** Work that can pause at each `yield`, where it may tell what share of it is done. */
export type Steps<Result = void> = Generator<number | undefined, Result, void>;

/** Milliseconds of work between two turns of the page. */
const SLICE = 20;
/** A smaller file is parsed too soon for its progress to be of use. */
const MIN_REPORTED_BYTES = 1_000_000;

/** Runs the parsing of one file in slices, between which the page draws, and may abort it. */
export class Slices {
  readonly #options: ReadOptions;
  readonly #size: number;
  #end = performance.now() + SLICE;
  #parsed = 0;

  constructor(size: number, options: ReadOptions) {
    this.#size = size;
    this.#options = options;
  }

  get isDue(): boolean {
    return performance.now() >= this.#end;
  }

  /** Runs the steps that take the file from the share `from` to the share `to`. */
  async run<Result>(steps: Steps<Result>, from = this.#parsed, to = from): Promise<Result> {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      this.#parsed = Math.max(this.#parsed, from + (to - from) * (step.value ?? 0));
      if (this.isDue) await this.pause();
    }
  }

  async pause(): Promise<void> {
    this.#report();
    await nextTask();
    this.#options.signal?.throwIfAborted();
    this.#end = performance.now() + SLICE;
  }

  finish(): void {
    this.#parsed = 1;
    this.#report();
  }

  #report(): void {
    if (this.#size < MIN_REPORTED_BYTES) return;
    this.#options.onProgress?.({loaded: this.#size, total: this.#size, parsed: this.#parsed});
  }
}

/** Runs steps with no pause, for input that is known to be small. */
export function runAtOnce<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Steps that are the part of a larger work between two shares of it. */
export function* portion<Result>(steps: Steps<Result>, from: number, to: number): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield from + (to - from) * (step.value ?? 0);
  }
}
