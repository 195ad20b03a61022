export {ScatterplotLayer, type ScatterplotLayerProps} from './scatterplot/scatterplot-layer.ts';
export {BitmapLayer, type BitmapHitDetails, type BitmapLayerProps} from './bitmap/bitmap-layer.ts';
export type {BitmapBounds} from './bitmap/bitmap-mesh.ts';
export {IconLayer, type IconLayerProps} from './icon/icon-layer.ts';
export type {IconDefinition, IconFrame, IconMapping} from './icon/icon-set.ts';
export type {ImageSource, TextureParameters} from './image/image-prop.ts';
export {TextLayer} from './text/text-layer.ts';
export type {TextLayerProps} from './text/text-props.ts';
