export const paint = /* glsl */ `
// How long ago a segment started and ended.
vec2 agesOf(int element) {
  return vec2(
    difference(currentTime, segmentStartTime(element)),
    difference(currentTime, segmentEndTime(element))
  );
}

vec2 shownSpan(int element) {
  vec2 ages = agesOf(element);
  if (ages.x < 0.0 || ages.y > trailLength) return vec2(0.0);
  float duration = difference(segmentEndTime(element), segmentStartTime(element));
  return vec2(
    ages.x <= trailLength ? 0.0 : (ages.x - trailLength) / duration,
    ages.y >= 0.0 ? 1.0 : ages.x / duration
  );
}

vec4 strokeColor(int row, int element, float share) {
  vec2 ages = agesOf(element);
  return pathColor(row, element, share) * vec4(1.0, 1.0, 1.0, 1.0 - mix(ages.x, ages.y, share) / trailLength);
}
`;
