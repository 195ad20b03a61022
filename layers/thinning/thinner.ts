import {Vector3} from 'three';
import type {MapPlane, Position} from '../../src/index.ts';
import type {Borders} from './borders.ts';

/** A closed stretch is split at least this deep, so that a speck stays a quadrilateral. */
const LOOP_DEPTH = 2;
/** Deeper than this a stretch is halved, or a spiral or a tapering zigzag would take quadratic time. */
const MAX_DEPTH = 32;

const point = /* @__PURE__ */ new Vector3();

/**
 * Leaves vertices out of lines by Douglas and Peucker's method, so that no line moves by more than
 * a tolerance. A stretch keeps the same vertices whichever way it runs.
 */
export class Thinner {
  readonly #plane: MapPlane;
  /** In the plane's units. */
  readonly tolerance: number;
  readonly #borders: Borders | undefined;
  /** x, y and z of the line in hand, and which of its vertices stay. */
  #points = new Float64Array(0);
  #isKept = new Uint8Array(0);

  constructor(plane: MapPlane, tolerance: number, borders?: Borders) {
    this.#plane = plane;
    this.tolerance = tolerance;
    this.#borders = borders;
  }

  /**
   * The ends stay. What is no common border is thinned to a `share` of the tolerance. A path with a
   * vertex that is not on the map comes back as it is.
   */
  path(path: readonly Position[], share = 1): readonly Position[] {
    if (path.length <= 2 || !this.#project(path)) return path;
    const borders = this.#borders;
    const last = path.length - 1;
    this.#isKept.fill(0, 1, last)[0] = 1;
    for (let start = 0, at = 1; at <= last; at++) {
      if (at < last && !this.#isAtMeridian(path, at) && !borders?.isJunction(path[at])) continue;
      this.#isKept[at] = 1;
      this.#thin(start, at, this.tolerance * (borders?.isShared(path[start + 1]) ? 1 : share));
      start = at;
    }
    return path.filter((_, at) => this.#isKept[at]);
  }

  /** The same for a ring. The result does not depend on the corner at which it starts. */
  ring(ring: readonly Position[], share = 1): readonly Position[] {
    let start = ring.findIndex(corner => this.#borders?.isJunction(corner));
    if (start < 0) {
      start = 0;
      for (let at = 1; at < ring.length; at++) {
        if ((ring[at][0] - ring[start][0] || ring[at][1] - ring[start][1]) < 0) start = at;
      }
    }
    return this.path(ring.slice(start).concat(ring.slice(0, start + 1)), share);
  }

  #project(path: readonly Position[]): boolean {
    if (path.length > this.#isKept.length) {
      this.#points = new Float64Array(6 * path.length);
      this.#isKept = new Uint8Array(2 * path.length);
    }
    for (let at = 0; at < path.length; at++) {
      if (!this.#plane.project(path[at], point)) return false;
      point.toArray(this.#points, 3 * at);
    }
    return true;
  }

  /** Keeping both sides of every 90th meridian keeps each step's short way, and each cut, as it was. */
  #isAtMeridian(path: readonly Position[], at: number): boolean {
    if (!this.#plane.geographic) return false;
    const zone = Math.trunc(path[at][0] / 90);
    return Math.trunc(path[at - 1][0] / 90) !== zone || Math.trunc(path[at + 1][0] / 90) !== zone;
  }

  #thin(start: number, end: number, tolerance: number): void {
    const order = this.#compare(start, end);
    const isForward = (order || this.#compare(start + 1, end - 1)) <= 0;
    const stack = isForward ? [start, end] : [end, start];
    stack.push(0);
    while (stack.length > 0) {
      const [from, to, depth] = stack.splice(-3);
      const farthest = this.#farthest(from, to, order === 0 && depth < LOOP_DEPTH ? 0 : tolerance);
      if (farthest < 0) continue;
      const split = depth < MAX_DEPTH ? farthest : from + Math.trunc((to - from) / 2);
      this.#isKept[split] = 1;
      stack.push(from, split, depth + 1, split, to, depth + 1);
    }
  }

  #compare(one: number, other: number): number {
    const points = this.#points;
    return points[3 * one] - points[3 * other] || points[3 * one + 2] - points[3 * other + 2];
  }

  /** The vertex between two that is farthest from their segment, or -1 if none is beyond `least`. */
  #farthest(from: number, to: number, least: number): number {
    const points = this.#points;
    const runX = points[3 * to] - points[3 * from];
    const runY = points[3 * to + 1] - points[3 * from + 1];
    const runZ = points[3 * to + 2] - points[3 * from + 2];
    const inverse = 1 / (runX * runX + runY * runY + runZ * runZ || 1);
    const step = Math.sign(to - from);
    let farthest = -1;
    let most = least * least;
    for (let at = from + step; at !== to; at += step) {
      const x = points[3 * at] - points[3 * from];
      const y = points[3 * at + 1] - points[3 * from + 1];
      const z = points[3 * at + 2] - points[3 * from + 2];
      const share = Math.max(0, Math.min(1, (x * runX + y * runY + z * runZ) * inverse));
      const away = (x - share * runX) ** 2 + (y - share * runY) ** 2 + (z - share * runZ) ** 2;
      // Of equals, the one nearer the middle, or an even zigzag would take quadratic time.
      const isBetter = away === most && farthest >= 0 && step * (from + to - at - farthest) > 0;
      if (away <= most && !isBetter) continue;
      most = away;
      farthest = at;
    }
    return farthest;
  }
}
