import type {Column} from '../columns/column.ts';
import {ValueColumn} from '../columns/value-column.ts';
import {canMix, mix} from './mix.ts';

/** A column's values at one moment: a list of them, or their numbers one after another. */
export type Capture = unknown[] | Float64Array;

export function capture(column: Column, count: number): Capture {
  if (column instanceof ValueColumn)
    return Array.from({length: count}, (_, row): unknown => column.at(row));
  const {width} = column;
  const numbers = new Float64Array(count * width);
  for (let row = 0; row < count; row++) column.read(row, numbers, row * width);
  return numbers;
}

/** The way of a column's rows from the values that they showed to those that it holds now. */
export class ColumnBlend {
  /** The rows that change. */
  readonly rows: number[] = [];
  readonly #column: Column;
  readonly #from: Capture;
  readonly #to: Capture;
  readonly #origins: Int32Array;

  /** `origins` has each row's index in `from`, or -1 for one that is new. */
  constructor(column: Column, from: Capture, origins: Int32Array) {
    const to = capture(column, origins.length);
    const {width} = column;
    this.#column = column;
    this.#from = from;
    this.#to = to;
    this.#origins = origins;
    origins.forEach((origin, row) => {
      if (origin < 0) return;
      let differs =
        Array.isArray(from) && from[origin] !== to[row] && canMix(from[origin], to[row]);
      for (let at = 0; at < width; at++)
        differs ||= from[origin * width + at] !== to[row * width + at];
      if (differs) this.rows.push(row);
    });
  }

  /** Writes the values that are a share of the way. */
  write(share: number): void {
    const column = this.#column;
    const [from, to] = [this.#from, this.#to];
    const {width} = column;
    const numbers = new Float64Array(width);
    for (const row of this.rows) {
      const origin = this.#origins[row];
      if (Array.isArray(from) || Array.isArray(to)) {
        column.set(row, share === 1 ? to[row] : mix(from[origin], to[row], share));
        continue;
      }
      for (let at = 0; at < width; at++) {
        const end = to[row * width + at];
        numbers[at] = end + (from[origin * width + at] - end) * (1 - share);
      }
      column.write(row, numbers);
    }
    column.touch(this.rows[0], this.rows[this.rows.length - 1] + 1);
  }
}
