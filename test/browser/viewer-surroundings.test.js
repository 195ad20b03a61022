// The lights and the sky that a viewer brings along.
import {AmbientLight, MeshLambertMaterial} from 'three';
import {expect, test} from 'vitest';
import {block, square} from '../support/bodies.js';
import {differences, near} from '../support/host.js';
import {createViewer, readPicture} from '../support/stage.js';

test('a stock material is lit until the scene has a light of its own', () => {
  const viewer = createViewer({viewState: {zoom: 14}});
  viewer.map.add(block(100, 50, [200, 100, 50], {material: new MeshLambertMaterial()}));
  expect(readPicture(viewer).at(120, 80)).toEqual(near([200, 100, 50, 255]));
  expect(viewer.scene.children).toEqual([viewer.map]);
  viewer.scene.add(new AmbientLight('blue', Math.PI));
  expect(readPicture(viewer).at(120, 80)).toEqual(near([0, 0, 50, 255]));
});

test('the sky is above the horizon, the far ground fades into it, and a view from above is as it was', () => {
  const viewer = createViewer({viewState: {zoom: 14}});
  viewer.map.add(
    block(0, 0, 'lime', {data: [{polygon: square(2e5, 0, [2e5, 0])}], extruded: false})
  );
  const plain = readPicture(viewer);
  viewer.setProps({sky: {skyColor: 'blue', horizonColor: 'red'}});
  expect(differences(readPicture(viewer), plain, 0)).toBe(0);

  viewer.jumpTo({pitch: 85});
  // The focal length is 240 pixels, and the horizon 5 degrees above the centre.
  const horizon = 80 - 240 * Math.tan((5 * Math.PI) / 180);
  const picture = readPicture(viewer);
  expect([0, horizon - 1, horizon + 1, 150].map(y => picture.at(180, y))).toEqual(
    [
      [0, 0, 255, 255],
      [255, 0, 0, 255],
      [255, 0, 0, 255],
      [0, 255, 0, 255]
    ].map(color => near(color, 4))
  );
  expect([picture.at(60, horizon + 1), picture.at(60, 150)]).toEqual([
    near([255, 0, 0, 255], 4),
    [0, 0, 0, 0]
  ]);
  expect(viewer.scene.fog).toBeNull();
  expect(() => viewer.setProps({sky: 'blue'})).toThrow(
    'sky must be true or {skyColor, horizonColor}'
  );
});
