const ENGINES = {
  'three-strata': () => import('./three-strata.js'),
  'deck.gl': () => import('./deck.js'),
  MapLibre: () => import('./maplibre.js')
};

/**
 * Starts an engine at a view. All three offer:
 * - `show(kind, tables)`: a layer for each table of rows, until the first full frame is finished
 * - `frame(view)`: moves, draws and finishes a frame
 * - `settle(view)`: moves, and waits for all that the engine wants to load there
 * - `pick(x, y)` and `box(rect)`: whether something was found, and how many
 * - `hideAll()` and `showAll()`, with no frame
 */
export async function startEngine(name, view) {
  const {start} = await ENGINES[name]();
  return start(document.getElementById('map'), view);
}
