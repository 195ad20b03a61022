import type {Object3D} from 'three';
import type {AccessorContext, LoadedData} from '../data/layer-data.ts';
import type {Rows} from '../data/rows.ts';
import {messageOf} from '../describe.ts';
import type {Bounds} from '../geo/coordinates.ts';
import {MERCATOR, type MapPlane} from '../geo/projection.ts';
import type {FileInput, LoadProgress, ReadOptions} from '../request/read-bytes.ts';
import type {LayerError} from '../scene/layer-error.ts';
import {LayerGroup} from '../scene/layer-group.ts';
import {mapOf, withinFrame} from '../scene/tree.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {
  isComposite,
  isLayer,
  SOURCE_ROW,
  STATE,
  SYNC,
  UPDATE,
  type AnyLayer,
  type RowReference
} from '../scene/any-layer.ts';
import type {PropRecord} from '../props/default-props.ts';
import {
  BASE_PROPS,
  type Accessor,
  type LayerInput,
  type LayerProps,
  type ResolvedProps
} from './layer-props.ts';
import {LayerState, whileRendering} from './layer-state.ts';
import {isAccessorName} from '../props/prop-change.ts';
import {reconcile, type Rendered} from './reconcile.ts';
import {readerOf} from '../model/row-table.ts';

/** Props that work on the composite as a whole. Handed on as well, they would count twice. */
const OWN_PROPS = /^(id|visible|opacity|on(Hover|Click|Drag\w*|DataLoad|Error))$/;

/** A layer made of other layers. A subclass gives `renderLayers`; hits are its own rows. */
export abstract class CompositeLayer<
  Row = unknown,
  Props extends LayerProps<Row> = LayerProps<Row>
> extends LayerGroup {
  /** The name of the kind, in messages and as the default `id`. */
  static layerName = 'CompositeLayer';
  /** Merged over those of the classes above. */
  static defaultProps: object = BASE_PROPS;
  /** False for a class whose `data` is no rows, and which loads it by itself. */
  static loadsRows = true;
  /** For a class with a format of its own: turns a `data` that is a file into rows. */
  static readFile?: (file: FileInput, options: ReadOptions) => Promise<unknown>;

  readonly isCompositeLayer = true;
  /** @internal */
  readonly [STATE]: LayerState;
  /** What `props` gives during `renderLayers`. */
  #renderProps: PropRecord | null = null;
  /** How often each accessor has gone stale: its trigger, where the user gives none. */
  readonly #revisions: Record<string, number> = {};
  #rerun = new Set<unknown>();
  /** What the last render was for, and the props that have changed since, or null for all. */
  #rendered: {rows: Rows; plane: MapPlane} | null = null;
  #changed: ReadonlySet<string> | null = null;
  /** Each accessor's adapter. A new one for each render would be spot-checked by the sublayers. */
  readonly #adapters = new WeakMap<object, Accessor<object, unknown>>();
  readonly #sources = new WeakMap<object, RowReference>();
  #indices: {rows: Rows; byRow: Map<unknown, number>} | null = null;
  #hasFailed = false;

  constructor(props?: LayerInput<Props>) {
    super();
    this[STATE] = new LayerState(this, props ?? {});
  }

  /** In `renderLayers`, `data` is the loaded data, and the whole can be handed to a sublayer. */
  get props(): ResolvedProps<Props> {
    return (this.#renderProps ?? this[STATE].props) as ResolvedProps<Props>;
  }

  /** False while its data, or that of a sublayer that is switched on, is on its way. */
  get isLoaded(): boolean {
    return this[STATE].loader.isLoaded && this.children.every(isLoadedWithin);
  }

  /** How much of its file has arrived, or null while it is reading none. */
  get progress(): LoadProgress | null {
    return this[STATE].loader.progress;
  }

  /** Why the layer, or a sublayer, shows nothing, if it has failed. */
  get error(): LayerError | null {
    return this[STATE].error ?? errorWithin(this);
  }

  /** Changes the given props. `renderLayers` runs when the layer is next drawn or queried. */
  setProps(props: Partial<LayerInput<Props>>): void {
    this[STATE].merge(props);
  }

  /**
   * The sublayers for the current props. They are matched to the live ones by id or position, so
   * make new ones every time. They are `pickable` if this layer is, unless they say otherwise.
   */
  abstract renderLayers(): Rendered;

  override getBounds(): Bounds | null {
    this[SYNC]();
    return super.getBounds();
  }

  override dispose(): void {
    this[STATE].dispose();
    super.dispose();
  }

  override raycast(): boolean {
    if (this.visible) this[SYNC]();
    return super.raycast();
  }

  /** A new layer with the same props and place, which renders sublayers of its own. */
  override clone(): this {
    const Class = this.constructor as new (props: object) => this;
    return new Class(this[STATE].cloneProps()).copy(this, false);
  }

  /** The data as loaded: no rows until it arrives. It keeps its identity until there is other data. */
  protected get data(): LoadedData<Row> {
    return this[STATE].rows.data as LoadedData<Row>;
  }

  /** The latest data as it came, such as a FeatureCollection with members beside its rows. */
  protected get rawData(): unknown {
    return this[STATE].loader.delivered;
  }

  /** Marks a sublayer's row as a part of the row at `index`, which hits on it then give. */
  protected getSubLayerRow<Part extends object>(part: Part, object: Row, index: number): Part {
    this.#sources.set(part, {index, object});
    return part;
  }

  /** Adapts an accessor of this layer's rows to the parts that `getSubLayerRow` marked. */
  protected getSubLayerAccessor<Value>(accessor: Accessor<Row, Value>): Accessor<object, Value> {
    if (typeof accessor !== 'function') return accessor;
    const call = accessor as (row: unknown, context: AccessorContext) => Value;
    const adapter =
      this.#adapters.get(call) ??
      ((part: object, {index, target}: AccessorContext): Value => {
        const source = this.#sources.get(part) ?? {index, object: part};
        return call(source.object, {index: source.index, data: this.data, target});
      });
    this.#adapters.set(call, adapter);
    if (this.#rerun.has(accessor)) this.#rerun.add(adapter);
    return adapter as Accessor<object, Value>;
  }

  /** The plane of the map that the layer is in. */
  protected get plane(): MapPlane {
    return mapOf(this)?.plane ?? MERCATOR;
  }

  /**
   * In `renderLayers`: whether what was derived from the data and these props or accessors is out
   * of date. With other data, another projection or after a failure, everything is.
   */
  protected hasChanged(...names: string[]): boolean {
    return !this.#changed || names.some(name => this.#changed?.has(name));
  }

  /** Reads an accessor by row, be it a function, a constant or a typed column. Arrays are reused. */
  protected getRowReader(name: string): (index: number) => unknown {
    return readerOf(name, 'one', this[STATE]);
  }

  /** Called in each `viewport.update()` while the layer is shown, before `renderLayers`. */
  protected onUpdate?(viewport: Viewport): void;

  /** Asks for `renderLayers` to run again. */
  protected invalidate(): void {
    this[STATE].invalidate();
  }

  /** Tells the user of a problem, by the same route as the layer's other failures. */
  protected reportError(problem: string, cause?: unknown): void {
    this[STATE].report(problem, cause);
  }

  /** @internal Gets the layer ready for a frame. */
  [UPDATE](viewport: Viewport): void {
    this[STATE].loader.observe(viewport);
    if (this.onUpdate) this.#guard('onUpdate', () => this.onUpdate?.(viewport));
    this[SYNC]();
  }

  /** @internal Renders, if anything has changed. */
  [SYNC](): void {
    const state = this[STATE];
    if (state.isDisposed) return;
    state.start();
    const {plane} = this;
    if (!state.isDirty && plane === this.#rendered?.plane) return;
    const {props, rows} = state;
    const isSame = rows === this.#rendered?.rows && plane === this.#rendered.plane;
    this.#changed = isSame && !this.#hasFailed ? new Set(state.stale) : null;
    this.#rendered = {rows, plane};
    const accessors = [...state.stale].filter(isAccessorName);
    for (const name of accessors) this.#revisions[name] = (this.#revisions[name] ?? 0) + 1;
    this.#rerun = new Set(accessors.map(name => props[name]));
    state.stale.clear();
    state.isDirty = false;

    this.#guard('renderLayers', () => {
      const inheritance = {props: {pickable: props.pickable}, rerun: this.#rerun};
      reconcile(this, this.#render(props), inheritance);
      if (this.#hasFailed) state.error = null;
      this.#hasFailed = false;
    });
  }

  /** @internal The row of this layer that a sublayer's row stands for; failing that, the row itself. */
  [SOURCE_ROW](sublayer: AnyLayer, row: RowReference): RowReference {
    const {rows} = this[STATE];
    if (sublayer[STATE].rows.data === rows.data) return row;
    const source = this.#sources.get(row.object as object);
    if (source || rows.typed) return source ?? row;
    // The sublayer may have been given a filtered or sorted copy.
    if (this.#indices?.rows !== rows) {
      const entries = (rows.data as unknown[]).map((object, index) => [object, index] as const);
      this.#indices = {rows, byRow: new Map(entries)};
    }
    return {index: this.#indices.byRow.get(row.object) ?? row.index, object: row.object};
  }

  #render(props: PropRecord): Rendered {
    const renderProps = {
      ...props,
      ...((this.constructor as typeof CompositeLayer).loadsRows && {data: this.data}),
      transitions: accessorTransitions(props.transitions),
      updateTriggers: {...this.#revisions, ...this[STATE].triggers}
    };
    const {given} = this[STATE];
    for (const name of Object.keys(renderProps)) {
      // A default that is handed on would switch off the shadows of a MeshLayer.
      const isUnset = name.endsWith('Shadow') && !(name in given) && props[name] === false;
      if (OWN_PROPS.test(name) || isUnset)
        Object.defineProperty(renderProps, name, {enumerable: false});
    }
    this.#renderProps = Object.freeze(renderProps);
    try {
      return whileRendering(() => this.renderLayers());
    } finally {
      this.#renderProps = null;
    }
  }

  /** Runs a subclass's code as a part of the frame. If it throws, this layer alone fails, once. */
  #guard(name: string, run: () => void): void {
    try {
      withinFrame(this, run);
    } catch (cause) {
      const problem = `${name} threw: ${messageOf(cause)}`;
      if (!this[STATE].error?.message.includes(problem)) this[STATE].fail(problem, cause);
      this.#hasFailed = true;
    }
  }
}

function errorWithin({children}: Object3D): LayerError | null {
  for (const child of children) {
    const error = isLayer(child) || isComposite(child) ? child.error : errorWithin(child);
    if (error) return error;
  }
  return null;
}

function isLoadedWithin(node: Object3D): boolean {
  if (!node.visible) return true;
  return isLayer(node) || isComposite(node) ? node.isLoaded : node.children.every(isLoadedWithin);
}

/** Other props are on their way already when a sublayer gets them, and must not lag twice. */
function accessorTransitions(transitions: unknown): object | null {
  if (!transitions) return null;
  return Object.fromEntries(Object.entries(transitions).filter(([name]) => isAccessorName(name)));
}
