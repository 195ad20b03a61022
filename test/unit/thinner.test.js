import {Line3, Vector3} from 'three';
import {expect, test} from 'vitest';
import {Thinner} from '../../layers/thinning/thinner.ts';

const PLANE = {geographic: false, project: ([x, z], target) => Boolean(target.set(x, 0, z))};

// Each leg is shorter than the last, so the farthest vertex is always the next corner.
const zigzag = Array.from({length: 3001}, (_, at) => [
  at / 10,
  (Math.abs((at % 20) - 10) - 5) * (400 - at / 10)
]);

test('a tapering zigzag is thinned within the tolerance, and alike from both ends', () => {
  const thinner = new Thinner(PLANE, 0.02);
  const kept = thinner.path(zigzag);
  expect(kept.length).toBeLessThan(zigzag.length / 2);
  expect(thinner.path(zigzag.toReversed()).toReversed()).toEqual(kept);

  const pointOf = ([x, z]) => new Vector3(x, 0, z);
  const distances = zigzag.slice(1).map(vertex => {
    const next = kept.findIndex(([x]) => x >= vertex[0]);
    const line = new Line3(pointOf(kept[next - 1]), pointOf(kept[next]));
    const point = pointOf(vertex);
    return line.closestPointToPoint(point, true, new Vector3()).distanceTo(point);
  });
  expect(Math.max(...distances)).toBeLessThanOrEqual(0.02);
});
