export {ScatterplotLayer, type ScatterplotLayerProps} from './scatterplot/scatterplot-layer.ts';
