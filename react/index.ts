export * from './components.ts';
export {MapCanvas, useViewer, type MapCanvasProps} from './map-canvas.ts';
// In place of those of `components`, which fiber has: these know of the DOM over the map.
export {FullscreenWidget} from './fullscreen-widget.ts';
export {PopupWidget, type PopupWidgetProps} from './popup-widget.ts';
