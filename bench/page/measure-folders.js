import {GeoFileLayer} from 'three-strata/layers';
import {startEngine} from '../engines/index.js';
import {memory, repeat, time} from './timing.js';
import {clusteredPoints, VIEW} from './workload.js';

const COUNT = 1600;

/** Named points: each in a folder of its own, or all in one. */
function kmlFile(count, areApart) {
  const folder = (name, inside) => `<Folder><name>${name}</name>${inside}</Folder>\n`;
  const placemarks = clusteredPoints(count).rows.map(
    ({position: [x, y]}, row) =>
      `<Placemark><name>Site ${row}</name><Point><coordinates>${x.toFixed(6)},${y.toFixed(6)}</coordinates></Point></Placemark>`
  );
  const folders = areApart
    ? placemarks.map((placemark, row) => folder(`Folder ${row}`, placemark))
    : [folder('All', placemarks.join('\n'))];
  const head = '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>';
  return new Blob([head, ...folders, '</Document></kml>']);
}

export async function measureFolders() {
  const {viewer, finish} = await startEngine('three-strata', VIEW);

  async function show(data) {
    const layer = new GeoFileLayer({data});
    viewer.map.add(layer);
    await viewer.whenIdle();
    finish();
    if (layer.error) throw layer.error;
    return layer;
  }

  const timeToShow = file =>
    repeat(async () => {
      await memory();
      let layer;
      const taken = await time(async () => (layer = await show(file)));
      layer.dispose();
      await viewer.whenIdle();
      return taken;
    }, 7);

  // These stay, so that the parser is loaded and the shaders compiled, as in the other cases.
  await show(kmlFile(100, false));
  await show(kmlFile(100, true));

  const one = await timeToShow(kmlFile(COUNT, false));
  const file = kmlFile(COUNT, true);
  const many = await timeToShow(file);
  const folder = (await show(file)).getObjectByName('Folder 800');
  const switchOnce = () => {
    folder.visible = !folder.visible;
    viewer.redraw();
    finish();
  };
  return {many, one, ratio: many / one, switched: await repeat(() => time(switchOnce), 7)};
}
