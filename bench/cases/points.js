export const title = '100,000 points';
export const engines = ['three-strata', 'deck.gl', 'MapLibre'];

/** `target` is `[ratio, peer]`, where the peer may be 'faster', or `[limit]` in the row's own unit. */
export const rows = {
  first: {label: 'rows to first full frame', target: [0.2, 'faster']},
  frame: {label: 'frame, all in view', target: [0.8, 'MapLibre']},
  zoomed: {label: 'frame, zoomed in', target: [0.8, 'MapLibre']},
  pick: {label: 'pick, until the answer', target: [0.01, 'deck.gl']},
  pickBlocked: {label: 'pick, on the main thread', target: [0.5, 'MapLibre']},
  cpuPick: {label: "pick with `method: 'cpu'`"},
  box: {label: 'box', target: [0.1, 'MapLibre']},
  found: {label: 'box: objects found'},
  missed: {label: 'box: objects missed', target: [0]},
  recolor: {label: 'recolour, until the frame is issued', target: [0.3, 'deck.gl']},
  bytes: {label: 'bytes a point, index included', target: [48]}
};

export async function measure(engine) {
  const {measurePoints} = await import('../page/measure-points.js');
  return measurePoints(engine, 100_000);
}
