import {MapRoot} from 'three-strata';
import {CoordinatesWidget, MeasureWidget} from 'three-strata/widgets';
import {expect, test} from 'vitest';
import {courseOf, formatMeasurement, measure} from '../../widgets/measure/measurement.ts';

const {plane} = new MapRoot();
const pairs = numbers => numbers.flatMap((x, at) => (at % 2 ? [] : [[x, numbers[at + 1]]]));
const shape = (mode, ...numbers) => ({mode, positions: pairs(numbers)});

// WGS 84's own figures, which need no geodesic solver.
const QUARTER_MERIDIAN = 10_001_965.729;
const EQUATOR = 2 * Math.PI * 6_378_137;
const SURFACE = 510_065_621_724_088;

test.each([
  ['a meridian', [30, 0, 30, 90], QUARTER_MERIDIAN],
  ['the equator, over the antimeridian', [170, 0, -170, 0, 200, 0], EQUATOR / 12],
  ['antipodes, by a pole', [0, 0, 180, 0], 2 * QUARTER_MERIDIAN]
])('the length of %s', (_, numbers, length) => {
  expect(measure(shape('length', ...numbers), plane).length).toBeCloseTo(length, 2);
});

test.each([
  ['anticlockwise', [0, 0, 90, 0, 0, 90]],
  ['clockwise', [0, 90, 90, 0, 0, 0]],
  ['over the antimeridian', [135, 0, -135, 0, 180, -90]]
])('an eighth of the Earth, %s', (_, numbers) => {
  const {area, length} = measure(shape('area', ...numbers), plane);
  expect(area / SURFACE).toBeCloseTo(1 / 8, 10);
  expect(length).toBeCloseTo(2 * QUARTER_MERIDIAN + EQUATOR / 4, 2);
});

test('a course bends to the pole, and has no jump at the antimeridian', () => {
  const course = courseOf(shape('length', 135, 45, -135, 45), plane);
  const [longitude, latitude] = course[(course.length - 1) / 2];
  // On a sphere its top is at atan(√2).
  expect([longitude, course.at(-1)[0]]).toEqual([expect.closeTo(180), expect.closeTo(225)]);
  expect(latitude).toBeCloseTo(54.74, 1);
});

test.each([
  ['length', 999, 'metric', '999 m'],
  ['length', 16093.44, 'imperial', '10 mi'],
  ['area', 2.5e6, 'metric', '2.5 km²'],
  ['area', 43560 * 0.3048 ** 2 * 3, 'imperial', '3 ac'],
  ['area', 2 * 1852 ** 2, 'nautical', '2 nmi²']
])('a %s of %d in %s units', (mode, size, unit, text) => {
  expect(formatMeasurement({mode, [mode]: size}, unit, plane)).toBe(text);
});

test('bad props are refused by name', () => {
  expect(() => new MeasureWidget({modes: ['distance']})).toThrow(/length and area, not .*distance/);
  expect(() => new MeasureWidget({unit: 'km'})).toThrow(/unit must be .* not "km"/);
  expect(() => new CoordinatesWidget({format: 'utm'})).toThrow(/format must be .* not "utm"/);
  expect(() => new CoordinatesWidget({digits: -1})).toThrow(/digits must be .* not -1/);
});
