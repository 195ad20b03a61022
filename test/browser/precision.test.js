import {expect, test} from 'vitest';
import {oracleCamera} from '../support/oracle.js';
import {createViewer, dots, readPicture} from '../support/stage.js';

const SIZE = {width: 120, height: 80};

/** The centre of the ink in one colour channel, in pixels. */
function centroid(picture, channel) {
  let [sum, x, y] = [0, 0, 0];
  for (let row = 0; row < picture.height; row++) {
    for (let column = 0; column < picture.width; column++) {
      const weight =
        picture.bytes[4 * ((picture.height - 1 - row) * picture.width + column) + channel];
      [sum, x, y] = [sum + weight, x + weight * (column + 0.5), y + weight * (row + 0.5)];
    }
  }
  return [x / sum, y / sum];
}

test.each([0, 45])(
  'two points 5 cm apart, across the world from the origin, at zoom 24 and pitch %i',
  async pitch => {
    const viewer = createViewer({...SIZE, viewState: {longitude: -5.2, latitude: 41.3}});
    const [longitude, latitude] = [174.776237, -41.286461];
    const fiveCm = 0.05 / (111319.4908 * Math.cos((latitude * Math.PI) / 180));
    const data = [
      {position: [longitude, latitude], color: [255, 0, 0]},
      {position: [longitude + fiveCm, latitude], color: [0, 0, 255]}
    ];
    viewer.map.add(dots({data, getFillColor: row => row.color}));

    // Steps of about a third of a pixel: float32 would stand still, and then jump by hundreds.
    for (let step = 0; step < 10; step++) {
      const view = {
        longitude: longitude + step * 1.3e-8,
        latitude: latitude + step * 0.7e-8,
        zoom: 24,
        pitch,
        bearing: pitch / 3
      };
      viewer.jumpTo(view);
      const picture = readPicture(viewer);
      for (const [index, {position}] of data.entries()) {
        const [x, y] = oracleCamera(view, SIZE).project(position);
        const drawn = centroid(picture, 2 * index);
        expect(Math.hypot(drawn[0] - x, drawn[1] - y)).toBeLessThan(0.1);
        expect(viewer.viewport.project(position)).toEqual([
          expect.closeTo(x, 3),
          expect.closeTo(y, 3)
        ]);
        expect((await viewer.viewport.pickObject({x, y})).index).toBe(index);
        const boxed = await viewer.viewport.pickObjects({x: x - 1, y: y - 1, width: 2, height: 2});
        expect(boxed.map(hit => hit.index)).toEqual([index]);
      }
    }
  }
);
