import {Vector3, type Box3} from 'three';
import {MERCATOR, type MapPlane} from '../geo/projection.ts';
import {Column} from './column.ts';
import {TexelBuffer} from './texel-buffer.ts';

const point = /* @__PURE__ */ new Vector3();

/**
 * A point of the map's plane for each row, or `size` of them for each element. x and z are kept as
 * high and low float32 parts, which add up to within a ten-thousandth of a millimetre anywhere on
 * Earth. Heights take memory only once one is not 0.
 *
 * In GLSL: `vec3 name(int index)`, or `vec3 name(int index, int which)`, relative to the eye.
 */
export class PositionColumn extends Column {
  /** @internal */
  readonly width = 3;
  /** @internal */
  readonly expects = '[longitude, latitude, metres?] with latitude in ±90 and longitude in ±360';
  /** @internal */
  override readonly size: number;
  readonly #ground = new TexelBuffer(Float32Array, 4);
  readonly #heights = new TexelBuffer(Float32Array, 1);
  /** @internal */
  readonly buffers = [this.#ground, this.#heights];
  #plane: MapPlane = MERCATOR;

  constructor(size = 1) {
    super();
    this.size = size;
  }

  at(index: number, target: Vector3, which = 0): Vector3 {
    const slot = index * this.size + which;
    const ground = this.#ground.array;
    const at = slot * this.#ground.stride;
    target.x = ground[at] + ground[at + 2];
    target.y = this.#heights.array[slot * this.#heights.stride];
    target.z = ground[at + 1] + ground[at + 3];
    return target;
  }

  set(index: number, value: unknown, which = 0): boolean {
    if (!this.#plane.project(value, point)) return false;
    this.setPoint(index, point, which);
    return true;
  }

  /** Stores a point that is in the map's plane already. */
  setPoint(index: number, {x, y, z}: Vector3, which = 0): void {
    const slot = index * this.size + which;
    const ground = this.#ground.array;
    const at = slot * this.#ground.stride;
    ground[at] = x;
    ground[at + 1] = z;
    ground[at + 2] = x - Math.fround(x);
    ground[at + 3] = z - Math.fround(z);
    const heights = this.#heights;
    if (y !== 0 && heights.isShared && !this.#ground.isShared) heights.grow(this.#room);
    heights.array[slot * heights.stride] = y;
  }

  /** Widens a box by the points from `index` up to `end`. */
  expand(index: number, {min, max}: Box3, end = index + 1): void {
    const {array: ground, stride} = this.#ground;
    const {array: heights, stride: heightStride} = this.#heights;
    // Loading a layer and its first query spend most of their time here, hence no calls.
    for (let slot = index * this.size; slot < end * this.size; slot++) {
      const x = ground[slot * stride] + ground[slot * stride + 2];
      const y = heights[slot * heightStride];
      const z = ground[slot * stride + 1] + ground[slot * stride + 3];
      if (x < min.x) min.x = x;
      if (x > max.x) max.x = x;
      if (y < min.y) min.y = y;
      if (y > max.y) max.y = y;
      if (z < min.z) min.z = z;
      if (z > max.z) max.z = z;
    }
  }

  /** @internal Visits the single points from `start` up to `end` that are over a box's ground. */
  scan(start: number, end: number, {min, max}: Box3, visit: (index: number) => void): void {
    const {array: ground, stride} = this.#ground;
    for (let index = start; index < end; index++) {
      const x = ground[index * stride] + ground[index * stride + 2];
      const z = ground[index * stride + 1] + ground[index * stride + 3];
      if (x >= min.x && x <= max.x && z >= min.z && z <= max.z) visit(index);
    }
  }

  /** @internal */
  override reset(count: number | 'shared', plane: MapPlane): void {
    this.#plane = plane;
    this.#heights.share();
    if (count === 'shared') this.#ground.share();
    else this.#ground.allocate(count * this.size);
  }

  /** @internal */
  override grow(count: number): void {
    this.#ground.grow(count * this.size);
    if (!this.#heights.isShared || this.#heights.array[0] !== 0) this.#heights.grow(this.#room);
  }

  /** @internal */
  glsl(name: string, [ground, height]: string[]): string {
    const parameters = this.size === 1 ? 'int slot' : 'int index, int which';
    const slot = this.size === 1 ? '' : `int slot = index * ${this.size} + which;`;
    return `vec3 ${name}(${parameters}) {
      ${slot}
      return strataFromEye(${ground}(slot), ${height}(slot).x);
    }`;
  }

  /** @internal */
  override read(index: number, target: Float64Array, offset: number): void {
    this.at(index, point).toArray(target, offset);
  }

  /** @internal */
  override write(index: number, numbers: Float64Array): void {
    this.setPoint(index, point.fromArray(numbers));
  }

  get #room(): number {
    return this.#ground.array.length / 4;
  }
}
