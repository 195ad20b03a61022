// Each call is marked pure, so that a bundle holds only the widgets that it uses.
import * as widgets from '../widgets/index.ts';
import {widgetComponent} from './widget-component.ts';

export const CompassWidget = /* @__PURE__ */ widgetComponent(widgets.CompassWidget);
export const FullscreenWidget = /* @__PURE__ */ widgetComponent(widgets.FullscreenWidget);
export const ScaleWidget = /* @__PURE__ */ widgetComponent(widgets.ScaleWidget);
export const TooltipWidget = /* @__PURE__ */ widgetComponent(widgets.TooltipWidget);
export const ZoomWidget = /* @__PURE__ */ widgetComponent(widgets.ZoomWidget);
