import fc from 'fast-check';
import {Vector3} from 'three';
import {MapRoot} from 'three-strata';
import {expect, test} from 'vitest';

test('the local frame is x east, y up and z south, in metres at the origin', () => {
  const map = new MapRoot({origin: [10, 60]});
  // A thousandth of a degree is 111.319 m along a meridian of the sphere, and half that along 60° N.
  expect(map.toLocal([10.001, 59.999, 7]).toArray()).toEqual(
    [55.66, 7, 111.318].map(metres => expect.closeTo(metres, 2))
  );
  expect(map.toLocal([10, 60]).length()).toBe(0);
});

test('toLngLat undoes toLocal', () => {
  const degrees = limit => fc.double({min: -limit, max: limit, noNaN: true});
  fc.assert(
    fc.property(
      fc.tuple(degrees(180), degrees(85)),
      fc.tuple(degrees(360), degrees(85), degrees(9000)),
      (origin, position) => {
        const map = new MapRoot({origin});
        expect(map.toLngLat(map.toLocal(position))).toEqual(
          position.map(value => expect.closeTo(value, 8))
        );
      }
    ),
    {seed: 1}
  );
});

test('the poles lie on the edge of the Mercator world', () => {
  const map = new MapRoot();
  expect(
    map.toLocal([180, 90]).distanceTo(new Vector3(20037508.343, 0, -20037508.343))
  ).toBeLessThan(0.01);
});

test('what is no place or no projection is refused by name', () => {
  expect(() => new MapRoot({origin: [47.4, 122]})).toThrow(
    'origin must be [longitude, latitude], not [47.4, 122]'
  );
  expect(() => new MapRoot({projection: 'globe'})).toThrow(/projection must be .* not "globe"/);
  expect(() => new MapRoot().toLocal([NaN, 0])).toThrow('not [NaN, 0]');
});
