import {setTimeout as sleep} from 'node:timers/promises';
import {paintWorld} from '../../examples/server/paint-world.js';
import {serveWms} from '../../examples/server/wms.js';
import {listen} from '../../test/support/services/listen.js';

const LATENCY = 50;
const SIZE = {width: 1024, height: 768};

/** Painting would take the browser's cores, so a few maps of each size are given out in turn. */
const TURNS = 3;
const pictures = new Map();

function pictureOf(width, height, turn) {
  const key = [width, height, turn].join();
  if (!pictures.has(key)) {
    const layers = ['ocean', 'land', 'borders'].map(name => ({name, style: 'light'}));
    const box = [turn, 38, turn + width / 32, 38 + height / 32];
    pictures.set(key, paintWorld({layers, crs: 'CRS:84', box, width, height}).encodeSync('png'));
  }
  return pictures.get(key);
}

/** The examples' WMS, answering after 50 ms. `maps` counts the GetMaps, aborted ones too. */
export async function startWms() {
  for (let turn = 0; turn < TURNS; turn++) {
    pictureOf(256, 256, turn);
    pictureOf(SIZE.width, SIZE.height, turn);
  }
  const wms = await listen(async ({searchParams}, response, request) => {
    const query = Object.fromEntries(
      [...searchParams].map(([name, value]) => [name.toUpperCase(), value])
    );
    const due = sleep(LATENCY);
    const picture =
      query.REQUEST === 'GetMap' && pictureOf(+query.WIDTH, +query.HEIGHT, wms.maps++ % TURNS);
    await due;
    if (!picture) return serveWms(request, response);
    response
      .writeHead(200, {'Content-Type': 'image/png', 'Cache-Control': 'no-store'})
      .end(picture);
  });
  return Object.assign(wms, {maps: 0});
}
