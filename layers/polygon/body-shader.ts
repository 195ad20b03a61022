/** Declares `wallShade` and `wireCorner`. With LIT, a stock material does the shading. */
export const BODY_GLSL = /* glsl */ `
// A colour on a wall that faces this way: x east, y south. The light is fixed in the south-west.
vec4 wallShade(vec4 color, vec2 outward) {
  #ifdef LIT
    return color;
  #else
    return vec4(color.rgb * (0.7 + 0.18 * dot(outward, vec2(-0.8, 0.6))), color.a);
  #endif
}

// A corner of one of the three lines of a wall, each a quad: its top, its bottom and its first upright.
vec4 wireCorner(vec3 start, vec3 end, vec2 heights, int corner) {
  int line = corner >> 2;
  vec3 from = line == 1 ? start : start + vec3(0.0, heights.x, 0.0);
  vec3 to = line == 0 ? end + vec3(0.0, heights.y, 0.0) : line == 1 ? end : start;
  if (!clipSegment(from, to)) return NOWHERE;
  vec2 run = toPixels(toClip(to)) - toPixels(toClip(from));
  if (run == vec2(0.0)) return NOWHERE;
  vec2 along = normalize(run);
  vec2 signs = quadCorner(corner & 3);
  vec3 point = signs.x < 0.0 ? from : to;
  vec4 clip = toClip(towardsEye(point, 3.0 * unitsPerPixel(toClip(point))));
  float halfWidth = max(0.5, minHalfWidth / pixelRatio);
  return offsetPixels(clip, halfWidth * (signs.x * along + signs.y * vec2(-along.y, along.x)));
}
`;
