import {readFileSync} from 'node:fs';
import {feature} from 'topojson-client';
import {expect, test} from 'vitest';
import {exitBetween, isStepOver, jumpBetween} from '../../layers/stroke/antimeridian.ts';

test.each([
  [170, -170, 180, -180],
  [-170, 170, -180, 180],
  [-180, 100, -180, 180],
  [180, -10, 180, -180],
  [350, 10, 360, 0],
  [10, 350, 0, 360],
  [0, 350, 0, 360],
  [-10, -350, 0, -360],
  [190, -160, 190, -170]
])('from %d to %d leaves the map at %d and comes back at %d', (from, to, exit, entry) => {
  expect(exitBetween(from, to)).toBe(exit);
  expect(exit + jumpBetween(from, to)).toBe(entry);
});

test.each([
  [-180, 180],
  [180, -180],
  [0, 360],
  [-90, 90],
  [170, 200]
])('from %d to %d is drawn as it is written', (from, to) => {
  expect(jumpBetween(from, to)).toBe(0);
});

test('a step over the antimeridian is told from the edge of a box', () => {
  const stepsOf = (...xy) => {
    const path = xy.flatMap((x, at) => (at % 2 ? [] : [[x, xy[at + 1]]]));
    return path.slice(1).flatMap((_, at) => (isStepOver(path, at) ? [at] : []));
  };
  expect(stepsOf(179, 0, 180, 1, -180, 1, -179, 2)).toEqual([1]);
  expect(stepsOf(180, 1, -180, 1, -179, 2, 179, 2, 180, 1)).toEqual([0]);
  expect(stepsOf(-180, 0, 180, 0, 180, 9, -180, 9, -180, 0)).toEqual([]);
  expect(stepsOf(179, -84, 180, -84, 180, -90, -180, -90, -180, -84, -179, -84)).toEqual([]);
  expect(stepsOf(-180, 0, 180, 0, -180, 9, 180, 9)).toEqual([]);
  expect(stepsOf(0, 50, -180, 0, 180, 0, 0, 50)).toEqual([]);
});

test.each(['10m', '110m'])('no ring of world-atlas %s is drawn across the world', scale => {
  const atlas = JSON.parse(
    readFileSync(`node_modules/world-atlas/countries-${scale}.json`, 'utf8')
  );
  const steps = feature(atlas, atlas.objects.countries)
    .features.flatMap(({geometry}) =>
      geometry.coordinates.flat(geometry.type === 'Polygon' ? 0 : 1)
    )
    .flatMap(ring =>
      ring.flatMap(([from], at) =>
        Math.abs(ring[at + 1]?.[0] - from) > 359.999999 ? [isStepOver(ring, at)] : []
      )
    );
  expect(new Set(steps)).toEqual(new Set([true]));
});
