export const title = 'Paths: world-atlas 10m, 545,000 vertices';
export const engines = ['three-strata', 'deck.gl', 'MapLibre'];

export const rows = {
  first: {label: 'rows to first full frame', target: [0.5, 'deck.gl']},
  frame: {label: 'frame', target: [1, 'faster']},
  pick: {label: 'pick, until the answer', target: [0.05, 'deck.gl']}
};

export async function measure(engine) {
  const {measureWorld} = await import('../page/measure-world.js');
  return measureWorld(engine, 'paths');
}
