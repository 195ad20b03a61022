import {startFileViewer} from './measure-files.js';
import {median, memory, repeat, time} from './timing.js';
import {clusteredPoints} from './workload.js';

const COUNT = 1600;
const TURNS = 11;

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
  const {viewer, finish, show} = await startFileViewer();

  async function timeToShow(file) {
    await memory();
    let layer;
    const taken = await time(async () => (layer = await show(file)));
    layer.dispose();
    await viewer.whenIdle();
    return taken;
  }

  // These stay, so that the parser is loaded and the shaders compiled, as in the other cases.
  await show(kmlFile(100, false));
  await show(kmlFile(100, true));

  const [together, apart] = [kmlFile(COUNT, false), kmlFile(COUNT, true)];
  const times = {one: [], many: []};
  // By turns, so that a busy machine slows both alike.
  for (let turn = 0; turn < TURNS; turn++) {
    times.one.push(await timeToShow(together));
    times.many.push(await timeToShow(apart));
  }
  const [one, many] = [median(times.one), median(times.many)];

  const folder = (await show(apart)).getObjectByName('Folder 800');
  const draw = () => (viewer.redraw(), finish());
  const frame = await repeat(() => time(draw));
  const switched = await repeat(() => time(() => ((folder.visible = !folder.visible), draw())));
  return {many, one, ratio: many / one, switched, frame};
}
