import {sleep} from './timing.js';
import {VIEW} from './workload.js';

const ENGINES = {
  'three-strata': () => import('../engines/three-strata-wms.js'),
  OpenLayers: () => import('../engines/openlayers-wms.js'),
  'deck.gl': () => import('../engines/deck-wms.js')
};

/** Milliseconds after which a picture is taken for the last. deck.gl waits 500 before it loads. */
const QUIET = 1500;

function pixelsOf(canvas) {
  const {width, height} = canvas;
  const context = new OffscreenCanvas(width, height).getContext('2d', {willReadFrequently: true});
  context.drawImage(canvas, 0, 0);
  return new Uint32Array(context.getImageData(0, 0, width, height).data.buffer);
}

/**
 * Puts `window.wms` there for Node to call. An engine's `start(container, view, {url, tiled, onComplete})`
 * calls `onComplete(canvas, finish)` after each frame in which it has nothing to load or fade. That is
 * only a hint: what counts is the first such frame that has the pixels of the last.
 */
export async function exposeWmsMap(engine) {
  const {start} = await ENGINES[engine]();
  let end = null;
  let movedAt = 0;
  let frames = [];

  const onMove = ({clientX, clientY, timeStamp}) => {
    if (clientX === end?.x && clientY === end.y) movedAt ??= timeStamp;
  };
  for (const type of ['pointermove', 'wheel']) addEventListener(type, onMove, {capture: true});

  function onComplete(canvas, finish) {
    if (movedAt === null) return;
    finish();
    frames.push({time: performance.now(), pixels: pixelsOf(canvas)});
  }

  async function timeToSharp() {
    const deadline = performance.now() + 20_000;
    while (!(performance.now() > frames.at(-1)?.time + QUIET)) {
      if (performance.now() > deadline) throw new Error(`${engine} did not finish its picture`);
      await sleep(100);
    }
    const last = frames.at(-1).pixels;
    if (last.some(pixel => pixel >>> 24 === 0)) throw new Error(`${engine} left a hole`);
    return (
      frames.find(({pixels}) => pixels.every((pixel, at) => pixel === last[at])).time - movedAt
    );
  }

  window.wms = {
    async start(url, tiled) {
      await start(document.getElementById('map'), VIEW, {url, tiled, onComplete});
      await timeToSharp();
    },
    /** The next gesture's last move is the one to this pixel. */
    expectEnd(pixel) {
      [end, movedAt, frames] = [pixel, null, []];
    },
    timeToSharp
  };
}
