import type {MapPlane} from '../geo/projection.ts';
import {Column} from './column.ts';
import {isFloat} from './number-column.ts';
import {TexelBuffer} from './texel-buffer.ts';

/** Two to four float32 for each row. In GLSL: `vec2`, `vec3` or `vec4 name(int index)`. */
export class VectorColumn extends Column {
  /** No component is farther from 0 than this. */
  maxAbs = 0;
  /** @internal */
  readonly expects: string;
  /** @internal */
  readonly buffers: [TexelBuffer];
  /** @internal */
  readonly width: number;

  constructor(length: 2 | 3 | 4) {
    super();
    this.width = length;
    this.expects = `an array of ${length} finite numbers`;
    this.buffers = [new TexelBuffer(Float32Array, length === 2 ? 2 : 4)];
  }

  at(index: number, component: number): number {
    const values = this.buffers[0];
    return values.array[index * values.stride + component];
  }

  set(index: number, value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    const vector = value as ArrayLike<number>;
    const {array, stride} = this.buffers[0];
    for (let at = 0; at < this.width; at++) if (!isFloat(vector[at])) return false;
    for (let at = 0; at < this.width; at++) {
      array[index * stride + at] = vector[at];
      this.maxAbs = Math.max(this.maxAbs, Math.abs(array[index * stride + at]));
    }
    return true;
  }

  /** @internal */
  override reset(count: number | 'shared', plane: MapPlane): void {
    super.reset(count, plane);
    this.maxAbs = 0;
  }

  /** @internal */
  glsl(name: string, [texel]: string[]): string {
    const type = `vec${this.width}`;
    return `${type} ${name}(int index) { return ${type}(${texel}(index)); }`;
  }
}
