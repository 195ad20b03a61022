// Each call is marked pure, so that a bundle holds only the widgets that it uses.
import * as widgets from '../widgets/index.ts';
import {widgetComponent} from './widget-component.ts';

export const AttributionWidget = /* @__PURE__ */ widgetComponent(widgets.AttributionWidget);
export const CompassWidget = /* @__PURE__ */ widgetComponent(widgets.CompassWidget);
export const CoordinatesWidget = /* @__PURE__ */ widgetComponent(widgets.CoordinatesWidget);
export const FeatureInfoWidget = /* @__PURE__ */ widgetComponent(widgets.FeatureInfoWidget);
export const FullscreenWidget = /* @__PURE__ */ widgetComponent(widgets.FullscreenWidget);
export const LayerLoadingWidget = /* @__PURE__ */ widgetComponent(widgets.LayerLoadingWidget);
export const LayerTreeWidget = /* @__PURE__ */ widgetComponent(widgets.LayerTreeWidget);
export const LegendWidget = /* @__PURE__ */ widgetComponent(widgets.LegendWidget);
export const MeasureWidget = /* @__PURE__ */ widgetComponent(widgets.MeasureWidget);
export const PopupWidget = /* @__PURE__ */ widgetComponent(widgets.PopupWidget);
export const ScaleWidget = /* @__PURE__ */ widgetComponent(widgets.ScaleWidget);
export const SelectionWidget = /* @__PURE__ */ widgetComponent(widgets.SelectionWidget);
export const TimelineWidget = /* @__PURE__ */ widgetComponent(widgets.TimelineWidget);
export const TooltipWidget = /* @__PURE__ */ widgetComponent(widgets.TooltipWidget);
export const ZoomWidget = /* @__PURE__ */ widgetComponent(widgets.ZoomWidget);
