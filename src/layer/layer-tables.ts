import type {Box3} from 'three';
import type {Columns} from '../columns/column.ts';
import {PositionColumn} from '../columns/position-column.ts';
import {PreciseColumn} from '../columns/precise-column.ts';
import type {Rows} from '../data/rows.ts';
import type {MapPlane} from '../geo/projection.ts';
import {SpatialIndex} from '../spatial/spatial-index.ts';
import {ElementTable} from './element-table.ts';
import type {LayerDefinition} from './layer-definition.ts';
import {RowTable, type FillContext} from './row-table.ts';

/** Lists and row numbers reach the GPU as float32, which counts exactly up to here. */
const MAX_ELEMENTS = 2 ** 24;

/** A layer's rows, elements and spatial index, kept in step at the least cost. */
export class LayerTables {
  readonly filterValues = new PreciseColumn();
  readonly rows: RowTable;
  /** Null where each row is one element. */
  readonly elements: ElementTable | null;
  readonly index = new SpatialIndex((element, box) => this.#readBounds(element, box));
  /** Every column that shaders can read, by the name of its function. */
  readonly columns: Columns;
  /** The rows that the columns hold, or null if they hold nothing usable. */
  source: Rows | null = null;
  /** Counts the changes to where elements are. */
  revision = 0;
  readonly #definition: LayerDefinition;
  /** The columns whose points bound an element, and whether they are indexed by row. */
  readonly #extent: PositionColumn[];
  readonly #extentIsByRow: boolean;
  #plane: MapPlane | null = null;

  constructor(definition: LayerDefinition) {
    const {columns, tessellation} = definition;
    this.#definition = definition;
    this.rows = new RowTable({...columns, getFilterValue: this.filterValues});
    this.elements = tessellation && new ElementTable(tessellation, this.rows);
    this.columns = {
      ...this.rows.columns,
      ...tessellation?.columns,
      strataFaults: this.rows.faults,
      ...(this.elements && {strataRow: this.elements.rows})
    };
    const ofElements = positionsAmong(tessellation?.columns ?? {});
    this.#extentIsByRow = ofElements.length === 0;
    this.#extent = this.#extentIsByRow ? positionsAmong(columns) : ofElements;
  }

  /** The number of elements. */
  get count(): number {
    return this.source ? (this.elements ?? this.rows).count : 0;
  }

  rowOf(element: number): number {
    return this.elements ? this.elements.rows.at(element) : element;
  }

  elementsOf(rows: readonly number[]): number[] {
    const elements: number[] = [];
    for (const row of rows) {
      const end = this.elements?.startOf(row + 1) ?? row + 1;
      for (let at = this.elements?.startOf(row) ?? row; at < end; at++) elements.push(at);
    }
    return elements;
  }

  /** Catches up with the `stale` props and accessors, the `refreshed` rows and appended ones. */
  update(context: FillContext, stale: ReadonlySet<string>, refreshed: ReadonlySet<number>): void {
    const {rows, elements} = this;
    const isNew =
      context.rows !== this.source || context.plane !== this.#plane || stale.has('data');
    const {faultRevision, count: oldCount} = rows;
    const patched = isNew ? [] : [...refreshed].filter(row => row < oldCount).sort((a, b) => a - b);
    const spans = patched.flatMap(row => [row, row + 1]);
    // An accessor that throws leaves it so, and the next update starts over.
    this.source = null;
    this.#plane = context.plane;

    checkCount(context.rows.count, 'rows');
    if (isNew) {
      rows.reset(context.rows.count, context.plane);
    } else if (context.rows.count > oldCount) {
      rows.extend(context.rows.count);
      spans.push(oldCount, rows.count);
    }
    let hasMoved = isNew || this.#definition.boundsInputs.some(name => stale.has(name));
    for (const name of rows.names) {
      if (isNew || stale.has(name)) {
        rows.fill(name, context);
        hasMoved ||=
          rows.columns[name] instanceof PositionColumn || rows.faultRevision !== faultRevision;
      } else if (spans.length > 0) {
        rows.patch(name, context, spans);
      }
    }

    if (elements) {
      const isOutdated =
        isNew || this.#definition.tessellation?.inputs.some(name => stale.has(name));
      if (isOutdated || !patched.every(row => elements.patch(row, context))) {
        elements.rebuild(context, isNew);
        hasMoved = true;
      } else {
        elements.extend(context);
      }
      checkCount(elements.count, 'elements');
    }

    this.source = context.rows;
    if (hasMoved) this.reindex();
    else if (spans.length > 0) this.#reindexRows(patched);
  }

  /** Takes note that any element may have moved. */
  reindex(): void {
    this.index.reset(this.count);
    this.revision++;
  }

  /** Frees all memory. The next update starts over. */
  clear(): void {
    this.source = null;
    const plane = this.#plane;
    if (plane) for (const column of Object.values(this.columns)) column.reset('shared', plane);
    this.reindex();
  }

  #reindexRows(patched: number[]): void {
    for (const element of this.elementsOf(patched)) this.index.move(element);
    this.index.extend(this.count);
    this.revision++;
  }

  #readBounds(element: number, box: Box3): void {
    const row = this.rowOf(element);
    if (this.rows.faults.at(row) !== 0) return;
    for (const column of this.#extent) column.expand(this.#extentIsByRow ? row : element, box);
    this.#definition.getElementBounds?.(box, row, element);
  }
}

function positionsAmong(columns: Columns): PositionColumn[] {
  return Object.values(columns).filter(column => column instanceof PositionColumn);
}

function checkCount(count: number, what: string): void {
  if (count <= MAX_ELEMENTS) return;
  throw new RangeError(
    `${count} ${what} are more than the ${MAX_ELEMENTS} that one layer holds; split the data`
  );
}
