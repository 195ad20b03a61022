import {Vector2, Vector3} from 'three';
import type {Shape, SizeRule} from '../../src/index.ts';
import type {End} from './segment-table.ts';

/** How all of a layer's lines are drawn. */
export interface StrokeStyle {
  width: SizeRule;
  billboard: boolean;
  capRounded: boolean;
  jointRounded: boolean;
  miterLimit: number;
}

/** How far, in pixels, the polygon of a round cap or joint may lie inside its circle. */
const FLATNESS = 0.01;
const MAX_ARC_STEPS = 256;

const inFrame = [/* @__PURE__ */ new Vector3(), /* @__PURE__ */ new Vector3()];
const point = /* @__PURE__ */ new Vector3();
const outward = /* @__PURE__ */ new Vector2();
const onward = /* @__PURE__ */ new Vector2();
const pool: Vector3[] = [];
const corners: Vector3[] = [];

/** A segment as the shader draws it, for the CPU: a band, and a cap or half a joint at each end. */
export class StrokeShape {
  /** The ends of what is shown. `draw` changes them. */
  readonly ends = [new Vector3(), new Vector3()];
  /** The far ends of the segments that go on from `ends`, where `isJoined`. */
  readonly beyond = [new Vector3(), new Vector3()];
  readonly isJoined = [false, false];
  /** At `ends`, in the units of the style. */
  readonly widths = [0, 0];
  #shape!: Shape;
  #style!: StrokeStyle;

  draw(shape: Shape, style: StrokeStyle): void {
    this.#shape = shape;
    this.#style = style;
    const {ends} = this;
    for (const end of [0, 1]) inFrame[end].copy(ends[end]);
    if (!shape.clipSegment(ends[0], ends[1])) return;
    for (const end of [0, 1]) {
      this.isJoined[end] &&= inFrame[end].equals(ends[end]);
      this.#toFrame(ends[end], inFrame[end]);
    }
    outward.subVectors(inFrame[0], inFrame[1]);
    if (outward.lengthSq() === 0) return;
    outward.normalize();

    const [startWidth, endWidth] = [this.#halfWidthAt(0), this.#halfWidthAt(1)];
    this.#addCorner(0, 0, startWidth);
    this.#addCorner(0, 0, -startWidth);
    this.#addCorner(1, 0, -endWidth);
    this.#addCorner(1, 0, endWidth);
    this.#flush();
    this.#drawTip(0, startWidth);
    outward.negate();
    this.#drawTip(1, endWidth);
  }

  /** The frame has x and y across the ground or the screen, and z for the height or the depth. */
  #toFrame(source: Vector3, target: Vector3): Vector3 {
    if (!this.#style.billboard) return target.set(source.x, source.z, source.y);
    this.#shape.toScreen(source, target);
    return target;
  }

  #halfWidthAt(end: End): number {
    const pixel = this.#shape.unitsPerPixel(this.ends[end]);
    const meter = this.#shape.unitsPerMeter(this.ends[end]);
    const length = this.#style.width.toLength(this.widths[end], meter, pixel);
    return length / 2 / (this.#style.billboard ? pixel : 1);
  }

  /** The signed angle by which the line turns at an end, or null where it stops. */
  #turnAt(end: End): number | null {
    if (!this.isJoined[end]) return null;
    const far = this.beyond[end];
    this.#shape.clipSegment(point.copy(this.ends[end]), far);
    onward.subVectors(this.#toFrame(far, point), inFrame[end]);
    if (onward.lengthSq() === 0) return null;
    // A line that turns right back has no outer side. Its two segments take one each.
    const sine = outward.cross(onward);
    const cosine = outward.dot(onward);
    if (cosine < 0 && Math.abs(sine) < -1e-6 * cosine) return end === 0 ? Math.PI : -Math.PI;
    return Math.atan2(sine, cosine);
  }

  #drawTip(end: End, halfWidth: number): void {
    const {capRounded, jointRounded, miterLimit} = this.#style;
    const turn = this.#turnAt(end);
    if (turn === null) {
      if (capRounded) this.#addArc(end, halfWidth, Math.PI);
    } else {
      const outer = turn > 0 ? -halfWidth : halfWidth;
      const angle = Math.abs(turn) / 2;
      const cosine = Math.cos(angle);
      this.#addCorner(end, 0, 0);
      if (jointRounded) {
        this.#addArc(end, outer, angle);
      } else {
        const reach = cosine * miterLimit < 1 ? cosine : 1 / cosine;
        this.#addCorner(end, 0, outer);
        this.#addCorner(end, halfWidth * reach * Math.sin(angle), outer * reach * cosine);
      }
    }
    this.#flush();
  }

  /** From the side of the band, around its end. */
  #addArc(end: End, side: number, angle: number): void {
    const radius = Math.abs(side);
    const pixels = radius / (this.#style.billboard ? 1 : this.#shape.unitsPerPixel(this.ends[end]));
    const steps = Math.min(MAX_ARC_STEPS, 1 + Math.floor(angle * Math.sqrt(pixels / 8 / FLATNESS)));
    for (let step = 0; step <= steps; step++) {
      const turned = (angle * step) / steps;
      this.#addCorner(end, radius * Math.sin(turned), side * Math.cos(turned));
    }
  }

  #addCorner(end: End, beyond: number, side: number): void {
    const x = inFrame[end].x + outward.x * beyond - outward.y * side;
    const y = inFrame[end].y + outward.y * beyond + outward.x * side;
    const {z} = inFrame[end];
    const corner = (pool[corners.length] ??= new Vector3());
    corners.push(this.#style.billboard ? corner.set(x, y, z) : corner.set(x, z, y));
  }

  #flush(): void {
    if (corners.length === 0) return;
    if (this.#style.billboard) this.#shape.screenPolygon(corners);
    else this.#shape.polygon(corners);
    corners.length = 0;
  }
}
