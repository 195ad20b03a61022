import type {MapPlane} from '../geo/projection.ts';
import type {TexelBuffer} from './texel-buffer.ts';

export type AnyTexelBuffer = TexelBuffer<Float32Array | Uint8ClampedArray>;

/** Columns by name. The name is also that of the GLSL function which reads the column. */
export type Columns = Readonly<Record<string, Column>>;

/**
 * One value for each row of a layer, or for each element. The CPU and the shaders read the same
 * memory, and a constant takes none.
 */
export abstract class Column {
  /** @internal What a value must be, for error messages. */
  abstract readonly expects: string;
  /** @internal */
  abstract readonly buffers: readonly AnyTexelBuffer[];
  /** @internal Texels for each value. */
  readonly size: number = 1;

  /** @internal Whether a row may have a value for each of its vertices, in place of one. */
  readonly takesLists: boolean = false;

  /** @internal The numbers in a value, for transitions. */
  abstract readonly width: number;

  /** Stores a value as an accessor returns it. Returns false, and stores nothing, if it is unusable. */
  abstract set(index: number, value: unknown): boolean;

  /** @internal Declares the function `name`, given the functions that read `buffers`. */
  abstract glsl(name: string, texels: string[]): string;

  /** @internal Copies the numbers of a value. */
  read(index: number, target: Float64Array, offset: number): void {
    const {array, stride} = this.buffers[0];
    for (let at = 0; at < this.width; at++) target[offset + at] = array[index * stride + at];
  }

  /** @internal Stores numbers such as `read` gives. */
  write(index: number, numbers: Float64Array): void {
    this.set(index, this.width === 1 ? numbers[0] : numbers);
  }

  /** @internal Prepares for all of `count` values to be set, or for one that all share. */
  reset(count: number | 'shared', _plane: MapPlane): void {
    for (const buffer of this.buffers) {
      if (count === 'shared') buffer.share();
      else buffer.allocate(count * this.size);
    }
  }

  /** @internal Makes room for `count` values, and keeps those that are there. */
  grow(count: number): void {
    for (const buffer of this.buffers) buffer.grow(count * this.size);
  }

  /** @internal Marks values `start` up to `end` for upload. */
  touch(start: number, end: number): void {
    for (const buffer of this.buffers) buffer.touch(start * this.size, end * this.size);
  }

  /** @internal Moves values, as `Array.copyWithin` does. */
  copyWithin(target: number, start: number, end: number): void {
    for (const {array, stride} of this.buffers) {
      const step = stride * this.size;
      array.copyWithin(target * step, start * step, end * step);
    }
  }
}
