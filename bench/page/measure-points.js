import {oracleCamera} from '../../testing/oracle-camera.ts';
import {startEngine} from '../engines/index.js';
import {timeFirstFrame, timeFrames, timePicks} from './steps.js';
import {memory, repeat, time} from './timing.js';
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
  result.frame = await timeFrames(engine, VIEW);
  Object.assign(result, await timePicks(engine, VIEW, targets));
  result.box = await repeat(() => time(async () => (result.found = await engine.box(BOX))));
  if (isOurs && result.found !== touching)
    throw new Error(`The box found ${result.found} of ${touching}`);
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
  return result;
}
