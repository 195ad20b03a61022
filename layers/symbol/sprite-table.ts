import {DataTexture, FloatType, RGBAFormat} from 'three';

/** Left, top, right and bottom. */
export type Box = readonly [number, number, number, number];

const SPRITES_IN_A_ROW = 256;

/** Declares `spriteBox(id)` and `spriteFrame(id)`, over the uniform `sprites`. */
export const SPRITE_GLSL = /* glsl */ `
vec4 spriteTexel(int id, int which) {
  return texelFetch(sprites, ivec2(id % ${SPRITES_IN_A_ROW} * 2 + which, id / ${SPRITES_IN_A_ROW}), 0);
}
vec4 spriteBox(int id) { return spriteTexel(id, 0); }
vec4 spriteFrame(int id) { return spriteTexel(id, 1); }
`;

/**
 * For each icon or glyph, its box around its anchor, where the size is 1, and its frame in an atlas,
 * in texels. Elements hold only an id, so an atlas can be packed again without building them again.
 */
export class SpriteTable {
  readonly texture = new DataTexture(null, 1, 1, RGBAFormat, FloatType);
  #values = new Float32Array(0);

  /** Makes room for `count` sprites, all empty. */
  reset(count: number): void {
    const height = Math.ceil((count || 1) / SPRITES_IN_A_ROW);
    this.#values = new Float32Array(8 * SPRITES_IN_A_ROW * height);
    const {texture} = this;
    if (height !== texture.image.height) texture.dispose();
    texture.image = {data: this.#values, width: 2 * SPRITES_IN_A_ROW, height};
    texture.needsUpdate = true;
  }

  set(id: number, box: Box, frame: Box): void {
    this.#values.set(box, 8 * id);
    this.#values.set(frame, 8 * id + 4);
  }

  dispose(): void {
    this.texture.dispose();
  }
}
