import type {MapPlane} from '../geo/projection.ts';
import {COLOR_FORMS, writeColor} from './color.ts';
import {Column} from './column.ts';
import {TexelBuffer} from './texel-buffer.ts';

/** A colour for each row. In GLSL: `vec4 name(int index)`, sRGB and alpha in 0-1. */
export class ColorColumn extends Column {
  /** @internal */
  readonly width = 4;
  /** @internal */
  readonly expects = COLOR_FORMS;
  /** @internal No alpha is less than this, or more than `maxAlpha`. Both are in 0-255. */
  minAlpha = 255;
  /** @internal */
  maxAlpha = 0;
  readonly #bytes = new TexelBuffer(Uint8ClampedArray, 4);
  /** @internal */
  readonly buffers = [this.#bytes];

  /** One channel, in 0-255. */
  at(index: number, channel: number): number {
    return this.#bytes.array[index * this.#bytes.stride + channel];
  }

  set(index: number, value: unknown): boolean {
    const {array, stride} = this.#bytes;
    if (!writeColor(value, array, index * stride)) return false;
    const alpha = array[index * stride + 3];
    if (alpha < this.minAlpha) this.minAlpha = alpha;
    if (alpha > this.maxAlpha) this.maxAlpha = alpha;
    return true;
  }

  /** @internal */
  override reset(count: number | 'shared', plane: MapPlane): void {
    super.reset(count, plane);
    this.minAlpha = 255;
    this.maxAlpha = 0;
  }

  /** @internal */
  glsl(name: string, [texel]: string[]): string {
    return `vec4 ${name}(int index) { return strataReveal(${texel}(index)); }`;
  }
}
