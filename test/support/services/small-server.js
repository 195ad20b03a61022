// An ArcGIS service, and every way in which a service can fail. /log lists the requests so far.
import {createCanvas, ImageData} from '@napi-rs/canvas';
import {boardColor, cellAt, fromMercator, paint} from './board.js';
import {listen} from './listen.js';

function encode(bounds, width, height, colorAt, format = 'png') {
  const canvas = createCanvas(width, height);
  const pixels = new ImageData(paint(bounds, width, height, colorAt), width, height);
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return canvas.encodeSync(format);
}

const numbers = text => text.split(',').map(Number);
const green = () => encode([0, 0, 1, 1], 8, 8, () => [0, 255, 0]);
const half = format => {
  const bytes = encode([-90, -80, 90, 80], 200, 200, boardColor, format);
  return bytes.subarray(0, Math.floor(bytes.length * 0.7));
};

const ARCGIS = {
  currentVersion: 11.1,
  mapName: 'Board',
  copyrightText: 'The board makers',
  capabilities: 'Map,Query',
  maxImageWidth: 1024,
  maxImageHeight: 1024,
  fullExtent: {xmin: -180, ymin: -85, xmax: 180, ymax: 85, spatialReference: {wkid: 4326}},
  layers: [
    {id: 0, name: 'Group', parentLayerId: -1},
    {id: 1, name: 'Cells', parentLayerId: 0}
  ]
};

function arcgis(operation, query) {
  if (query.token !== 'open') {
    return JSON.stringify({error: {code: 499, message: 'Token Required', details: []}});
  }
  const toLngLat = (query.bboxSR ?? query.sr) === '4326' ? at => at : fromMercator;
  if (operation === 'identify') {
    const attributes = cellAt(toLngLat(numbers(query.geometry)));
    return JSON.stringify({results: [{layerId: 1, layerName: 'Cells', attributes}]});
  }
  if (query.f !== 'image') return JSON.stringify(ARCGIS);
  return encode(numbers(query.bbox), ...numbers(query.size), at => boardColor(toLngLat(at)));
}

const PNG = {'Content-Type': 'image/png'};

/** Each takes the response, and how often its address has been asked for. */
const FAULTS = {
  fine: response => response.writeHead(200, PNG).end(green()),
  mislabelled: response => response.writeHead(200, {'Content-Type': 'text/plain'}).end(green()),
  empty: response => response.writeHead(204).end(),
  exception: response =>
    response
      .writeHead(200, PNG)
      .end(
        Buffer.from(
          '<?xml version="1.0" encoding="ISO-8859-1"?><ServiceExceptionReport>' +
            '<ServiceException code="LayerNotDefined">Couche inconnue: forêt</ServiceException>' +
            '</ServiceExceptionReport>',
          'latin1'
        )
      ),
  page: response =>
    response
      .writeHead(200, {'Content-Type': 'text/html'})
      .end('<!DOCTYPE html><html><style>p {color: red}</style><p>Please log&nbsp;in<br>first'),
  locked: response => response.writeHead(401).end('Your key has expired'),
  'half-png': response => response.writeHead(200, PNG).end(half('png')),
  'half-jpeg': response => response.writeHead(200).end(half('jpeg')),
  dropped(response) {
    response.writeHead(200, {...PNG, 'Content-Length': 1e6});
    response.write(half('png'), () => setTimeout(() => response.destroy(), 100));
  },
  hang() {},
  stall: response => response.writeHead(200, PNG).write(half('png')),
  down: response => response.writeHead(503).end('Back at noon'),
  closed: response => response.writeHead(503, {'Retry-After': 3600}).end('Back tomorrow'),
  flaky: (response, count) => (count < 3 ? FAULTS.down(response) : FAULTS.fine(response)),
  sleepy: (response, count) => count > 1 && FAULTS.fine(response),
  busy: (response, count) =>
    count > 1 ? FAULTS.fine(response) : response.writeHead(429, {'Retry-After': 1}).end()
};

export function startSmallServer() {
  const log = [];
  return listen(({pathname: path, searchParams}, response, {headers}) => {
    if (path === '/log') return response.end(JSON.stringify(log));
    const query = Object.fromEntries(searchParams);
    log.push({path, query, headers, time: performance.now()});
    const [, name, ...rest] = path.split('/');
    // Chromium's cache makes a request wait for an earlier one to the same address.
    response.setHeader('Cache-Control', 'no-store');
    if (name === 'arcgis') return response.end(arcgis(rest.at(-1), query));
    FAULTS[name](response, log.filter(entry => entry.path === path).length);
  });
}
