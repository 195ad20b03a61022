import {GeoFileLayer, ScatterplotLayer} from 'three-strata/layers';
import {readGeoFile} from 'three-strata/sources';
import {startEngine} from '../engines/index.js';
import {csvFile, kmlFile} from './measure-files.js';
import {memory, repeat, sleep, time} from './timing.js';
import {clusteredPoints, VIEW} from './workload.js';

/** The most that is alive at each twentieth of the parsing, the file's bytes included, over its size. */
async function peakMemory(file) {
  const before = await memory();
  let peak = 0;
  let next = 0;
  const onProgress = ({parsed = -1}) => {
    if (parsed < next) return;
    next = Math.min(1, parsed + 0.05);
    globalThis.gc();
    peak = Math.max(peak, performance.memory.usedJSHeapSize);
  };
  await readGeoFile(file, {onProgress});
  return (peak - before) / file.size;
}

/** The longest that a timer has to wait until `work` ends. */
async function longestTaskOf(work) {
  let isDone = false;
  const ended = work().finally(() => (isDone = true));
  let longest = 0;
  while (!isDone) longest = Math.max(longest, await time(() => sleep(0)));
  await ended;
  return longest;
}

export async function measureLargeFiles() {
  const {viewer} = await startEngine('three-strata', VIEW);

  /** The longest task while a layer reads its file, or else while it gets the rows on screen. */
  const longestTask = (Class, props, isDrawn = false) =>
    repeat(async () => {
      await memory();
      let layer;
      const read = () =>
        new Promise((onDataLoad, onError) => {
          layer = new Class({...props, onDataLoad, onError});
          layer.getBounds();
        });
      let longest = await longestTaskOf(read);
      if (isDrawn) {
        viewer.map.add(layer);
        longest = await longestTaskOf(() => viewer.whenIdle());
      }
      layer.dispose();
      return longest;
    }, 3);

  const [csv, kml] = [csvFile(500_000), kmlFile(50_000)];
  const json = new Blob([JSON.stringify(clusteredPoints(500_000).rows)]);
  return {
    csvPeak: await peakMemory(csv),
    kmlPeak: await peakMemory(kml),
    csvTask: await longestTask(GeoFileLayer, {data: csv}),
    kmlTask: await longestTask(GeoFileLayer, {data: kml}),
    dataTask: await longestTask(ScatterplotLayer, {data: json, getPosition: row => row.position}),
    drawTask: await longestTask(GeoFileLayer, {data: csv}, true)
  };
}
