import {HexagonLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {describeConformance} from '../support/conformance.js';
import {seeded} from '../support/oracle.js';
import {countGl, createViewer, readPicture} from '../support/stage.js';

const RADIUS = 13;

/** The hexagon around the nearest middle, in the oracle's world, by trying them all. */
function hexagonAround([x, y]) {
  const middles = [];
  for (let row = -40; row <= 40; row++) {
    for (let col = -40; col <= 40; col++) {
      middles.push([(col + row / 2) * Math.sqrt(3) * RADIUS, row * 1.5 * RADIUS]);
    }
  }
  const away = ([mx, my]) => Math.hypot(mx - x, my - y);
  const [mx, my] = middles.reduce((best, middle) => (away(middle) < away(best) ? middle : best));
  return [0, 1, 2, 3, 4, 5].map(at => [
    mx + RADIUS * Math.sin((at * Math.PI) / 3),
    my + RADIUS * Math.cos((at * Math.PI) / 3)
  ]);
}

describeConformance('hexagons', {
  create: props => new HexagonLayer(props),
  props: {getPosition: row => row.at, getColorWeight: row => row.weight},
  propsFor: ({camera, metersPerPixel}) => ({
    radius: RADIUS * metersPerPixel,
    gridOrigin: camera.fromWorld([0, 0])
  }),
  createRow: ({pixel, camera, random}) => ({
    at: camera.unproject(pixel),
    weight: random.between(1, 9)
  }),
  outline: (row, camera) => [
    [hexagonAround(camera.toWorld(row.at)).map(corner => camera.worldToScreen(corner).slice(0, 2))]
  ],
  rowsOf: hit => hit.object.pointIndices,
  degenerateRows: ({pixel, camera}) => [null, {at: []}, {at: camera.unproject(pixel), weight: NaN}]
});

// Three hexagons, with the weights 1; 2 and 4; and 3, 6 and 12.
const PLACES = [-0.1, 0, 0.1].map(longitude => [longitude, 0]);
const ROWS = [0, 1, 1, 2, 2, 2].map((place, index) => ({
  position: PLACES[place],
  weight: [1, 2, 4, 3, 6, 12][index]
}));
const EVERYWHERE = {x: 0, y: 0, width: 240, height: 160};

function stage(props, options) {
  const viewer = createViewer({viewState: {longitude: 0, latitude: 0, zoom: 9}, ...options});
  const layer = new HexagonLayer({data: ROWS, radius: 3000, pickable: true, ...props});
  viewer.map.add(layer);
  const bins = async () => (await viewer.viewport.pickObjects(EVERYWHERE)).map(hit => hit.object);
  return {viewer, layer, bins};
}

test('a hit lists its rows, with their weights brought together', async () => {
  const {viewer, layer, bins} = stage({getColorWeight: row => row.weight});
  const hit = await viewer.viewport.pickObject({x: 120, y: 80});
  expect(hit.layer === layer).toBe(true);
  expect(hit.object).toMatchObject({col: 0, row: 0, count: 2, pointIndices: [1, 2]});
  expect(hit.object.points[1]).toBe(ROWS[2]);
  const wanted = {
    SUM: [1, 6, 21],
    MEAN: [1, 3, 7],
    MIN: [1, 2, 3],
    MAX: [1, 4, 12],
    COUNT: [1, 2, 3]
  };
  for (const [colorAggregation, values] of Object.entries(wanted)) {
    layer.setProps({colorAggregation});
    expect((await bins()).map(bin => bin.colorValue)).toEqual(values);
  }
});

test('a filter counts again, and runs no accessor; a style uploads nothing', async () => {
  const [getFilterValue, onSetColorDomain] = [vi.fn(row => row.weight), vi.fn()];
  const {viewer, layer, bins} = stage({getFilterValue, onSetColorDomain});
  readPicture(viewer);
  layer.setProps({filterRange: [3, 6]});
  expect((await bins()).map(bin => bin.pointIndices)).toEqual([[2], [3, 4]]);
  expect(getFilterValue).toHaveBeenCalledTimes(ROWS.length);
  readPicture(viewer);
  const takeCounts = countGl(viewer.renderer);
  layer.setProps({coverage: 0.5, elevationScale: 3});
  readPicture(viewer);
  expect(takeCounts().uploads).toBe(0);
  expect(onSetColorDomain.mock.calls).toEqual([[[1, 3]], [[1, 2]]]);
});

test('a selection stays on its hexagon, and goes to no other', async () => {
  const data = [-0.1, 0, 0.1].map((x, year) => ({position: [x, 0], year}));
  const {viewer, layer} = stage({
    data,
    gridOrigin: [0, 0],
    getFilterValue: row => row.year,
    colorRange: ['blue', 'blue'],
    selectionColor: 'red'
  });
  const {index} = await viewer.viewport.pickObject({x: 120, y: 80});
  const reds = props => {
    layer.setProps(props);
    const {at} = readPicture(viewer);
    return data.map(({position}) => at(...viewer.viewport.project(position))[0] / 255);
  };
  expect(reds({selectedObjectIndices: [index]})).toEqual([0, 1, 0]);
  expect(reds({filterRange: [1, 2]})).toEqual([0, 1, 0]);
  expect(reds({filterRange: null, data: data.slice(1)})).toEqual([0, 1, 0]);
  expect(reds({data: [data[0], data[2]]})).toEqual([0, 0, 0]);
  expect(reds({data: [data[2], data[0], data[1]]})).toEqual([0, 1, 0]);
  expect((await viewer.viewport.pickObject({x: 120, y: 80})).index).toBe(index);
  expect(reds({radius: 2500})).toEqual([0, 0, 0]);
});

test('values can be worked out from the rows, and run again for their trigger', async () => {
  let rank = 0;
  const getColorValue = points => points.sort((a, b) => b.weight - a.weight)[rank]?.weight;
  const getElevationValue = (_, {indices, data}) => data[indices.at(-1)].weight * 10;
  const {viewer, layer, bins} = stage({getColorValue, getElevationValue});
  const values = async () => (await bins()).map(bin => [bin.colorValue, bin.elevationValue].join());
  expect(await values()).toEqual(['1,10', '4,40', '12,120']);
  expect((await bins())[2].points).toEqual(ROWS.slice(3));
  layer.setProps({updateTriggers: {getColorValue: ++rank}});
  expect(await values()).toEqual(['2,40', '6,120']);
  expect(viewer.errors).toEqual([]);
});

test('colours take a transition', async () => {
  const {viewer, layer} = stage({
    colorRange: [[0, 0, 0]],
    transitions: {getColorWeight: {duration: 1e6, easing: () => 0.5}}
  });
  readPicture(viewer);
  layer.setProps({colorRange: [[200, 0, 0]]});
  await expect.poll(() => readPicture(viewer).at(120, 80)[0], {timeout: 10_000}).toBe(100);
});

test('colours follow the scale, and heights the range', async () => {
  const colorRange = [0, 100, 200].map(red => [red, 0, 0]);
  const {viewer, layer} = stage({colorRange, getColorWeight: row => row.weight});
  const warn = vi.spyOn(console, 'warn');
  const redsWith = props => {
    layer.setProps(props);
    const picture = readPicture(viewer);
    const colors = PLACES.map(place => picture.at(...viewer.viewport.project(place)));
    return colors.map(([red, , , alpha]) => (alpha ? red : null));
  };
  expect(redsWith({})).toEqual([0, 0, 200]);
  expect(redsWith({colorScaleType: 'quantile'})).toEqual([0, 100, 200]);
  expect(redsWith({colorScaleType: 'linear'})).toEqual([0, 50, 200]);
  expect(redsWith({colorDomain: [0, 10]})).toEqual([20, 120, 200]);
  expect(redsWith({lowerPercentile: 10, upperPercentile: 90})).toEqual([null, 120, null]);
  const byCount = {
    lowerPercentile: 0,
    upperPercentile: 100,
    getElevationValue: rows => -rows.length
  };
  expect(redsWith({...byCount, elevationLowerPercentile: 10})).toEqual([20, 120, null]);
  expect(redsWith({elevationUpperPercentile: 90})).toEqual([null, 120, null]);

  layer.setProps({extruded: true, elevationRange: [1000, 5000], elevationScale: 2});
  viewer.jumpTo({pitch: 60});
  const isHitAt = async meters => {
    const [x, y] = viewer.viewport.project([0, 0.025, meters]);
    return (await viewer.viewport.pickObject({x, y})) !== null;
  };
  expect([await isHitAt(5700), await isHitAt(6500)]).toEqual([true, false]);
  // One of the three is lower, so it is a third of the way up.
  layer.setProps({elevationScaleType: 'quantile'});
  expect([await isHitAt(4400), await isHitAt(5200)]).toEqual([true, false]);
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  ['mercator', {longitude: 0, latitude: 50, zoom: 1}, 600e3],
  ['equirectangular', {longitude: 0, latitude: 50, zoom: 1}, 1500e3],
  ['cartesian', {longitude: 0, latitude: 50, zoom: 1.5}, 12]
])(
  'typed rows lie in their hexagons, which leave no gaps: %s',
  async (projection, viewState, radius) => {
    const random = seeded(4);
    const at = Array.from({length: 3000}, () => [random.between(-30, 30), random.between(35, 62)]);
    const data = {length: at.length, attributes: {getPosition: {value: at.flat(), size: 2}}};
    const {viewer, bins} = stage({data, radius}, {projection, viewState});
    expect((await bins()).reduce((sum, bin) => sum + bin.count, 0)).toBe(at.length);
    const picture = readPicture(viewer);
    const pixels = at.map(position => viewer.viewport.project(position));
    const inner = pixels.filter(
      (_, row) => Math.abs(at[row][0]) < 28 && Math.abs(at[row][1] - 48) < 11
    );
    expect(inner.filter(pixel => picture.at(...pixel)[3] !== 255)).toEqual([]);
    for (const [row, [x, y]] of pixels.slice(0, 40).entries()) {
      const hit = await viewer.viewport.pickObject({x, y, method: 'cpu'});
      expect(hit.object.pointIndices).toContain(row);
    }
  }
);

test.each([
  [{radius: 0}, 'radius must be a number above 0, not 0'],
  [{radius: 1e-6}, 'too small'],
  [{colorAggregation: 'sum'}, 'colorAggregation must be'],
  [{colorRange: ['nope']}, 'colorRange must be a colour'],
  [{elevationUpperPercentile: 101}, 'elevationUpperPercentile must be a number from 0 to 100'],
  [{getColorValue: 3}, 'getColorValue must be a function, not 3'],
  [{getColorValue: rows => 1 / (rows.length - 2)}, 'gave Infinity for that of row 1'],
  [{gridOrigin: [0, 99]}, 'gridOrigin must be a position'],
  [{data: [...ROWS, {}]}, 'skipped 1 of 7 rows']
])('%j is reported by name', (props, message) => {
  const onError = vi.fn();
  new HexagonLayer({data: ROWS, onError, ...props}).getBounds();
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
    expect.stringContaining(message)
  ]);
});
