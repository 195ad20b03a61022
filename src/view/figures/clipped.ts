import {MathUtils, Vector2, type Vector3} from 'three';
import type {Figure} from './figure.ts';

/** How far a figure with no bounds is followed, in pixels. */
const REACH = 1e6;
/** Enough to find a point within `REACH` to a millionth of a pixel. */
const HALVINGS = 42;

/** The part of a figure on the inner side of some lines: where `a * x + b * y + c` is not negative. */
export class Clipped implements Figure {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly sample = new Vector2();
  readonly #whole: Figure;
  readonly #lines: readonly Vector3[];

  /** What the lines leave of a figure: all of it, a part, or null. */
  static of(whole: Figure, lines: readonly Vector3[]): Figure | null {
    const crossing: Vector3[] = [];
    const [left, right] = [whole.left, whole.right].map(limit);
    const [top, bottom] = [whole.top, whole.bottom].map(limit);
    for (const line of lines) {
      const middle = heightOver(line, (left + right) / 2, (top + bottom) / 2);
      const spread = (Math.abs(line.x) * (right - left) + Math.abs(line.y) * (bottom - top)) / 2;
      if (middle < -spread) return null;
      if (middle < spread) crossing.push(line);
    }
    if (crossing.length === 0) return whole;
    const part = new Clipped(whole, crossing);
    return part.nearest(whole.sample.x, whole.sample.y, part.sample) < Infinity ? part : null;
  }

  private constructor(whole: Figure, lines: readonly Vector3[]) {
    ({left: this.left, top: this.top, right: this.right, bottom: this.bottom} = whole);
    this.#whole = whole;
    this.#lines = lines;
  }

  contains(x: number, y: number): boolean {
    return this.#isInside(x, y) && this.#whole.contains(x, y);
  }

  touches(from: Vector2, to: Vector2): boolean {
    const [first, last] = this.#span(from, to);
    if (first > last) return false;
    return this.#whole.touches(from.clone().lerp(to, first), from.clone().lerp(to, last));
  }

  nearest(x: number, y: number, target: Vector2): number {
    let least = this.#whole.nearest(x, y, target);
    if (this.#isInside(target.x, target.y)) return least;

    // The nearest point has been cut off, so the nearest that is left is on a cut.
    least = Infinity;
    const point = new Vector2(x, y);
    for (const line of this.#lines) {
      const normal = new Vector2(line.x, line.y);
      const foot = point
        .clone()
        .addScaledVector(normal, -heightOver(line, x, y) / normal.lengthSq());
      normal.setLength(REACH);
      for (const way of [1, -1]) {
        const end = new Vector2(foot.x + way * normal.y, foot.y - way * normal.x);
        const found = this.#firstAlong(foot, end, line);
        if (!found || found.distanceTo(point) >= least) continue;
        least = found.distanceTo(point);
        target.copy(found);
      }
    }
    return least;
  }

  nearnessAt(x: number, y: number): number {
    return this.#whole.nearnessAt(x, y);
  }

  #isInside(x: number, y: number): boolean {
    return this.#lines.every(line => heightOver(line, x, y) >= 0);
  }

  /** From where to where a segment is inside the lines, in shares of its length. */
  #span(from: Vector2, to: Vector2, except?: Vector3): [first: number, last: number] {
    let [first, last] = [0, 1];
    for (const line of this.#lines) {
      if (line === except) continue;
      const [start, end] = [heightOver(line, from.x, from.y), heightOver(line, to.x, to.y)];
      if (start < 0 && end < 0) return [1, 0];
      if (start < 0) first = Math.max(first, start / (start - end));
      if (end < 0) last = Math.min(last, start / (start - end));
    }
    return [first, last];
  }

  /** The first point of the figure on a segment of one of the lines. */
  #firstAlong(from: Vector2, to: Vector2, line: Vector3): Vector2 | null {
    const [first, last] = this.#span(from, to, line);
    const [low, high] = [from.clone().lerp(to, first), from.clone().lerp(to, last)];
    if (first > last || !this.#whole.touches(low, high)) return null;
    const middle = new Vector2();
    for (let step = 0; step < HALVINGS; step++) {
      middle.lerpVectors(low, high, 0.5);
      (this.#whole.touches(low, middle) ? high : low).copy(middle);
    }
    return high;
  }
}

function heightOver(line: Vector3, x: number, y: number): number {
  return line.x * x + line.y * y + line.z;
}

function limit(pixels: number): number {
  return MathUtils.clamp(pixels, -REACH, REACH);
}
