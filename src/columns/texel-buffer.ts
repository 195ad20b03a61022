import {
  DataTexture,
  FloatType,
  RedFormat,
  RGBAFormat,
  RGFormat,
  UnsignedByteType,
  type IUniform,
  type WebGLRenderer
} from 'three';
import {backendOf, type TexelBlock} from '../renderer/backend.ts';

const WIDTH_BITS = 11;
/** Texels in a row: 2048, which every WebGL2 device takes. */
const WIDTH = 1 << WIDTH_BITS;
/** Beyond this many scattered changes, one whole upload is the cheaper. */
const MAX_SPANS = 256;
const FORMATS = {1: RedFormat, 2: RGFormat, 4: RGBAFormat} as const;

/** Declares `vec4 name(int index)` over the texture of a buffer, which goes in `<name>Data`. */
export function textureGlsl(name: string): string {
  const texel = `ivec2(index & ${WIDTH - 1}, index >> ${WIDTH_BITS})`;
  return (
    `uniform highp sampler2D ${name}Data;\n` +
    `vec4 ${name}(int index) { return texelFetch(${name}Data, ${texel}, 0); }\n`
  );
}

/**
 * A typed array that shaders read by index. It is either one texel for all indices, sent as a
 * uniform, or a texel for each, sent as a texture in which only what changed is uploaded again.
 */
export class TexelBuffer<Values extends Float32Array | Uint8ClampedArray = Float32Array> {
  array: Values;
  /** Texel `i` starts at `array[i * stride]`. It is 0 while all indices share one texel. */
  stride = 0;
  readonly channels: 1 | 2 | 4;
  readonly #Values: new (length: number) => Values;
  #texture: DataTexture | null = null;
  /** The one renderer that holds the texture, or null if there are several. */
  #holder: WebGLRenderer | null = null;
  /** Changed texels as start, end, start, end; or 'all'. */
  #changed: number[] | 'all' = 'all';

  constructor(Values: new (length: number) => Values, channels: 1 | 2 | 4) {
    this.#Values = Values;
    this.channels = channels;
    this.array = new Values(channels);
  }

  get isShared(): boolean {
    return this.stride === 0;
  }

  /** Goes back to one zeroed texel for all, and frees the rest. */
  share(): void {
    this.#replace(new this.#Values(this.channels));
    this.stride = 0;
  }

  /** Makes room for `count` texels that are all about to be written. */
  allocate(count: number): void {
    const capacity = this.array.length / this.channels;
    if (this.isShared || count > capacity || capacity > 2 * count + WIDTH) {
      this.#replace(this.#create(count));
    }
    this.stride = this.channels;
    this.#changed = 'all';
  }

  /** Makes room for `count` texels, and keeps the values that they have. */
  grow(count: number): void {
    const old = this.array;
    if (this.isShared) {
      this.allocate(count);
      if (old.some(Boolean)) {
        for (let at = 0; at < this.array.length; at++) this.array[at] = old[at % old.length];
      }
    } else if (count * this.channels > old.length) {
      this.#replace(this.#create(Math.max(count, Math.ceil((1.5 * old.length) / this.channels))));
      this.array.set(old);
    }
  }

  /** Gives back the room that growing left beyond `count` texels. */
  trim(count: number): void {
    const old = this.array;
    if (this.isShared || old.length <= (count * 1.1 + WIDTH) * this.channels) return;
    this.#replace(this.#create(count));
    this.array.set(old.subarray(0, this.array.length));
  }

  /** Marks texels `start` up to `end` for upload. */
  touch(start: number, end: number): void {
    const changed = this.#changed;
    if (changed === 'all' || start >= end) return;
    if (changed.at(-1) === start) changed[changed.length - 1] = end;
    else if (changed.push(start, end) > 2 * MAX_SPANS) this.#changed = 'all';
  }

  /** Declares `vec4 name(int index)`. */
  glsl(name: string): string {
    if (!this.isShared) return textureGlsl(name);
    return `uniform vec4 ${name}Data;\nvec4 ${name}(int index) { return ${name}Data; }\n`;
  }

  /** Throws if the device has no texture this large. */
  checkSize(renderer: WebGLRenderer): void {
    const limit = backendOf(renderer).maxTextureSize;
    const count = this.array.length / this.channels;
    if (count <= WIDTH * limit) return;
    throw new RangeError(
      `a column of ${count} values is more than the ${WIDTH * limit} that this device can hold ` +
        `(MAX_TEXTURE_SIZE is ${limit}); split the data over several layers`
    );
  }

  /** Points the uniform that `glsl` declared at the current values. */
  bind(uniform: IUniform, renderer: WebGLRenderer): void {
    if (this.isShared) {
      const [x, y = 0, z = 0, w = 0] = this.array;
      const scale = this.array instanceof Float32Array ? 1 : 255;
      uniform.value = [x / scale, y / scale, z / scale, w / scale];
      return;
    }
    if (!this.#texture) {
      this.#texture = this.#createTexture();
      this.#holder = renderer;
    }
    if (this.#holder !== renderer) this.#holder = null;
    const changed = this.#changed;
    if (changed === 'all' || changed.length > 0) {
      if (changed === 'all' || !this.#holder) this.#texture.needsUpdate = true;
      else backendOf(renderer).uploadTexels(this.#texture, blocksOf(changed));
      this.#changed = [];
    }
    uniform.value = this.#texture;
  }

  /** Frees the texture. The values stay, and are uploaded again if they are needed. */
  release(): void {
    this.#texture?.dispose();
    this.#texture = this.#holder = null;
    this.#changed = 'all';
  }

  #create(count: number): Values {
    // A little headroom lets a first `append` to a large layer go without a whole upload.
    const capacity =
      count <= WIDTH ? Math.max(count, 1) : Math.ceil((count * 1.01) / WIDTH) * WIDTH;
    return new this.#Values(capacity * this.channels);
  }

  #createTexture(): DataTexture {
    const count = this.array.length / this.channels;
    const width = Math.min(count, WIDTH);
    const isFloat = this.array instanceof Float32Array;
    return new DataTexture(
      isFloat ? this.array : new Uint8Array(this.array.buffer),
      width,
      count / width,
      FORMATS[this.channels],
      isFloat ? FloatType : UnsignedByteType
    );
  }

  #replace(array: Values): void {
    this.release();
    this.array = array;
  }
}

/** The blocks that hold some spans of texels, given as start, end, start, end. */
function blocksOf(spans: readonly number[]): TexelBlock[] {
  const blocks: TexelBlock[] = [];
  for (let at = 0; at < spans.length; at += 2) {
    const top = spans[at] >> WIDTH_BITS;
    const height = ((spans[at + 1] - 1) >> WIDTH_BITS) - top + 1;
    const left = height === 1 ? spans[at] % WIDTH : 0;
    blocks.push({left, top, width: height === 1 ? spans[at + 1] - spans[at] : WIDTH, height});
  }
  return blocks;
}
