const MAX_ROWS = 2000;
const MAX_CELLS = 40_000;
/** How many rows are kept for each column, however few fill it. */
const MIN_FILLED = 3;

/** Picks rows evenly from a table of any length, for its columns to be judged by. */
export class Sample {
  /** For each column, whether a row has anything in it. */
  readonly isFilled = (column: number): boolean => this.#filled[column] > 0;
  readonly #filled: number[] = [];
  readonly #firsts: string[][] = [];
  #spread: string[][] = [];
  #stride = 1;
  #count = 0;

  get rows(): string[][] {
    return [...this.#firsts, ...this.#spread];
  }

  add(cells: string[]): void {
    let isFirst = false;
    for (let at = 0; at < cells.length; at++) {
      const count = (this.#filled[at] ??= 0);
      if (cells[at] === '' || count >= MIN_FILLED) continue;
      this.#filled[at]++;
      isFirst = true;
    }
    if (isFirst) this.#firsts.push(cells);
    else if (this.#count++ % this.#stride === 0) this.#spread.push(cells);
    if (this.#spread.length > Math.min(MAX_ROWS, 10 + MAX_CELLS / this.#filled.length)) {
      this.#spread = this.#spread.filter((_, at) => at % 2 === 0);
      this.#stride *= 2;
    }
  }
}
