import type {Column} from '../columns/column.ts';
import {NumberColumn} from '../columns/number-column.ts';
import {messageOf} from '../describe.ts';
import type {MapPlane} from '../geo/projection.ts';
import {shallowEqual} from '../props/prop-change.ts';
import type {Tessellation} from './layer-definition.ts';
import type {FillContext, RowTable} from './row-table.ts';

/** Lists and row numbers reach the GPU as float32, which counts exactly up to here. */
export const MAX_ELEMENTS = 2 ** 24;

/** The elements of a layer whose rows have many: segments, triangles, glyphs. They are in row order. */
export class ElementTable {
  /** The row of each element. */
  readonly rows = new NumberColumn();
  count = 0;
  readonly #tessellation: Tessellation;
  readonly #rowTable: RowTable;
  readonly #inputMask: number;
  /** Those that are in use. */
  #columns: Column[];
  /** The first element of each row, and then `count`. */
  #starts = [0];
  #room = 0;
  /** Rows that `build` has refused, which are not reported again. */
  readonly #refused = new Set<number>();

  constructor(tessellation: Tessellation, rowTable: RowTable) {
    this.#tessellation = tessellation;
    this.#rowTable = rowTable;
    this.#inputMask = rowTable.maskOf(tessellation.inputs);
    this.#columns = this.#columnsInUse();
  }

  /** Whether the rows need other columns than they were built with. */
  get hasOtherColumns(): boolean {
    return !shallowEqual(this.#columns, this.#columnsInUse());
  }

  /** The first element of a row. It ends where the next row starts. */
  startOf(row: number): number {
    return this.#starts[row];
  }

  hasAny(row: number): boolean {
    return this.#starts[row + 1] > this.#starts[row];
  }

  rebuild(context: FillContext, hasNewRows: boolean): void {
    if (hasNewRows) this.#refused.clear();
    this.#tessellation.start?.();
    this.clear(context.plane, this.#estimate());
    this.extend(context);
    this.trim();
  }

  /** Forgets all elements, and makes room for some. */
  clear(plane: MapPlane, room = 0): void {
    this.#starts = [0];
    this.count = 0;
    this.#columns = this.#columnsInUse();
    for (const column of this.#tessellation.idleColumns ?? []) column.reset('shared', plane);
    for (const column of this.#columns) column.reset(room, plane);
  }

  /** Builds the rows that are not built yet, up to `end`. */
  extend(context: Pick<FillContext, 'skips'>, end = this.#rowTable.count): void {
    const first = this.count;
    this.#room = first;
    for (let row = this.#starts.length - 1; row < end; row++) {
      this.#build(row, context);
      this.#starts.push(this.count);
    }
    for (const column of this.#columns) column.touch(first, this.count);
  }

  /** Gives back the room that is left over. */
  trim(): void {
    for (const column of this.#columns) {
      for (const buffer of column.buffers) buffer.trim(this.count * column.size);
    }
    this.#room = this.count;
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

  #columnsInUse(): Column[] {
    const {columns, idleColumns = []} = this.#tessellation;
    return [this.rows, ...Object.values(columns).filter(column => !idleColumns.includes(column))];
  }

  #estimate(): number {
    const tessellation = this.#tessellation;
    let sum = 0;
    for (let row = 0; tessellation.estimate && row < this.#rowTable.count; row++) {
      if (this.#hasInputs(row)) sum += tessellation.estimate(row);
    }
    // Too many are refused once they are counted, which a failed allocation must not forestall.
    return sum > 0 && sum <= MAX_ELEMENTS ? Math.ceil(sum) : 0;
  }

  #hasInputs(row: number): boolean {
    return (this.#rowTable.faults.at(row) & this.#inputMask) === 0;
  }

  #build(row: number, {skips}: Pick<FillContext, 'skips'>): void {
    if (!this.#hasInputs(row)) return;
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
