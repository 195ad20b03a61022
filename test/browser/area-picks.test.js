import {SolidPolygonLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {circleRing} from '../support/oracle.js';
import {createViewer, dots} from '../support/stage.js';

test('an area of slivers is under the pointer as a whole, and yields to a mark', async () => {
  const {map, viewport} = createViewer({viewState: {longitude: 0, latitude: 0, zoom: 10}});
  const ring = circleRing(30, (dx, dy) => viewport.unproject([100 + dx, 80 + dy]), 2000);
  const area = new SolidPolygonLayer({data: [{polygon: ring}], pickable: true});
  const marks = dots({data: [{position: viewport.unproject([100, 80])}], getRadius: 26});
  map.add(area, marks);
  for (const [x, y] of circleRing(29.9, (dx, dy) => [100 + dx, 80 + dy], 12)) {
    expect((await viewport.pickObject({x, y, radius: 6})).layer === marks).toBe(true);
    expect((await viewport.pickObject({x, y, radius: 2})).distance).toBeCloseTo(0, 3);
  }
});

test('a polygon that is smaller or thinner than a pixel is found', async () => {
  const {map, viewport} = createViewer({viewState: {longitude: 0, latitude: 0, zoom: 10}});
  // prettier-ignore
  const shapes = [
    [[50.2, 50.2], [50.21, 50.2], [50.2, 50.21]],
    [[100, 50.3], [140, 50.3], [120, 50.4]]
  ];
  const data = shapes.map(corners => ({polygon: corners.map(at => viewport.unproject(at))}));
  map.add(new SolidPolygonLayer({data, pickable: true}));
  expect((await viewport.pickObject({x: 52, y: 52, radius: 4}))?.index).toBe(0);
  expect((await viewport.pickObject({x: 105, y: 53, radius: 4}))?.index).toBe(1);
});
