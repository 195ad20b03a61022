// For browser tests of image services: the board as it must look, and a service to stage replies with.
import proj4 from 'proj4';
import {TileSourceLayer} from 'three-strata/layers';
import {expect} from 'vitest';
import {oracleCamera} from './oracle.js';
import {boardColor, cellAt, COLORS, fromMercator, paint} from './services/board.js';
import {createViewer, readPicture} from './stage.js';

const laea = proj4('+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80');
export const LAEA = {code: 'EPSG:3035', forward: laea.forward, inverse: laea.inverse};
export const EQUATOR = 2 * Math.PI * 6378137;

/** A viewer with one TileSourceLayer, once it is idle. `requests` has the addresses it asked for. */
export async function show(props, options) {
  const viewer = createViewer(options);
  const requests = [];
  const send = props.fetch ?? fetch;
  const logged = (url, init) => (requests.push(url), send(url, init));
  const layer = new TileSourceLayer({fadeDuration: 0, ...props, fetch: logged});
  viewer.map.add(layer);
  await viewer.whenIdle();
  return Object.assign(viewer, {layer, requests, projection: options?.projection});
}

export const queryOf = url => Object.fromEntries(new URL(url).searchParams);
export const getMaps = ({requests}) => requests.map(queryOf).filter(q => q.REQUEST === 'GetMap');

/** From a pixel to its position, or to null for the sky. A custom grid must be true to scale. */
export function oracleOf({viewState, projection, container}) {
  const size = {width: container.clientWidth, height: container.clientHeight};
  const camera = oracleCamera(viewState, size);
  const center = [viewState.longitude, viewState.latitude];
  const unit =
    ({equirectangular: 360, cartesian: 512}[projection] ?? EQUATOR) / 512 / 2 ** viewState.zoom;
  const [x0, y0] = projection?.forward?.(center) ?? center;
  return pixel => {
    const world = camera.screenToWorld(pixel);
    // The far plane is at 200 times the centre's distance.
    if (!(camera.worldToScreen(world)[2] > 1 / 190)) return null;
    if (!projection) return camera.fromWorld(world);
    const point = [x0 + world[0] * unit, y0 - world[1] * unit];
    return projection.inverse?.(point) ?? point;
  };
}

/**
 * All ground must be covered, and each pixel that is more than `tolerance` from a cell's edge must
 * have the cell's colour.
 */
export function expectBoard(viewer, {tolerance = 1.25, maxLatitude = 85, minShare = 0.3} = {}) {
  const picture = readPicture(viewer);
  const positionAt = oracleOf(viewer);
  const [width, height] = [picture.width / picture.ratio, picture.height / picture.ratio];
  const wrong = [];
  const seen = new Set();
  let checked = 0;
  for (let y = 0.5; y < height; y++) {
    for (let x = y % 3; x < width; x += 3) {
      const cells = [0, 1, 2, 3].map(corner => {
        const at = positionAt([
          x + (corner & 1 ? 1 : -1) * tolerance,
          y + (corner & 2 ? 1 : -1) * tolerance
        ]);
        return at && Math.abs(at[1]) < maxLatitude ? cellAt(at) : null;
      });
      if (cells.includes(null)) continue;
      const color = picture.at(x, y);
      const isPlain = cells.every(cell => cell.name === cells[0].name);
      const isOff = COLORS[cells[0].shade].some((value, at) => Math.abs(value - color[at]) > 64);
      // Where MapServer's smooth edges meet, they let up to a third through.
      if (color[3] < 160 || (isPlain && isOff)) wrong.push({x, y, color, cell: cells[0]});
      if (isPlain) seen.add(cells[0].name);
      checked += isPlain ? 3 : 0;
    }
  }
  expect(viewer.errors.map(error => error.message)).toEqual([]);
  expect(wrong.slice(0, 4), `${wrong.length} wrong pixels`).toEqual([]);
  expect(seen.size).toBeGreaterThan(3);
  expect(checked / (width * height)).toBeGreaterThan(minShare);
}

/** How many pixels have each colour, by `'r,g,b,a'`. */
export function colorCounts(viewer) {
  const counts = new Map();
  for (const color of new Uint32Array(readPicture(viewer).bytes.buffer))
    counts.set(color, (counts.get(color) ?? 0) + 1);
  const nameOf = color => new Uint8Array(Uint32Array.of(color).buffer).join();
  return Object.fromEntries([...counts].map(([color, count]) => [nameOf(color), count]));
}

export const colorsOf = viewer => Object.keys(colorCounts(viewer));

export async function imageReply(bounds, width, height, colorAt) {
  const canvas = new OffscreenCanvas(width, height);
  const pixels = new ImageData(paint(bounds, width, height, colorAt), width, height);
  canvas.getContext('2d', {willReadFrequently: true}).putImageData(pixels, 0, 0);
  return new Response(await canvas.convertToBlob());
}

export const plainReply = color => imageReply([0, 0, 1, 1], 4, 4, () => color);

export const TEMPLATE =
  '/map?box={west},{south},{east},{north}&size={width},{height}&layers={layers}';

export function readTemplate(url) {
  const {box, size, layers} = queryOf(url);
  const [width, height] = size.split(',').map(Number);
  return {bounds: box.split(',').map(Number), width, height, layers};
}

/** A `fetch` that paints `TEMPLATE`'s requests. */
export function painter(colorAt = at => boardColor(fromMercator(at))) {
  return url => {
    const {bounds, width, height} = readTemplate(url);
    return imageReply(bounds, width, height, colorAt);
  };
}

/** A `fetch` whose `calls` wait to be answered, and pay no heed to their signals. */
export function stagedFetch() {
  const calls = [];
  const staged = (url, {signal}) =>
    new Promise(resolve => calls.push({url, signal, answer: color => resolve(plainReply(color))}));
  return Object.assign(staged, {calls});
}
