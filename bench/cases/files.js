export const title = 'Files';
export const engines = ['three-strata', 'togeojson'];

export const rows = {
  first: {label: '10,000 KML lines: on screen, or only parsed', target: [2, 'togeojson']},
  read: {label: 'of which readGeoFile'},
  kmlTime: {label: 'KML time, 50,000 lines over 5,000', target: [12]},
  kmlMemory: {label: 'KML memory, 50,000 lines over 5,000', target: [12]},
  csv: {label: '200,000 CSV rows on screen'},
  csvTime: {label: 'CSV time, 200,000 rows over 20,000', target: [12]},
  csvMemory: {label: 'CSV memory, 200,000 rows over 20,000', target: [12]}
};

export async function measure(engine) {
  const {measureFiles, measureToGeoJson} = await import('../page/measure-files.js');
  return engine === 'togeojson' ? measureToGeoJson() : measureFiles();
}
