// The five objects
export {MapRoot, type MapRootEventMap, type MapRootOptions} from './scene/map-root.ts';
export {LayerGroup, type LayerGroupOptions} from './scene/layer-group.ts';
export {Layer} from './layer/layer.ts';
export {CompositeLayer} from './layer/composite-layer.ts';
export {
  Viewport,
  type ViewportEventMap,
  type ViewportOptions,
  type ViewportProps
} from './viewport/viewport.ts';
export {MapViewer, type MapViewerEventMap} from './viewer/map-viewer.ts';

// What they take and give
export {GeoAnchor} from './scene/geo-anchor.ts';
export {LayerError} from './scene/layer-error.ts';
export type {Color} from './columns/color.ts';
export type {
  AccessorContext,
  DataRequest,
  LayerData,
  LoadedData,
  TypedColumn,
  TypedColumns
} from './data/layer-data.ts';
export type {ControllerOptions} from './viewer/controls/map-controls.ts';
export type {EventFilter} from './events/pointer-dispatcher.ts';
export type {PointerHandler, PointerHandlers, PointerInfo} from './events/pointer-info.ts';
export type {Bounds, Pixel, Position} from './geo/coordinates.ts';
export type {MapPlane, Projection, ProjectionOption} from './geo/projection.ts';
export type {AnyLayer} from './scene/any-layer.ts';
export type {
  Accessor,
  LayerInput,
  LayerProps,
  ResolvedProps,
  UpdateTriggers
} from './layer/layer-props.ts';
export type {Hit, PointHit} from './picking/hit.ts';
export type {AreaQuery} from './picking/pick-area.ts';
export type {PointQuery} from './picking/pick-nearest.ts';
export type {StackQuery} from './picking/pick-stack.ts';
export type {Transitions, TransitionSettings} from './transitions/transition.ts';
export type {ViewOptions} from './viewer/map-view.ts';
export type {PictureOptions} from './viewer/picture.ts';
export type {SkyOptions} from './viewer/sky.ts';
export type {ViewLimits} from './viewer/view-limits.ts';
export type {FitOptions} from './viewer/view-paths.ts';
export type {DataFileLoader, LoadOptions} from './request/load-options.ts';
export type {FileInput, LoadProgress} from './request/read-bytes.ts';
export type {ViewState} from './view/view-state.ts';
export type {
  MapViewerOptions,
  MapViewerProps,
  MoveOptions,
  ViewStateChange
} from './viewer/viewer-props.ts';
export type {Rect} from './view/lens.ts';

// For writing layers
export {ColorColumn} from './columns/color-column.ts';
export {colorUniform} from './columns/color.ts';
export {NumberColumn} from './columns/number-column.ts';
export {PositionColumn} from './columns/position-column.ts';
export {PreciseColumn, splitNumber} from './columns/precise-column.ts';
export {ValueColumn} from './columns/value-column.ts';
export {VectorColumn} from './columns/vector-column.ts';
export {describe as describeValue} from './describe.ts';
export {drawAsField} from './gpu/field-drawing.ts';
export {drawAsParts} from './gpu/parts-drawing.ts';
export {SizeRule, type Units} from './layer/size-rule.ts';
export {ViewWatcher} from './scene/view-watcher.ts';
export type {
  Detail,
  DrawMode,
  Field,
  LayerShader,
  MeshPart,
  RowChoice,
  Simplification,
  Tessellation,
  Uniforms
} from './model/layer-definition.ts';
export type {Rendered} from './layer/reconcile.ts';
export type {Shape} from './view/shape.ts';
export type {Reach} from './spatial/volume.ts';

// For using and writing widgets
export {canvasPoint} from './events/canvas-point.ts';
export {BaseWidget, type WidgetDefaults, type WidgetMount} from './widget-host/base-widget.ts';
export {deepEqual} from './widget-host/deep-equal.ts';
export {applyStyles, removeStyles, type WidgetStyle} from './widget-host/styles.ts';
export {TooltipWidget, type TooltipWidgetProps} from './widget-host/tooltip-widget.ts';
export type {NodeChange} from './scene/tree.ts';
export type {
  GetTooltip,
  TooltipContent,
  Widget,
  WidgetContext,
  WidgetHost,
  WidgetList,
  WidgetPlacement,
  WidgetProps,
  WidgetRedraw
} from './widget-host/widget.ts';
