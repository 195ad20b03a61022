// Each call is marked pure, so that a bundle holds only the layers that it uses.
import * as layers from '../layers/index.ts';
import {layerComponent} from './layer-component.ts';

export const ArcLayer = /* @__PURE__ */ layerComponent(layers.ArcLayer);
export const BitmapLayer = /* @__PURE__ */ layerComponent(layers.BitmapLayer);
export const ColumnLayer = /* @__PURE__ */ layerComponent(layers.ColumnLayer);
export const GeoFileLayer = /* @__PURE__ */ layerComponent(layers.GeoFileLayer);
export const GeoJsonLayer = /* @__PURE__ */ layerComponent(layers.GeoJsonLayer);
export const HeatmapLayer = /* @__PURE__ */ layerComponent(layers.HeatmapLayer);
export const HexagonLayer = /* @__PURE__ */ layerComponent(layers.HexagonLayer);
export const IconLayer = /* @__PURE__ */ layerComponent(layers.IconLayer);
export const LineLayer = /* @__PURE__ */ layerComponent(layers.LineLayer);
export const MeshLayer = /* @__PURE__ */ layerComponent(layers.MeshLayer);
export const PathLayer = /* @__PURE__ */ layerComponent(layers.PathLayer);
export const PolygonLayer = /* @__PURE__ */ layerComponent(layers.PolygonLayer);
export const ScatterplotLayer = /* @__PURE__ */ layerComponent(layers.ScatterplotLayer);
export const SolidPolygonLayer = /* @__PURE__ */ layerComponent(layers.SolidPolygonLayer);
export const TextLayer = /* @__PURE__ */ layerComponent(layers.TextLayer);
export const TileSourceLayer = /* @__PURE__ */ layerComponent(layers.TileSourceLayer);
export const TripsLayer = /* @__PURE__ */ layerComponent(layers.TripsLayer);
