import {fillTemplate, type Parameters} from '../address.ts';
import {chooseSpace} from '../crs.ts';
import type {ImageRequest, Requests} from '../imagery.ts';
import {quadGrid} from '../tile-grid.ts';
import {formatTime, type Choice, type Protocol} from './protocol.ts';

/** An address with `{west}`, `{width}` and the like in it. */
export const template: Protocol = {
  select(choice) {
    const {address, options} = choice;
    // A GetMap with fields in it names its own system.
    const pasted = /^[^{]+$/.exec(address.get('crs') ?? address.get('srs') ?? '') ?? [];
    const offered = /\{bbox-epsg-3857\}/.test(address.href) ? ['EPSG:3857'] : [...pasted];
    const size = Number(address.get('width'));
    if (!(size > 0)) {
      return requestsOf(choice, offered, {isTiled: options.tiled ?? false, isElastic: true});
    }
    // As MapLibre's addresses have it. One image of a fixed size, spread over the view, is a blur.
    const tiles = {...choice, options: {tileSize: size, ...options}};
    return requestsOf(tiles, offered, {isTiled: true, isElastic: false});
  }
};

/** An address with `{z}`, `{x}` and `{y}` in it. */
export const xyz: Protocol = {
  select: choice => requestsOf(choice, ['EPSG:3857'], {isTiled: true, isElastic: false})
};

function requestsOf(
  {address, options, plane}: Choice,
  offered: string[],
  {isTiled, isElastic}: {isTiled: boolean; isElastic: boolean}
): Requests {
  const space = chooseSpace(options.srs ?? 'auto', plane, offered);
  const {layers = [], styles = [], subdomains = 'abc', elevation} = options;
  const fixed = {
    layers,
    styles,
    srs: space.code,
    crs: space.code,
    time: formatTime(options.time),
    elevation
  };
  // OpenLayers writes its subdomains as {a-c} or {1-4}.
  const [range, from = '', to = ''] = /\{(\w)-(\w)\}/.exec(address.href) ?? [];
  const letters = [...'0123456789abcdefghijklmnopqrstuvwxyz'].filter(
    one => from <= one && one <= to
  );
  const href = range ? address.href.replace(range, '{s}') : address.href;
  const hosts = range ? letters : subdomains;
  return {
    space,
    grid: isTiled ? quadGrid(options, space, plane) : null,
    isElastic,
    layers: [],
    imageUrl({bounds, width, height, tile}) {
      const [west, south, east, north] = bounds;
      return fillTemplate(href, {
        ...{west, south, east, north, width, height, bbox: bounds, 'bbox-epsg-3857': bounds},
        ...fixed,
        s: hosts[(tile ? tile.column + tile.row : 0) % hosts.length],
        r: '',
        ...(tile && tileFields(tile)),
        ...options.vendorParameters
      });
    }
  };
}

function tileFields({matrix, column: x, row: y}: NonNullable<ImageRequest['tile']>): Parameters {
  const z = Number(matrix.id);
  const digit = (bit: number): number => ((x >> bit) & 1) + 2 * ((y >> bit) & 1);
  const quadkey = Array.from({length: z}, (_, at) => digit(z - 1 - at)).join('');
  return {
    x,
    y,
    z,
    zoom: z,
    '-y': matrix.limits[3] - y,
    quadkey,
    TileMatrix: z,
    TileCol: x,
    TileRow: y
  };
}
