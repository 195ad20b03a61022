import {describe} from '../../../src/describe.ts';
import type {Parameters} from '../address.ts';
import {allLayers, type LayerTiles, type ServiceLayer} from '../capabilities.ts';
import type {ImageRequest} from '../imagery.ts';
import {nearestMatrix} from '../tile-grid.ts';
import {fieldsOf, fillTemplate} from './fill-template.ts';
import {
  bestFormat,
  bestInfoFormat,
  chooseLayers,
  findNamed,
  formatTime,
  IMAGE_FORMATS,
  type Choice,
  type Protocol
} from './protocol.ts';
import {chooseGrid} from './wmts-grid.ts';

/** What belongs to a pasted request, and not to the service's address. */
const OF_A_REQUEST = /^(service|request|version|layer|style|format|tile(matrix(set)?|row|col))$/;

export const wmts: Protocol = {
  metadataUrl(address) {
    if (address.isDocument) return address.href;
    const parameters = {SERVICE: 'WMTS', REQUEST: 'GetCapabilities', VERSION: '1.0.0'};
    return address.request(parameters, OF_A_REQUEST);
  },

  select(choice) {
    const {address, options, metadata} = choice;
    const layer = chooseLayer(choice);
    if (!metadata || !layer?.tiles) return null;
    const {name = '', tiles} = layer;
    const {space, set, grid, warnings} = chooseGrid(choice, layer);
    const wantedStyle = options.styles?.at(0) || address.get('style');
    const knownStyle = wantedStyle ? findNamed(layer.styles, wantedStyle) : layer.styles.at(0);
    const style = knownStyle?.name ?? wantedStyle;
    const {usual, given} = dimensionsOf(choice, layer);
    const dimensionNames = layer.dimensions.map(dimension => dimension.name.toLowerCase());
    const required = Object.keys(given).filter(key => dimensionNames.includes(key.toLowerCase()));
    const format =
      options.format ??
      address.get('format') ??
      bestFormat(tiles.formats, IMAGE_FORMATS) ??
      'image/png';

    const urlOf = (
      operation: 'GetTile' | 'GetFeatureInfo',
      wanted: string,
      {matrix, column, row}: NonNullable<ImageRequest['tile']>,
      more?: Parameters
    ): string => {
      const fields = {
        Layer: name,
        Style: style ?? 'default',
        TileMatrixSet: set,
        TileMatrix: matrix.id,
        TileRow: row,
        TileCol: column,
        ...usual,
        ...more
      };
      const type = operation === 'GetTile' ? 'tile' : 'FeatureInfo';
      const templates = bestTemplates(tiles, type, wanted, dimensionNames);
      const lost = required.filter(
        key => !fieldsOf(templates.at(0)?.template ?? '').includes(key.toLowerCase())
      );
      const advertised = metadata.operations[operation]?.url;
      // The address that the user gave is known to work, and may take the user's credentials.
      const prefersPath = address.isDocument && templates.at(0)?.format === wanted;
      if (templates.length > 0 && (!advertised || (prefersPath && lost.length === 0))) {
        if (lost.length > 0) {
          throw new Error(
            `layer ${describe(name)} has no address with a place for ${lost.join(', ')}`
          );
        }
        const {template} = templates[(column + row) % templates.length];
        return fillTemplate(address.follow(template, OF_A_REQUEST).href, fields, given);
      }
      const target =
        address.isDocument && advertised ? address.follow(advertised, OF_A_REQUEST) : address;
      const head = {SERVICE: 'WMTS', VERSION: '1.0.0', REQUEST: operation, FORMAT: format};
      return target.request({...head, ...fields, ...given}, OF_A_REQUEST);
    };

    const legendUrl = knownStyle?.legendUrl;
    const legend = legendUrl && address.follow(legendUrl, OF_A_REQUEST).href;
    return {
      space,
      grid,
      isElastic: false,
      layers: [layer],
      warnings,
      legends: legend ? [{layer: name, title: layer.title, url: legend}] : [],
      imageUrl: ({tile}) => (tile ? urlOf('GetTile', format, tile) : null),

      infoUrl({point, resolution}, want) {
        const InfoFormat = options.infoFormat ?? bestInfoFormat(tiles.infoFormats, want);
        const matrix = nearestMatrix(grid, resolution);
        const {origin, tileWidth, tileHeight, limits} = matrix;
        const x = Math.floor((point[0] - origin[0]) / matrix.resolution);
        const y = Math.floor((origin[1] - point[1]) / matrix.resolution);
        const [column, row] = [Math.floor(x / tileWidth), Math.floor(y / tileHeight)];
        const isInside =
          column >= limits[0] && row >= limits[1] && column <= limits[2] && row <= limits[3];
        if (!InfoFormat || !isInside) return null;
        const pixel = {I: x % tileWidth, J: y % tileHeight, InfoFormat};
        return urlOf('GetFeatureInfo', InfoFormat, {matrix, column, row}, pixel);
      }
    };
  }
};

function chooseLayer({address, options, metadata}: Choice): ServiceLayer | undefined {
  const pasted = address.get('layer');
  const {names, layers} = chooseLayers(options.layers ?? (pasted ? [pasted] : undefined), metadata);
  if (names.length > 1) throw new Error(`a WMTS gives one layer at a time, not ${describe(names)}`);
  if (!metadata || names.length === 0 || layers[0]) return layers[0];
  const offered = allLayers(metadata.layers).map(layer => layer.name);
  throw new Error(`the service has no layer ${describe(names[0])}, only ${describe(offered)}`);
}

/** The values that the user has `given`, and the `usual` ones of the layer's dimensions. */
function dimensionsOf(
  {address, options}: Choice,
  {dimensions}: ServiceLayer
): {usual: Parameters; given: Parameters} {
  // A server may know a dimension only by its own spelling.
  const spell = (key: string): string =>
    dimensions.find(({name}) => name.toUpperCase() === key)?.name ?? key;
  const given = [
    ...dimensions.map(({name}) => [name, address.get(name)] as const),
    [spell('TIME'), formatTime(options.time)] as const,
    [spell('ELEVATION'), options.elevation] as const,
    ...Object.entries(options.vendorParameters ?? {})
  ];
  return {
    usual: Object.fromEntries(dimensions.map(one => [one.name, one.default || one.fallback])),
    given: Object.fromEntries(given.filter(([, value]) => value !== undefined))
  };
}

/**
 * The templates to take turns with, all for the same images. NASA GIBS lists some with no `{Time}`
 * beside the one that has it, so only those with the most dimensions count.
 */
function bestTemplates(
  tiles: LayerTiles,
  type: string,
  format: string,
  dimensionNames: string[]
): LayerTiles['templates'] {
  const all = tiles.templates.filter(other => other.type === type);
  const chosen = all.some(other => other.format === format) ? format : all.at(0)?.format;
  const placesIn = ({template}: (typeof all)[number]): string[] =>
    dimensionNames.filter(name => fieldsOf(template).includes(name));
  const ranked = all
    .filter(other => other.format === chosen)
    .sort((a, b) => placesIn(b).length - placesIn(a).length);
  return ranked.filter(other => placesIn(other).join() === placesIn(ranked[0]).join());
}
