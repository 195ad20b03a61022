// `vOffset` is in radii. Weights are summed in units of the largest, which suits 16-bit floats too.

export const shared = /* glsl */ `
varying vec2 vOffset;
varying float vWeight;
`;

export const vertex = /* glsl */ `
vec4 vertex(int row, int element, int corner) {
  vec3 center = getPosition(row);
  vec4 clip = toClip(center);
  float pixels = max(radiusPixels, minHalfWidth / pixelRatio / groundSquash(center, clip));
  vWeight = getWeight(row) / weightUnit;
  vOffset = quadCorner(corner);
  if (vWeight == 0.0) return NOWHERE;
  return toClip(center + vec3(vOffset.x, 0.0, vOffset.y) * pixels * unitsPerPixel(clip));
}
`;

export const fragment = /* glsl */ `
// A Gaussian that is 1 in the middle, with six standard deviations to the radius.
vec4 fragment() {
  float squared = dot(vOffset, vOffset);
  if (squared > 1.0) discard;
  return vec4(vWeight * exp(-18.0 * squared));
}
`;

export const paint = /* glsl */ `
vec4 paint(float sum, float peak) {
  float value = sum * intensity;
  // Where the colours start and end, and where they become opaque.
  vec3 marks = hasDomain ? domain.xyx : vec3(0.0, peak, threshold * peak);
  if (value <= 0.0 || marks.y <= 0.0) return vec4(0.0);
  float along = clamp((value - marks.x) / (marks.y - marks.x), 0.0, 1.0);
  float count = float(textureSize(colors, 0).x);
  vec4 color = textureLod(colors, vec2((0.5 + along * (count - 1.0)) / count, 0.5), 0.0);
  return vec4(color.rgb, value < marks.z ? color.a * value / marks.z : color.a);
}
`;
