import {TexelBuffer} from '../columns/texel-buffer.ts';

/** A range of an index list: the elements that one draw takes. */
export interface ElementRange {
  /** Null for the elements themselves, from `start` on. */
  list: IndexList | null;
  start: number;
  count: number;
}

/** Element numbers for shaders to read. Its memory is kept from one filling to the next. */
export class IndexList {
  readonly buffer = new TexelBuffer(Float32Array, 1);
  length = 0;

  clear(): void {
    this.length = 0;
  }

  push(element: number): void {
    const {buffer} = this;
    if (buffer.isShared || this.length === buffer.array.length) buffer.grow(this.length + 256);
    buffer.array[this.length++] = element;
  }

  /** The elements pushed from `start` on, marked for upload. */
  rangeFrom(start: number): ElementRange {
    this.buffer.touch(start, this.length);
    return {list: this, start, count: this.length - start};
  }

  dispose(): void {
    this.buffer.share();
    this.clear();
  }
}
