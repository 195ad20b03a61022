import {ArcLayer, LineLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {oracleCamera} from '../support/oracle.js';
import {createViewer, readPicture} from '../support/stage.js';

const SIZE = {width: 400, height: 300};
const WORLD = {longitude: 0, latitude: 0, zoom: Math.log2(360 / 512)};
const RADIANS = Math.PI / 180;
const RED_TO_BLUE = {getSourceColor: 'red', getTargetColor: 'blue', getWidth: 5, pickable: true};

const link = (sourcePosition, targetPosition) => [{sourcePosition, targetPosition}];

function expectShare([red, , blue, alpha], share) {
  expect(alpha).toBe(255);
  expect(Math.abs(blue - 255 * share)).toBeLessThan(6);
  expect(Math.abs(red + blue - 255)).toBeLessThan(2);
}

/** A place on the great circle, by spherical interpolation of unit vectors, and the whole angle. */
function slerp(from, to, share) {
  const [a, b] = [from, to].map(([lng, lat]) => [
    Math.cos(lat * RADIANS) * Math.cos(lng * RADIANS),
    Math.cos(lat * RADIANS) * Math.sin(lng * RADIANS),
    Math.sin(lat * RADIANS)
  ]);
  const angle = Math.acos(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
  const [x, y, z] = a.map(
    (value, at) => Math.sin((1 - share) * angle) * value + Math.sin(share * angle) * b[at]
  );
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS, angle];
}

test('lines and arcs take the short way, straight on the map, and keep their colours', () => {
  const viewer = createViewer({...SIZE, viewState: WORLD});
  const camera = oracleCamera(WORLD, SIZE);
  const data = link([140, -30], [-120, 60]);
  const [from, to] = [camera.project([140, -30]), camera.project([240, 60])];
  const arcs = new ArcLayer({...RED_TO_BLUE, data, getHeight: 0});
  for (const layer of [new LineLayer({data, getWidth: 5}), arcs]) {
    viewer.map.add(layer);
    const picture = readPicture(viewer);
    for (const share of [0.05, 0.37, 0.43, 0.7, 0.95]) {
      const [x, y] = from.map((value, at) => value + (to[at] - value) * share);
      const color = picture.at(x > 380 ? x - 360 : x, y);
      if (layer === arcs) expectShare(color, share);
      else expect(color).toEqual([0, 0, 0, 255]);
    }
    for (let y = 0; y < SIZE.height; y++) expect(picture.at(200, y)[3]).toBe(0);
    layer.dispose();
  }
});

test('a great circle is the shortest way on the globe, at its height', async () => {
  const viewState = {...WORLD, pitch: 20};
  const viewer = createViewer({...SIZE, viewState});
  const camera = oracleCamera(viewState, SIZE);
  const layer = new ArcLayer({...RED_TO_BLUE, greatCircle: true, getHeight: 0.2});
  viewer.map.add(layer);
  const [tokyo, chicago, paris, sydney, santiago] = [
    [139.8, 35.6],
    [-87.9, 42],
    [2.5, 49],
    [151.2, -33.9],
    [-70.8, -33.4]
  ];
  for (const [from, to] of [
    [tokyo, chicago],
    [chicago, tokyo],
    [paris, santiago],
    [sydney, paris]
  ]) {
    layer.setProps({data: link(from, to)});
    const picture = readPicture(viewer);
    for (const share of [0.1, 0.25, 0.5, 0.75, 0.9]) {
      const [lng, lat, angle] = slerp(from, to, share);
      const height = 0.2 * angle * 6371e3 * Math.sqrt(share * (1 - share));
      const [x, y] = camera.project([lng, lat, height]);
      expectShare(picture.at(x, y), share);
      expect((await viewer.viewport.pickObject({x, y}))?.index).toBe(0);
    }
  }

  layer.setProps({data: [...link([0, 0], [180, 0]), ...link(paris, paris)]});
  expect(readPicture(viewer).isBlank()).toBe(false);
  expect(viewer.errors).toEqual([]);
});

test('a line from -180 to 180 spans the world, and its ends move in a transition', () => {
  const viewer = createViewer({...SIZE, viewState: WORLD});
  const transitions = {getTargetPosition: 1000};
  const layer = new LineLayer({data: link([-180, 0], [180, 0]), getWidth: 4, transitions});
  viewer.map.add(layer);
  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const lengthAfter = milliseconds => {
    now += milliseconds;
    const picture = readPicture(viewer);
    return Array.from({length: SIZE.width}, (_, x) => picture.at(x, 150)[3]).filter(
      alpha => alpha > 127
    ).length;
  };
  expect(lengthAfter(0)).toBe(360);
  layer.setProps({data: link([-180, 0], [-100, 0])});
  expect([0, 750, 251].map(lengthAfter)).toEqual([360, 150, 80]);
});

test('typed columns are taken, and bad rows and props are named', () => {
  const viewer = createViewer({...SIZE, viewState: WORLD});
  const column = (...numbers) => ({value: new Float64Array(numbers), size: 2});
  const attributes = {
    getSourcePosition: column(-50, 0, 0, 95),
    getTargetPosition: column(50, 0, 0, 0)
  };
  const layer = new ArcLayer({...RED_TO_BLUE, data: {length: 2, attributes}});
  viewer.map.add(layer);
  expectShare(readPicture(viewer).at(200, 150), 0.5);
  layer.setProps({numSegments: 0});
  viewer.redraw();
  expect(viewer.errors.map(error => error.message)).toEqual([
    expect.stringContaining('row 1: getSourcePosition gave [0, 95]'),
    expect.stringContaining('numSegments must be a whole number from 1 to 1000, not 0')
  ]);
});
