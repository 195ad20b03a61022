// The engine's GLSL for all layers. Names that start with `strata` are its own; layers may call the others.
import {HAS_LOGARITHMIC_DEPTH, HAS_REVERSED_DEPTH} from '../renderer/shader-flags.ts';

/** For both stages. */
export const COMMON = /* glsl */ `
// Device pixels in a CSS pixel.
uniform float pixelRatio;
// The least half width of a shape, in device pixels. A point query raises it, so that all own a pixel.
uniform float minHalfWidth;

// a - b, for numbers in high and low parts.
float difference(vec2 a, vec2 b) {
  vec2 parts = a - b;
  return parts.x + parts.y;
}

#if defined(ID_PASS) || defined(STRATA_EMPHASIS)
  varying vec4 strataTag;
#endif
#ifdef STRATA_FADES
  varying float strataFade;
#endif
#ifdef STRATA_DEPTH
  // The least alpha that is drawn and the least that is not; whether it is lifted, or as far off as can be.
  uniform vec4 strataPass;
  #if ${HAS_REVERSED_DEPTH}
    #define STRATA_FAR 0.0
  #else
    #define STRATA_FAR 1.0
  #endif
#endif
`;

/** What three's chunks need declared. A stock material has its own. */
export const threeDeclarations = (stage: 'vertex' | 'fragment'): string => /* glsl */ `
#include <common>
#include <fog_pars_${stage}>
#include <logdepthbuf_pars_${stage}>
#include <clipping_planes_pars_${stage}>
`;

export const VERTEX_HEAD = /* glsl */ `
uniform mat4 strataToClip;
uniform mat4 strataClipToView;
uniform vec4 strataEye;     // high x, high z, low x, low z
uniform vec4 strataPlane;   // the eye's height, a metre's scale and stretch, the near plane's depth
uniform vec4 strataScreen;  // clip units in a pixel across and down, units in a pixel where w is 1, the least w
uniform vec4 strataDepth;   // from a point to its depth in the view
uniform vec2 strataTilt;    // the ground's squash is x * its height above the eye / w + y
uniform ivec4 strataBatch;  // elements in a batch and in the draw, where the list starts or -1 - the first element, the first id
uniform float strataHighlighted;
uniform vec2 strataViewShare;  // how much of a field's target the view takes, across and up

// Returned for every corner of an element, it draws nothing.
const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

// The highlight or selection of the row that is being placed.
vec4 strataRowTint = vec4(0.0);

// A colour that is too faint for a tint to show on takes the tint's alpha.
vec4 strataReveal(vec4 color) {
  #if defined(STRATA_EMPHASIS) && !defined(STRATA_SUM_PASS)
    float alpha = strataRowTint.a * (1.0 - 4.0 * color.a);
    if (alpha > color.a) return vec4(mix(strataRowTint.rgb, color.rgb, color.a / alpha), alpha);
  #endif
  return color;
}

vec3 strataFromEye(vec4 ground, float height) {
  vec4 parts = ground - strataEye;
  return vec3(parts.x + parts.z, height - strataPlane.x, parts.y + parts.w);
}

vec4 toClip(vec3 point) {
  return strataToClip * vec4(point, 1.0);
}

// The length of a CSS pixel, as far from the camera as a clip position is.
float unitsPerPixel(vec4 clip) {
  return strataScreen.z * max(clip.w, strataScreen.w);
}

// The length of a CSS pixel on the ground at the centre of the view, or far off if that is sky.
float unitsPerPixelAtCenter() {
  if (strataTilt.x == 0.0) return strataScreen.z;
  float descent = max(abs(strataDepth.y) / strataTilt.x, 0.05);
  return unitsPerPixel(vec4(abs(strataPlane.x) * strataTilt.x / descent));
}

float unitsPerMeter(vec3 point) {
  return strataPlane.y * cosh((point.z + strataEye.y) * strataPlane.z);
}

// A size in the plane's units, by the uniform of a SizeRule.
float toLength(vec4 rule, float size, float meter, float pixel) {
  return min(max(size * (rule.x * meter + rule.y * pixel), rule.z * pixel), rule.w * pixel);
}

// Moves a clip position by CSS pixels, with y down.
vec4 offsetPixels(vec4 clip, vec2 pixels) {
  return vec4(clip.xy + pixels * strataScreen.xy * clip.w, clip.zw);
}

// CSS pixels from the middle of the target, with y down. Only their differences have a meaning.
vec2 toPixels(vec4 clip) {
  return clip.xy / (strataScreen.xy * clip.w);
}

// How much perspective shortens level ground at a point: 1 from above, towards 0 at the horizon.
float groundSquash(vec3 point, vec4 clip) {
  return clamp(strataTilt.x * abs(point.y) / max(clip.w, strataScreen.w) + strataTilt.y, 0.02, 1.0);
}

// Moves a point along its line of sight, so that an edge is not lost in the faces that meet there.
vec3 towardsEye(vec3 point, float distance) {
  return point - distance * normalize(strataTilt.x == 0.0 ? strataDepth.xyz : point);
}

// Moves the ends of a segment to in front of the near plane. False if none of it is.
bool clipSegment(inout vec3 from, inout vec3 to) {
  float limit = strataPlane.w - strataDepth.w;
  float fromAhead = dot(strataDepth.xyz, from) - limit;
  float toAhead = dot(strataDepth.xyz, to) - limit;
  if (fromAhead < 0.0 && toAhead < 0.0) return false;
  if (fromAhead < 0.0) from = mix(to, from, toAhead / (toAhead - fromAhead));
  if (toAhead < 0.0) to = mix(from, to, fromAhead / (fromAhead - toAhead));
  return true;
}

// Corners 0 to 3 of the default quad, from (-1, -1) to (1, 1).
vec2 quadCorner(int corner) {
  return vec2(corner & 1, corner >> 1) * 2.0 - 1.0;
}
`;

/** From a place in the draw to an element, its row, and what the engine shows of them. */
export const ROWS = /* glsl */ `
bool strataIsShown(int row) {
  #ifdef STRATA_FAULTS
    if (strataFaults(row) != 0.0) return false;
  #endif
  #ifdef STRATA_FILTER
    vec2 value = getFilterValue(row);
    if (difference(value, strataFilter.xy) < 0.0 || difference(value, strataFilter.zw) > 0.0) return false;
  #endif
  return true;
}

#ifdef STRATA_EMPHASIS
  vec4 strataTint(int row) {
    float userRow = float(row) + strataShift(row);
    if (userRow == strataHighlighted) return strataHighlightColor;
    bool isSelected = userRow < strataSelectionLength && strataSelected(int(userRow)) > 0.0;
    return isSelected ? strataSelectionColor : vec4(0.0);
  }
#endif

int strataElementAt(int slot) {
  int element = min(slot, strataBatch.y - 1);
  if (strataBatch.z < 0) return element - strataBatch.z - 1;
  return int(strataList(strataBatch.z + element).x);
}

int strataRowOf(int element) {
  #ifdef STRATA_ELEMENTS
    return int(strataRow(element));
  #else
    return element;
  #endif
}

// Comes before a vertex is placed.
void strataStart(int row) {
  #if defined(STRATA_EMPHASIS) && !defined(ID_PASS) && !defined(STRATA_SHADOW_PASS)
    strataRowTint = strataTint(row);
  #endif
}

// Hides or tags the vertex that has just been placed.
void strataFinish(int slot, int row) {
  if (slot >= strataBatch.y || !strataIsShown(row)) gl_Position = NOWHERE;
  #ifdef STRATA_DEPTH
    // A hair before the far plane, which rounding must not put it behind.
    if (strataPass.w > 0.0) gl_Position.z = mix(0.5, STRATA_FAR, 0.999999) * gl_Position.w;
  #endif
  #ifdef STRATA_FADES
    strataFade = strataBatch.z < 0 ? 1.0 : 1.0 - strataList(strataBatch.z + min(slot, strataBatch.y - 1)).y;
  #endif

  #if defined(ID_PASS)
    strataTag = vec4((uvec4(strataBatch.w + slot) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
  #elif defined(STRATA_EMPHASIS) && defined(STRATA_SUM_PASS)
    // Three sums: of all rows, of the highlighted one, and of the selected ones.
    bool isHighlighted = strataRowTint == strataHighlightColor;
    strataTag = vec4(1.0, isHighlighted, !isHighlighted && strataRowTint.a > 0.0, 0.0);
  #elif defined(STRATA_EMPHASIS)
    strataTag = strataRowTint;
  #endif
}
`;

/** Declares `slot`, `row` and `clip`: where the layer's shader puts this vertex. */
export const PLACE_VERTEX = /* glsl */ `
  // An instance is a batch of elements, and the vertex id holds the element and its corner.
  int slot = gl_InstanceID * strataBatch.x + (gl_VertexID >> STRATA_CORNER_BITS);
  int corner = gl_VertexID & ((1 << STRATA_CORNER_BITS) - 1);
  int element = strataElementAt(slot);
  int row = strataRowOf(element);
  strataStart(row);
  vec4 clip = vertex(row, element, corner);
`;

export const VERTEX_MAIN = /* glsl */ `
#ifdef STRATA_SHADOWS
  varying vec3 strataViewPoint;
#endif
#if defined(ID_PASS) && defined(STRATA_FIELD)
  uniform mat3 strataGround;
#endif

void main() {
  ${PLACE_VERTEX}
  #if defined(ID_PASS) && defined(STRATA_FIELD)
    // A field is shown at the depth of the ground, whatever the height of its rows.
    vec3 ground = strataGround * vec3(clip.xy / clip.w, 1.0);
    if (clip != NOWHERE) clip = vec4(clip.xy / clip.w, ground.x, 1.0) / ground.y;
  #endif
  gl_Position = clip;
  strataFinish(slot, row);

  #if defined(USE_FOG) || NUM_CLIPPING_PLANES > 0 || defined(STRATA_SHADOWS)
    vec4 mvPosition = strataClipToView * clip;
  #endif
  #ifdef STRATA_SHADOWS
    strataViewPoint = mvPosition.xyz;
  #endif
  #include <logdepthbuf_vertex>
  #include <clipping_planes_vertex>
  #include <fog_vertex>
  #ifdef STRATA_SUM_PASS
    gl_Position.xy *= strataViewShare;
  #endif
}
`;

export const FRAGMENT_HEAD = /* glsl */ `
uniform float strataOpacity;

// Leaves out what belongs to another pass, by its alpha.
void strataKeepToPass(float alpha) {
  #if defined(STRATA_DEPTH) && !defined(ID_PASS)
    if (alpha * strataOpacity < strataPass.x || alpha * strataOpacity >= strataPass.y) discard;
  #endif
}

// The share of a pixel that a shape covers, from its distance beyond the edge in device pixels.
// In the id pass it is 0 or 1: a pixel belongs to the shape that its centre is in.
float coverage(float beyond) {
  #ifdef ID_PASS
    return step(beyond, 0.0);
  #else
    return clamp(0.5 - beyond, 0.0, 1.0);
  #endif
}
`;

/** Writes `diffuseColor`, which is sRGB. */
export const OUTPUT = /* glsl */ `
  gl_FragColor = vec4(diffuseColor.rgb, diffuseColor.a * strataOpacity);
  #ifndef STRATA_SRGB_OUTPUT
    gl_FragColor = linearToOutputTexel(sRGBTransferEOTF(gl_FragColor));
  #endif
  #include <fog_fragment>
`;

/** It takes a derivative, and so must come before any `discard`. */
export const DEPTH = /* glsl */ `
  #include <logdepthbuf_fragment>
  #if ${HAS_LOGARITHMIC_DEPTH}
    // A polygon offset does nothing to a depth that the shader writes.
    float strataLift = fwidth(gl_FragDepth) + 3e-7;
    #ifdef STRATA_DEPTH
      gl_FragDepth = strataPass.w > 0.0 ? STRATA_FAR : gl_FragDepth - strataPass.z * strataLift;
    #else
      gl_FragDepth -= strataLift;
    #endif
  #endif
`;

export const FRAGMENT_MAIN = /* glsl */ `
#ifdef STRATA_SHADOWS
  varying vec3 strataViewPoint;
#endif

void main() {
  ${DEPTH}
  vec4 diffuseColor = fragment();
  #include <clipping_planes_fragment>
  #ifdef STRATA_FADES
    diffuseColor.a *= strataFade;
  #endif
  strataKeepToPass(diffuseColor.a);

  #if defined(ID_PASS)
    gl_FragColor = strataTag;
  #elif defined(STRATA_SUM_PASS) && defined(STRATA_EMPHASIS)
    gl_FragColor = diffuseColor.a * strataTag;
  #elif defined(STRATA_SUM_PASS)
    gl_FragColor = vec4(diffuseColor.a);
  #else
    #ifdef STRATA_EMPHASIS
      diffuseColor.rgb = mix(diffuseColor.rgb, strataTag.rgb, strataTag.a);
    #endif
    #ifdef STRATA_SHADOWS
      diffuseColor.rgb *= strataShade(strataViewPoint);
    #endif
    ${OUTPUT}
  #endif
}
`;
