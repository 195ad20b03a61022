import {startEngine} from '../engines/index.js';
import {timeFirstFrame, timeFrames} from './steps.js';
import {repeat, time} from './timing.js';
import {clusteredPoints, nudged, VIEW} from './workload.js';

export async function measureManyLayers(name) {
  const {rows} = clusteredPoints(100_000);
  const tables = count => Array.from({length: count}, (_, at) => rows.slice(10 * at, 10 * at + 10));
  const engine = await startEngine(name, VIEW);
  const warmUp = {view: VIEW, warmRows: rows.slice(-10), warmAt: rows.at(-1).position};

  const result = {};
  result.first = await timeFirstFrame(engine, 'points', tables(1000), warmUp);
  result.frame = await timeFrames(engine, VIEW);
  result.hide = await time(engine.hideAll);
  result.hiddenFrame = await timeFrames(engine, VIEW);
  if (name !== 'three-strata') return result;

  // Both are too quick for the clock, so each turn is many of them.
  const whenOff = async count => {
    await engine.show('points', tables(count));
    const many = (times, work) =>
      repeat(() => time(() => Array.from({length: times}, (_, turn) => work(turn))));
    return {
      switching: await many(20_000, () => (engine.showAll(), engine.hideAll())),
      frame: await many(20, turn => engine.frame(nudged(VIEW, turn)))
    };
  };
  const [empty, few, lots] = [await whenOff(0), await whenOff(10), await whenOff(10_000)];
  return {
    ...result,
    switchRatio: lots.switching / few.switching,
    hiddenRatio: lots.frame / empty.frame
  };
}
