export const title = 'WMS with 50 ms of latency';
export const engines = ['three-strata', 'OpenLayers', 'deck.gl'];

const rowsOf = (mode, name) => ({
  [`${mode}.sharp`]: {label: `${name}: last move to a sharp picture`, target: [1, 'faster']},
  [`${mode}.drag`]: {label: 'of which drags'},
  [`${mode}.wheel`]: {label: 'of which turns of the wheel'},
  [`${mode}.requests`]: {label: `${name}: requests`, target: [1, 'OpenLayers']}
});

export const rows = {...rowsOf('image', 'one image'), ...rowsOf('tiled', 'tiled')};

/** Only Node can move the real pointer. */
export const nodeModule = '../wms/pan-and-zoom.js';

export async function measure(engine) {
  const {exposeWmsMap} = await import('../page/watch-wms.js');
  return exposeWmsMap(engine);
}
