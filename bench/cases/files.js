export const title = 'Files';
export const engines = ['three-strata', 'togeojson'];

export const rows = {
  first: {label: '10,000 KML lines: on screen, or only parsed', target: [2, 'togeojson']},
  read: {label: 'of which readGeoFile'},
  kmlTime: {label: 'KML time, 50,000 lines over 5,000', target: [12]},
  kmlMemory: {label: 'KML memory, 50,000 lines over 5,000', target: [12]},
  csv: {label: '200,000 CSV rows on screen'},
  csvTime: {label: 'CSV time, 200,000 rows over 20,000', target: [12]},
  csvMemory: {label: 'CSV memory, 200,000 rows over 20,000', target: [12]},
  csvPeak: {label: "CSV: peak memory while reading, over the file's size", target: [10]},
  kmlPeak: {label: "KML: peak memory while reading, over the file's size", target: [5]},
  csvTask: {label: 'longest task while GeoFileLayer reads 500,000 CSV rows', target: [100]},
  kmlTask: {label: 'longest task while GeoFileLayer reads 50,000 KML lines', target: [100]},
  dataTask: {label: 'longest task while data reads 500,000 JSON rows', target: [100]},
  drawTask: {label: 'longest task from those CSV rows to the screen'}
};

export async function measure(engine) {
  const {measureFiles, measureToGeoJson} = await import('../page/measure-files.js');
  if (engine === 'togeojson') return measureToGeoJson();
  const {measureLargeFiles} = await import('../page/measure-large-files.js');
  return {...(await measureFiles()), ...(await measureLargeFiles())};
}
