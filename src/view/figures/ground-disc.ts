import {Matrix3, Vector2, Vector3} from 'three';
import type {Lens} from '../lens.ts';
import type {Figure} from './figure.ts';
import {nearestOnConic} from './nearest-on-conic.ts';

const start = /* @__PURE__ */ new Vector3();
const step = /* @__PURE__ */ new Vector3();
const corner = /* @__PURE__ */ new Vector3();

/**
 * A level disc or ring in perspective: an ellipse, or a hyperbola if it passes behind the camera.
 * Pixels are taken back to the disc's own plane, as `(u, v, s)` with the unit disc at
 * `u² + v² <= s²` and `s = 1 / w`. These are linear across the screen, so every test is exact.
 */
export class GroundDisc implements Figure {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  readonly sample = new Vector2();
  readonly #toScreen = new Matrix3();
  readonly #toDisc = new Matrix3();
  /** The depth at `(u, v, 1)` is its dot product with this. */
  readonly #depth = new Vector3();
  /** The hole's radius, as a share of the disc's. */
  #hole = 0;
  #lens!: Lens;

  /** Returns false if nothing of it lies between the near and far planes, or it is seen edge on. */
  set(lens: Lens, center: Vector3, radius: number, hole: number): boolean {
    const {rowX, rowY, rowW, rowDepth} = lens;
    this.#lens = lens;
    this.#hole = hole / radius;
    // prettier-ignore
    this.#toScreen.set(
      rowX.x * radius, rowX.z * radius, lens.dot(rowX, center),
      rowY.x * radius, rowY.z * radius, lens.dot(rowY, center),
      rowW.x * radius, rowW.z * radius, lens.dot(rowW, center)
    );
    if (this.#toScreen.determinant() === 0) return false;
    this.#toDisc.copy(this.#toScreen).invert();
    const depth = this.#depth.set(rowDepth.x * radius, rowDepth.z * radius, 0);
    const slope = depth.length();
    depth.z = lens.dot(rowDepth, center);
    if (depth.z + slope < lens.near || depth.z - slope > lens.far) return false;

    // The sample is on the rim, as level with the centre as the near and far planes allow.
    const uphill = (Math.max(lens.near, Math.min(lens.far, depth.z)) - depth.z) / slope || 0;
    const angle = Math.atan2(depth.y, depth.x) + Math.acos(Math.max(-1, Math.min(1, uphill)));
    corner.set(Math.cos(angle), Math.sin(angle), 1).applyMatrix3(this.#toScreen);
    this.sample.set(corner.x / corner.z, corner.y / corner.z);
    this.#measure();
    return true;
  }

  contains(x: number, y: number): boolean {
    const {x: u, y: v, z: s} = this.#pullBack(x, y, start);
    const squared = u * u + v * v;
    return squared <= s * s && squared >= (this.#hole * s) ** 2 && this.#isInRange(start);
  }

  touches(from: Vector2, to: Vector2): boolean {
    this.#pullBack(from.x, from.y, start);
    this.#pullBack(to.x, to.y, step).sub(start);

    // Keep the part of the segment that is in front of the camera, and between near and far.
    const {near, far} = this.#lens;
    const depth = this.#depth.dot(start);
    const depthStep = this.#depth.dot(step);
    let first = 0;
    let last = 1;
    const keep = (value: number, change: number): void => {
      if (change > 0) first = Math.max(first, -value / change);
      else if (change < 0) last = Math.min(last, -value / change);
      else if (value < 0) last = -1;
    };
    keep(start.z, step.z);
    keep(depth - near * start.z, depthStep - near * step.z);
    if (far < Infinity) keep(far * start.z - depth, far * step.z - depthStep);
    if (first > last) return false;

    const excess = (along: number, radius: number): number => {
      corner.copy(start).addScaledVector(step, along);
      return corner.x ** 2 + corner.y ** 2 - (radius * corner.z) ** 2;
    };
    if (excess(first, this.#hole) < 0 && excess(last, this.#hole) < 0) return false;
    const turning =
      (start.z * step.z - start.x * step.x - start.y * step.y) /
      (step.x ** 2 + step.y ** 2 - step.z ** 2);
    return (
      excess(first, 1) <= 0 ||
      excess(last, 1) <= 0 ||
      (turning > first && turning < last && excess(turning, 1) <= 0)
    );
  }

  nearest(x: number, y: number, target: Vector2): number {
    const {x: u, y: v, z: s} = this.#pullBack(x, y, start);
    const isInHole = u * u + v * v < (this.#hole * s) ** 2;
    if (isInHole || u * u + v * v > s * s) {
      nearestOnConic(this.#toDisc, start, isInHole ? this.#hole : 1, target);
    } else {
      target.set(0, 0);
    }
    const distance = target.length();
    target.set(x + target.x, y + target.y);
    return this.#isInRange(this.#pullBack(target.x, target.y, start)) ? distance : Infinity;
  }

  nearnessAt(x: number, y: number): number {
    this.#pullBack(x, y, start);
    return this.#lens.toNearness(this.#depth.dot(start) / start.z);
  }

  #pullBack(x: number, y: number, target: Vector3): Vector3 {
    return target.set(x, y, 1).applyMatrix3(this.#toDisc);
  }

  #isInRange(point: Vector3): boolean {
    const depth = this.#depth.dot(point) / point.z;
    return point.z > 0 && depth >= this.#lens.near && depth <= this.#lens.far;
  }

  /** Bounds the square around the disc, which has no bounds if it passes behind the camera. */
  #measure(): void {
    this.left = this.top = Infinity;
    this.right = this.bottom = -Infinity;
    for (let at = 0; at < 4; at++) {
      corner.set(at & 1 ? 1 : -1, at & 2 ? 1 : -1, 1).applyMatrix3(this.#toScreen);
      const spill = corner.z > 0 ? 0 : Infinity;
      corner.divideScalar(corner.z || 1);
      this.left = Math.min(this.left, corner.x - spill);
      this.top = Math.min(this.top, corner.y - spill);
      this.right = Math.max(this.right, corner.x + spill);
      this.bottom = Math.max(this.bottom, corner.y + spill);
    }
  }
}
