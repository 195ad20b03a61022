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

  /** The report, or null if nothing was skipped. It counts and names the user's rows, not their parts. */
  summary(rowCount: number, userIndexOf: (row: number) => number): string | null {
    if (this.#rows.size === 0) return null;
    const count = new Set(Array.from(this.#rows, row => userIndexOf(row))).size;
    const examples = this.#examples.map(([row, problem]) => `row ${userIndexOf(row)}: ${problem}`);
    const more = this.#rows.size > this.#examples.length ? '; …' : '';
    return `skipped ${count} of ${rowCount} rows that can't be drawn (${examples.join('; ')}${more})`;
  }
}
