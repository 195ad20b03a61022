import type {Group} from '@tweenjs/tween.js';
import type {Box3} from 'three';
import type {Columns} from '../columns/column.ts';
import {PositionColumn} from '../columns/position-column.ts';
import {PreciseColumn} from '../columns/precise-column.ts';
import type {Rows} from '../data/rows.ts';
import type {MapPlane} from '../geo/projection.ts';
import {SpatialIndex} from '../spatial/spatial-index.ts';
import {ColumnTransitions} from './column-transitions.ts';
import {ElementTable, MAX_ELEMENTS} from './element-table.ts';
import type {LayerDefinition} from './layer-definition.ts';
import {RowTable, type FillContext} from './row-table.ts';

/** What has happened to a layer since its last update. */
export interface Changes {
  /** Accessors that must run again, and other props that are new. */
  stale: ReadonlySet<string>;
  /** Rows whose accessors must run again. */
  refreshed: ReadonlySet<number>;
  /** Where transitions run. There are none outside a map. */
  tweens?: Group;
}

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
  /** Counts the changes to any column. */
  version = 0;
  readonly #definition: LayerDefinition;
  /** The columns whose points bound an element, and whether they are indexed by row. */
  readonly #extent: PositionColumn[];
  readonly #extentIsByRow: boolean;
  readonly #transitions: ColumnTransitions;
  #plane: MapPlane | null = null;

  /** `onStep` asks for an update, when a transition has moved on. */
  constructor(definition: LayerDefinition, onStep: () => void) {
    const {columns, tessellation} = definition;
    this.#definition = definition;
    this.rows = new RowTable({...columns, getFilterValue: this.filterValues});
    this.#transitions = new ColumnTransitions(this.rows, onStep);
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

  /** Catches up with the changes, with appended rows, and with transitions. */
  update(context: FillContext, {stale, refreshed, tweens}: Changes): void {
    const {rows, elements, source} = this;
    const isSamePlane = context.plane === this.#plane;
    const isNew = context.rows !== source || !isSamePlane || stale.has('data');
    const {faultRevision, count: oldCount} = rows;
    const patched = isNew ? [] : [...refreshed].filter(row => row < oldCount).sort((a, b) => a - b);
    const spans = patched.flatMap(row => [row, row + 1]);
    if (!isNew && context.rows.count > oldCount) spans.push(oldCount, context.rows.count);
    const filled = rows.names.filter(name => isNew || stale.has(name));
    // An accessor that throws leaves it so, and the next update starts over.
    this.source = null;
    this.#plane = context.plane;

    checkCount(context.rows.count, 'rows');
    this.#transitions.prepare(
      spans.length > 0 ? rows.names : filled,
      context,
      isSamePlane ? source : null
    );
    if (isNew) rows.reset(context.rows.count, context.plane);
    else if (context.rows.count > oldCount) rows.extend(context.rows.count);
    for (const name of rows.names) {
      if (filled.includes(name)) rows.fill(name, context);
      else if (spans.length > 0) rows.patch(name, context, spans);
    }
    const haveRowsChanged = isNew || spans.length > 0 || stale.has('getId');
    const changed = [...stale, ...this.#transitions.advance(context, haveRowsChanged, tweens)];

    const {tessellation, boundsInputs} = this.#definition;
    let hasMoved =
      isNew ||
      (filled.length > 0 && rows.faultRevision !== faultRevision) ||
      changed.some(
        name => boundsInputs.includes(name) || rows.columns[name] instanceof PositionColumn
      );
    if (elements) {
      const isOutdated =
        isNew ||
        elements.hasOtherColumns ||
        changed.some(name => tessellation?.inputs.includes(name));
      if (isOutdated || !patched.every(row => elements.patch(row, context))) {
        elements.rebuild(context, isNew);
        hasMoved = true;
      } else {
        elements.extend(context);
      }
      checkCount(elements.count, 'elements');
    }

    this.source = context.rows;
    if (hasMoved || spans.length > 0 || changed.some(name => name in rows.columns)) this.version++;
    if (hasMoved) this.reindex();
    else if (spans.length > 0) this.#reindexRows(patched);
  }

  /** Takes note that any element may have moved. */
  reindex(): void {
    this.index.reset(this.count, this.#points);
    this.revision++;
  }

  /** Frees all memory. The next update starts over. */
  clear(): void {
    this.#transitions.clear();
    this.source = null;
    const plane = this.#plane;
    if (plane) for (const column of Object.values(this.columns)) column.reset('shared', plane);
    this.reindex();
  }

  /** The column of the elements' points, if each has one that is all of its bounds. */
  get #points(): PositionColumn | null {
    const isPlain =
      !this.elements && !this.#definition.getElementBounds && this.rows.faults.max === 0;
    return isPlain && this.#extent.length === 1 ? this.#extent[0] : null;
  }

  #reindexRows(patched: number[]): void {
    this.index.extend(this.count, this.#points);
    for (const element of this.elementsOf(patched)) this.index.move(element);
    this.revision++;
  }

  #readBounds(element: number, box: Box3): void {
    const row = this.rowOf(element);
    if (this.rows.faults.at(row) !== 0) return;
    for (const column of this.#extent) column.expand(this.#extentIsByRow ? row : element, box);
    this.#definition.getElementBounds?.(box, row, element);
  }
}

export function positionsAmong(columns: Columns): PositionColumn[] {
  return Object.values(columns).filter(column => column instanceof PositionColumn);
}

function checkCount(count: number, what: string): void {
  if (count <= MAX_ELEMENTS) return;
  throw new RangeError(
    `${count} ${what} are more than the ${MAX_ELEMENTS} that one layer holds; split the data`
  );
}
