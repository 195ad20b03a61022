const MAX_EXAMPLES = 3;

/** Gathers the rows that one update had to skip, for a single report. */
export class SkipLog {
  readonly #rows = new Set<number>();
  readonly #examples: [row: number, problem: string][] = [];

  /** `problem` is only asked for the first few rows. */
  add(row: number, problem: () => string): void {
    if (this.#rows.has(row)) return;
    this.#rows.add(row);
    if (this.#examples.length < MAX_EXAMPLES) this.#examples.push([row, problem()]);
  }

  /** The report, or null if nothing was skipped. It names rows by the index that the user knows. */
  summary(rowCount: number, userIndexOf: (row: number) => number): string | null {
    const count = this.#rows.size;
    if (count === 0) return null;
    const examples = this.#examples.map(([row, problem]) => `row ${userIndexOf(row)}: ${problem}`);
    const more = count > this.#examples.length ? '; …' : '';
    return `skipped ${count} of ${rowCount} rows that can't be drawn (${examples.join('; ')}${more})`;
  }
}
