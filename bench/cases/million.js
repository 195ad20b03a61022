import {rows as common} from './points.js';

export const title = '1,000,000 points';
/** deck.gl takes more than five minutes in software. */
export const engines = ['three-strata', 'MapLibre'];

export const rows = {
  first: {...common.first, target: [0.15, 'MapLibre']},
  frame: common.frame,
  zoomed: common.zoomed,
  pick: {...common.pick, target: [1, 'MapLibre']},
  cpuPick: common.cpuPick,
  box: common.box,
  found: common.found,
  missed: common.missed,
  bytes: common.bytes,
  firstQuery: {label: 'first pick, on the main thread, with no index', target: [50]},
  firstBox: {label: 'first box, with no index, beyond a later one', target: [50]},
  longestTask: {label: 'longest task while the index is built', target: [50]},
  rebuild: {label: 'full rebuild and the next pick'},
  refresh: {label: 'refresh of 100 rows and the next pick, % of that', target: [2]},
  append: {label: 'append of 100 rows and the next pick, % of that', target: [2]}
};

export async function measure(engine) {
  const {measurePoints} = await import('../page/measure-points.js');
  return measurePoints(engine, 1_000_000);
}
