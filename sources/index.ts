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
