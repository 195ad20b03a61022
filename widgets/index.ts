export {AttributionWidget, type AttributionWidgetProps, type Credit} from './attribution-widget.ts';
export {CompassWidget, type CompassWidgetProps} from './compass-widget.ts';
export {CoordinatesWidget, type CoordinatesWidgetProps} from './coordinates-widget.ts';
export {FullscreenWidget, type FullscreenWidgetProps} from './fullscreen-widget.ts';
export {
  LayerLoadingWidget,
  type LayerLoadingWidgetProps
} from './layer-loading/layer-loading-widget.ts';
export {LayerTreeWidget, type LayerTreeWidgetProps} from './layer-tree/layer-tree-widget.ts';
export type {LegendItem} from './legend/legend-items.ts';
export {LegendWidget, type LegendWidgetProps} from './legend/legend-widget.ts';
export {MeasureWidget, type MeasureWidgetProps} from './measure/measure-widget.ts';
export type {Measurement} from './measure/measurement.ts';
export type {PopupContent} from './popup/base-popup.ts';
export {FeatureInfoWidget, type FeatureInfoWidgetProps} from './popup/feature-info-widget.ts';
export {PopupWidget, type PopupWidgetProps} from './popup/popup-widget.ts';
export {ScaleWidget, type ScaleWidgetProps} from './scale-widget.ts';
export {SelectionWidget, type SelectionWidgetProps} from './selection/selection-widget.ts';
export {TimelineWidget, type TimelineWidgetProps} from './timeline/timeline-widget.ts';
export {TooltipWidget, type TooltipWidgetProps} from '../src/index.ts';
export {ZoomWidget, type ZoomWidgetProps} from './zoom-widget.ts';

// For writing widgets
export {applyStyles, BaseWidget, deepEqual, removeStyles} from '../src/index.ts';
export type {Widget, WidgetHost, WidgetPlacement, WidgetProps} from '../src/index.ts';
