export const title = 'From 100,000 to 1,000,000 points';
export const engines = ['three-strata'];

export const rows = {
  first: {label: 'rows to first full frame, times', target: [12]},
  memory: {label: 'memory, times', target: [12]},
  pick: {label: 'pick, times', target: [2]}
};

/** It measures nothing itself: `resultOf` gives another case's results. */
export async function derive(resultOf) {
  const [few, many] = [await resultOf('points'), await resultOf('million')];
  return {
    first: many.first / few.first,
    memory: (10 * many.bytes) / few.bytes,
    pick: many.pick / few.pick
  };
}
