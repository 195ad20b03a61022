// The stroke is centred on the radius. `vOffset` is in outer radii, so the outer edge is at length 1.

export const shared = /* glsl */ `
varying vec2 vOffset;
varying vec4 vFill;
#ifdef STROKED
  varying vec4 vLine;
  varying float vInner;
#endif
`;

export const vertex = /* glsl */ `
vec4 vertex(int row, int element, int corner) {
  vec3 center = getPosition(row);
  vec4 clip = toClip(center);
  float pixel = unitsPerPixel(clip);
  float devicePixel = pixel / pixelRatio;
  #ifdef METERS
    float meter = unitsPerMeter(center);
  #else
    float meter = 0.0;
  #endif

  float outer = toLength(radiusRule, getRadius(row), meter, pixel);
  #ifdef STROKED
    float width = toLength(lineWidthRule, getLineWidth(row), meter, pixel);
    outer += width / 2.0;
  #endif

  #ifdef BILLBOARD
    float squash = 1.0;
  #else
    float squash = groundSquash(center, clip);
  #endif

  float least = minHalfWidth * devicePixel / squash;
  #if defined(SMOOTH) && !defined(ID_PASS)
    // A speck is drawn a pixel wide and fainter, so that it does not flicker as the map moves.
    float drawn = max(outer, 0.5 * devicePixel);
  #else
    float drawn = max(outer, max(least, 1e-6 * devicePixel));
  #endif
  float alpha = outer / drawn;
  vFill = getFillColor(row) * vec4(1.0, 1.0, 1.0, alpha);
  #ifdef STROKED
    vLine = getLineColor(row) * vec4(1.0, 1.0, 1.0, alpha);
    vInner = (outer - max(width, 2.0 * least)) / max(outer, 1e-30);
  #endif

  #ifdef TRIANGLE
    vec2 around = corner == 0 ? vec2(0.0, -2.0) : vec2(corner == 1 ? -1.7320508 : 1.7320508, 1.0);
  #else
    vec2 around = quadCorner(corner);
  #endif
  vOffset = around * (1.0 + 0.5 * devicePixel / (squash * drawn));
  #ifdef BILLBOARD
    return offsetPixels(clip, vOffset * drawn / pixel);
  #else
    return toClip(center + vec3(vOffset.x, 0.0, vOffset.y) * drawn);
  #endif
}
`;

export const fragment = /* glsl */ `
// The share of this pixel within a radius, given the device pixels in an outer radius, outwards.
float within(float radius, float distance, float pixels) {
  #ifdef SMOOTH
    return coverage((distance - radius) * pixels);
  #else
    return step(distance, radius);
  #endif
}

vec4 fragment() {
  // Nudged, as the very centre has no way outwards.
  vec2 offset = vec2(vOffset.x == 0.0 ? 1e-6 : vOffset.x, vOffset.y);
  float distance = length(offset);
  vec2 slope = vec2(dot(offset, dFdx(vOffset)), dot(offset, dFdy(vOffset)));
  float pixels = distance * inversesqrt(dot(slope, slope));
  float covered = within(1.0, distance, pixels);

  #ifdef STROKED
    float fillShare = vInner > 0.0 ? within(vInner, distance, pixels) : 0.0;
    float lineShare = covered - fillShare;
    #ifndef FILLED
      fillShare = 0.0;
    #endif
    if (fillShare + lineShare <= 0.0) discard;
    float alpha = vFill.a * fillShare + vLine.a * lineShare;
    return vec4(mix(vFill.rgb, vLine.rgb, vLine.a * lineShare / max(alpha, 1e-6)), alpha);
  #else
    if (covered <= 0.0) discard;
    return vec4(vFill.rgb, vFill.a * covered);
  #endif
}
`;
