// The world as ready-made tiles, with a TileJSON. Beyond LAST_ZOOM they are missing, as in a sparse set.
import {LAYERS, paintWorld} from './paint-world.js';

const HALF = 20037508.342789244;
const LAST_ZOOM = 6;

const TILE_JSON = {
  tilejson: '3.0.0',
  name: 'Natural Earth tiles',
  attribution: 'Natural Earth',
  tiles: ['{z}/{x}/{y}{r}.png'],
  maxzoom: LAST_ZOOM + 2
};

export async function serveTiles({url}, response) {
  if (url.startsWith('/world.json')) {
    return response
      .writeHead(200, {'Content-Type': 'application/json'})
      .end(JSON.stringify(TILE_JSON));
  }
  const [, z, x, y, dense] = /^\/(\d+)\/(\d+)\/(\d+)(@2x)?\.png/.exec(url) ?? [];
  if (!(z <= LAST_ZOOM)) return response.writeHead(404).end('There is no such tile');
  const span = (2 * HALF) / 2 ** z;
  const [west, north] = [x * span - HALF, HALF - y * span];
  const size = dense ? 512 : 256;
  const tile = paintWorld({
    layers: Object.keys(LAYERS).map(name => ({name, style: 'light'})),
    crs: 'EPSG:3857',
    box: [west, north - span, west + span, north],
    width: size,
    height: size
  });
  response.writeHead(200, {'Content-Type': 'image/png'}).end(await tile.encode('png'));
}
