import type {Bounds} from '../../../src/geo/coordinates.ts';
import type {Address, Parameters} from '../address.ts';
import {isNorthFirst} from '../axis-order.ts';
import {chooseSpace, WEB_MERCATOR} from '../crs.ts';
import type {ImageRequest, Requests} from '../imagery.ts';
import {limitTo, quadGrid} from '../tile-grid.ts';
import {fieldsOf, fillTemplate} from './fill-template.ts';
import {formatTime, type Choice, type Protocol} from './protocol.ts';

interface Scheme {
  /** The same images at several hosts. */
  templates: readonly string[];
  offered: readonly string[];
  isTiled: boolean;
  isElastic: boolean;
}

const TILES = {offered: ['EPSG:3857'], isTiled: true, isElastic: false};

/** An address with `{west}`, `{width}` and the like in it. */
export const template: Protocol = {
  select(choice) {
    const {address, options} = choice;
    const templates = [address.href];
    const offered = systemsOf(address);
    const size = parseInt(address.get('width') ?? address.get('size') ?? '');
    if (!(size > 0)) {
      const isTiled = options.tiled ?? false;
      return requestsOf(choice, {templates, offered, isTiled, isElastic: true});
    }
    // As MapLibre's addresses have it. One image of a fixed size, spread over the view, is a blur.
    // Tiles are square, and a server would stretch or widen them to fill another shape.
    const square = address.href.replace(/([?&](?:height=|size=\d+(?:,|%2C)))\d+/i, `$1${size}`);
    const tiles = {...choice, options: {tileSize: size, ...options}};
    return requestsOf(tiles, {...TILES, templates: [square], offered});
  }
};

/** An address with `{z}`, `{x}` and `{y}` in it, or that of a TileJSON with such addresses. */
export const xyz: Protocol = {
  metadataUrl: address => (address.isTemplate ? undefined : address.href),

  select(choice) {
    const {address, options, metadata} = choice;
    if (!metadata?.tileJson) return requestsOf(choice, {...TILES, templates: [address.href]});
    const {templates, ...levels} = metadata.tileJson;
    const requests = requestsOf(
      {...choice, options: {...levels, ...options}},
      {...TILES, templates: templates.map(one => address.follow(one, /^$/).href)}
    );
    const {layers} = metadata;
    const {bounds} = layers[0];
    const {grid, space} = requests;
    // Unlike capabilities, a TileJSON's bounds say where there are tiles.
    if (!grid || !bounds || bounds[0] > bounds[2] || space.world !== WEB_MERCATOR.world) {
      return {...requests, layers};
    }
    const corners = [0, 2].map(at => WEB_MERCATOR.forward([bounds[at], bounds[at + 1]]));
    const box = corners.flatMap(corner => Array.from(corner)) as Bounds;
    return {...requests, layers, grid: grid.map(matrix => limitTo(matrix, box))};
  }
};

/** A GetMap or an ArcGIS export with fields in it names its own system. */
function systemsOf(address: Address): string[] {
  if (address.href.includes('{bbox-epsg-3857}')) return ['EPSG:3857'];
  const pasted = address.get('crs') ?? address.get('srs') ?? address.get('bboxSR') ?? '';
  return /^[^{]+$/.test(pasted) ? [pasted.replace(/^\d+$/, 'EPSG:$&')] : [];
}

function requestsOf({address, options, plane}: Choice, scheme: Scheme): Requests {
  const space = chooseSpace(options.srs ?? 'auto', plane, scheme.offered);
  const {layers = [], styles = [], subdomains = 'abc', elevation, axisOrder} = options;
  const fixed = {layers, styles, srs: space.code, crs: space.code};
  const given = {TIME: formatTime(options.time), ELEVATION: elevation, ...options.vendorParameters};
  const isModernWms = /^1\.3/.test(address.get('version') ?? '');
  const isYX = axisOrder ? axisOrder === 'yx' : isModernWms && isNorthFirst(space.code);
  // OpenLayers writes its subdomains as {a-c} or {1-4}.
  const [range, from = '', to = ''] = /\{(\w)-(\w)\}/.exec(address.href) ?? [];
  const letters = [...'0123456789abcdefghijklmnopqrstuvwxyz'].filter(
    one => from <= one && one <= to
  );
  const templates = scheme.templates.map(href => (range ? href.replace(range, '{s}') : href));
  const hosts = range ? letters : subdomains;
  const grid = scheme.isTiled ? quadGrid(options, space, plane) : null;
  return {
    space,
    grid,
    isElastic: scheme.isElastic,
    hasDenseTiles: fieldsOf(templates[0]).some(name => name === 'r' || name === 'ratio'),
    layers: [],
    imageUrl({bounds, width, height, pixelRatio, tile}) {
      const [west, south, east, north] = bounds;
      const turn = tile ? tile.column + tile.row : 0;
      const r = !scheme.isElastic && pixelRatio > 1 ? '@2x' : '';
      const fields = {
        ...{west, south, east, north, width, height, 'bbox-epsg-3857': bounds},
        bbox: isYX ? [south, west, north, east] : bounds,
        ...fixed,
        s: hosts[turn % hosts.length],
        r,
        ratio: r,
        ...(tile && tileFields(tile, grid?.find(({id}) => id === tile.matrix.id)?.limits[3] ?? 0))
      };
      return fillTemplate(templates[turn % templates.length], fields, given);
    }
  };
}

function tileFields(
  {matrix, column: x, row: y}: NonNullable<ImageRequest['tile']>,
  lastRow: number
): Parameters {
  const z = Number(matrix.id);
  const digit = (bit: number): number => ((x >> bit) & 1) + 2 * ((y >> bit) & 1);
  const quadkey = Array.from({length: z}, (_, at) => digit(z - 1 - at)).join('');
  return {x, y, z, zoom: z, '-y': lastRow - y, quadkey, TileMatrix: z, TileCol: x, TileRow: y};
}
