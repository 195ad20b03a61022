import type {MapPlane} from '../geo/projection.ts';
import {Column} from './column.ts';
import {TexelBuffer} from './texel-buffer.ts';

/** Whether a value is a number that float32 can hold. */
export function isFloat(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) < 3e38;
}

/** A float32 for each row. In GLSL: `float name(int index)`. */
export class NumberColumn extends Column {
  /** No value is greater than this, or less than `min`. Both start at 0. */
  max = 0;
  min = 0;
  /** @internal */
  readonly width = 1;
  /** @internal */
  readonly expects = 'a finite number';
  readonly #values = new TexelBuffer(Float32Array, 1);
  /** @internal */
  readonly buffers = [this.#values];

  at(index: number): number {
    return this.#values.array[index * this.#values.stride];
  }

  set(index: number, value: unknown): boolean {
    if (!isFloat(value)) return false;
    const stored = Math.fround(value);
    this.#values.array[index * this.#values.stride] = stored;
    if (stored > this.max) this.max = stored;
    if (stored < this.min) this.min = stored;
    return true;
  }

  /** @internal */
  override reset(count: number | 'shared', plane: MapPlane): void {
    super.reset(count, plane);
    this.min = this.max = 0;
  }

  /** @internal */
  glsl(name: string, [texel]: string[]): string {
    return `float ${name}(int index) { return ${texel}(index).x; }`;
  }
}
