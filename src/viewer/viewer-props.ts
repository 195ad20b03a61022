import type {PointerHandlers} from '../events/pointer-info.ts';
import type {ProjectionOption} from '../geo/projection.ts';
import type {LayerError} from '../scene/layer-error.ts';
import type {WidgetHostProps} from '../widget-host/widget.ts';
import type {ViewOptions, ViewSettings} from './map-view.ts';
import type {ViewState} from '../view/view-state.ts';
import type {SkyOptions} from './sky.ts';

export interface ViewStateChange {
  viewState: ViewState;
  oldViewState: ViewState;
  viewId: string;
}

/** What `setProps` can change. The limits, `controller` and `layerFilter` are the first view's. */
export interface MapViewerProps extends PointerHandlers, ViewSettings, WidgetHostProps {
  /** Where the first view looks. What it leaves out stays as it is, or is 0 at first. */
  viewState?: Partial<ViewState>;
  /** Rectangles of the canvas, later ones on top. Default: one with the id `'main'` that fills it. */
  views?: readonly ViewOptions[];
  /** Draws the world again to the east and west, so that views pan without end. Default: false. */
  repeat?: boolean;
  /** Keeps the first view in the page's address, as `#zoom/lat/lng/bearing/pitch`. Default: false. */
  hash?: boolean;
  /** How far from the pointer, in CSS pixels, hover, click and drag look. Default: 0. */
  pickingRadius?: number;
  /** A sky above the horizon of a tilted view, and haze on the far ground. Default: false. */
  sky?: SkyOptions | boolean | null;
  /** Called when input, a jump or a flight moves a view. A view state that it returns is used instead. */
  onViewStateChange?: ((change: ViewStateChange) => Partial<ViewState> | void) | null;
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

export interface MoveOptions {
  /** Default: the first view. */
  viewId?: string | null;
  /** Milliseconds. Default: what suits the distance. It is 0 where the user prefers reduced motion. */
  duration?: number;
}
