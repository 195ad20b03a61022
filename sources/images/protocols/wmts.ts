import {describe} from '../../../src/describe.ts';
import type {Bounds} from '../../../src/geo/coordinates.ts';
import {EQUATOR, type MapPlane} from '../../../src/geo/projection.ts';
import {fillTemplate, type Parameters} from '../address.ts';
import {isNorthFirst} from '../axis-order.ts';
import {allLayers, type ServiceLayer, type TileMatrixSet} from '../capabilities.ts';
import {chooseSpace, isInDegrees, type ImageSpace} from '../crs.ts';
import type {ImageRequest} from '../imagery.ts';
import {nearestMatrix, type TileMatrix} from '../tile-grid.ts';
import {
  bestFormat,
  chooseLayers,
  formatTime,
  IMAGE_FORMATS,
  INFO_FORMATS,
  PIXEL,
  type Choice,
  type Protocol
} from './protocol.ts';

/** What belongs to a pasted request, and not to the service's address. */
const OF_A_REQUEST = /^(service|request|version|layer|style|format|tile(matrix(set)?|row|col))$/;

const SURVEY_FOOT = 1200 / 3937;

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
    const {space, set, grid} = chooseGrid(choice, layer);
    const style = options.styles?.at(0) || address.get('style') || layer.styles.at(0)?.name;
    const given = {time: formatTime(options.time), elevation: options.elevation};
    const dimensions = layer.dimensions.map(({name: key, default: usual, values}) => {
      const value = given[key.toLowerCase() as keyof typeof given] ?? address.get(key);
      return [key, value ?? usual ?? values.at(0)] as const;
    });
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
        ...Object.fromEntries(dimensions),
        ...more,
        ...options.vendorParameters
      };
      const type = operation === 'GetTile' ? 'tile' : 'FeatureInfo';
      const templates = tiles.templates.filter(other => other.type === type);
      const fitting = templates.filter(other => other.format === wanted);
      const advertised = metadata.operations[operation]?.url;
      // The address that the user gave is known to work, and may take the user's credentials.
      const canQuery = advertised && !(address.isDocument && fitting.length > 0);
      if (!canQuery && templates.length > 0) {
        const choices = fitting.length > 0 ? fitting : templates.slice(0, 1);
        const {template} = choices[(column + row) % choices.length];
        return fillTemplate(address.follow(template, OF_A_REQUEST).href, fields);
      }
      const target =
        address.isDocument && advertised ? address.follow(advertised, OF_A_REQUEST) : address;
      const head = {SERVICE: 'WMTS', VERSION: '1.0.0', REQUEST: operation, FORMAT: format};
      return target.request({...head, ...fields}, OF_A_REQUEST);
    };

    const legendUrl = layer.styles.find(other => other.name === style)?.legendUrl;
    const legend = legendUrl && address.follow(legendUrl, OF_A_REQUEST).href;
    return {
      space,
      grid,
      isElastic: false,
      layers: [layer],
      legends: legend ? [{layer: name, title: layer.title, url: legend}] : [],
      imageUrl: ({tile}) => (tile ? urlOf('GetTile', format, tile) : null),

      infoUrl({point, resolution}, want) {
        const InfoFormat = options.infoFormat ?? bestFormat(tiles.infoFormats, INFO_FORMATS[want]);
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

function chooseGrid(
  {options, metadata, plane}: Choice,
  layer: ServiceLayer
): {space: ImageSpace; set: string; grid: TileMatrix[]} {
  const linked = (layer.tiles?.matrixSets ?? []).flatMap(({id, limits}) => {
    const set = metadata?.tileMatrixSets?.find(other => other.id === id);
    return set?.matrices.length ? [{...set, limits}] : [];
  });
  const {tileMatrixSet, srs = 'auto'} = options;
  const sets = linked.filter(({id}) => id === (tileMatrixSet ?? id));
  const space = chooseSpace(
    srs,
    plane,
    sets.map(set => set.crs)
  );
  const set = sets.find(({crs}) => crs === space.code);
  if (!set) {
    throw new Error(
      `layer ${describe(layer.name)} has no tile matrix set ${tileMatrixSet ?? `in ${space.code}`}, ` +
        `only ${describe(linked.map(({id, crs}) => `${id} (${crs})`))}`
    );
  }
  const grid = set.matrices.flatMap(matrix => {
    const {id, tileWidth, tileHeight, matrixWidth, matrixHeight} = matrix;
    // Where a layer lists limits, it has no tiles at the levels that it leaves out.
    const hasLimits = set.matrices.some(other => set.limits.has(other.id));
    const whole: Bounds = [0, 0, matrixWidth - 1, matrixHeight - 1];
    const given = hasLimits ? set.limits.get(id) : whole;
    if (!given) return [];
    const limits = given.map((limit, at) =>
      (at < 2 ? Math.max : Math.min)(limit, whole[at])
    ) as Bounds;

    const resolution = (matrix.scaleDenominator * PIXEL) / metersPerUnit(space, plane);
    return [
      {
        id,
        origin: originOf(matrix, set.crs, options.axisOrder),
        resolution,
        tileWidth,
        tileHeight,
        limits
      }
    ];
  });
  return {space, set: set.id, grid: grid.sort((a, b) => b.resolution - a.resolution)};
}

/** Scale denominators are reckoned with this. The map has measured whether its own grid is in feet. */
function metersPerUnit({code, projection}: ImageSpace, plane: MapPlane): number {
  if (isInDegrees(code)) return EQUATOR / 360;
  return !projection && Math.abs(plane.scale * SURVEY_FOOT - 1) < 0.02 ? SURVEY_FOOT : 1;
}

function originOf(
  {topLeftCorner: [first, second]}: TileMatrixSet['matrices'][number],
  crs: string,
  axisOrder: string | undefined
): [number, number] {
  let isSwapped = isNorthFirst(crs);
  // Many servers write degrees in the wrong order, which shows: a grid starts in the north-west.
  if (isInDegrees(crs) && first * second < 0 && Math.min(first, second) <= -180)
    isSwapped = first > 0;
  return (axisOrder ? axisOrder === 'yx' : isSwapped) ? [second, first] : [first, second];
}
