import {describe} from '../describe.ts';
import type {Reach} from '../spatial/volume.ts';

export type Units = 'meters' | 'pixels';

/** Stands for "no limit" on the GPU, where it must survive being multiplied. */
const UNLIMITED = 1e18;

/**
 * The four props that turn a row's size into a length: for `'radius'` they are `radiusUnits`,
 * `radiusScale`, `radiusMinPixels` and `radiusMaxPixels`. A pixel is one of the screen's, however
 * far away the row is.
 */
export class SizeRule {
  /** For the GLSL function `toLength(rule, size, meter, pixel)`. */
  readonly uniform: [perMeter: number, perPixel: number, minPixels: number, maxPixels: number];

  /** Throws, naming the prop, for a bad value. */
  constructor(props: object, prefix: string) {
    const read = (suffix: string): unknown => (props as Record<string, unknown>)[prefix + suffix];
    const readNumber = (suffix: string, fallback: number): number => {
      const value = read(suffix) ?? fallback;
      if (typeof value === 'number' && value >= 0) return Math.min(value, UNLIMITED);
      throw new TypeError(`${prefix}${suffix} must be a number from 0 up, not ${describe(value)}`);
    };
    const units = read('Units') ?? 'meters';
    if (units !== 'meters' && units !== 'pixels') {
      throw new TypeError(`${prefix}Units must be 'meters' or 'pixels', not ${describe(units)}`);
    }
    const scale = readNumber('Scale', 1);
    this.uniform = [
      units === 'meters' ? scale : 0,
      units === 'pixels' ? scale : 0,
      readNumber('MinPixels', 0),
      readNumber('MaxPixels', UNLIMITED)
    ];
  }

  /** A size in the plane's units, given the lengths of a metre and of a pixel where it is drawn. */
  toLength(size: number, meter: number, pixel: number): number {
    const rule = this.uniform;
    return Math.min(
      Math.max(size * (rule[0] * meter + rule[1] * pixel), rule[2] * pixel),
      rule[3] * pixel
    );
  }

  /** How far `share` of the largest size reaches, on top of an `inner` reach. */
  reach(largest: number, share = 1, inner: Reach = {maxPixels: 0}): Required<Reach> {
    const [perMeter, perPixel, minPixels, maxPixels] = this.uniform;
    return {
      meters: (inner.meters ?? 0) + share * largest * perMeter,
      pixels: (inner.pixels ?? 0) + share * Math.max(largest * perPixel, minPixels),
      maxPixels: (inner.maxPixels ?? Infinity) + share * maxPixels
    };
  }
}
