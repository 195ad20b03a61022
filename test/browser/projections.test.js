// Layers, picks and views in each of the four kinds of projection.
import proj4 from 'proj4';
import {MapRoot} from 'three-strata';
import {expect, test} from 'vitest';
import {LAEA, oracleOf} from '../support/images.js';
import {createViewer, dots, readPicture} from '../support/stage.js';

const feet = proj4('+proj=tmerc +lat_0=40 +lon_0=-74 +x_0=150000 +ellps=GRS80 +units=us-ft');
const FEET = {code: 'LOCAL:FEET', forward: feet.forward, inverse: feet.inverse};

const CASES = [
  ['mercator', undefined, {longitude: 151, latitude: -34}],
  ['equirectangular', 'equirectangular', {longitude: 20, latitude: 70}],
  ['cartesian', 'cartesian', {longitude: 5000, latitude: -3000}],
  ['a national grid', LAEA, {longitude: 10, latitude: 52}]
];

test.for(CASES)(
  '%s draws, projects and picks points where they belong',
  async ([, projection, center]) => {
    const viewer = Object.assign(createViewer({projection, viewState: center}), {projection});
    const {viewport} = viewer;
    const layer = dots();
    viewer.map.add(layer);
    // prettier-ignore
    const pixels = [[30.5, 50.5], [200.5, 70.5], [120.5, 140.5]];
    for (const view of [{zoom: 5}, {zoom: 20, pitch: 50, bearing: -70}]) {
      viewer.jumpTo(view);
      const positions = pixels.map(oracleOf(viewer));
      layer.setProps({data: positions.map(position => ({position}))});
      const picture = readPicture(viewer);
      for (const [index, [x, y]] of pixels.entries()) {
        const [foundX, foundY] = viewport.project(positions[index]);
        expect(Math.hypot(foundX - x, foundY - y)).toBeLessThan(0.05);
        expect([picture.at(x, y)[3], picture.at(x + 6, y)[3]]).toEqual([255, 0]);
        for (const method of ['gpu', 'cpu']) {
          const hit = await viewport.pickObject({x, y, method});
          expect(hit.index).toBe(index);
          expect(hit.coordinate[0]).toBeCloseTo(positions[index][0], 5);
          expect(hit.coordinate[1]).toBeCloseTo(positions[index][1], 5);
        }
      }
      const boxed = await viewport.pickObjects({x: 100, y: 0, width: 140, height: 160});
      expect(boxed.map(hit => hit.index)).toEqual([1, 2]);
    }
    expect(viewer.errors).toEqual([]);
  }
);

test('a metre is a metre on a grid in feet', () => {
  const viewer = createViewer({
    projection: FEET,
    viewState: {longitude: -74, latitude: 40, zoom: 16}
  });
  viewer.map.add(dots({data: [{position: [-74, 40]}], radiusUnits: 'meters', getRadius: 60}));
  const north = feet.inverse([feet.forward([-74, 40])[0], 60 / (1200 / 3937)]);
  expect(viewer.map.toLocal(north).z).toBeCloseTo(-60, 2);
  const [x, y] = viewer.viewport.project(north);
  const picture = readPicture(viewer);
  expect([picture.at(x, y + 2)[3], picture.at(x, y - 2)[3]]).toEqual([255, 0]);
});

test.for([
  ['robinson', /projection must be 'mercator'/],
  [null, /projection must be 'mercator'/],
  [{code: 'EPSG:1', forward: at => at}, /projection must be 'mercator'/],
  [{forward: at => at, inverse: at => at}, /projection must be 'mercator'/],
  [
    {code: 'EPSG:1', forward: () => [NaN, NaN], inverse: at => at},
    /"EPSG:1" has no place for the origin \[0, 0\]/
  ]
])('%o is refused as a projection', ([projection, message]) => {
  expect(() => new MapRoot({projection})).toThrow(message);
});

test('a row that a projection throws for is skipped, and the rest are drawn', () => {
  const forward = at => (at[0] > 100 ? [].no.such : LAEA.forward(at));
  const viewer = createViewer({
    projection: {...LAEA, forward},
    viewState: {longitude: 10, latitude: 52}
  });
  viewer.map.add(dots({data: [{position: [170, 0]}, {position: [10, 52]}]}));
  expect(readPicture(viewer).at(120, 80)[3]).toBe(255);
  expect(viewer.errors.map(error => error.message)).toEqual([expect.stringContaining('170')]);
});
