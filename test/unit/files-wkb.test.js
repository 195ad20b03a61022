import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {BadGeometry} from '../../sources/files/geometry.ts';
import {isHexWkb, parseHexWkb, parseWkb} from '../../sources/files/wkb.ts';

/** WKB in hex. Whole numbers are given as BigInts, and members as hex. */
function wkb(type, items, isLittleEndian = true) {
  const hex = item => {
    if (typeof item === 'string') return item;
    const bytes = Buffer.alloc(typeof item === 'bigint' ? 4 : 8);
    if (typeof item === 'bigint') bytes.writeUInt32BE(Number(item));
    else bytes.writeDoubleBE(item);
    return (isLittleEndian ? bytes.reverse() : bytes).toString('hex');
  };
  return (isLittleEndian ? '01' : '00') + [BigInt(type), ...items].map(hex).join('');
}

const read = hex => parseHexWkb(hex, 200)?.geometry;
const TRIANGLE = [1n, 4n, 0, 0, 1, 0, 0, 1, 0, 0];

describe('WKB', () => {
  test.each([
    ['plain', 1, [1, 2], [1, 2]],
    ['ISO Z', 1001, [1, 2, 3], [1, 2, 3]],
    ['ISO M', 2001, [1, 2, 9], [1, 2]],
    ['ISO ZM', 3001, [1, 2, 3, 9], [1, 2, 3]],
    ['PostGIS Z', 0x80000001, [1, 2, 3], [1, 2, 3]],
    ['PostGIS ZM with an SRID', 0xe0000001, [4326n, 1, 2, 3, 9], [1, 2, 3]],
    ['an unknown height', 1001, [1, 2, NaN], [1, 2]]
  ])('a point: %s', (_, type, items, coordinates) => {
    for (const hex of [wkb(type, items), wkb(type, items, false)]) {
      for (const text of [hex, hex.toUpperCase(), `\\x${hex}`, `0x${hex}`]) {
        expect(isHexWkb(text)).toBe(true);
        expect(read(text)).toEqual({type: 'Point', coordinates});
      }
    }
  });

  test('an SRID is the CRS', () => {
    expect(parseHexWkb(wkb(0x20000001, [27700n, 1, 2]), 200).crs).toBe('EPSG:27700');
  });

  test('members have byte orders of their own, and empty ones are dropped', () => {
    const points = wkb(4, [2n, wkb(1, [NaN, NaN]), wkb(1, [1, 2], false)]);
    const {geometries} = read(wkb(7, [2n, points, wkb(16, [1n, wkb(17, TRIANGLE)])]));
    expect(geometries[0]).toEqual({type: 'MultiPoint', coordinates: [[1, 2]]});
    expect(geometries[1].type).toBe('MultiPolygon');
    expect(geometries[1].coordinates.flat(3)).toEqual(TRIANGLE.slice(2));
    expect(read(wkb(6, [0n]))).toBeUndefined();
  });

  test.each([1, -1])('an arc stays on its circle, and on its side (%i)', side => {
    const arc = wkb(8, [3n, 1, 0, 0, side, -1, 0]);
    const ring = wkb(9, [2n, arc, wkb(2, [2n, -1, 0, 1, 0])]);
    const [positions] = read(wkb(10, [1n, ring])).coordinates;
    expect(positions).toHaveLength(48);
    for (const [x, y] of positions) {
      expect(Math.hypot(x, y)).toBeCloseTo(1, 12);
      expect(y * side).toBeGreaterThan(-1e-12);
    }
  });

  test('codes and hashes are not taken for WKB', () => {
    for (const text of ['000000000000000000', '0123456789abcdef0123', '0101000000', '']) {
      expect(isHexWkb(text)).toBe(false);
    }
  });

  test('damage gives a geometry or a BadGeometry', () => {
    const whole = Buffer.from(
      wkb(7, [2n, wkb(3, TRIANGLE), wkb(8, [3n, 1, 0, 0, 1, -1, 0])]),
      'hex'
    );
    const damage = fc.tuple(fc.nat(whole.length - 1), fc.nat(255));
    fc.assert(
      fc.property(damage, ([at, byte]) => {
        expect(() => parseWkb(whole.subarray(0, at), 200)).toThrow('the WKB is cut short');
        try {
          parseWkb(Uint8Array.from(whole).with(at, byte), 200);
        } catch (error) {
          expect(error).toBeInstanceOf(BadGeometry);
        }
      }),
      {seed: 1, numRuns: 500}
    );
  });
});
