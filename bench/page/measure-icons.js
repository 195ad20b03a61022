import {IconLayer} from 'three-strata/layers';
import {startEngine} from '../engines/index.js';
import {longestTask, median, memory, repeat, time} from './timing.js';
import {clusteredPoints, VIEW} from './workload.js';

const COUNT = 1600;
let serial = 0;

/** An address that no cache has seen. */
function svgUrl() {
  const disc = `<circle cx="32" cy="32" r="30" fill="hsl(${++serial} 80% 50%)" id="i${serial}"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64">${disc}</svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** `show` takes rows, and may resolve to something to dispose of. */
async function measureLoads(show) {
  const rowsOf = count => clusteredPoints(count).rows.map(row => ({...row, icon: svgUrl()}));
  // It stays, so that the shader is compiled.
  await show(rowsOf(1));
  const stalls = [];
  const load = await repeat(async () => {
    const rows = rowsOf(COUNT);
    await memory();
    let [shown, isDone, longest] = [null, false, 0];
    const taken = time(async () => (shown = await show(rows))).finally(() => (isDone = true));
    while (!isDone) longest = Math.max(longest, await longestTask(20));
    stalls.push(longest);
    shown?.dispose?.();
    return taken;
  }, 5);
  return {load, stall: median(stalls)};
}

export function measurePlainImages() {
  const context = document.createElement('canvas').getContext('2d', {willReadFrequently: true});
  const draw = ({icon}) =>
    new Promise(resolve => {
      const image = Object.assign(new Image(), {src: icon});
      image.onload = () => resolve(context.drawImage(image, 0, 0, 32, 32));
    });
  return measureLoads(rows => Promise.all(rows.map(draw)));
}

export async function measureIcons() {
  const {viewer, finish} = await startEngine('three-strata', VIEW);
  return measureLoads(async data => {
    const layer = new IconLayer({data, getSize: 16});
    viewer.map.add(layer);
    await viewer.whenIdle();
    finish();
    return layer;
  });
}
