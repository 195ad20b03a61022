import {EventDispatcher, Vector3, type Camera, type Object3D, type WebGLRenderer} from 'three';
import {describe} from '../describe.ts';
import {EventTargets} from '../events/event-targets.ts';
import {PointerDispatcher, type EventFilter} from '../events/pointer-dispatcher.ts';
import type {PointerEventType, PointerHandlers, PointerInfo} from '../events/pointer-info.ts';
import {boundsOf, wrapBounds, type Bounds, type Pixel, type Position} from '../geo/coordinates.ts';
import {keepPrograms} from '../gpu/kept-programs.ts';
import {backendOf} from '../renderer/backend.ts';
import type {AnyLayer} from '../scene/any-layer.ts';
import type {Hit, PointHit} from '../picking/hit.ts';
import {IdPass} from '../picking/id-pass.ts';
import {pickArea, type AreaQuery} from '../picking/pick-area.ts';
import {pickNearest, type PointQuery} from '../picking/pick-nearest.ts';
import {pickStack, type StackQuery} from '../picking/pick-stack.ts';
import type {PickContext} from '../picking/queried-layers.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {WidgetManager} from '../widget-host/widget-manager.ts';
import type {WidgetHostProps} from '../widget-host/widget.ts';
import {canvasView, shareOf} from './canvas-view.ts';
import {noteView} from '../view/drawing-view.ts';
import {footprintOf} from '../view/footprint.ts';
import {Lens, type Rect, type View} from '../view/lens.ts';
import {emptyReport, prepareFrame, type FrameReport} from './prepare-frame.ts';

/** What can be changed on a viewport after it is made. */
export interface ViewportProps extends PointerHandlers, WidgetHostProps {
  /** How far from the pointer, in CSS pixels, hover, click and drag look. Default: 0. */
  pickingRadius?: number;
  /** Your own objects that block hover, click and drag where they stand before a layer. Default: none. */
  occluders?: readonly Object3D[] | null;
  /** Its part of the canvas, in CSS pixels. Default: the renderer's viewport at the last `update()`. */
  rect?: Rect | null;
  /** False for a layer that this viewport neither draws, loads nor picks. Default: all are shown. */
  layerFilter?: ((context: {layer: AnyLayer; viewport: Viewport}) => boolean) | null;
}

/** Pointer events come here after the handlers, whether or not one has taken them. */
export interface ViewportEventMap extends Record<
  PointerEventType,
  {info: PointerInfo; event: PointerEvent}
> {
  /** `update()` has got these layers ready for a frame. */
  update: {layers: readonly AnyLayer[]};
}

export interface ViewportOptions extends ViewportProps {
  map: MapRoot;
  renderer: WebGLRenderer;
  camera: Camera;
  /** Default: `'main'`. */
  id?: string;
}

/**
 * A renderer and a camera looking at a map. It owns neither, and draws nothing itself: call
 * `update()` before each `renderer.render()`.
 */
export class Viewport extends EventDispatcher<ViewportEventMap> {
  readonly id: string;
  readonly map: MapRoot;
  readonly renderer: WebGLRenderer;
  /** May be replaced at any time. */
  camera: Camera;
  #props: ViewportProps;
  /** The share of the canvas that the renderer was set to at the last update. */
  #share: Rect | null = null;
  #report: FrameReport = {...emptyReport(), isLoading: true};
  #isAnimating = false;
  #isDisposed = false;
  #lastLens: Lens | null = null;
  #didRepeat = false;
  #revision = 0;
  #idPass: IdPass | null = null;
  /** Stands for it in the layers' records, which must not keep it alive. */
  readonly #key = {};
  #releasePrograms: (() => void) | null = null;
  readonly #onDispose = (): void => {
    this.map.removeEventListener('dispose', this.#onDispose);
    this.#releasePrograms?.();
    this.#releasePrograms = null;
    if (this.map.lastView?.key === this.#key) this.map.lastRenderer = null;
  };
  readonly #pointer = new PointerDispatcher(new EventTargets(this, () => this.#report.interest));
  readonly #widgets = WidgetManager.over(this);

  constructor({map, renderer, camera, id = 'main', ...props}: ViewportOptions) {
    super();
    checkParts({map, renderer, camera});
    this.id = id;
    this.map = map;
    this.renderer = renderer;
    this.camera = camera;
    this.#props = props;
    this.#widgets.setProps(props);
  }

  get props(): Readonly<ViewportProps> {
    return this.#props;
  }

  setProps(props: ViewportProps): void {
    const merged = {...this.#props, ...props};
    if (!this.#isDisposed) this.#widgets.setProps(merged);
    this.#props = merged;
  }

  /** The left edge of the part of the canvas that it covers, in CSS pixels. */
  get x(): number {
    return this.#view().x;
  }

  get y(): number {
    return this.#view().y;
  }

  get width(): number {
    return this.#view().width;
  }

  get height(): number {
    return this.#view().height;
  }

  /** Pixels of the drawing buffer in a CSS pixel. */
  get pixelRatio(): number {
    return this.#view().pixelRatio;
  }

  /** The zoom of the ground at the centre of the view or, where that is sky, of the nearest ground. */
  get zoom(): number {
    const lens = this.#lens();
    const {x, y, width, height} = lens.rect;
    const center = lens.unproject(x + width / 2, y + height / 2);
    const below = Math.abs(lens.anchor.y) * Math.hypot(lens.rowW.x, lens.rowW.y, lens.rowW.z);
    const pixel = lens.unitsPerPixelAt(center ? lens.dot(lens.rowW, center) : below);
    return Math.log2(lens.plane.worldSize / (512 * pixel));
  }

  /** Counts up whenever the camera, the map's place in the scene or the size has changed. */
  get revision(): number {
    const lens = this.#lens();
    if (!lens.equals(this.#lastLens) || this.map.repeat !== this.#didRepeat) this.#revision++;
    this.#didRepeat = this.map.repeat;
    this.#lastLens = lens;
    return this.#revision;
  }

  /** @internal The longest side of a texture that its renderer takes. */
  get maxTextureSize(): number {
    return backendOf(this.renderer).maxTextureSize;
  }

  /** Whether, at the last update, everything shown had loaded or failed, and no tween was running. */
  get isIdle(): boolean {
    return !this.#report.isLoading && !this.#isAnimating;
  }

  get isDisposed(): boolean {
    return this.#isDisposed;
  }

  /** Gets the map ready for the next frame, in the part of the canvas that the renderer is set to. */
  update(): void {
    if (!this.#isDisposed) this.map.changes.during(() => this.#update());
  }

  #update(): void {
    if (!this.#releasePrograms) {
      this.#releasePrograms = keepPrograms(this.renderer);
      this.map.addEventListener('dispose', this.#onDispose);
    }
    this.#share = shareOf(this.renderer);
    const view = this.#view();
    if (!(view.width > 0 && view.height > 0 && this.map.isReady)) {
      this.#report = {...emptyReport(), isLoading: !this.map.isReady};
      return;
    }
    noteView(this.renderer, view);
    this.map.lastView = view;
    this.map.lastRenderer = this.renderer;
    this.map.advanceTweens();
    this.#report = prepareFrame(this, () => this.#currentView());
    this.#isAnimating = this.map.isAnimating;
    if (this.#isAnimating) this.map.changes.send();
    this.#pointer.review();
    this.dispatchEvent({type: 'update', layers: this.#report.layers});
  }

  /** Whether `layerFilter` lets a layer that the user made through. */
  shows(layer: AnyLayer): boolean {
    return this.#props.layerFilter?.({layer, viewport: this}) ?? true;
  }

  /** The pixel of a position, or `[NaN, NaN]` if it is behind the camera. Of its copies, the most central. */
  project(position: Position): Pixel {
    const point = new Vector3();
    if (!this.map.plane.project(position, point)) {
      throw new RangeError(`Expected [longitude, latitude, metres?], not ${describe(position)}`);
    }
    return this.projectPoint(point, point.x);
  }

  /** @internal The pixel of a point of the plane, which it changes, on the copy that is central for `anchorX`. */
  projectPoint(point: Vector3, anchorX: number): Pixel {
    const lens = this.#lens();
    point.x += this.map.shiftTowards(anchorX, this.#view());
    if (!(lens.dot(lens.rowW, point) > 0)) return [NaN, NaN];
    lens.project(point, point);
    return [point.x, point.y];
  }

  /** The `[longitude, latitude]` of the ground at a pixel, or null if it shows the sky. */
  unproject(pixel: ArrayLike<number>): [number, number] | null {
    const point = this.#lens().unproject(pixel[0], pixel[1]);
    return point && this.map.coordinateOf(point);
  }

  /** The bounds of the ground in view, as far as the camera's far plane. Null if there is none. */
  getBounds(): Bounds | null {
    const bounds = boundsOf(this.getFootprint().map(corner => this.map.plane.unproject(corner)));
    return bounds && this.map.repeat ? wrapBounds(bounds) : bounds;
  }

  /** The corners of the ground in view, in order, as points of `map.plane`. */
  getFootprint(): Vector3[] {
    return footprintOf(this.#lens());
  }

  /** The length of a CSS pixel in `map.plane`, as far from the camera as a point of it is. */
  unitsPerPixel(point: Vector3): number {
    const lens = this.#lens();
    return lens.unitsPerPixelAt(lens.dot(lens.rowW, point));
  }

  /** The object at or nearest a point, or null. */
  async pickObject<Row = unknown>(query: PointQuery): Promise<PointHit<Row> | null> {
    if (!this.map.isReady) await this.map.whenReady();
    return (await pickNearest(this.#pickContext(), query)) as PointHit<Row> | null;
  }

  /** Every object at a point, covered ones too, top first. */
  async pickMultipleObjects<Row = unknown>(query: StackQuery): Promise<PointHit<Row>[]> {
    if (!this.map.isReady) await this.map.whenReady();
    return (await pickStack(this.#pickContext(), query)) as PointHit<Row>[];
  }

  /** Every object whose drawn shape touches a box or a lasso, each once, in draw order. */
  async pickObjects<Row = unknown>(query: AreaQuery): Promise<Hit<Row>[]> {
    if (!this.map.isReady) await this.map.whenReady();
    return (await pickArea(this.#pickContext(), query)) as Hit<Row>[];
  }

  /**
   * Starts to turn an element's pointer events into hover, click and drag events. `fallback` gets the
   * DOM events that no filter has consumed and no drag handler has taken: the place for controls.
   */
  connect(element: HTMLElement, fallback?: (event: Event) => void): void {
    this.#pointer.connect(element, fallback);
  }

  disconnect(): void {
    this.#pointer.disconnect();
  }

  /** Shows `filter` each DOM event before all that came earlier. Returns its remover. */
  addEventFilter(filter: EventFilter): () => void {
    return this.#pointer.addFilter(filter);
  }

  /** Disconnects, and frees what picking used and the programs that no layer needs. The map, renderer and camera stay as they are. */
  dispose(): void {
    this.#isDisposed = true;
    this.#widgets.setProps({});
    this.disconnect();
    this.#idPass?.dispose();
    this.#onDispose();
  }

  #view(): View {
    const share = this.#share ?? shareOf(this.renderer);
    return {key: this.#key, ...canvasView(this.renderer, this.camera, share, this.#props.rect)};
  }

  #currentView(): View {
    backendOf(this.renderer).matchDepth(this.camera);
    this.camera.updateWorldMatrix(true, false);
    this.map.updateWorldMatrix(true, false);
    return this.#view();
  }

  #lens(): Lens {
    return Lens.of(this.#currentView(), this.map.matrixWorld, this.map);
  }

  #pickContext(): PickContext {
    this.#idPass ??= new IdPass(this.renderer);
    if (this.#isDisposed) this.#idPass.dispose();
    return {
      map: this.map,
      viewport: this,
      idPass: this.#idPass,
      getView: () => this.#currentView(),
      getClippingPlanes: () => this.renderer.clippingPlanes,
      shows: layer => this.shows(layer)
    };
  }
}

function checkParts(parts: Record<'map' | 'renderer' | 'camera', unknown>): void {
  const kinds = {map: 'MapRoot', renderer: 'WebGLRenderer', camera: 'Camera'};
  for (const [name, kind] of Object.entries(kinds)) {
    const part = parts[name as keyof typeof parts] as Record<string, unknown> | undefined;
    if (part?.[`is${kind}`]) continue;
    const found = part?.isWebGPURenderer ? 'a WebGPURenderer' : describe(part, 2);
    throw new TypeError(`Viewport: ${name} must be a ${kind}, not ${found}`);
  }
}
