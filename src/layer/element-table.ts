import type {Column} from '../columns/column.ts';
import {NumberColumn} from '../columns/number-column.ts';
import {messageOf} from '../describe.ts';
import type {Tessellation} from './layer-definition.ts';
import type {FillContext, RowTable} from './row-table.ts';

/** The elements of a layer whose rows have many: segments, triangles, glyphs. They are in row order. */
export class ElementTable {
  /** The row of each element. */
  readonly rows = new NumberColumn();
  count = 0;
  readonly #tessellation: Tessellation;
  readonly #rowTable: RowTable;
  readonly #inputMask: number;
  readonly #columns: Column[];
  /** The first element of each row, and then `count`. */
  #starts = [0];
  #room = 0;
  /** Rows that `build` has refused, which are not reported again. */
  readonly #refused = new Set<number>();

  constructor(tessellation: Tessellation, rowTable: RowTable) {
    this.#tessellation = tessellation;
    this.#rowTable = rowTable;
    this.#inputMask = rowTable.maskOf(tessellation.inputs);
    this.#columns = [this.rows, ...Object.values(tessellation.columns)];
  }

  /** The first element of a row. It ends where the next row starts. */
  startOf(row: number): number {
    return this.#starts[row];
  }

  rebuild(context: FillContext, hasNewRows: boolean): void {
    if (hasNewRows) this.#refused.clear();
    this.#tessellation.start?.();
    this.#starts = [0];
    this.count = this.#room = 0;
    for (const column of this.#columns) column.reset(0, context.plane);
    this.extend(context);
    for (const column of this.#columns) {
      for (const buffer of column.buffers) buffer.trim(this.count * column.size);
    }
    this.#room = this.count;
  }

  /** Builds the rows that were appended. */
  extend(context: FillContext): void {
    const first = this.count;
    this.#room = first;
    for (let row = this.#starts.length - 1; row < this.#rowTable.count; row++) {
      this.#build(row, context);
      this.#starts.push(this.count);
    }
    for (const column of this.#columns) column.touch(first, this.count);
  }

  /** Builds a row again in its place. Returns false, and changes nothing, if it no longer fits. */
  patch(row: number, context: FillContext): boolean {
    const start = this.#starts[row];
    const end = this.#starts[row + 1];
    const spare = this.count;
    this.#build(row, context);
    const fits = this.count - spare === end - start;
    for (const column of fits ? this.#columns : []) {
      column.copyWithin(start, spare, this.count);
      column.touch(start, end);
    }
    this.count = spare;
    return fits;
  }

  #build(row: number, {skips}: FillContext): void {
    if (this.#rowTable.faults.at(row) & this.#inputMask) return;
    const first = this.count;
    let problem: string | undefined;
    try {
      problem = this.#tessellation.build(row, () => this.#add(row));
    } catch (cause) {
      throw new Error(`row ${row} could not be built: ${messageOf(cause)}`, {cause});
    }
    if (problem === undefined) {
      this.#refused.delete(row);
      return;
    }
    this.count = first;
    if (!this.#refused.has(row)) skips.add(row, () => problem);
    this.#refused.add(row);
  }

  #add(row: number): number {
    if (this.count >= this.#room) {
      // Asking for little at a time leaves it to the buffers to grow, and to use their headroom.
      this.#room = this.count + Math.min(256, 4 + this.count);
      for (const column of this.#columns) column.grow(this.#room);
    }
    this.rows.set(this.count, row);
    return this.count++;
  }
}
