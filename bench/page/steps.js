// Measurements that several cases share.
import {oracleCamera} from '../../testing/oracle-camera.ts';
import {median, repeat, sleep, time} from './timing.js';
import {nudged, SIZE} from './workload.js';

/** Warms an engine's programs with a few rows, and then times the real ones to their first frame. */
export async function timeFirstFrame(engine, kind, tables, {view, warmRows, warmAt}) {
  await engine.show(kind, [warmRows]);
  await engine.pick(...oracleCamera(view, SIZE).project(warmAt));
  await sleep(200);
  return time(() => engine.show(kind, tables));
}

export async function timeFrames(engine, view) {
  await engine.settle(view);
  // Time for what an engine does in the background: tiles, trees, simplified geometry.
  await sleep(1500);
  const result = await repeat(turn => {
    // A frame that an engine drew by itself, between two turns, must not be charged to the next.
    engine.finish();
    return time(() => engine.frame(nudged(view, turn)));
  });
  await engine.settle(view);
  return result;
}

/** Picks at positions where there is something, and fails if an engine finds nothing there. */
export async function timePicks(engine, view, positions) {
  const camera = oracleCamera(view, SIZE);
  const blocked = [];
  const pick = await repeat(async turn => {
    const [x, y] = camera.project(positions[turn % positions.length]).map(Math.round);
    let answer;
    const took = await time(async () => (answer = await engine.pick(x, y)));
    if (!answer.isFound) throw new Error(`The pick at ${x}, ${y} found nothing`);
    blocked.push(answer.blocked ?? took);
    return took;
  }, 41);
  return {pick, pickBlocked: median(blocked)};
}
