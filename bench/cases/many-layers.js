export const title = '1,000 layers of 10 points';
export const engines = ['three-strata', 'deck.gl', 'MapLibre'];

export const rows = {
  first: {label: 'rows to first frame', target: [0.2, 'faster']},
  frame: {label: 'frame', target: [0.8, 'MapLibre']},
  hide: {label: 'switch all off'},
  hiddenFrame: {label: 'frame, all off'},
  switchRatio: {label: 'switching 10,000 layers, over switching 10', target: [1.2]},
  hiddenRatio: {label: 'frame with 10,000 off, over an empty map', target: [1.2]}
};

export async function measure(engine) {
  const {measureManyLayers} = await import('../page/measure-many-layers.js');
  return measureManyLayers(engine);
}
