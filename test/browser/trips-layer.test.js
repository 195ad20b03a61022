import {TripsLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {oracleCamera} from '../support/oracle.js';
import {countGl, createViewer, readPicture} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const CITY = {longitude: 8.5, latitude: 47.4, zoom: 14};
const START = Date.UTC(2026, 0, 1);
const HOUR = 3600e3;

function stage(viewState, props) {
  const viewer = createViewer({...SIZE, viewState});
  const layer = new TripsLayer({widthUnits: 'pixels', getWidth: 6, pickable: true, ...props});
  viewer.map.add(layer);
  const pick = ([x, y], method) => viewer.viewport.pickObject({x, y, method});
  return {viewer, layer, pick, camera: oracleCamera(viewState, SIZE)};
}

test('shows and picks the trail alone, to the epoch millisecond, with no accessor or upload', async () => {
  const getTimestamps = vi.fn(row => row.timestamps);
  const {viewer, layer, pick, camera} = stage(CITY, {getTimestamps, trailLength: 50});
  // A pixel a millisecond, with a vertex given twice.
  const xs = [20, 100, 100, 220];
  const path = xs.map(x => camera.unproject([x, 80]));
  layer.setProps({data: [{path, timestamps: xs.map(x => START + x)}], currentTime: START + 60});
  viewer.redraw();
  const takeCounts = countGl(viewer.renderer);
  getTimestamps.mockClear();

  layer.setProps({currentTime: START + 130});
  const picture = readPicture(viewer);
  expect([takeCounts().uploads, getTimestamps.mock.calls.length]).toEqual([0, 0]);
  for (let x = 0; x < SIZE.width; x++) {
    const wanted = x >= 80 && x < 130 ? (255 * (x + 0.5 - 80)) / 50 : 0;
    expect(Math.abs(picture.at(x, 80)[3] - wanted)).toBeLessThan(4);
  }
  for (const method of ['cpu', undefined]) {
    expect([await pick([78, 80], method), await pick([132, 80], method)]).toEqual([null, null]);
    const hits = [await pick([90, 82], method), await pick([125, 79], method)];
    expect(hits.map(hit => [Math.round(hit.time - START), hit.segment])).toEqual([
      [90, 0],
      [125, 2]
    ]);
  }
  const all = () => viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE});
  expect((await all()).map(hit => [hit.time - START, hit.segment])).toEqual([[80, 0]]);
  for (const currentTime of [START, START + 271]) {
    layer.setProps({currentTime});
    expect([readPicture(viewer).isBlank(), await all()]).toEqual([true, []]);
  }
});

test('keeps its times across the antimeridian', async () => {
  const world = {longitude: 0, latitude: 0, zoom: Math.log2(200 / 512)};
  const path = [120, -120].map(longitude => [longitude, 0]);
  const data = [{path, timestamps: [0, 120]}];
  const {pick, camera} = stage(world, {data, currentTime: 90, trailLength: 60});
  const timeAt = async longitude => (await pick(camera.project([longitude, 0])))?.time;
  expect(await timeAt(170)).toBeCloseTo(50);
  expect(await timeAt(-160)).toBeCloseTo(80);
  for (const longitude of [140, 0, -140]) expect(await timeAt(longitude)).toBeUndefined();
});

test('names bad timestamps and bad props', () => {
  const path = [0, 1].map(longitude => [longitude, 0]);
  const data = [[1], [2, 1], [1, '2']].map(timestamps => ({path, timestamps}));
  const {viewer, layer} = stage(CITY, {data});
  for (const props of [{}, {currentTime: NaN}, {currentTime: 0, trailLength: -1}]) {
    layer.setProps(props);
    viewer.redraw();
  }
  expect(viewer.errors.map(error => error.message)).toEqual([
    expect.stringMatching(/2 vertices, but 1 timestamps.*1 is earlier.*timestamp 1 is "2"/),
    expect.stringContaining('currentTime must be a finite number, not NaN'),
    expect.stringContaining('trailLength must be a number from 0 up, not -1')
  ]);
});

test('finds the Atlantic storms of a day (skipped unless CORPUS_DIR is set)', async ({skip}) => {
  const text = await commands.readCorpus('files/trips-atlantic-storms.geojson');
  skip(text === null);
  const storms = JSON.parse(text).features.map(({geometry, properties}) => ({
    name: properties.name,
    path: geometry.coordinates,
    timestamps: properties.times.map(Date.parse)
  }));
  const atlantic = {longitude: -50, latitude: 35, zoom: -0.5};
  const {viewer, layer, pick} = stage(atlantic, {data: storms, trailLength: 24 * HOUR});
  for (const day of ['1992-08-24', '1998-09-25', '2005-08-29', '2017-09-08', '2020-09-14']) {
    const now = Date.parse(day) + HOUR;
    layer.setProps({currentTime: now});
    const active = storms.filter(
      ({timestamps}) => timestamps[0] < now && timestamps.at(-1) > now - 24 * HOUR
    );
    const hits = await viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE});
    expect(active.length).toBeGreaterThan(0);
    expect(hits.map(hit => hit.object.name)).toEqual(active.map(storm => storm.name));
  }

  const gulf = {longitude: -88, latitude: 27, zoom: 5, pitch: 50, bearing: 20};
  const camera = oracleCamera(gulf, SIZE);
  const {path, timestamps} = storms.findLast(storm => storm.name === 'Katrina');
  const segment = timestamps.indexOf(Date.parse('2005-08-28T18:00Z'));
  const [from, to] = [path[segment], path[segment + 1]].map(camera.toWorld);
  viewer.jumpTo(gulf);
  layer.setProps({currentTime: Date.parse('2005-08-29T03:00Z')});
  const hit = await pick(camera.worldToScreen(from.map((value, at) => (value + to[at]) / 2)));
  expect([hit.object.name, hit.segment]).toEqual(['Katrina', segment]);
  expect(Math.abs(hit.time - Date.parse('2005-08-28T21:00Z'))).toBeLessThan(1000);
  expect(viewer.errors).toEqual([]);
});
