export {engines, rows} from './paths.js';

export const title = 'Polygons: world-atlas 10m, 545,000 vertices';

export async function measure(engine) {
  const {measureWorld} = await import('../page/measure-world.js');
  return measureWorld(engine, 'polygons');
}
