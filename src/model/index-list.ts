import {TexelBuffer} from '../columns/texel-buffer.ts';

/** A part of an index list: the elements that one draw takes. */
export interface ElementRange {
  /** Null for the elements themselves, from `start` on. */
  list: IndexList | null;
  start: number;
  count: number;
}

export const NO_ELEMENTS: ElementRange = {list: null, start: 0, count: 0};

/** Element numbers for shaders to read. Its memory is kept from one filling to the next. */
export class IndexList {
  readonly buffer: TexelBuffer;
  length = 0;

  /** With `hasFades`, each entry also says how much of its element has faded. */
  constructor(hasFades = false) {
    this.buffer = new TexelBuffer(Float32Array, hasFades ? 2 : 1);
  }

  clear(): void {
    this.length = 0;
  }

  push(element: number, faded = 0): void {
    const {buffer} = this;
    const at = this.length++ * buffer.channels;
    if (buffer.isShared || at === buffer.array.length) buffer.grow(this.length + 256);
    buffer.array[at] = element;
    if (buffer.channels === 2) buffer.array[at + 1] = faded;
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
