import {Box3, Matrix4, PerspectiveCamera} from 'three';
import {MapRoot, PositionColumn} from 'three-strata';
import {expect, test, vi} from 'vitest';
import {SpatialIndex} from '../../src/spatial/spatial-index.ts';
import {OUTSIDE, Volume} from '../../src/spatial/volume.ts';
import {Lens} from '../../src/view/lens.ts';
import {seeded} from '../support/oracle.js';

const COUNT = 40_000;

/** Scattered points, an index that counts the bounds that it reads, and a small volume among them. */
function stage() {
  const map = new MapRoot({projection: 'cartesian'});
  const random = seeded(1);
  const points = new PositionColumn();
  points.reset(COUNT, map.plane);
  const scatter = index =>
    points.set(
      index,
      [0, 0].map(() => random.between(-1000, 1000))
    );
  for (let index = 0; index < COUNT; index++) scatter(index);
  const readBounds = vi.fn((element, box) => points.expand(element, box));
  const index = new SpatialIndex(readBounds);
  index.reset(COUNT, null);

  const camera = new PerspectiveCamera(50, 1, 1, 5000);
  camera.position.set(0, 900, 700);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  const lens = Lens.of(
    {camera, x: 0, y: 0, width: 100, height: 100, pixelRatio: 1},
    new Matrix4(),
    map
  );
  const volume = new Volume(lens, {x: 40, y: 40, width: 6, height: 6}, {pixels: 1}, index.bounds);
  const search = () => {
    const found = [];
    readBounds.mockClear();
    index.search(volume, element => found.push(element));
    return {found, reads: readBounds.mock.calls.length};
  };
  const bruteForce = () =>
    [...Array(COUNT).keys()].filter(element => {
      const box = new Box3();
      points.expand(element, box);
      return volume.overlap(box) !== OUTSIDE;
    });
  return {index, points, scatter, search, bruteForce};
}

test('it scans at first, and once the trees are there it reads few elements for the same answer', async () => {
  const {index, points, scatter, search, bruteForce} = stage();
  const expected = bruteForce();
  expect(expected.length).toBeGreaterThan(50);
  expect(search()).toEqual({found: expected, reads: COUNT});
  await expect.poll(() => search().reads, {timeout: 30_000}).toBeLessThan(COUNT / 20);
  expect(search().found).toEqual(expected);

  // Some leave and one comes, with no new tree.
  for (const element of expected.slice(0, 20)) scatter(element);
  points.copyWithin(39_999, expected[30], expected[30] + 1);
  for (const element of [...expected.slice(0, 20), 39_999]) index.move(element);
  const {found, reads} = search();
  expect(found).toEqual(bruteForce());
  expect(reads).toBeLessThan(COUNT / 20);
  index.reset(0, null);
});

test('a column of points is scanned without reading the bounds of those far away', () => {
  const {index, points, search, bruteForce} = stage();
  index.reset(COUNT, points);
  const {found, reads} = search();
  // The volume's own test lets a few through at its corners, which its footprint does not.
  expect(bruteForce()).toEqual(expect.arrayContaining(found));
  expect(found.length).toBeGreaterThan(0.95 * bruteForce().length);
  expect(reads).toBeLessThan(COUNT / 20);
  index.reset(0, null);
});
