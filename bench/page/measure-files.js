import {kml as toGeoJson} from '@tmcw/togeojson';
import {GeoFileLayer} from 'three-strata/layers';
import {readGeoFile} from 'three-strata/sources';
import {startEngine} from '../engines/index.js';
import {memory, repeat, time} from './timing.js';
import {clusteredPoints, VIEW} from './workload.js';

const VERTICES = 10;
/** Degrees from one vertex to the next: about a pixel and a half. */
const STEP = 0.001;

/** A folder of named lines in eight shared styles. */
export function kmlFile(count) {
  const styles = Array.from(
    {length: 8},
    (_, at) =>
      `<Style id="s${at}"><LineStyle><color>ff${at}080ff</color><width>2</width></LineStyle></Style>`
  );
  const placemarks = clusteredPoints(count).rows.map(({position: [x, y]}, row) => {
    const path = Array.from({length: VERTICES}, (_, at) =>
      [(x + STEP * at).toFixed(6), (y + STEP * Math.sin(row + at)).toFixed(6), 0].join()
    );
    return `<Placemark>
      <name>Line ${row}</name>
      <styleUrl>#s${row % 8}</styleUrl>
      <LineString><tessellate>1</tessellate><coordinates>${path.join(' ')}</coordinates></LineString>
    </Placemark>\n`;
  });
  const head = '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>';
  return new Blob([head, ...styles, '<Folder>', placemarks.join(''), '</Folder></Document></kml>']);
}

export function csvFile(count) {
  const lines = clusteredPoints(count).rows.map(
    ({position: [x, y]}, row) =>
      `"Site ${row}, north",${row % 977},${y.toFixed(6)},${x.toFixed(6)}\n`
  );
  return new Blob(['name,visits,latitude,longitude\n', lines.join('')]);
}

export async function measureToGeoJson() {
  const parse = async file =>
    toGeoJson(new DOMParser().parseFromString(await file.text(), 'text/xml'));
  await parse(kmlFile(10));
  const file = kmlFile(10_000);
  return {first: await repeat(async () => (await memory(), time(() => parse(file))), 7)};
}

/** A layer builds its search trees in slices once it is on screen, and their garbage is not held. */
async function restingMemory() {
  let [last, now] = [Infinity, await memory()];
  for (let turn = 0; turn < 10 && Math.abs(now - last) > 100_000; turn++) {
    [last, now] = [now, await memory()];
  }
  return now;
}

/** A viewer, and `show`, which resolves with a file's layer once that is on screen. */
export async function startFileViewer() {
  const {viewer, finish} = await startEngine('three-strata', VIEW);

  async function show(data) {
    const layer = new GeoFileLayer({data});
    viewer.map.add(layer);
    await viewer.whenIdle();
    finish();
    if (layer.error) throw layer.error;
    return layer;
  }

  return {viewer, finish, show};
}

export async function measureFiles() {
  const {viewer, show} = await startFileViewer();

  /** The time until a file is on screen, and the memory that it then holds. */
  async function cost(file) {
    let held;
    const milliseconds = await repeat(async turn => {
      const before = await memory();
      let layer;
      const taken = await time(async () => (layer = await show(file)));
      if (turn <= 1) held = (await restingMemory()) - before;
      layer.dispose();
      await viewer.whenIdle();
      return taken;
    }, 7);
    return {milliseconds, held};
  }

  // These stay, so that the parsers are loaded and the shaders compiled, as in the other cases.
  await show(kmlFile(10));
  await show(csvFile(10));

  const lines = kmlFile(10_000);
  const first = (await cost(lines)).milliseconds;
  const read = await repeat(() => time(() => readGeoFile(lines)), 7);
  const kml = [await cost(kmlFile(5000)), await cost(kmlFile(50_000))];
  const csv = [await cost(csvFile(20_000)), await cost(csvFile(200_000))];
  return {
    first,
    read,
    kmlTime: kml[1].milliseconds / kml[0].milliseconds,
    kmlMemory: kml[1].held / kml[0].held,
    csv: csv[1].milliseconds,
    csvTime: csv[1].milliseconds / csv[0].milliseconds,
    csvMemory: csv[1].held / csv[0].held
  };
}
