import {MapRoot, Viewport} from 'three-strata';
import {oracleCamera} from '../../testing/oracle-camera.ts';
import {seeded} from '../../testing/random.ts';
import {startEngine} from '../engines/index.js';
import {timeFirstFrame, timeFrames, timePicks} from './steps.js';
import {longestTask, memory, repeat, time} from './timing.js';
import {BOX, clusteredPoints, POINT_RADIUS, SIZE, VIEW} from './workload.js';

const camera = oracleCamera(VIEW, SIZE);

/** How far a position is from a rectangle on the screen. */
function distanceTo({x, y, width, height}, position) {
  const [across, down] = camera.project(position);
  return Math.hypot(
    Math.max(x - across, 0, across - x - width),
    Math.max(y - down, 0, down - y - height)
  );
}

export async function measurePoints(name, count) {
  const {rows, centers} = clusteredPoints(count);
  const touching = rows.filter(row => distanceTo(BOX, row.position) <= POINT_RADIUS).length;
  const targets = rows
    .slice(0, 2000)
    .map(row => row.position)
    .filter(position => distanceTo(BOX, position) === 0);
  const engine = await startEngine(name, VIEW);
  const isOurs = name === 'three-strata';
  const result = {};

  const warmRows = targets.slice(0, 10).map(position => ({position, color: [0, 0, 0]}));
  const before = isOurs && (await memory());
  result.first = await timeFirstFrame(engine, 'points', [rows], {
    view: VIEW,
    warmRows,
    warmAt: targets[0]
  });
  if (isOurs) {
    // Nothing is indexed yet, so this is the slowest that a query gets.
    const [x, y] = camera.project(targets[0]);
    result.firstQuery = (await engine.pick(x, y)).blocked;
    result.firstBox = await time(() => engine.box(BOX));
    result.longestTask = await longestTask(count / 400);
  }
  result.frame = await timeFrames(engine, VIEW);
  Object.assign(result, await timePicks(engine, VIEW, targets));
  if (isOurs) {
    const onCpu = {pick: (x, y) => engine.pick(x, y, {method: 'cpu'})};
    result.cpuPick = (await timePicks(onCpu, VIEW, targets)).pick;
  }
  result.box = await repeat(() => time(async () => (result.found = await engine.box(BOX))));
  if (isOurs && result.found !== touching)
    throw new Error(`The box found ${result.found} of ${touching}`);
  if (isOurs) result.firstBox -= result.box;
  result.missed = Math.max(0, touching - result.found);
  if (isOurs) result.bytes = ((await memory()) - before) / count;

  if (engine.recolor) {
    const recolor = async turn => {
      const shift = 1 + (turn % 2);
      const getFillColor = ({color}, {target}) => {
        for (let at = 0; at < 3; at++) target[at] = color[(at + shift) % 3];
        target[3] = 255;
        return target;
      };
      const took = await time(() => engine.recolor(getFillColor, turn));
      engine.finish();
      return took;
    };
    result.recolor = await repeat(recolor);
  }

  const [longitude, latitude] = centers[0];
  result.zoomed = await timeFrames(engine, {longitude, latitude, zoom: 15});
  if (isOurs) Object.assign(result, await timeEdits(engine, rows, targets[0]));
  return result;
}

/** Changes of 100 rows with the next pick, as a percentage of a full rebuild. None draws a frame. */
async function timeEdits(engine, rows, position) {
  const {viewer} = engine;
  viewer.jumpTo(VIEW);
  await viewer.whenIdle();
  // In a map of its own, the layer's changes ask for no frame that would hold up the picks.
  const [layer] = viewer.map.children[0].children;
  const map = new MapRoot({origin: viewer.map.origin}).add(layer);
  const viewport = new Viewport({map, renderer: viewer.renderer, camera: viewer.viewport.camera});
  await viewer.whenIdle();
  engine.finish();
  const [x, y] = camera.project(position);
  const random = seeded(2);
  const blockedBy = edit =>
    repeat(async () => {
      const took = await time(edit);
      return took + (await engine.pick(x, y, {viewport})).blocked;
    });

  const refresh = await blockedBy(() => {
    const indices = Array.from({length: 100}, () => Math.floor(random.between(0, rows.length)));
    for (const index of indices) rows[index].position[0] += 0.001;
    layer.refresh(indices);
  });
  const append = await blockedBy(() => layer.append(rows.slice(0, 100)));
  const rebuild = await blockedBy(() => layer.refresh());
  return {rebuild, refresh: (100 * refresh) / rebuild, append: (100 * append) / rebuild};
}
