import {MathUtils} from 'three';
import {wrapLongitude} from './coordinates.ts';

/** The longitudes that some things take up, round the world. Gaps within a whole degree are lost. */
export class LongitudeCover {
  /** For each degree east of -180: the first span to start in it, and the farthest that any reaches. */
  readonly #starts = new Float64Array(360).fill(Infinity);
  readonly #ends = new Float64Array(360).fill(-Infinity);

  /** A west that is beyond its east crosses the antimeridian. */
  add(west: number, east: number): void {
    const start = MathUtils.euclideanModulo(west + 180, 360);
    const degree = Math.floor(start);
    this.#starts[degree] = Math.min(this.#starts[degree], start);
    this.#ends[degree] = Math.max(
      this.#ends[degree],
      start + east - west + (west > east ? 360 : 0)
    );
  }

  /** The narrowest span that holds all, which is the world but for its widest gap. Null if it has none. */
  narrowest(): {west: number; east: number; width: number} | null {
    let reached = Math.max(...this.#ends) - 360;
    let [gap, west] = [0, 0];
    this.#starts.forEach((start, degree) => {
      if (start === Infinity) return;
      if (start - reached > gap) [gap, west] = [start - reached, start - 180];
      reached = Math.max(reached, this.#ends[degree]);
    });
    const width = 360 - gap;
    return gap > 0 ? {west, east: wrapLongitude(west + width), width} : null;
  }
}
