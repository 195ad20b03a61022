export {readGeoFile} from './files/read-geo-file.ts';
export type {
  GeoFeature,
  GeoFile,
  GeoFileOptions,
  GeoFolder,
  GeoOverlay,
  Placemark,
  PlacemarkStyle
} from './files/geo-file.ts';
// Image services
export {parseCapabilities} from './images/parse-capabilities.ts';
export {ServiceError} from './images/service-error.ts';
export {WMSSource, type WMSSourceOptions} from './images/wms-source.ts';
export type {
  Attribution,
  BoundingBox,
  Capabilities,
  Dimension,
  LayerStyle,
  MetadataUrl,
  ServiceLayer
} from './images/capabilities.ts';
export type {FeatureInfo, Legend} from './images/imagery.ts';
export type {LoadersGLSource} from './images/loaders-gl-source.ts';
export type {ServiceType} from './images/options.ts';
