export * from './components.ts';
export {MapCanvas, useViewer, type MapCanvasProps} from './map-canvas.ts';
// In place of the one of `components`, which fiber has: this one takes children.
export {PopupWidget, type PopupWidgetProps} from './popup-widget.ts';
