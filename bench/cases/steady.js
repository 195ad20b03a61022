export const title = 'A steady state';
export const engines = ['three-strata'];

export const rows = {
  pan: {label: 'kB allocated in a frame of a pan, 100,000 points'},
  panGrowth: {label: 'the same with 1,000,000, over that', target: [1.2]},
  trips: {label: 'kB allocated in a frame of playing trips, 10,000 segments'},
  tripsGrowth: {label: 'the same with 100,000, over that', target: [1.2]},
  idle: {label: 'frames asked for in an idle second', target: [0]}
};

export async function measure() {
  const {measureSteady} = await import('../page/measure-steady.js');
  return measureSteady();
}
