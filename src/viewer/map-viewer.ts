import {EventDispatcher, Scene, type WebGLRenderer} from 'three';
import {describe} from '../describe.ts';
import type {Bounds} from '../geo/coordinates.ts';
import {Lazy} from '../lazy.ts';
import {shallowEqual} from '../props/prop-change.ts';
import type {LayerError} from '../scene/layer-error.ts';
import {MapRoot} from '../scene/map-root.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {widgetsById} from '../widget-host/widget-list.ts';
import {WidgetManager} from '../widget-host/widget-manager.ts';
import {FrameLoop} from './frame-loop.ts';
import {MapView} from './map-view.ts';
import {warnOfOptions} from './option-warnings.ts';
import type {PictureOptions} from './picture.ts';
import {skyColorsOf} from './sky.ts';
import {Surface} from './surface.ts';
import {Surroundings} from './surroundings.ts';
import {UrlHash} from './url-hash.ts';
import type {ViewLimits} from './view-limits.ts';
import {checkViews, viewsOf} from './view-list.ts';
import {fittingView, type FitOptions} from './view-paths.ts';
import type {ViewState} from '../view/view-state.ts';
import type {MapViewerOptions, MapViewerProps, MoveOptions} from './viewer-props.ts';

const picture = /* @__PURE__ */ new Lazy('save a picture', () => import('./picture.ts'));

export interface MapViewerEventMap {
  /** `viewports` has other members now. */
  views: object;
}

/** A map for a page with no scene of its own. It draws only when something has changed. */
export class MapViewer extends EventDispatcher<MapViewerEventMap> {
  /** Its origin is the first view's centre. */
  readonly map: MapRoot;
  // Said outright: the inferred type has an argument that older `@types/three` do not take.
  readonly scene: Scene = new Scene();
  readonly renderer: WebGLRenderer;
  /** The positioned element around the canvas, for overlays. */
  readonly element: HTMLElement;
  readonly #surface: Surface;
  readonly #surroundings = new Surroundings(this.scene);
  readonly #loop = new FrameLoop(() => this.#draw());
  readonly #onError = ({error}: {error: LayerError}): void => this.#props.onError?.(error);
  readonly #widgets = new WidgetManager(this);
  readonly #warned = new Set<string>();
  #props: MapViewerProps = {};
  #views: MapView[] = [];
  #hash: UrlHash | null = null;
  /** While a frame moves the cameras, which it is about to show. */
  #isAdvancing = false;

  constructor({container, antialias = true, projection, ...props}: MapViewerOptions) {
    super();
    const own = props.views?.[0]?.viewState;
    const {longitude = 0, latitude = 0} = {...(typeof own === 'object' && own), ...props.viewState};
    this.map = new MapRoot({origin: [longitude, latitude], projection});
    this.scene.add(this.map);
    // Resizing clears the canvas, so it is drawn again at once, before the browser shows it.
    this.#surface = new Surface(container, antialias, () => this.redraw());
    this.renderer = this.#surface.renderer;
    this.element = this.#surface.element;
    this.map.addEventListener('change', () => this.#loop.request());
    this.map.addEventListener('ready', () => this.#loop.isStopped || this.#configure());
    try {
      this.#surface.fit();
      this.setProps(props);
    } catch (thrown) {
      this.dispose();
      throw thrown;
    }
  }

  /** The first view's. */
  get viewport(): Viewport {
    return this.#views[0].viewport;
  }

  get viewports(): readonly Viewport[] {
    return this.#views.map(view => view.viewport);
  }

  /** The first view's. */
  get viewState(): ViewState {
    return this.getViewState();
  }

  getViewState(viewId?: string | null): ViewState {
    return this.#view(viewId).driver.state;
  }

  /** The limits in force, where `minZoom` takes `maxBounds` into account. */
  getLimits(viewId?: string | null): Required<ViewLimits> {
    return {...this.#view(viewId).driver.limits};
  }

  /**
   * Changes the given props or, if one is wrong, none. A `viewState` given here calls no handler, and
   * stops no flight.
   */
  setProps(props: MapViewerProps): void {
    if (this.#loop.isStopped) return;
    warnOfOptions(props, this.#warned);
    const old = this.#props;
    const merged = {...old, ...props};
    if (merged.sky) skyColorsOf(merged.sky);
    checkViews(viewsOf(merged), props.viewState, this.map.plane);
    widgetsById(merged.widgets ?? []);
    if (merged.repeat !== old.repeat) this.map.repeat = merged.repeat ?? false;
    this.#props = merged;
    this.#configure(props.viewState);
    this.#keepHash(merged.hash);
    this.#widgets.setProps(merged);
    // With no listener on the map, failures go to the console.
    if (this.#props.onError) this.map.addEventListener('error', this.#onError);
    else this.map.removeEventListener('error', this.#onError);
    const {views, layerFilter, sky} = this.#props;
    this.#surroundings.sky = sky;
    if (views !== old.views || layerFilter !== old.layerFilter || !shallowEqual(sky, old.sky))
      this.#loop.request();
  }

  /** Changes the view at once. What it leaves out stays as it is. */
  jumpTo(viewState: Partial<ViewState>, {viewId}: Pick<MoveOptions, 'viewId'> = {}): void {
    warnOfOptions({viewState}, this.#warned);
    this.#view(viewId).driver.jump(viewState);
  }

  /** Moves straight to a view. Resolves to false if input or another move interrupts it. */
  easeTo(viewState: Partial<ViewState>, {viewId, duration}: MoveOptions = {}): Promise<boolean> {
    return this.#view(viewId).driver.ease(viewState, duration);
  }

  /** Zooms out, across and in to a view. Resolves to false if it is interrupted. */
  flyTo(viewState: Partial<ViewState>, {viewId, duration}: MoveOptions = {}): Promise<boolean> {
    return this.#view(viewId).driver.fly(viewState, duration);
  }

  /** Flies to the view from above that holds some bounds. Null, as a layer with no rows has, stays put. */
  fitBounds(bounds: Bounds | null, options: FitOptions & MoveOptions = {}): Promise<boolean> {
    if (!bounds) return Promise.resolve(false);
    this.#fit();
    const {driver} = this.#view(options.viewId);
    if (this.map.isReady) return this.flyTo(fittingView(bounds, options, driver), options);
    return driver.waitForMap().then(isWanted => isWanted && this.fitBounds(bounds, options));
  }

  /** Draws now. Layers ask for their own frames; this is for changes to your objects in `scene`. */
  redraw(): void {
    this.#loop.drawNow();
  }

  /**
   * Resolves when everything shown has loaded or failed, nothing moves, and all is drawn. Rejects as
   * `map.whenReady()` does.
   */
  whenIdle(): Promise<void> {
    if (this.map.isReady || this.#loop.isStopped) return this.#loop.whenIdle();
    return this.map.whenReady().then(() => this.#loop.whenIdle());
  }

  /** A picture of the canvas with the credits of what it shows, once the map is idle. */
  async toBlob(options: PictureOptions = {}): Promise<Blob> {
    return (await picture.load()).takePicture(this, this.#props.widgets ?? [], options);
  }

  /** Disposes of the map and all its layers, gives up the WebGL context and removes the canvas. */
  dispose(): void {
    if (this.#loop.isStopped) return;
    this.#loop.stop();
    this.#keepHash(false);
    this.#widgets.setProps({});
    for (const view of this.#views) view.dispose();
    this.map.dispose();
    this.#surroundings.dispose();
    this.#surface.dispose();
  }

  #view(viewId?: string | null): MapView {
    const view = this.#views.find(({viewport}) => (viewId ?? viewport.id) === viewport.id);
    if (view) return view;
    throw new RangeError(
      `There is no view ${describe(viewId)}. The views: ${describe(this.viewports.map(({id}) => id))}`
    );
  }

  /** Makes the views those of the props, matched by id. */
  #configure(viewState?: Partial<ViewState>): void {
    const {pickingRadius, onHover, onClick, onDragStart, onDrag, onDragEnd} = this.#props;
    const views = viewsOf(this.#props);
    const ids = views.map(view => view.id);
    const old = this.#views;
    this.#views = ids.map(
      (id, at) =>
        old.find(view => view.viewport.id === id && view.isFirst === (at === 0)) ??
        this.#createView(id, at === 0)
    );
    for (const view of old) if (!this.#views.includes(view)) view.dispose();

    this.#views.forEach((view, at) => {
      const heir =
        old.find(({viewport}) => viewport.id === ids[at]) ?? (at > 0 ? this.#views[0] : old.at(0));
      if (heir && !old.includes(view)) view.driver.set(heir.driver.state);
      view.configure(views[at], this.#surface.size);
      view.viewport.setProps({pickingRadius, onHover, onClick, onDragStart, onDrag, onDragEnd});
      if (at === 0 && viewState) view.driver.set(viewState);
      view.follow(this.viewState);
    });

    if (old.length === ids.length && old.every((view, at) => view === this.#views[at])) return;
    this.renderer.domElement.after(...this.#views.slice(1).map(view => view.element));
    this.#loop.request();
    this.dispatchEvent({type: 'views'});
  }

  #keepHash(isKept?: boolean): void {
    if (isKept) {
      this.#hash ??= new UrlHash(() => this.#views[0].driver);
    } else {
      this.#hash?.dispose();
      this.#hash = null;
    }
  }

  #createView(viewId: string, isFirst: boolean): MapView {
    return new MapView(viewId, {
      map: this.map,
      renderer: this.renderer,
      isFirst,
      listener: {
        review: (viewState, oldViewState) =>
          this.#props.onViewStateChange?.({viewState, oldViewState, viewId}),
        requestFrame: () => {
          if (isFirst) for (const view of this.#views.slice(1)) view.follow(this.viewState);
          if (isFirst) this.#hash?.noteMove();
          if (!this.#isAdvancing) this.#loop.request();
        }
      }
    });
  }

  #fit(): void {
    if (!this.#surface.fit()) return;
    this.#configure();
    if (!this.#isAdvancing) this.#loop.request();
  }

  #draw(): boolean {
    let isMoving = false;
    this.#isAdvancing = true;
    try {
      this.#fit();
      for (const {driver} of this.#views) isMoving = driver.advance() || isMoving;
    } finally {
      this.#isAdvancing = false;
    }
    if (isMoving) this.#loop.request();
    // Views need not cover the canvas.
    if (this.#props.views) this.renderer.clear();
    for (const view of this.#views) view.draw(this.#surroundings, this.#surface.size);
    return this.#views.every(view => view.viewport.isIdle);
  }
}
