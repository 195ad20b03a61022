import {
  Box3,
  InstancedMesh,
  Object3D,
  Sphere,
  type BufferGeometry,
  type Camera,
  type Intersection,
  type InstancedMeshJSON,
  type JSONMeta,
  type Material,
  type Raycaster,
  type Scene,
  type Vector2,
  type WebGLRenderer
} from 'three';
import type {Columns} from '../columns/column.ts';
import {describe} from '../describe.ts';
import {boundsOf, type Bounds} from '../geo/coordinates.ts';
import {MERCATOR, type MapPlane} from '../geo/projection.ts';
import {DrawCall} from '../gpu/draw-call.ts';
import {LayerChild} from '../gpu/layer-child.ts';
import {Painter} from '../gpu/painter.ts';
import {dress, NO_GEOMETRY, NO_MATERIAL, ONE_MATRIX, rest} from '../gpu/resting.ts';
import {raycastLayer} from '../picking/raycast.ts';
import {hasListing, onListing} from '../renderer/listing.ts';
import type {Shape} from '../view/shape.ts';
import type {LoadProgress} from '../request/read-bytes.ts';
import {DEFAULT_FADE, Fader} from '../scene/fader.ts';
import {tightened} from '../scene/node-bounds.ts';
import type {LayerError} from '../scene/layer-error.ts';
import {asOneChange, mapOf, watchFields, watchParent} from '../scene/tree.ts';
import type {Reach} from '../spatial/volume.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {MODEL, PAINTER, SKIP, STATE, SYNC, UPDATE} from '../scene/any-layer.ts';
import type {
  LayerDefinition,
  LayerShader,
  RowChoice,
  Tessellation,
  Uniforms
} from '../model/layer-definition.ts';
import {LayerModel} from '../model/layer-model.ts';
import {BASE_PROPS, type LayerInput, type LayerProps, type ResolvedProps} from './layer-props.ts';
import {LayerState} from './layer-state.ts';

/**
 * Rows of data, drawn in one call. A subclass gives its `columns`, its shader and its shape; picking,
 * culling, fades and updates come with this class.
 */
export abstract class Layer<
  Row = unknown,
  Props extends LayerProps<Row> = LayerProps<Row>
> extends InstancedMesh<BufferGeometry, Material> {
  /** The name of the kind, in messages and as the default `id`. */
  static layerName = 'Layer';
  /** Merged over those of the classes above. */
  static defaultProps: object = BASE_PROPS;

  static {
    watchFields(this.prototype);
    onListing(this.prototype, layer => dress(layer, layer.#painter?.enlist() ?? null));
  }

  readonly isLayer = true;
  /** @internal */
  readonly [STATE]: LayerState;
  readonly #fader: Fader = new Fader(this);
  #model: LayerModel | null = null;
  #painter: Painter | null = null;

  /** A column for each accessor, under the accessor's name. */
  protected abstract readonly columns: Columns;
  /** For rows that are drawn as several elements. */
  protected readonly tessellation: Tessellation | null = null;
  /** The accessors and other props that `getElementBounds` reads. */
  protected readonly boundsInputs: readonly string[] = [];
  /** An `'area'` under the pointer yields to a `'mark'` drawn above it within the radius. */
  protected readonly pickAs: 'mark' | 'area' = 'mark';

  constructor(props?: LayerInput<Props>) {
    super(NO_GEOMETRY, NO_MATERIAL, 0);
    this.instanceMatrix = ONE_MATRIX;
    rest(this);
    this[STATE] = new LayerState(this, props ?? {}, () => {
      this.boundingBox = this.boundingSphere = null;
    });
    watchParent(this);
  }

  get props(): ResolvedProps<Props> {
    return this[STATE].props as ResolvedProps<Props>;
  }

  /** False while data is on its way. A load that failed is over, and leaves `error`. */
  get isLoaded(): boolean {
    return this[STATE].loader.isLoaded;
  }

  /** How much of its file has arrived, or null while it is reading none. */
  get progress(): LoadProgress | null {
    return this[STATE].loader.progress;
  }

  /** Why the layer shows nothing, if it has failed. */
  get error(): LayerError | null {
    return this[STATE].error;
  }

  /** From 0 to 1. Setting it ends a fade. */
  get opacity(): number {
    return this.#fader.opacity;
  }

  set opacity(opacity: number) {
    this.#fader.opacity = opacity;
  }

  /** Changes the given props. The work is done when the layer is next drawn or queried. */
  setProps(props: Partial<LayerInput<Props>>): void {
    this[STATE].merge(props);
  }

  /** Runs the accessors again for rows that were changed in place: the given ones, or all. */
  refresh(indices?: Iterable<number>): void {
    const state = this[STATE];
    state.start();
    if (indices === undefined) {
      state.rows.recount();
      state.invalidate('data');
      return;
    }
    const {count} = state.rows;
    const rows = Array.from(indices);
    const bad = rows.findIndex(row => !Number.isInteger(row) || row < 0 || row >= count);
    if (bad >= 0) {
      throw new RangeError(`refresh: ${describe(rows[bad])} is no index of the ${count} rows`);
    }
    for (const row of rows) this[MODEL].refreshed.add(row);
    state.invalidate();
  }

  /** Adds rows after those of `data`, which is not changed. New `data` replaces them too. */
  append(rows: Iterable<Row>): void {
    this[STATE].append(rows);
  }

  /** The bounds of the rows' positions, or null while there are none. */
  getBounds(): Bounds | null {
    const {tables, plane} = this[SYNC]();
    const box = tables.index.tightBounds();
    if (box.isEmpty()) return null;
    const {min, max} = box;
    const corners = [min, max, {x: min.x, y: 0, z: max.z}, {x: max.x, y: 0, z: min.z}];
    return tightened(boundsOf(corners.map(corner => plane.unproject(corner))), this);
  }

  /**
   * The least and greatest number that an accessor has given, such as `'getFilterValue'` or
   * `'getTimestamps'`, or null while there is none. It is what a slider for them should span.
   */
  getRange(accessor: `get${string}`): [min: number, max: number] | null {
    const {tables} = this[SYNC]();
    return tables.source && tables.rows.rangeOf(accessor);
  }

  /** Resolves when the fade ends, or when another takes over from where it is. */
  fadeTo(opacity: number, milliseconds = DEFAULT_FADE): Promise<void> {
    return this.#fader.fadeTo(opacity, milliseconds);
  }

  /** Switches the layer on, and fades to the opacity that it had. */
  fadeIn(milliseconds = DEFAULT_FADE): Promise<void> {
    return this.#fader.fadeIn(milliseconds);
  }

  /** Fades to nothing, then switches the layer off and gives it its opacity back. */
  fadeOut(milliseconds = DEFAULT_FADE): Promise<void> {
    return this.#fader.fadeOut(milliseconds);
  }

  /** Leaves the parent, aborts loads and frees all memory, for good. */
  override dispose(): void;
  /** As older `@types/three` declare it. With both forms, a subclass may use either. */
  override dispose<Self extends this>(): Self;
  override dispose(): this {
    this.removeFromParent();
    this.#fader.stop();
    this[STATE].dispose();
    this.#model?.dispose();
    this.#painter?.dispose();
    this.#painter = null;
    rest(this);
    this.material = NO_MATERIAL;
    super.dispose();
    return this;
  }

  /** Called when props or data have changed, before accessors run: the place to check and derive. */
  protected onChange?(): void;

  /** The plane that the columns are in. */
  protected get plane(): MapPlane {
    return this[MODEL].plane;
  }

  /** True while the props leave nothing to draw or pick. */
  protected get isBlank(): boolean {
    return false;
  }

  /** The shader for the current props. It is asked for again when they, or the data, change. */
  protected abstract getShader(): LayerShader;

  /** Values for the shader, asked for whenever the shader is. */
  protected getUniforms(): Uniforms {
    return {};
  }

  /** How far any element is drawn beyond its bounds, asked for whenever the shader is. */
  protected abstract getReach(): Reach;

  /** Describes an element to the CPU, as the shader draws it. */
  protected abstract getShape(shape: Shape, row: number, element: number): void;

  /** Widens an element's bounds, which start as the box around its position columns. */
  protected getElementBounds?(box: Box3, row: number, element: number): void;

  /**
   * The rows to draw and pick in a view, in ascending order, or null for all. It is asked again when
   * the view, the props or the data have changed, and takes the place of culling.
   */
  protected chooseRows?(choice: RowChoice): readonly number[] | null;

  /** @internal False while `chooseRows` would take all rows, and need not be asked. */
  protected get choosesRows(): boolean {
    return this.chooseRows !== undefined;
  }

  /** @internal Layers of one map with the same name choose their rows together, and these fade. */
  protected get choiceGroup(): string | null {
    return null;
  }

  /** False for an element that the shader leaves out, so that picks leave it out too. */
  protected isDrawn?(row: number, element: number): boolean;

  /** More fields for a hit on an element. `pixel` is its nearest point, or null for an area query. */
  protected getHitDetails?(
    shape: Shape,
    row: number,
    element: number,
    pixel: Vector2 | null
  ): object;

  /** Called in each `viewport.update()` while the layer is shown, with its columns up to date. */
  protected onUpdate?(viewport: Viewport): void;

  /** Asks for the shader and uniforms again, and treats the named props or accessors as changed. */
  protected invalidate(...names: string[]): void {
    this[STATE].invalidate(...names);
  }

  /** Tells the user of a problem, by the same route as the layer's other failures. */
  protected reportError(problem: string, cause?: unknown): void {
    this[STATE].report(problem, cause);
  }

  /** @internal */
  get [MODEL](): LayerModel {
    // The members are protected so that only subclasses see them. The engine is their caller.
    return (this.#model ??= new LayerModel(this, this as unknown as LayerDefinition, this[STATE]));
  }

  /** @internal */
  get [PAINTER](): Painter {
    return (this.#painter ??= new Painter(this, this[MODEL]));
  }

  /** @internal Brings the model up to date, for a query. */
  [SYNC](): LayerModel {
    asOneChange(this, () => this[MODEL].sync(mapOf(this)?.plane ?? MERCATOR));
    return this[MODEL];
  }

  /** @internal Leaves the layer out of the next frame, for a viewport that filters it out. */
  [SKIP](): void {
    this.#painter?.skip();
  }

  /** @internal Gets the layer ready for a frame. Returns its painter, if it has elements. */
  [UPDATE](viewport: Viewport, opacity: number): Painter | null {
    const model = this[MODEL];
    this[STATE].loader.observe(viewport);
    model.sync(viewport.map.plane);
    if (this.onUpdate && model.spec) {
      try {
        this.onUpdate(viewport);
      } catch (thrown) {
        model.fail(thrown);
      }
      model.sync(viewport.map.plane);
    }
    if (model.count === 0) return null;
    this[PAINTER].enter(viewport.map, opacity);
    return this[PAINTER];
  }

  // three's own bounds and raycast would read the instance matrices, which are not used.

  override intersectsFrustum(): boolean {
    return hasListing(this);
  }

  override onBeforeRender(
    renderer: WebGLRenderer,
    scene: Scene,
    camera: Camera,
    geometry: BufferGeometry,
    material: Material
  ): void {
    const item = {mesh: this, scene, camera, geometry};
    DrawCall.run(renderer, item, material, call => this.#painter?.draw(call));
  }

  override onAfterRender(renderer: WebGLRenderer): void {
    this.#painter?.check(renderer, this.material);
    rest(this);
  }

  override onBeforeShadow(
    renderer?: WebGLRenderer,
    _scene?: Scene,
    camera?: Camera,
    light?: Camera,
    geometry?: BufferGeometry,
    material?: Material
  ): void {
    // A subclass may call this with no arguments.
    if (!(renderer && camera && light && geometry && material)) return;
    const item = {mesh: this, scene: null, camera: light, geometry, frameCamera: camera};
    DrawCall.run(renderer, item, material, call => this.#painter?.draw(call));
  }

  override computeBoundingBox(): void {
    const box = this[SYNC]().tables.index.bounds.clone();
    const map = mapOf(this);
    this.boundingBox = map ? box.applyMatrix4(map.planeToLocal) : new Box3();
  }

  override computeBoundingSphere(): void {
    this.computeBoundingBox();
    this.boundingSphere = this.boundingBox?.getBoundingSphere(new Sphere()) ?? null;
  }

  /** Adds an intersection for each row that the ray meets. `instanceId` is the row. */
  override raycast(raycaster: Raycaster, intersects: Intersection[]): void {
    raycastLayer(this, raycaster, intersects);
  }

  /** An empty object in the layer's place: three's format has no room for rows and accessors. */
  override toJSON(meta?: JSONMeta): InstancedMeshJSON {
    const standIn = Object.assign(new Object3D().copy(this, false), {
      uuid: this.uuid,
      children: this.children.filter(child => !(child instanceof LayerChild))
    });
    rest(this);
    return standIn.toJSON(meta) as InstancedMeshJSON;
  }

  /** A new layer with the same props, rows and place. */
  override clone(recursive = true): this {
    const Class = this.constructor as new (props: object) => this;
    const clone = new Class(this[STATE].cloneProps()).copy(this, false);
    for (const child of recursive ? this.children : []) {
      if (!(child instanceof LayerChild)) clone.add(child.clone());
    }
    clone[STATE].append(this[STATE].appended);
    rest(this);
    rest(clone);
    clone.material = NO_MATERIAL;
    return clone;
  }
}
