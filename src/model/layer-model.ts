import type {Matrix4} from 'three';
import type {Columns} from '../columns/column.ts';
import {splitNumber} from '../columns/precise-column.ts';
import {describe, messageOf} from '../describe.ts';
import {MERCATOR, type MapPlane} from '../geo/projection.ts';
import {mapOf} from '../scene/tree.ts';
import type {Visitor} from '../spatial/spatial-index.ts';
import {Volume, type Reach} from '../spatial/volume.ts';
import type {Lens, Rect} from '../view/lens.ts';
import {STATE, userLayerOf, userRowOf, type AnyLayer} from '../scene/any-layer.ts';
import {compositingOf} from './compositing.ts';
import {Depth} from './depth.ts';
import {Emphasis} from './emphasis.ts';
import type {LayerDefinition} from './layer-definition.ts';
import {LayerTables} from './layer-tables.ts';
import {Levels} from './levels.ts';
import type {ModelSource} from './model-source.ts';
import type {ProgramSpec} from './program-spec.ts';
import {SkipLog} from './skip-log.ts';
import {ViewRecords} from './view-record.ts';

/** What a layer's props and data come to: all that drawing and picking read. It needs no GPU. */
export class LayerModel {
  readonly definition: LayerDefinition;
  readonly tables: LayerTables;
  readonly emphasis: Emphasis;
  readonly views: ViewRecords = new ViewRecords(this);
  readonly levels: Levels = new Levels(this);
  readonly depth: Depth = new Depth(this);
  /** The shown layers of its collision group, itself among them, as they were last linked. */
  peers: readonly LayerModel[] = [];
  /** Rows whose accessors must run again. */
  readonly refreshed = new Set<number>();
  /** How to draw it, or null if it has failed. A new object whenever anything has changed. */
  spec: ProgramSpec | null = null;
  /** The same with no highlight and no selection. */
  plainSpec: ProgramSpec | null = null;
  reach: Reach = {};
  plane: MapPlane = MERCATOR;
  readonly #layer: AnyLayer;
  readonly #state: ModelSource;
  readonly #columns: Columns;
  #filterRange: [number, number] | null = null;
  /** The message of the failure that it is in, which is reported once. */
  #failure: string | null = null;

  constructor(layer: AnyLayer, definition: LayerDefinition, state: ModelSource) {
    this.definition = definition;
    this.#layer = layer;
    this.#state = state;
    this.tables = new LayerTables(this.definition, () => this.#state.invalidate());
    this.emphasis = new Emphasis(layer);
    this.#columns = {...this.tables.columns, ...this.emphasis.columns};
  }

  /** The number of elements that can be drawn or picked. */
  get count(): number {
    return this.spec && !this.definition.isBlank ? this.tables.count : 0;
  }

  get choosesRows(): boolean {
    return this.definition.choosesRows;
  }

  /** The name under which it chooses rows together with other layers. */
  get choiceGroup(): string | null {
    return this.definition.choiceGroup;
  }

  get matrixWorld(): Matrix4 {
    return this.#layer.matrixWorld;
  }

  /** Catches up with props and data. A failure is reported, and leaves the layer empty. */
  sync(plane: MapPlane): void {
    const state = this.#state;
    if (state.isDisposed) return;
    state.start();
    if (!state.isDirty && plane === this.plane && !this.emphasis.isOutdated) return;

    // Taken first, so that what an accessor or a handler changes is kept for the next time.
    const stale = new Set(state.stale);
    const refreshed = new Set(this.refreshed);
    state.stale.clear();
    this.refreshed.clear();
    state.isDirty = false;
    this.plane = plane;

    const {rows, props, defaults} = state;
    const skips = new SkipLog();
    const userIndexOf = (index: number): number =>
      userRowOf(this.#layer, {index, object: rows.at(index)}).index;
    try {
      this.emphasis.update(rows);
      this.definition.onChange?.();
      this.tables.update(
        {rows, props, defaults, plane, skips, userIndexOf},
        {stale, refreshed, tweens: mapOf(this.#layer)?.tweens}
      );
      this.#describe(props.filterRange);
    } catch (thrown) {
      // What was stale may not have been read, so the next change starts over.
      this.tables.clear();
      this.fail(thrown);
      return;
    } finally {
      this.levels.review();
    }
    if (this.#failure !== null) state.error = this.#failure = null;
    // A composite with no rows of its own leaves those of the sublayer to count.
    const rowCount = userLayerOf(this.#layer)[STATE].rows.count || rows.count;
    const skipped = skips.summary(rowCount, userIndexOf);
    if (skipped) state.report(skipped);
  }

  /** Takes the layer off the map until its props or data change, and says why. */
  fail(thrown: unknown): void {
    this.spec = this.plainSpec = null;
    const message = messageOf(thrown);
    if (message === this.#failure && this.#state.error) return;
    this.#failure = message;
    this.#state.fail(message, (thrown instanceof Error && thrown.cause) || thrown);
  }

  volumeOf(lens: Lens, rect: Rect): Volume {
    return new Volume(lens, rect, this.reach, this.tables.index.bounds);
  }

  /** False for a row that is skipped or filtered out. */
  isShown(row: number): boolean {
    return this.tables.rows.faults.at(row) === 0 && this.#passesFilter(row);
  }

  /**
   * Visits, in data order, the elements that are drawn and may touch a part of the screen: of those
   * that are `chosen`, if it is not null. For `until`, see the index.
   */
  search(
    {lens, chosen}: {lens: Lens; chosen: readonly number[] | null},
    rect: Rect,
    visit: Visitor,
    until?: () => boolean
  ): void {
    if (this.count === 0) return;
    const {tables, definition} = this;
    const visitDrawn: Visitor = (element, inside) => {
      const row = tables.rowOf(element);
      if (!this.#passesFilter(row)) return;
      if (definition.isDrawn?.(row, element) ?? true) visit(element, inside);
    };
    if (chosen) {
      for (const element of chosen) visitDrawn(element, false);
      return;
    }
    tables.index.search(
      this.volumeOf(lens, rect),
      this.#filterRange || definition.isDrawn ? visitDrawn : visit,
      until
    );
  }

  dispose(): void {
    this.spec = this.plainSpec = null;
    this.peers = [];
    this.views.clear();
    this.levels.dispose();
    this.tables.clear();
    for (const column of Object.values(this.emphasis.columns)) column.reset('shared', this.plane);
  }

  #passesFilter(row: number): boolean {
    const range = this.#filterRange;
    if (!range) return true;
    const value = this.tables.filterValues.at(row);
    return value >= range[0] && value <= range[1];
  }

  #describe(filterRange: unknown): void {
    const {definition, emphasis, depth} = this;
    const limits = filterRange === null ? null : checkRange(filterRange).map(splitNumber);
    // Rounded as the column is, so that a row on a limit is inside on both the CPU and the GPU.
    this.#filterRange = limits && [limits[0][0] + limits[0][1], limits[1][0] + limits[1][1]];
    this.reach = definition.getReach();
    const shader = definition.getShader();
    const compositing = compositingOf(this.#layer);
    const kind = shader.solid ? 'solid' : shader.mode ? 'ground' : 'any';
    depth.update(this.#state, compositing.depthTest, kind);
    const plain = (this.plainSpec = {
      ...compositing,
      shader,
      columns: this.#columns,
      uniforms: {...definition.getUniforms(), ...(limits && {strataFilter: limits.flat()})},
      features: {
        STRATA_ELEMENTS: this.tables.elements !== null,
        STRATA_FAULTS: this.tables.rows.faults.max > 0,
        STRATA_DEPTH: depth.isSolid || depth.hasRaised,
        STRATA_FIELD: shader.mode?.kind === 'field',
        STRATA_FADES: this.choiceGroup !== null,
        STRATA_FILTER: limits !== null
      }
    });
    this.spec = emphasis.isUsed
      ? {
          ...plain,
          uniforms: {...plain.uniforms, ...emphasis.uniforms},
          features: {...plain.features, STRATA_EMPHASIS: true}
        }
      : plain;
  }
}

function checkRange(range: unknown): number[] {
  const isLimit = (limit: unknown): boolean => typeof limit === 'number' && !Number.isNaN(limit);
  if (Array.isArray(range) && range.length === 2 && range.every(isLimit)) return range as number[];
  throw new TypeError(`filterRange must be [min, max], not ${describe(range)}`);
}
