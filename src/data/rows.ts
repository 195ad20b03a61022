import type {LoadedData, TypedColumns} from './layer-data.ts';

/** A layer's rows: those of its `data`, which it never changes, and then those appended. */
export class Rows {
  readonly data: LoadedData;
  /** How many rows come from `data`. */
  givenCount: number;
  readonly appended: unknown[] = [];
  readonly #objects: readonly unknown[];

  constructor(data: LoadedData) {
    this.data = data;
    this.givenCount = data.length;
    this.#objects = Array.isArray(data) ? data : [];
  }

  get count(): number {
    return this.givenCount + this.appended.length;
  }

  get typed(): TypedColumns | null {
    return Array.isArray(this.data) ? null : (this.data as TypedColumns);
  }

  /** Typed columns have no objects, and give undefined. */
  at(index: number): unknown {
    return index < this.givenCount ? this.#objects[index] : this.appended[index - this.givenCount];
  }

  append(rows: Iterable<unknown>): void {
    for (const row of rows) this.appended.push(row);
  }

  /** Catches up with a `data` that has grown or shrunk in place. */
  recount(): void {
    // A user who pushes rows onto the array and appends them as well means them once.
    const {appended} = this;
    let both = 0;
    while (both < appended.length && this.#objects[this.givenCount + both] === appended[both])
      both++;
    appended.splice(0, both);
    this.givenCount = this.data.length;
  }
}
