// Each call is marked pure, so that a bundle holds only the layers that it uses.
import * as layers from '../layers/index.ts';
import {layerComponent} from './layer-component.ts';

export const BitmapLayer = /* @__PURE__ */ layerComponent(layers.BitmapLayer);
export const HeatmapLayer = /* @__PURE__ */ layerComponent(layers.HeatmapLayer);
export const IconLayer = /* @__PURE__ */ layerComponent(layers.IconLayer);
export const MeshLayer = /* @__PURE__ */ layerComponent(layers.MeshLayer);
export const ScatterplotLayer = /* @__PURE__ */ layerComponent(layers.ScatterplotLayer);
export const TextLayer = /* @__PURE__ */ layerComponent(layers.TextLayer);
