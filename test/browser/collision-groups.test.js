// Labels and icons of several layers that give way to each other.
import {LayerGroup} from 'three-strata';
import {GeoFileLayer, IconLayer, TextLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {differences} from '../support/host.js';
import {oracleCamera, seeded} from '../support/oracle.js';
import {createViewer, readPicture} from '../support/stage.js';
import {paintCanvas} from '../support/symbols.js';

const SIZE = {width: 240, height: 160};
const ALL = {x: 0, y: 0, ...SIZE};
const VIEW = {longitude: 0, latitude: 0, zoom: 4};
const SQUARE = paintCanvas(8, 8, context => context.fillRect(0, 0, 8, 8)).toDataURL();
const icons = props =>
  new IconLayer({getIcon: SQUARE, getSize: 16, collisionGroup: 'all', pickable: true, ...props});

test('the layers of a group are placed together by priority, as brute force places them', async () => {
  const viewer = createViewer({...SIZE, viewState: VIEW});
  const [random, camera] = [seeded(5), oracleCamera(VIEW, SIZE)];
  const rows = Array.from({length: 120}, (_, index) => {
    const pixel = [random.between(20, 220), random.between(20, 140)];
    return {
      pixel,
      position: camera.unproject(pixel),
      priority: Math.floor(random.between(0, 9)),
      layer: Math.floor(index / 40)
    };
  });
  const getCollisionPriority = row => row.priority;
  const layers = [0, 1, 2].map(layer =>
    icons({data: rows.filter(row => row.layer === layer), getCollisionPriority})
  );
  const folder = new LayerGroup().add(layers[1]);
  viewer.map.add(layers[0], folder, layers[2]);
  await viewer.whenIdle();

  const place = among => {
    const kept = [];
    // An icon and its padding are 20 pixels square.
    const meets = (a, b) => [0, 1].every(axis => Math.abs(a.pixel[axis] - b.pixel[axis]) < 20);
    for (const row of rows
      .filter(row => among.includes(row.layer))
      .sort((a, b) => b.priority - a.priority)) {
      if (!kept.some(other => meets(row, other))) kept.push(row);
    }
    return kept;
  };
  const expectShown = async kept => {
    const wanted = rows.filter(row => kept.includes(row));
    // Before any frame, and in one layer alone.
    const own = await viewer.viewport.pickObjects({...ALL, layers: [layers[0]]});
    expect(own.map(hit => hit.object)).toEqual(wanted.filter(row => row.layer === 0));
    await viewer.whenIdle();
    expect((await viewer.viewport.pickObjects(ALL)).map(hit => hit.object)).toEqual(wanted);
    const picture = readPicture(viewer);
    const isCovered = ({pixel}) =>
      wanted.some(other => [0, 1].every(axis => Math.abs(pixel[axis] - other.pixel[axis]) < 9.5));
    expect(rows.filter(row => picture.at(...row.pixel)[3] > 0 && !isCovered(row))).toEqual([]);
    expect(wanted.filter(row => picture.at(...row.pixel)[3] < 255)).toEqual([]);
  };
  await expectShown(place([0, 1, 2]));
  folder.visible = false;
  await expectShown(place([0, 2]));
  layers[2].setProps({collisionGroup: 'other'});
  await expectShown([...place([0]), ...place([2])]);
  layers[2].setProps({collisionGroup: null});
  await expectShown([...place([0]), ...rows.slice(80)]);
});

test('a label fades out for an icon, and in again, and is picked only while it is wanted', async () => {
  const viewer = createViewer({...SIZE, viewState: VIEW});
  const data = [{position: [0, 0], text: 'iiiiii'}];
  const label = new TextLayer({data, background: true, collisionGroup: 'all', pickable: true});
  const icon = icons({data, getCollisionPriority: 1});
  viewer.map.add(icon, label);
  await viewer.whenIdle();
  icon.visible = false;
  await viewer.whenIdle();
  const whole = readPicture(viewer);

  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const alphaAfter = milliseconds => ((now += milliseconds), readPicture(viewer).at(165, 68)[3]);
  icon.visible = true;
  expect([alphaAfter(0), alphaAfter(100), viewer.viewport.isIdle]).toEqual([255, 170, false]);
  expect(await viewer.viewport.pickObject({x: 165, y: 68})).toBeNull();
  expect([alphaAfter(100)]).toEqual([85]);
  icon.visible = false;
  expect([alphaAfter(0), alphaAfter(100), alphaAfter(201), viewer.viewport.isIdle]).toEqual([
    85,
    170,
    255,
    true
  ]);
  expect(differences(readPicture(viewer), whole, 0)).toBe(0);
});

test("a file's labels give way to each other across its folders", async () => {
  const viewer = createViewer({...SIZE, viewState: VIEW});
  const folder = name =>
    `<Folder><name>${name}</name><Placemark><name>${name} and so on</name><Point><coordinates>-3,0</coordinates></Point></Placemark></Folder>`;
  const layer = new GeoFileLayer({
    data: new Blob([`<kml><Document>${folder('One')}${folder('Two')}</Document></kml>`]),
    pickable: true
  });
  viewer.map.add(layer);
  await viewer.whenIdle();
  const names = async () =>
    (await viewer.viewport.pickMultipleObjects({x: 100, y: 80})).map(
      hit => hit.object.properties.name
    );
  expect(await names()).toEqual(['One and so on']);
  layer.getObjectByName('One').visible = false;
  expect(await names()).toEqual(['Two and so on']);
});
