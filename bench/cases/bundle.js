export const title = 'Bundle: viewer, points and WMS';
export const engines = ['three-strata'];
export const rows = {
  size: {label: 'kB gzipped, with three, before lazy chunks', target: [230]},
  whole: {label: 'the same with every lazy chunk'}
};
/** It is measured by building, not in a page. */
export const nodeModule = '../bundle-size.js';
