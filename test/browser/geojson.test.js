import {GeoJsonLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {box} from '../support/areas.js';
import {countGl, createViewer, readPicture} from '../support/stage.js';

const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  geometry: {type, coordinates},
  properties
});

const AREA = feature('Polygon', [box(-4, -3, 0, 3)]);
// prettier-ignore
const ROAD = feature('LineString', [[-2, -3], [-2, 3]]);
// prettier-ignore
const TOWNS = feature('MultiPoint', [[2, 2], [2, -2]], {text: 'MM'});
const MIXED = {
  type: 'Feature',
  geometry: {
    type: 'GeometryCollection',
    geometries: [
      feature('Point', [4, 2]).geometry,
      {type: 'GeometryCollection', geometries: [feature('Polygon', [box(3, -3, 5, 0)]).geometry]}
    ]
  }
};
const FEATURES = [{type: 'Feature', geometry: null}, TOWNS, ROAD, AREA, MIXED];

function stage(props) {
  const viewer = createViewer({viewState: {longitude: 0, latitude: 0, zoom: 4}});
  const layer = new GeoJsonLayer({
    data: {type: 'FeatureCollection', features: FEATURES},
    pointRadiusMinPixels: 5,
    lineWidthMinPixels: 2,
    pickable: true,
    ...props
  });
  viewer.map.add(layer);
  const pick = (position, radius) => {
    const [x, y] = viewer.viewport.project(position);
    return viewer.viewport.pickObject({x, y, radius});
  };
  const colorAt = position => readPicture(viewer).at(...viewer.viewport.project(position));
  return {viewer, layer, pick, colorAt};
}

test('a line is picked above an area, and all parts of a feature are highlighted', async () => {
  const {viewer, pick, colorAt} = stage({highlightedObjectIndex: 4, highlightColor: 'red'});
  expect((await pick([-2.2, 0], 8)).object).toBe(ROAD);
  expect((await pick([-0.2, 0], 8)).object).toBe(AREA);
  const places = [
    [4, 2],
    [4, -1],
    [3, -1],
    [2, 2],
    [-1, 0]
  ];
  expect(places.map(place => colorAt(place)[0])).toEqual([255, 255, 255, 0, 0]);
  expect(viewer.errors).toEqual([]);
});

test('accessors see features and their indices, and styles run none', () => {
  const getFillColor = vi.fn((row, {index, data}) => (data[index] === row ? 'lime' : 'red'));
  const {viewer, layer, colorAt} = stage({getFillColor, getFilterValue: (_, {index}) => index});
  expect([colorAt([2, -2])[1], colorAt([4, -1])[1]]).toEqual([255, 255]);
  layer.setProps({filterRange: [0, 9]});
  readPicture(viewer);
  const takeCounts = countGl(viewer.renderer);
  getFillColor.mockClear();
  layer.setProps({lineWidthScale: 2, pointRadiusScale: 2, filterRange: [2, 4]});
  expect([colorAt([2, -2])[1], colorAt([4, -1])[1]]).toEqual([0, 255]);
  expect(takeCounts().uploads + getFillColor.mock.calls.length).toBe(0);
});

test('a transition reaches lines, outlines and circles', async () => {
  const {viewer, layer, colorAt} = stage({
    getLineColor: () => [0, 0, 0],
    lineWidthMinPixels: 12,
    getId: row => FEATURES.indexOf(row),
    transitions: {getLineColor: {duration: 1e6, easing: () => 0.5}}
  });
  readPicture(viewer);
  layer.setProps({getLineColor: () => [200, 0, 0]});
  const reds = () =>
    [
      [-2, 0],
      [-4, 0],
      [2.15, -2]
    ].map(place => colorAt(place)[0]);
  await expect.poll(reds, {timeout: 10_000}).toEqual([100, 100, 100]);
  expect(viewer.errors).toEqual([]);
});

test('points can be icons and labels', async () => {
  const canvas = Object.assign(document.createElement('canvas'), {width: 8, height: 8});
  canvas.getContext('2d').fillRect(0, 0, 8, 8);
  const {viewer, pick, colorAt} = stage({
    pointType: 'icon+text',
    iconAtlas: canvas,
    iconMapping: {square: {x: 0, y: 0, width: 8, height: 8, mask: true}},
    getIcon: () => 'square',
    getIconSize: 12,
    getIconColor: row => (row === TOWNS ? 'blue' : 'red'),
    getTextSize: 14,
    getTextPixelOffset: [0, 23],
    textBackground: true
  });
  await viewer.whenIdle();
  expect(colorAt([2, 2])).toEqual([0, 0, 255, 255]);
  expect(colorAt([4, 2])).toEqual([255, 0, 0, 255]);
  expect((await pick([2, 1])).object).toBe(TOWNS);
  expect(await pick([4, 1])).toBeNull();
  expect(viewer.errors).toEqual([]);
});

test.each([
  [{pointType: 'dot'}, /pointType must be .*dot/],
  [{data: {length: 1}}, /data must be GeoJSON/],
  [{data: [AREA, feature('Circle', [0, 0])]}, /skipped 1 of 2 rows.*row 1.*Circle/],
  [{data: [AREA, TOWNS, feature('Point', [5e5, 5e6])]}, /row 2: .*500000/],
  [{data: [AREA, ROAD, feature('Point', [5e5, 5e6])]}, /row 2: .*500000/]
])('a problem is reported by name and by feature: %#', (props, message) => {
  const onError = vi.fn();
  new GeoJsonLayer({...props, onError}).getBounds();
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
    expect.stringMatching(message)
  ]);
});

test.for([
  'fix-geometrycollection.geojson',
  'fix-multipolygon.geojson',
  'lgl-countries.geojson',
  'terria-cemeteries.geojson',
  'terria-empty-geoms.geojson'
])('every feature of %s that has coordinates is found', async (name, {skip}) => {
  const text = await commands.readCorpus(`files/${name}`);
  skip(!text, 'CORPUS_DIR is not set');
  const data = JSON.parse(text);
  const {viewer} = stage({data});
  viewer.jumpTo({zoom: -2});
  const hits = await viewer.viewport.pickObjects({x: 0, y: 0, width: 240, height: 160});
  const rows = data.features ?? [data];
  const drawn = rows.filter(row =>
    /\[-?\d/.test(JSON.stringify('geometry' in row ? row.geometry : row))
  );
  expect(hits).toHaveLength(drawn.length);
  expect(viewer.errors).toEqual([]);
});
