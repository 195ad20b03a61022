export * from './components.ts';
export {MapCanvas, useViewer, type MapCanvasProps} from './map-canvas.ts';
