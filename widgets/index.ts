export {CompassWidget, type CompassWidgetProps} from './compass-widget.ts';
export {FullscreenWidget, type FullscreenWidgetProps} from './fullscreen-widget.ts';
export {ScaleWidget, type ScaleWidgetProps} from './scale-widget.ts';
export {TooltipWidget, type TooltipWidgetProps} from '../src/index.ts';
export {ZoomWidget, type ZoomWidgetProps} from './zoom-widget.ts';

// For writing widgets
export {applyStyles, BaseWidget, deepEqual, removeStyles} from '../src/index.ts';
export type {Widget, WidgetHost, WidgetPlacement, WidgetProps} from '../src/index.ts';
