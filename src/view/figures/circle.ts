import {Vector2} from 'three';
import type {Figure} from './figure.ts';
import {nearestOnSegment} from './segments.ts';

const foot = /* @__PURE__ */ new Vector2();

/** A disc or ring that faces the camera. */
export class Circle implements Figure {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  readonly sample = new Vector2();
  readonly #center = new Vector2();
  #radius = 0;
  #hole = 0;
  #nearness = 0;

  set(x: number, y: number, radius: number, hole: number, nearness: number): this {
    this.#center.set(x, y);
    this.#radius = radius;
    this.#hole = hole;
    this.#nearness = nearness;
    this.left = x - radius;
    this.top = y - radius;
    this.right = x + radius;
    this.bottom = y + radius;
    this.sample.set(x + hole, y);
    return this;
  }

  contains(x: number, y: number): boolean {
    const squared = (x - this.#center.x) ** 2 + (y - this.#center.y) ** 2;
    return squared <= this.#radius ** 2 && squared >= this.#hole ** 2;
  }

  touches(from: Vector2, to: Vector2): boolean {
    const center = this.#center;
    return (
      nearestOnSegment(center.x, center.y, from, to, foot) <= this.#radius ** 2 &&
      Math.max(center.distanceToSquared(from), center.distanceToSquared(to)) >= this.#hole ** 2
    );
  }

  nearest(x: number, y: number, target: Vector2): number {
    const fromCenter = target.set(x, y).distanceTo(this.#center);
    const clamped = Math.max(this.#hole, Math.min(this.#radius, fromCenter));
    if (fromCenter === 0) target.copy(this.sample);
    else if (clamped !== fromCenter) target.lerp(this.#center, 1 - clamped / fromCenter);
    return Math.abs(fromCenter - clamped);
  }

  nearnessAt(): number {
    return this.#nearness;
  }
}
