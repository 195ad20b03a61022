import {IMAGE_GLSL} from '../image/image-prop.ts';
import {SPRITE_GLSL} from '../symbol/sprite-table.ts';
import {SYMBOL_GLSL} from '../symbol/symbol-layer.ts';

export const shared = /* glsl */ `
varying vec2 vTexel;
varying vec4 vFrame;
// A negative red stands for the image's own colours.
varying vec4 vColor;
`;

export const vertex = /* glsl */ `
${SYMBOL_GLSL}
${SPRITE_GLSL}

vec4 vertex(int row, int element, int corner) {
  vec2 icon = iconOf(element);
  vec4 box = spriteBox(int(icon.x));
  if (box.x == box.z) return NOWHERE;
  vFrame = spriteFrame(int(icon.x));
  vTexel = mix(vFrame.xy, vFrame.zw, quadCorner(corner) * 0.5 + 0.5);
  vColor = getColor(row);
  if (icon.y == 0.0) vColor.r = -1.0;
  Symbol symbol = symbolOf(row);
  return placeOn(symbol, boxCorner(box * symbol.size, corner, 0.0));
}
`;

export const fragment = /* glsl */ `
${IMAGE_GLSL}

vec4 fragment() {
  // Half a mipmap level sharper than the rule, which blurs small icons.
  vec2 dx = 0.7 * dFdx(vTexel);
  vec2 dy = 0.7 * dFdy(vTexel);
  // Keeps the filter off the icon's neighbours.
  vec2 inset = min(vec2(max(0.5, max(length(dx), length(dy)))), (vFrame.zw - vFrame.xy) / 2.0);
  vec2 size = vec2(textureSize(image, 0));
  vec2 at = min(max(vTexel, vFrame.xy + inset), vFrame.zw - inset);
  vec4 color = imageColor(at / size, dx / size, dy / size);
  if (color.a < alphaCutoff) discard;
  return vec4(vColor.r < 0.0 ? color.rgb : vColor.rgb, color.a * vColor.a);
}
`;
