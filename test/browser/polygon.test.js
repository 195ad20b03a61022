import proj4 from 'proj4';
import {PolygonLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {box} from '../support/areas.js';
import {countGl, createViewer, readPicture} from '../support/stage.js';

function stage(props, options) {
  const viewer = createViewer({viewState: {longitude: 0, latitude: 0, zoom: 4}, ...options});
  const layer = new PolygonLayer({getPolygon: row => row, pickable: true, ...props});
  viewer.map.add(layer);
  const pick = (position, radius) => {
    const [x, y] = viewer.viewport.project(position);
    return viewer.viewport.pickObject({x, y, radius});
  };
  const colorAt = position => readPicture(viewer).at(...viewer.viewport.project(position));
  return {viewer, layer, pick, colorAt};
}

test("a neighbour's outline does not steal the pointer", async () => {
  const {pick} = stage({data: [box(-3, -2, 0, 2), box(0, -2, 3, 2)], lineWidthMinPixels: 2});
  expect((await pick([-0.15, 0], 8)).index).toBe(0);
  expect((await pick([0.15, 0], 8)).index).toBe(1);
});

test('styles and filter ranges run no accessor, and upload nothing', () => {
  const accessors = {
    getPolygon: vi.fn(row => row),
    getLineWidth: vi.fn(() => 2),
    getFilterValue: vi.fn((_, {index}) => index)
  };
  const data = [box(-3, -2, -1, 2), box(1, -2, 3, 2)];
  const {viewer, layer, colorAt} = stage({data, ...accessors, lineWidthUnits: 'pixels'});
  expect(colorAt([-0.85, 0])[3]).toBe(0);
  layer.setProps({filterRange: [0, 1]});
  readPicture(viewer);
  const takeCounts = countGl(viewer.renderer);
  vi.clearAllMocks();
  layer.setProps({lineWidthScale: 6, filterRange: [0, 0], elevationScale: 2});
  expect([colorAt([-0.85, 0])[3], colorAt([1, 0])[3], colorAt([2, 0])[3]]).toEqual([255, 0, 0]);
  expect(takeCounts().uploads).toBe(0);
  for (const accessor of Object.values(accessors)) expect(accessor).not.toHaveBeenCalled();
});

test('flat coordinates and typed columns draw as nested ones do', () => {
  const [outer, hole] = [box(-3, -2, 3, 2), box(-1, -1, 1, 1)];
  const style = {getFillColor: 'teal', getLineColor: 'red', lineWidthMinPixels: 3};
  const {viewer, layer} = stage(style);
  const pictureOf = props => {
    layer.setProps(props);
    return readPicture(viewer).bytes.join();
  };
  const [holed, whole] = [[outer, hole], outer].map(polygon => pictureOf({data: [polygon]}));
  expect(holed === whole).toBe(false);
  const positions = [outer, hole].flat(2);
  const attributes = {
    getPolygon: {value: Float64Array.from(outer.flat()), size: 2},
    getLineColor: {value: Uint8Array.of(255, 0, 0), size: 3}
  };
  expect([
    pictureOf({data: [outer.flatMap(corner => [...corner, 0])]}) === whole,
    pictureOf({data: [{positions, holeIndices: [8]}], positionFormat: 'XY'}) === holed,
    pictureOf({data: {length: 1, startIndices: [0], attributes}, getLineColor: 'blue'}) === whole
  ]).toEqual([true, true, true]);
  expect(viewer.errors).toEqual([]);
});

test('walls are shaded by where they face, whichever way a ring winds', () => {
  const [outer, hole] = [box(-2, -1, 2, 3), box(-1, 0, 1, 2)];
  const {viewer, layer, colorAt} = stage({
    extruded: true,
    getElevation: 6e4,
    getFillColor: 'white'
  });
  viewer.jumpTo({pitch: 45, bearing: 40});
  for (const rings of [
    [outer, hole],
    [outer.toReversed(), hole.toReversed()]
  ]) {
    layer.setProps({data: [rings]});
    const [south, west, inYard] = [
      [0, -1],
      [-2, 1],
      [0, 2]
    ].map(at => colorAt([...at, 4e4])[0]);
    expect(colorAt([1.5, -0.5, 6e4])[0]).toBe(255);
    expect(south).toBeLessThan(west);
    expect(west).toBeLessThan(230);
    expect(inYard).toBe(south);
  }
});

test('an upright polygon is filled', async () => {
  const wall = box(-2, 0, 2, 1e5).map(([lng, altitude]) => [lng, 0, altitude]);
  const {viewer, pick, colorAt} = stage({data: [wall], stroked: false});
  viewer.jumpTo({pitch: 60});
  expect(colorAt([1, 0, 5e4])[3]).toBe(255);
  expect(await pick([1, 0, 5e4])).toMatchObject({index: 0});
});

test('a corner of a large polygon is where it should be at zoom 24', () => {
  const viewState = {longitude: 151.2, latitude: -33.8, zoom: 24};
  const {viewer} = stage({data: [box(151.2, -33.8, 151.21, -33.79)], stroked: false}, {viewState});
  const picture = readPicture(viewer);
  const pixels = [
    [120.5, 79.5],
    [230, 10],
    [119.5, 70],
    [130, 80.5]
  ];
  expect(pixels.map(pixel => picture.at(...pixel)[3])).toEqual([255, 255, 0, 0]);
});

test('long edges stay long on a cartesian map', async () => {
  const viewState = {longitude: 0, latitude: 0, zoom: -1};
  const {pick} = stage({data: [box(-170, -100, 170, 100)]}, {projection: 'cartesian', viewState});
  expect(await pick([0, 0])).toMatchObject({index: 0});
  expect(await pick([176, 0])).toBeNull();
});

test('a ring around the pole is a disc on a polar map', () => {
  const {forward, inverse} = proj4('+proj=stere +lat_0=-90 +lat_ts=-71 +datum=WGS84');
  const ring = Array.from({length: 36}, (_, at) => [10 * at - 175, -80]);
  const {viewer, colorAt} = stage(
    {data: [ring], getFillColor: 'white', lineWidthMinPixels: 2},
    {
      projection: {code: 'EPSG:3031', forward, inverse},
      viewState: {longitude: 0, latitude: -89, zoom: 1.5}
    }
  );
  for (const longitude of [0, 90, 180, -120]) {
    expect(colorAt([longitude, -85])).toEqual([255, 255, 255, 255]);
    expect(colorAt([longitude, -78])[3]).toBe(0);
  }
  expect(viewer.errors).toEqual([]);
});

test.each([true, false])('bad rows are reported once, with filled: %s', filled => {
  const onError = vi.fn();
  const data = [box(0, 0, 1, 1), box(5e5, 5e6, 6e5, 6e6), 'a text'];
  const bounds = new PolygonLayer({data, getPolygon: row => row, filled, onError}).getBounds();
  expect(bounds.map(Math.round)).toEqual([0, 0, 1, 1]);
  expect(onError).toHaveBeenCalledTimes(1);
  expect(onError.mock.calls[0][0].message).toMatch(/skipped 2 of 3 rows.*500000/);
});
