import type {WebGLRenderer} from 'three';
import type {Callback} from '../callback.ts';
import type {PointerInfo} from '../events/pointer-info.ts';
import type {Bounds} from '../geo/coordinates.ts';
import type {AnyLayer} from '../scene/any-layer.ts';
import type {PointHit} from '../picking/hit.ts';
import type {MapRoot} from '../scene/map-root.ts';
import type {ViewState} from '../view/view-state.ts';
import type {Viewport} from '../viewport/viewport.ts';
import type {WidgetStyle} from './styles.ts';

/** A corner of the view, or `'fill'`: a positioned box that covers it and lets the pointer through. */
export type WidgetPlacement = 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right' | 'fill';

/**
 * What a widget is shown on: a `MapViewer`, or a stand-in for an embedded `Viewport`. The stand-in
 * lacks the optional methods, as its camera is the application's.
 */
export interface WidgetHost {
  readonly map: MapRoot;
  readonly renderer: WebGLRenderer;
  readonly viewports: readonly Viewport[];
  /** The element that holds the canvas and the widgets. */
  readonly element: HTMLElement;
  getViewState?(viewId?: string): ViewState;
  getLimits?(viewId?: string): {minZoom: number; maxZoom: number};
  easeTo?(viewState: Partial<ViewState>, options?: Move): Promise<unknown>;
  fitBounds?(bounds: Bounds, options?: Move & {padding?: number; maxZoom?: number}): unknown;
}

interface Move {
  duration?: number;
  viewId?: string;
}

export interface WidgetContext {
  viewer: WidgetHost;
  viewId: string | null;
}

export interface WidgetRedraw {
  /** The views that the widget hears. */
  viewports: readonly Viewport[];
  /** The layers that they show, as the user made them, in draw order. */
  layers: readonly AnyLayer[];
}

/** A piece of DOM over the map. Any object of this shape is one. */
export interface Widget<Props extends object = object> {
  /** Matches it to the widgets of later lists. */
  readonly id: string;
  readonly props?: Props;
  /** Default: `'top-left'`. */
  readonly placement?: WidgetPlacement;
  /** The view that it is placed in, and hears alone. Default: null, for all. */
  readonly viewId?: string | null;
  /** Returns its element, or null if it has none. It may be added again after `onRemove`. */
  onAdd(context: WidgetContext): HTMLElement | null;
  /** Takes the `props` of a new widget with the same id, in whose place it stays. */
  setProps?(props: Partial<Props>): void;
  onRemove?(): void;
  /** Called for each view at first, and when its camera or size has changed. */
  onViewportChange?(viewport: Viewport): void;
  /** Called once for each frame. */
  onRedraw?(redraw: WidgetRedraw): void;
  /** While a widget has this method, pointer moves are picked. */
  onHover?(info: PointerInfo, event: PointerEvent): void;
  onClick?(info: PointerInfo, event: PointerEvent): void;
  onDragStart?(info: PointerInfo, event: PointerEvent): void;
  onDrag?(info: PointerInfo, event: PointerEvent): void;
  onDragEnd?(info: PointerInfo, event: PointerEvent): void;
}

/** False, null and undefined are left out, so that a list can hold conditions. */
export type WidgetList = readonly (Widget | false | null | undefined)[];

/** The props that all built-in widgets take. `undefined` always means the default. */
export interface WidgetProps {
  /** Default: a name for the kind, such as `'zoom'`. */
  id?: string;
  /** The default depends on the kind. */
  placement?: WidgetPlacement;
  /** Default: null. */
  viewId?: string | null;
  /** Default: `'auto'`, which follows the CSS `color-scheme` of the page. */
  theme?: 'auto' | 'light' | 'dark';
  /** CSS properties and variables for the widget's element. Default: none. */
  style?: WidgetStyle;
  /** Classes for the widget's element. Default: none. */
  className?: string;
}

/** The props by which a `MapViewer` or a `Viewport` shows widgets. */
export interface WidgetHostProps {
  /** Matched to the last list by id: a known one gets `setProps`, a missing one `onRemove`. */
  widgets?: WidgetList | null;
  /** What to show beside the pointer, for the object under it. Default: no tooltip. */
  getTooltip?: GetTooltip | null;
}

/** A text, a node of your own, or either with styles. Null, undefined, false and `''` show nothing. */
export type TooltipContent =
  | string
  | Node
  | {text?: string; element?: Node; className?: string; style?: WidgetStyle}
  | false
  | null
  | undefined;

export type GetTooltip<Row = unknown> = Callback<[hit: PointHit<Row>], TooltipContent>;
