import {Vector2} from 'three';
import type {Figure} from './figure.ts';
import {nearestOnSegment, ringContains, segmentsTouch, side} from './segments.ts';

const foot = /* @__PURE__ */ new Vector2();

/** A flat polygon. With one or two corners, or no area, it is a point or a line. */
export class Polygon implements Figure {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  readonly #corners = [new Vector2()];
  readonly sample = this.#corners[0];
  readonly #nearness: number[] = [];
  count = 0;

  clear(): this {
    this.count = 0;
    this.left = this.top = Infinity;
    this.right = this.bottom = -Infinity;
    return this;
  }

  add(x: number, y: number, nearness: number): void {
    (this.#corners[this.count] ??= new Vector2()).set(x, y);
    this.#nearness[this.count++] = nearness;
    this.left = Math.min(this.left, x);
    this.top = Math.min(this.top, y);
    this.right = Math.max(this.right, x);
    this.bottom = Math.max(this.bottom, y);
  }

  contains(x: number, y: number): boolean {
    return ringContains(this.#corners, this.count, x, y);
  }

  touches(from: Vector2, to: Vector2): boolean {
    const corners = this.#corners;
    for (let at = 0, last = corners[this.count - 1]; at < this.count; last = corners[at++]) {
      if (segmentsTouch(from, to, last, corners[at])) return true;
    }
    return this.contains(from.x, from.y);
  }

  nearest(x: number, y: number, target: Vector2): number {
    target.set(x, y);
    if (this.contains(x, y)) return 0;
    const corners = this.#corners;
    let least = Infinity;
    for (let at = 0, last = corners[this.count - 1]; at < this.count; last = corners[at++]) {
      const squared = nearestOnSegment(x, y, last, corners[at], foot);
      if (squared < least) {
        least = squared;
        target.copy(foot);
      }
    }
    return Math.sqrt(least);
  }

  nearnessAt(x: number, y: number): number {
    // The widest triangle of the fan gives the steadiest plane.
    const corners = this.#corners;
    let widest = 0;
    let area = 0;
    for (let at = 2; at < this.count; at++) {
      const candidate = side(corners[0], corners[at - 1], corners[at].x, corners[at].y);
      if (Math.abs(candidate) > Math.abs(area)) [widest, area] = [at, candidate];
    }
    const nearness = this.#nearness;
    if (Math.abs(area) < 1e-9) return nearness[0];
    const towardsLast = side(corners[0], corners[widest - 1], x, y) / area;
    const towardsMiddle = side(corners[widest], corners[0], x, y) / area;
    return (
      nearness[0] +
      towardsLast * (nearness[widest] - nearness[0]) +
      towardsMiddle * (nearness[widest - 1] - nearness[0])
    );
  }
}
