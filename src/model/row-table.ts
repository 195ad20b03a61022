import type {Column, Columns} from '../columns/column.ts';
import {rangeOf, type Range} from '../columns/column-range.ts';
import {NumberColumn} from '../columns/number-column.ts';
import {PositionColumn} from '../columns/position-column.ts';
import {ValueColumn} from '../columns/value-column.ts';
import type {AccessorContext} from '../data/layer-data.ts';
import type {Rows} from '../data/rows.ts';
import {typedColumnReader, type VertexValues} from '../data/typed-columns.ts';
import {describe, messageOf} from '../describe.ts';
import type {MapPlane} from '../geo/projection.ts';
import type {PropRecord} from '../props/default-props.ts';
import type {SkipLog} from './skip-log.ts';

/** All that an update of a layer's columns works from. */
export interface FillContext {
  rows: Rows;
  props: PropRecord;
  defaults: PropRecord;
  plane: MapPlane;
  skips: SkipLog;
  /** The index that the user knows a row by, where it is a part of a composite's row. */
  userIndexOf?: (row: number) => number;
}

/** A layer's columns with a value for each row, and the accessor runs that fill them. */
export class RowTable {
  readonly columns: Columns;
  readonly names: string[];
  /** For each row, a bit for each column that has no usable value. A row with any is skipped. */
  readonly faults = new NumberColumn();
  /** Counts the times that a row became skipped, or ceased to be. */
  faultRevision = 0;
  count = 0;
  #hasFaults = false;
  /** The columns that hold one constant for all rows. */
  readonly #constants = new Set<string>();
  /** The ranges of columns of lists, which are long to scan and have no transitions. */
  readonly #ranges = new Map<string, Range | null>();

  constructor(columns: Columns) {
    this.columns = columns;
    this.names = Object.keys(columns);
  }

  /** The bits of `faults` that stand for these columns. */
  maskOf(names: readonly string[]): number {
    return this.names.reduce(
      (mask, name, at) => (names.includes(name) ? mask | (1 << at) : mask),
      0
    );
  }

  /** The least and greatest number in a column, among the rows that are not skipped. */
  rangeOf(name: string): Range | null {
    const known = this.#ranges.get(name);
    if (known !== undefined) return known && [...known];
    const column = this.columns[name] as Column | undefined;
    const range = rangeOf(name, column, this.count, row => this.faults.at(row) === 0);
    if (column instanceof ValueColumn) this.#ranges.set(name, range && [...range]);
    return range;
  }

  /** Starts over for other rows. Every column must be filled next. */
  reset(count: number, plane: MapPlane): void {
    this.count = count;
    this.faults.reset('shared', plane);
    this.#hasFaults = false;
  }

  /** Runs one accessor over all rows. */
  fill(name: string, context: FillContext): void {
    this.#ranges.clear();
    const column = this.columns[name];
    const accessor = context.props[name] ?? fallbackOf(column, context.defaults[name]);
    if (typeof accessor === 'function' || context.rows.typed?.attributes?.[name]) {
      this.#constants.delete(name);
      column.reset(this.count, context.plane);
      this.#run(name, context, [0, this.count]);
      return;
    }
    this.#constants.add(name);
    column.reset('shared', context.plane);
    if (!column.set(0, accessor)) {
      throw new TypeError(
        `${name} must be a function or ${column.expects}, not ${describe(accessor)}`
      );
    }
    const bit = this.maskOf([name]);
    for (let row = 0; this.#hasFaults && row < this.count; row++) this.#setFault(row, bit, false);
  }

  /** Gives each row a value of its own in a column, which may hold a constant until now. */
  spread(name: string): void {
    if (this.#constants.delete(name)) this.columns[name].grow(this.count);
  }

  /** Makes room for the rows that were appended. They must be patched next. */
  extend(count: number): void {
    this.count = count;
    if (this.#hasFaults) this.faults.grow(count);
    for (const name of this.names) if (!this.#constants.has(name)) this.columns[name].grow(count);
  }

  /** Runs one accessor over some rows, given as start, end, start, end. */
  patch(name: string, context: FillContext, spans: readonly number[]): void {
    this.#ranges.clear();
    if (!this.#constants.has(name)) this.#run(name, context, spans);
  }

  #run(name: string, context: FillContext, spans: readonly number[]): void {
    const column = this.columns[name];
    const takes = column instanceof ValueColumn ? 'each' : column.takesLists ? 'either' : 'one';
    const read = readerOf(name, takes, context);
    const fallback = fallbackOf(column, context.defaults[name]);
    const bit = this.maskOf([name]);
    for (let at = 0; at < spans.length; at += 2) {
      const end = spans[at + 1];
      for (let row = spans[at]; row < end; row++) {
        const value = read(row);
        const isUsable = column.set(row, value ?? fallback);
        if ((isUsable && !this.#hasFaults) || !this.#setFault(row, bit, !isUsable)) continue;
        context.skips.add(row, () => `${name} gave ${describe(value)}, not ${column.expects}`);
      }
      column.touch(spans[at], end);
    }
  }

  /** Returns whether the row was drawn before, and is skipped now. */
  #setFault(row: number, bit: number, isFaulty: boolean): boolean {
    const before = this.faults.at(row);
    const after = isFaulty ? before | bit : before & ~bit;
    if (after === before) return false;
    if (!this.#hasFaults) this.faults.grow(this.count);
    this.#hasFaults = true;
    this.faults.set(row, after);
    this.faults.touch(row, row + 1);
    if (before === 0 || after === 0) this.faultRevision++;
    return before === 0;
  }
}

/** What stands in for null and undefined. A default position would put rows where they are not. */
function fallbackOf(column: Column, defaultValue: unknown): unknown {
  return column instanceof PositionColumn || typeof defaultValue === 'function'
    ? undefined
    : defaultValue;
}

/** Gives an accessor's value for each row. Arrays are reused, unless the caller `takes` each vertex's. */
export function readerOf(
  name: string,
  takes: VertexValues,
  {rows, props, userIndexOf}: Pick<FillContext, 'rows' | 'props' | 'userIndexOf'>
): (row: number) => unknown {
  const prop = props[name];
  const accessor = (typeof prop === 'function' ? prop : () => prop) as (
    row: unknown,
    context: AccessorContext
  ) => unknown;
  const context: AccessorContext = {index: 0, data: rows.data, target: []};
  const {typed} = rows;

  const call = (row: number): unknown => {
    const object = rows.at(row);
    context.index = row;
    if (takes === 'each') context.target = [];
    try {
      return accessor(object, context);
    } catch (cause) {
      // A hole in the data is a row that can't be drawn, and no fault of the accessor's.
      if (!typed && (object === null || object === undefined)) return object;
      const index = userIndexOf?.(row) ?? row;
      throw new Error(`${name} threw on row ${index}: ${messageOf(cause)}`, {cause});
    }
  };

  const attribute = typed?.attributes?.[name];
  if (!attribute) return call;
  const read = typedColumnReader(typed, name, attribute, takes);
  return row => (row < rows.givenCount ? read(row) : call(row));
}
