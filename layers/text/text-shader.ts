import {SPRITE_GLSL} from '../symbol/sprite-table.ts';
import {SYMBOL_GLSL} from '../symbol/symbol-layer.ts';
import {EDGE} from './distance-field.ts';
import {SPREAD} from './glyph-raster.ts';
import {OUTLINE, PICTURE} from './label-set.ts';

/** The widest outline, in font sizes. The rest of the spread is for its smooth edge. */
const MAX_OUTLINE = 0.25;

// The id pass draws boxes alone, so that a label is picked between its letters too.

export const shared = /* glsl */ `
// Texels of an atlas, or pixels from the middle of a box.
varying vec2 vAt;
varying vec4 vColor;
// The kind of element. Then for a glyph, its font size and outline in texels; for a box, half its
// size and its border in pixels.
varying vec4 vStyle;
#ifdef BACKGROUND
  varying vec4 vBorderColor;
#endif
`;

export const vertex = /* glsl */ `
${SYMBOL_GLSL}
${SPRITE_GLSL}

vec4 boxVertex(int row, vec4 piece, int corner) {
  Symbol symbol = symbolOf(row);
  vec4 box = vec4(piece.xy, piece.xy + piece.zw) * symbol.size + padding * vec4(-1, -1, 1, 1);
  #ifdef ID_PASS
    return placeOn(symbol, boxCorner(box, corner, 0.0));
  #else
    vec2 at = boxCorner(box, corner, 0.5 / pixelRatio);
    vAt = at - (box.xy + box.zw) / 2.0;
    vColor = getBackgroundColor(row);
    vStyle = vec4(1.0, (box.zw - box.xy) / 2.0, getBorderWidth(row));
    #ifdef BACKGROUND
      vBorderColor = getBorderColor(row);
    #endif
    return symbol.size > 0.0 ? placeOn(symbol, at) : NOWHERE;
  #endif
}

vec4 glyphVertex(int row, vec4 piece, int corner) {
  Symbol symbol = symbolOf(row);
  vec4 box = spriteBox(int(piece.z));
  vec4 frame = spriteFrame(int(piece.z));
  float size = max(symbol.size, 1e-6);
  float resolution = (frame.z - frame.x) / (box.z - box.x);
  bool isOutline = piece.w == float(${OUTLINE});
  float outline = isOutline ? min(outlineWidth / size, ${MAX_OUTLINE}) : 0.0;
  float margin = min(outline + 0.5 / (size * pixelRatio), ${SPREAD} - 0.5 / resolution);
  if (piece.w == float(${PICTURE})) margin = 0.0;

  vec2 side = quadCorner(corner);
  vAt = mix(frame.xy, frame.zw, side * 0.5 + 0.5) + side * margin * resolution;
  vColor = getColor(row);
  if (isOutline) vColor = vec4(outlineColor.rgb, outlineColor.a * vColor.a);
  vStyle = vec4(piece.w, resolution, outline * resolution, 0.0);
  return placeOn(symbol, (piece.xy + mix(box.xy, box.zw, side * 0.5 + 0.5) + side * margin) * size);
}

vec4 vertex(int row, int element, int corner) {
  vec4 piece = pieceOf(element);
  #if defined(ID_PASS) || defined(BACKGROUND)
    if (piece.w > 0.0) return boxVertex(row, piece, corner);
  #endif
  #ifndef ID_PASS
    if (piece.w < 0.0) return glyphVertex(row, piece, corner);
  #endif
  return NOWHERE;
}
`;

export const fragment = /* glsl */ `
#ifdef BACKGROUND
  vec4 boxColor(float devicePixel) {
    float radius = min(borderRadius, min(vStyle.y, vStyle.z));
    vec2 past = abs(vAt) - vStyle.yz + radius;
    float beyond = length(max(past, 0.0)) + min(max(past.x, past.y), 0.0) - radius;
    float fillShare = coverage((beyond + max(vStyle.w, 0.0)) / devicePixel);
    float border = vBorderColor.a * (coverage(beyond / devicePixel) - fillShare);
    float alpha = vColor.a * fillShare + border;
    return vec4(mix(vColor.rgb, vBorderColor.rgb, border / max(alpha, 1e-6)), alpha);
  }
#endif

vec4 fragment() {
  #ifdef ID_PASS
    return vec4(1.0);
  #else
    vec2 dx = dFdx(vAt);
    vec2 dy = dFdy(vAt);
    float devicePixel = sqrt((dot(dx, dx) + dot(dy, dy)) / 2.0);
    #ifdef BACKGROUND
      if (vStyle.x > 0.0) return boxColor(devicePixel);
    #endif
    #ifdef PICTURES
      if (abs(vStyle.x - float(${PICTURE})) < 0.5) {
        vec2 size = vec2(textureSize(pictures, 0));
        vec4 color = textureGrad(pictures, vAt / size, 0.7 * dx / size, 0.7 * dy / size);
        return vec4(color.rgb / max(color.a, 1e-4), color.a * vColor.a);
      }
    #endif
    float value = textureLod(distances, vAt / vec2(textureSize(distances, 0)), 0.0).r;
    float beyond = (1.0 - value / ${EDGE}) * ${SPREAD} * vStyle.y - vStyle.z;
    // In tiny text the smooth edge is wider than the spread, and would end in a box.
    float covered = coverage(beyond / devicePixel) * min(1.0, 16.0 * value);
    return vec4(vColor.rgb, vColor.a * covered);
  #endif
}
`;
