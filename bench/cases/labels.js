export {engines, rows} from './paths.js';

export const title = '20,000 labels, none dropped';

export async function measure(engine) {
  const {measureWorld} = await import('../page/measure-world.js');
  return measureWorld(engine, 'labels');
}
