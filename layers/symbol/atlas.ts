import potpack from 'potpack';
import {DataTexture, LinearFilter, LinearMipmapLinearFilter, RedFormat, RGBAFormat} from 'three';

/** The longest side of an atlas, in texels. */
export const ATLAS_SIDE = 4096;

/** Pixels, row by row from the top, and the place in an atlas that they were last given. */
export interface Raster {
  w: number;
  h: number;
  bytes: Uint8Array | Uint8ClampedArray;
  x: number;
  y: number;
}

/** Many small rasters in one texture: colours with mipmaps, or distances in one channel. */
export class Atlas {
  readonly texture = new DataTexture();
  readonly #channels: 1 | 4;

  constructor(kind: 'colors' | 'distances') {
    const isColor = kind === 'colors';
    this.#channels = isColor ? 4 : 1;
    Object.assign(this.texture, {
      format: isColor ? RGBAFormat : RedFormat,
      magFilter: LinearFilter,
      minFilter: isColor ? LinearMipmapLinearFilter : LinearFilter,
      generateMipmaps: isColor,
      premultiplyAlpha: isColor
    });
  }

  /** Makes these its rasters, and gives each its place. False, with no change, if they don't fit. */
  pack(rasters: readonly Raster[]): boolean {
    const channels = this.#channels;
    const boxes = rasters.map(raster => {
      // Mipmaps blend what is near, and the larger a picture is, the more it gets reduced.
      const gap = channels === 4 ? Math.ceil(Math.max(raster.w, raster.h) / 16) : 0;
      return {raster, gap, w: raster.w + 2 * gap, h: raster.h + 2 * gap, x: 0, y: 0};
    });
    const {w: width, h: height} = potpack(boxes);
    if (Math.max(width, height) > ATLAS_SIDE) return false;

    const data = new Uint8Array(width * height * channels);
    for (const {raster, gap, x, y} of boxes) {
      raster.x = x + gap;
      raster.y = y + gap;
      const length = raster.w * channels;
      for (let line = 0; line < raster.h; line++) {
        const bytes = raster.bytes.subarray(line * length, (line + 1) * length);
        data.set(bytes, ((raster.y + line) * width + raster.x) * channels);
      }
    }
    const {texture} = this;
    // Its storage can't change size.
    texture.dispose();
    texture.image = {data, width, height};
    if (data.length > 0) texture.needsUpdate = true;
    else texture.version = 0;
    return true;
  }

  dispose(): void {
    this.pack([]);
  }
}
