import {Column} from './column.ts';
import {isFloat} from './number-column.ts';
import {TexelBuffer} from './texel-buffer.ts';

/** A number as two float32 whose sum is good to 48 bits. Infinities become the largest values. */
export function splitNumber(value: number): [high: number, low: number] {
  const high = Math.fround(Math.max(-1e38, Math.min(1e38, value)));
  return [high, Math.abs(value) < 1e38 ? Math.fround(value - high) : 0];
}

/**
 * A number with 48 bits of precision for each row: enough for epoch milliseconds. In GLSL:
 * `vec2 name(int index)`, to compare with a `splitNumber` uniform through `difference(a, b)`.
 */
export class PreciseColumn extends Column {
  /** @internal */
  readonly width = 1;
  /** @internal */
  readonly expects = 'a finite number';
  readonly #parts = new TexelBuffer(Float32Array, 2);
  /** @internal */
  readonly buffers = [this.#parts];

  at(index: number): number {
    const {array, stride} = this.#parts;
    return array[index * stride] + array[index * stride + 1];
  }

  set(index: number, value: unknown): boolean {
    if (!isFloat(value)) return false;
    const {array, stride} = this.#parts;
    array[index * stride] = value;
    array[index * stride + 1] = value - Math.fround(value);
    return true;
  }

  /** @internal */
  glsl(name: string, [texel]: string[]): string {
    return `vec2 ${name}(int index) { return ${texel}(index).xy; }`;
  }

  /** @internal */
  override read(index: number, target: Float64Array, offset: number): void {
    target[offset] = this.at(index);
  }
}
