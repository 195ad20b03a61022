import {PerspectiveCamera, Scene, WebGLRenderer} from 'three';
import {describe} from '../describe.ts';
import type {ProjectionOption} from '../geo/projection.ts';
import {shallowEqual} from '../layer/prop-change.ts';
import type {LayerError} from '../scene/layer-error.ts';
import {MapRoot} from '../scene/map-root.ts';
import {Viewport, type ViewportProps} from '../viewport/viewport.ts';
import {FrameLoop} from './frame-loop.ts';
import {MapControls} from './map-controls.ts';
import {placeCamera, type Size} from './view-camera.ts';
import {changeViewState, DEFAULT_VIEW_STATE, type ViewState} from './view-state.ts';

/** What `setProps` can change. */
export interface MapViewerProps extends ViewportProps {
  /** Where to look. What it leaves out stays as it is, or is 0 at first. */
  viewState?: Partial<ViewState>;
  /** Called when input or `jumpTo` has changed the view. */
  onViewStateChange?: ((change: {viewState: ViewState; oldViewState: ViewState}) => void) | null;
  /** Takes the failures of layers that have no `onError` of their own. */
  onError?: ((error: LayerError) => void) | null;
}

export interface MapViewerOptions extends MapViewerProps {
  /** The element that the map fills. Give it a size. */
  container: HTMLElement;
  /** Multisampling, for the edges of polygons and of your own meshes. Default: true. */
  antialias?: boolean;
  /** Default: `'mercator'`. */
  projection?: ProjectionOption;
}

/** A map for a page with no scene of its own. It draws only when something has changed. */
export class MapViewer {
  /** Its origin is the first view's centre. */
  readonly map: MapRoot;
  readonly scene = new Scene();
  readonly renderer: WebGLRenderer;
  readonly viewport: Viewport;
  readonly #camera = new PerspectiveCamera();
  readonly #frame = document.createElement('div');
  readonly #loop = new FrameLoop(() => this.#draw());
  readonly #resizeObserver = new ResizeObserver(() => this.#onResize());
  readonly #listeners = new AbortController();
  readonly #requestFrame = (): void => this.#loop.request();
  readonly #onError = ({error}: {error: LayerError}): void => this.#props.onError?.(error);
  #props: MapViewerProps = {};
  #viewState: ViewState;
  #size: Size & {pixelRatio: number} = {width: -1, height: -1, pixelRatio: 1};

  constructor({container, antialias = true, projection, ...props}: MapViewerOptions) {
    if (typeof (container as Partial<HTMLElement> | null)?.append !== 'function') {
      throw new TypeError(`MapViewer: container must be an element, not ${describe(container)}`);
    }
    const {longitude = 0, latitude = 0} = props.viewState ?? {};
    this.map = new MapRoot({origin: [longitude, latitude], projection});
    this.#viewState = changeViewState(DEFAULT_VIEW_STATE, props.viewState ?? {}, this.map.plane);
    this.scene.add(this.map);

    this.renderer = new WebGLRenderer({antialias, alpha: true});
    const canvas = this.renderer.domElement;
    this.#frame.style.cssText = 'position: relative; width: 100%; height: 100%; overflow: hidden';
    canvas.style.cssText = 'position: absolute; left: 0; top: 0; touch-action: none';
    this.#frame.append(canvas);
    container.append(this.#frame);

    this.viewport = new Viewport({map: this.map, renderer: this.renderer, camera: this.#camera});
    const controls = new MapControls(this);
    this.viewport.addEventFilter(event => controls.handle(event));
    this.viewport.connect(canvas);

    this.map.addEventListener('change', this.#requestFrame);
    canvas.addEventListener('webglcontextrestored', this.#requestFrame, {
      signal: this.#listeners.signal
    });
    this.#resizeObserver.observe(this.#frame);
    this.#watchPixelRatio();
    this.#fit();
    this.setProps(props);
    this.#loop.request();
  }

  get viewState(): ViewState {
    return this.#viewState;
  }

  get viewports(): readonly Viewport[] {
    return [this.viewport];
  }

  /** Changes the given props. A `viewState` given here does not call `onViewStateChange`. */
  setProps(props: MapViewerProps): void {
    if (props.viewState) this.#look(props.viewState);
    const {pickingRadius, onHover, onClick, onError} = (this.#props = {...this.#props, ...props});
    this.viewport.setProps({pickingRadius, onHover, onClick});
    // With no listener on the map, failures go to the console.
    if (onError) this.map.addEventListener('error', this.#onError);
    else this.map.removeEventListener('error', this.#onError);
  }

  /** Changes the view at once. What it leaves out stays as it is. */
  jumpTo(viewState: Partial<ViewState>): void {
    const oldViewState = this.#viewState;
    if (!this.#look(viewState)) return;
    this.#props.onViewStateChange?.({viewState: this.#viewState, oldViewState});
  }

  /** Draws now. Layers ask for their own frames; this is for changes to your objects in `scene`. */
  redraw(): void {
    this.#loop.drawNow();
  }

  /** Resolves when everything shown has loaded or failed, and is drawn. */
  whenIdle(): Promise<void> {
    return this.#loop.whenIdle();
  }

  /** Disposes of the map and all its layers, gives up the WebGL context and removes the canvas. */
  dispose(): void {
    if (this.viewport.isDisposed) return;
    this.#loop.stop();
    this.#listeners.abort();
    this.#resizeObserver.disconnect();
    this.viewport.dispose();
    this.map.dispose();
    this.renderer.dispose();
    if (!this.renderer.getContext().isContextLost()) this.renderer.forceContextLoss();
    this.#frame.remove();
  }

  /** Returns whether the view has changed. */
  #look(change: Partial<ViewState>): boolean {
    const viewState = changeViewState(this.#viewState, change, this.map.plane);
    if (shallowEqual(viewState, this.#viewState)) return false;
    this.#viewState = viewState;
    placeCamera(this.#camera, viewState, this.#size, this.map);
    this.#loop.request();
    return true;
  }

  #draw(): boolean {
    this.#fit();
    this.viewport.update();
    if (this.#size.width * this.#size.height > 0) this.renderer.render(this.scene, this.#camera);
    return this.viewport.isIdle;
  }

  /** Follows the container's size and the screen's pixel ratio. Returns whether they have changed. */
  #fit(): boolean {
    const {clientWidth: width, clientHeight: height} = this.#frame;
    const size = {width, height, pixelRatio: devicePixelRatio};
    if (shallowEqual(size, this.#size)) return false;
    // A ratio that the user has set on the renderer stands until the screen's changes.
    if (size.pixelRatio !== this.#size.pixelRatio) this.renderer.setPixelRatio(size.pixelRatio);
    this.#size = size;
    this.renderer.setSize(width, height);
    placeCamera(this.#camera, this.#viewState, size, this.map);
    return true;
  }

  /** Resizing clears the canvas, so it is drawn again before the browser shows it. */
  #onResize(): void {
    if (this.#fit()) this.redraw();
  }

  #watchPixelRatio(): void {
    const onChange = (): void => {
      this.#watchPixelRatio();
      this.#onResize();
    };
    const options = {once: true, signal: this.#listeners.signal};
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      'change',
      onChange,
      options
    );
  }
}
