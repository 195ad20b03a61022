// The triangles that images are drawn on.
import fc from 'fast-check';
import proj4 from 'proj4';
import {MapRoot} from 'three-strata';
import {expect, test} from 'vitest';
import {CurvedWarp} from '../../layers/tile-source/curved-warp.ts';
import {layMosaic} from '../../layers/tile-source/mosaic.ts';
import {Warp} from '../../layers/tile-source/warp.ts';
import {chooseSpace} from '../../sources/images/crs.ts';

const warpOf = (srs, projection, origin) => {
  const {plane} = new MapRoot({projection, origin});
  const space = chooseSpace(srs, plane, []);
  return new (space.projection ? CurvedWarp : Warp)(space, plane, null);
};

/** Each corner is x and y on the map, then in the image's system. */
const trianglesOf = ({corners}) =>
  Array.from({length: corners.length / 12}, (_, at) =>
    [0, 4, 8].map(offset => corners.slice(12 * at + offset, 12 * at + offset + 4))
  );

const polar = proj4('+proj=stere +lat_0=90 +lon_0=-45 +ellps=WGS84');
const mercator = proj4('EPSG:3857');

test.for([
  ['degrees on Mercator', 'EPSG:4326', 'mercator', mercator.forward, [-180, -85, 180, 85], 1e4],
  ['a street on Mercator', 'EPSG:4326', 'mercator', mercator.forward, [20, 70, 20.01, 70.01], 0.1],
  [
    'Mercator on degrees',
    'EPSG:3857',
    'equirectangular',
    mercator.inverse,
    [-2e7, -2e7, 2e7, 2e7],
    0.1
  ],
  [
    'degrees around a pole',
    'EPSG:4326',
    {...polar, code: 'polar'},
    polar.forward,
    [-180, 50, 180, 90],
    1e4
  ]
])('%s is nowhere half a pixel out', ([, srs, projection, toMap, core, pixel]) => {
  const [patch] = layMosaic(
    [{core, blend: 1}],
    core,
    warpOf(srs, projection, [0, 80]),
    () => pixel
  );
  let [worst, area] = [0, 0];
  for (const [a, b, c] of trianglesOf(patch)) {
    area += ((b[2] - a[2]) * (c[3] - a[3]) - (b[3] - a[3]) * (c[2] - a[2])) / 2;
    // prettier-ignore
    for (const [u, v] of [[0.5, 0], [0, 0.5], [0.5, 0.5], [0.3, 0.3]]) {
      const [x, y, ...source] = a.map((start, at) => start + u * (b[at] - start) + v * (c[at] - start));
      const [trueX, trueY] = toMap(source);
      worst = Math.max(worst, Math.hypot(x - trueX, y - trueY) / pixel);
    }
  }
  expect(worst).toBeLessThan(0.5);
  expect(area / ((core[2] - core[0]) * (core[3] - core[1]))).toBeCloseTo(1, 6);
});

test('in any stack, each point is drawn once, with the top image over the first solid one below', () => {
  const edge = fc.integer({min: 0, max: 12});
  const sheet = fc
    .tuple(edge, edge, edge, edge, fc.constantFrom(0.5, 1))
    .map(([x, y, width, height, blend]) => ({core: [x, y, x + width + 1, y + height + 1], blend}));
  const warp = warpOf('auto', 'cartesian');
  const property = fc.property(
    fc.array(sheet, {maxLength: 12}),
    edge,
    edge,
    (stack, column, row) => {
      const [x, y] = [column + Math.SQRT1_2, row + Math.LN2];
      const holds = triangle =>
        triangle.every((to, at) => {
          const from = triangle.at(at - 1);
          return (to[0] - from[0]) * (y - from[1]) > (to[1] - from[1]) * (x - from[0]);
        });
      const drawn = layMosaic(stack, [0, 0, 16, 16], warp, () => 1).flatMap(patch =>
        trianglesOf(patch)
          .filter(holds)
          .map(() => [patch.over, patch.under].map(s => stack.indexOf(s)))
      );
      const [over, ...below] = stack.filter(
        ({core}) => x > core[0] && y > core[1] && x < core[2] && y < core[3]
      );
      const under = over?.blend < 1 ? below.find(other => other.blend === 1) : undefined;
      expect(drawn).toEqual(over ? [[stack.indexOf(over), stack.indexOf(under)]] : []);
    }
  );
  fc.assert(property, {seed: 4, numRuns: 300});
});
