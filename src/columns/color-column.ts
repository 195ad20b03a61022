import {COLOR_FORMS, writeColor} from './color.ts';
import {Column} from './column.ts';
import {TexelBuffer} from './texel-buffer.ts';

/** A colour for each row. In GLSL: `vec4 name(int index)`, sRGB and alpha in 0-1. */
export class ColorColumn extends Column {
  /** @internal */
  readonly width = 4;
  /** @internal */
  readonly expects = COLOR_FORMS;
  readonly #bytes = new TexelBuffer(Uint8ClampedArray, 4);
  /** @internal */
  readonly buffers = [this.#bytes];

  /** One channel, in 0-255. */
  at(index: number, channel: number): number {
    return this.#bytes.array[index * this.#bytes.stride + channel];
  }

  set(index: number, value: unknown): boolean {
    return writeColor(value, this.#bytes.array, index * this.#bytes.stride);
  }

  /** @internal */
  glsl(name: string, [texel]: string[]): string {
    return `vec4 ${name}(int index) { return ${texel}(index); }`;
  }
}
