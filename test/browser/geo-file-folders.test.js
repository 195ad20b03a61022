import {LayerGroup} from 'three-strata';
import {GeoFileLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {folder, HIDDEN, kml, line, point} from '../support/files.js';
import {oracleCamera} from '../support/oracle.js';
import {countGl, createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const SIZE = {width: 320, height: 200};
const VIEW = {longitude: 8, latitude: 47, zoom: 13};
const ALL = {x: 0, y: 0, ...SIZE};
const camera = oracleCamera(VIEW, SIZE);

const place = pixel => camera.unproject(pixel).slice(0, 2);
const at = (...pixels) => pixels.map(pixel => place(pixel).join()).join(' ');
const range = (start, end) => Array.from({length: end - start}, (_, step) => start + step);

/** The view is 160 cells of 20 pixels. */
const CELLS = range(0, 160);
const centerOf = cell => [10 + 20 * (cell % 16), 10 + 20 * Math.floor(cell / 16)];
const around = (cell, ...offsets) =>
  offsets.map(offset => centerOf(cell).map((value, axis) => value + offset[axis]));
const STYLE = `<Style id="red"><IconStyle><color>ff0000ff</color></IconStyle>
  <LineStyle><color>ff0000ff</color><width>4</width></LineStyle>
  <PolyStyle><color>ff0000ff</color></PolyStyle></Style>`;
const RED = '<styleUrl>#red</styleUrl>';

/** A red point, line or square, by turns. */
function placemarkIn(cell, more = '') {
  if (cell % 3 === 0) return point(at(centerOf(cell)), RED + more);
  if (cell % 3 === 1) return line(at(...around(cell, [-5, 0], [5, 0])), RED + more);
  const ring = at(...around(cell, [-5, -5], [5, -5], [5, 5], [-5, 5], [-5, -5]));
  return `<Placemark>${RED}${more}<Polygon><outerBoundaryIs><LinearRing><coordinates>${ring}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>`;
}

const foldersOf = cells => cells.map(cell => folder(`f${cell}`, placemarkIn(cell))).join('');
const fileOf = body => new Blob([kml(STYLE + body)]);

async function show(body, props) {
  const viewer = createViewer({...SIZE, viewState: VIEW});
  const textures = () => viewer.renderer.info.memory.textures;
  const layer = new GeoFileLayer({data: fileOf(body), pickable: true, ...props});
  viewer.map.add(layer);
  await viewer.whenIdle();
  const found = async options =>
    (await viewer.viewport.pickObjects({...ALL, ...options}))
      .map(({index}) => index)
      .sort((a, b) => a - b);
  return {viewer, layer, textures, found, named: name => layer.getObjectByName(name)};
}

/** Each cell is red at the opacity that is given for it, and picked unless that is null. */
async function expectCells({viewer, found}, opacities) {
  const picture = readPicture(viewer);
  for (const cell of CELLS) {
    const alpha = 255 * (cell in opacities ? (opacities[cell] ?? 0) : 1);
    const pixel = picture.at(...centerOf(cell));
    const error = Math.max(...[alpha, 0, 0, alpha].map((value, at) => Math.abs(value - pixel[at])));
    expect(error, `cell ${cell} is ${pixel}`).toBeLessThan(1.5);
  }
  const shown = CELLS.filter(cell => opacities[cell] !== null);
  expect(await found()).toEqual(shown);
  expect(viewer.errors).toEqual([]);
}

const off = cells => Object.fromEntries(cells.map(cell => [cell, null]));

test('many small folders share a few draws, and are switched, faded and picked one by one', async () => {
  const stage = await show(foldersOf(CELLS));
  const {viewer, layer, named, textures, found} = stage;
  const groups = layer.children.filter(child => child.constructor === LayerGroup);
  expect(groups.map(({name}) => name)).toEqual(CELLS.map(cell => `f${cell}`));
  await expectCells(stage, {});
  expect(textures()).toBeLessThan(40);

  const counts = countGl(viewer.renderer);
  named('f0').visible = false;
  expect(counts().uploads).toBe(0);
  viewer.redraw();
  // Fills, outlines, lines and points; and one row's float.
  expect(counts()).toMatchObject({draws: 4, uploads: 1, bytes: 4});

  for (const cell of [1, 2]) named(`f${cell}`).visible = false;
  for (const cell of [3, 4, 5]) named(`f${cell}`).opacity = 0.5;
  await named('f6').fadeTo(0, 30);
  await named('f7').fadeOut(30);
  named('f8').dispose();
  const state = {...off([0, 1, 2, 7, 8]), 3: 0.5, 4: 0.5, 5: 0.5, 6: 0};
  await expectCells(stage, state);
  await saveScreenshot(viewer, 'geo-file-folders');
  for (const method of ['gpu', 'cpu']) {
    for (const cell of range(0, 10)) {
      const [x, y] = centerOf(cell);
      const hit = await viewer.viewport.pickObject({x, y, method});
      expect(hit?.object ?? null).toBe(state[cell] === null ? null : layer.file.features[cell]);
    }
  }

  const layers = [0, 2, 4, 9, 11].map(cell => named(`f${cell}`));
  expect(await found({layers})).toEqual([4, 9, 11]);
  expect(await found({layers, visibleOnly: true})).toEqual([4, 9, 11]);
  expect(await found({layers, includeHidden: true})).toEqual([0, 2, 4, 9, 11]);
  expect(await found({layers: [layer], includeHidden: true})).toEqual(CELLS.toSpliced(8, 1));
  const [x, y] = centerOf(12);
  expect(await viewer.viewport.pickObject({x, y, layers})).toBeNull();

  const corners = around(2, [-5, 5], [5, -5]).flatMap(place);
  expect(named('f2').getBounds()).toEqual(corners.map(value => expect.closeTo(value, 9)));

  // As for any sublayer, a render brings back what was removed, and keeps what was switched.
  delete state[8];
  layer.setProps({color: 'blue'});
  await expectCells(stage, state);
  layer.setProps({data: fileOf(foldersOf(CELLS))});
  await viewer.whenIdle();
  named('f1').visible = true;
  delete state[1];
  await expectCells(stage, state);
});

test('nested, hidden and large folders among them keep their own state', async () => {
  const [x, y] = centerOf(22);
  const track = line(at(...range(0, 1001).map(step => [x - 5 + step / 100, y])), RED);
  const stage = await show(
    folder('outer', placemarkIn(0) + folder('inner', foldersOf(range(1, 10))) + foldersOf([10])) +
      folder(
        'off',
        HIDDEN +
          range(11, 20)
            .map(cell => placemarkIn(cell, HIDDEN))
            .join('')
      ) +
      folder('partly', placemarkIn(20) + placemarkIn(21, HIDDEN)) +
      folder('large', track + foldersOf(range(23, 30))) +
      foldersOf(range(30, 160))
  );
  const {named, found} = stage;
  await expectCells(stage, off([...range(11, 20), 21]));
  expect(named('large').getObjectByName('Lines').props.data).toHaveLength(1);
  expect(await found({layers: [named('inner'), named('f25')]})).toEqual([...range(1, 10), 25]);
  expect(await found({layers: [named('large')]})).toEqual(range(22, 30));
  const corners = [...place([25, 15]), ...place([190, 5])];
  expect(named('inner').getBounds()).toEqual(corners.map(value => expect.closeTo(value, 9)));

  named('outer').opacity = named('f10').opacity = 0.5;
  named('inner').visible = named('large').visible = false;
  named('off').visible = named('partly').getObjectByName('Points (hidden)').visible = true;
  await expectCells(stage, {0: 0.5, 10: 0.25, ...off([...range(1, 10), ...range(22, 30)])});
  expect(await found({layers: [named('f25')], includeHidden: true})).toEqual([25]);
});

test('the label of a hidden folder takes no room, and is found only with includeHidden', async () => {
  const label = (name, color) =>
    folder(
      name,
      point(
        at([100, 100]),
        `<name>HHHH</name><Style><LabelStyle><color>${color}</color><scale>3</scale></LabelStyle></Style>`
      )
    );
  const {viewer, named, found} = await show(
    label('green', 'ff00ff00') + label('blue', 'ffff0000') + folder('empty', '').repeat(100)
  );
  const box = {x: 120, y: 90, width: 60, height: 20};
  /** Whether there is bright green in the box, and bright blue. */
  const ink = () => {
    const picture = readPicture(viewer);
    const pixels = range(box.x, box.x + box.width).map(x => picture.at(x, 95));
    return [1, 2].map(channel => Math.max(...pixels.map(pixel => pixel[channel])) > 200);
  };
  expect(named('green').children).toEqual([]);
  const counts = countGl(viewer.renderer);
  viewer.redraw();
  expect(counts().draws).toBe(2);
  expect([ink(), await found(box)]).toEqual([[true, false], [0]]);

  named('green').visible = false;
  expect([ink()[0], await found(box)]).toEqual([false, [1]]);
  await viewer.whenIdle();
  expect(ink()).toEqual([false, true]);
  expect(await found({...box, includeHidden: true})).toEqual([0, 1]);

  named('blue').opacity = 0.5;
  expect([ink(), await found(box)]).toEqual([[false, false], [1]]);
});

test('a file of 100 folders gives each its own sublayers', async () => {
  const {named} = await show(foldersOf(range(0, 100)));
  expect(named('f0').children.map(({name}) => name)).toEqual(['Points']);
});

test('icons, walls, raised lines and a filter look the same shared as not', async () => {
  const pin =
    '<Icon><href>http://maps.google.com/mapfiles/kml/pushpin/grn-pushpin.png</href></Icon>';
  const lifted = (y, extrude) =>
    `<Placemark>${RED}<LineString><extrude>${extrude}</extrude><altitudeMode>relativeToGround</altitudeMode>
      <coordinates>${place([150, y])},90 ${place([250, y])},150</coordinates></LineString></Placemark>`;
  const placemarks = [
    ...[40, 80, 120].map(x => point(at([x, 120]), `<Style><IconStyle>${pin}</IconStyle></Style>`)),
    lifted(80, 1),
    lifted(150, 0),
    placemarkIn(130)
  ];
  const body = placemarks.map((placemark, index) => folder(`f${index}`, placemark)).join('');
  const pixels = [];
  for (const empty of [0, 100]) {
    const {viewer, layer, named} = await show(body + folder('empty', '').repeat(empty), {
      getFilterValue: (_, {index}) => index,
      filterRange: [0, 4]
    });
    expect(Boolean(layer.getObjectByName('Icons (shared)'))).toBe(empty > 0);
    viewer.setProps({viewState: {...VIEW, pitch: 40}});
    named('f0').visible = false;
    for (const name of ['f1', 'f3', 'f4']) named(name).opacity = 0.5;
    const picture = readPicture(viewer);
    pixels.push(range(0, 200).flatMap(y => range(0, 320).flatMap(x => picture.at(x, y))));
    await saveScreenshot(viewer, 'geo-file-folders-kinds');
  }
  expect(pixels[0].filter(Boolean).length).toBeGreaterThan(2000);
  expect(pixels[1].filter((value, at) => Math.abs(value - pixels[0][at]) > 1)).toEqual([]);
});
