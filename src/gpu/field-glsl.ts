// The passes that follow the summing of a field: finding its peak, and showing it.
import {DEPTH, OUTPUT} from './glsl.ts';

/** Each step of the search for the peak takes the largest of this many texels squared. */
export const PEAK_BLOCK = 16;

const CORNER = /* glsl */ `vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0`;

export const PEAK_VERTEX = /* glsl */ `
void main() {
  gl_Position = vec4(${CORNER}, 0.0, 1.0);
}
`;

export const PEAK_FRAGMENT = /* glsl */ `
uniform highp sampler2D sums;

void main() {
  ivec2 start = ivec2(gl_FragCoord.xy) * ${PEAK_BLOCK};
  ivec2 end = min(start + ${PEAK_BLOCK}, textureSize(sums, 0));
  float peak = 0.0;
  for (int y = start.y; y < end.y; y++) {
    for (int x = start.x; x < end.x; x++) peak = max(peak, texelFetch(sums, ivec2(x, y), 0).r);
  }
  gl_FragColor = vec4(peak);
}
`;

/** A quad over the whole view, at the depth of the ground. */
export const FIELD_VERTEX = /* glsl */ `
uniform mat3 strataGround;  // from a place on the screen to the ground's z, 1 and depth, each over w
uniform vec2 strataViewShare;
uniform highp sampler2D strataPeak;
varying vec2 strataPlace;
varying vec2 strataOverW;
flat varying float strataPeakSum;
#ifdef STRATA_SHADOWS
  uniform mat4 strataClipToView;
  varying vec4 strataViewPoint;
#endif

void main() {
  vec2 corner = ${CORNER};
  vec3 ground = strataGround * vec3(corner, 1.0);
  gl_Position = vec4(corner, ground.x, 1.0);
  strataOverW = ground.yz;
  #ifdef STRATA_SHADOWS
    strataViewPoint = vec4((strataClipToView * gl_Position).xyz, ground.y);
  #endif
  strataPlace = 0.5 + 0.5 * corner * strataViewShare;
  strataPeakSum = texelFetch(strataPeak, ivec2(0), 0).r;
}
`;

export const FIELD_FRAGMENT = /* glsl */ `
uniform highp sampler2D strataSums;
uniform float strataOpacity;
varying vec2 strataPlace;
varying vec2 strataOverW;
flat varying float strataPeakSum;
#ifdef STRATA_SHADOWS
  varying vec4 strataViewPoint;
#endif

// By hand, as not every device can filter float textures.
vec3 strataSumsHere() {
  vec2 place = strataPlace * vec2(textureSize(strataSums, 0)) - 0.5;
  ivec2 at = ivec2(place);
  vec2 along = fract(place);
  return mix(
    mix(texelFetch(strataSums, at, 0), texelFetch(strataSums, at + ivec2(1, 0), 0), along.x),
    mix(texelFetch(strataSums, at + ivec2(0, 1), 0), texelFetch(strataSums, at + 1, 0), along.x),
    along.y
  ).rgb;
}

void main() {
  // What three's chunks would take from the vertices, had they been on the ground.
  float vFogDepth = strataOverW.y / strataOverW.x;
  float vFragDepth = 1.0 + 1.0 / strataOverW.x;
  float vIsPerspective = float(!isOrthographic);
  ${DEPTH}

  vec3 sums = strataSumsHere();
  vec4 diffuseColor = paint(sums.r, strataPeakSum);
  if (diffuseColor.a <= 0.0) discard;
  #ifdef STRATA_EMPHASIS
    // Rows tint a place by their share of its sum.
    vec2 shares = sums.r == 0.0 ? vec2(0.0) : clamp(sums.gb / sums.r, 0.0, 1.0);
    diffuseColor.rgb = mix(diffuseColor.rgb, strataSelectionColor.rgb, shares.y * strataSelectionColor.a);
    diffuseColor.rgb = mix(diffuseColor.rgb, strataHighlightColor.rgb, shares.x * strataHighlightColor.a);
  #endif
  #ifdef STRATA_SHADOWS
    diffuseColor.rgb *= strataShade(strataViewPoint.xyz / strataViewPoint.w);
  #endif
  ${OUTPUT}
}
`;
