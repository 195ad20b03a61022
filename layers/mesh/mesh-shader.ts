export const shared = /* glsl */ `
varying vec4 vRowColor;
`;

export const vertex = /* glsl */ `
// Rolls about east, then pitches about north, then yaws about up.
mat3 rotation(vec3 pitchYawRoll) {
  // Within half a turn, where GPUs are at their most exact.
  vec3 angles = radians(mod(pitchYawRoll + 180.0, 360.0) - 180.0);
  vec3 c = cos(angles);
  vec3 s = sin(angles);
  mat3 pitch = mat3(c.x, -s.x, 0.0, s.x, c.x, 0.0, 0.0, 0.0, 1.0);
  mat3 yaw = mat3(c.y, 0.0, -s.y, 0.0, 1.0, 0.0, s.y, 0.0, c.y);
  mat3 roll = mat3(1.0, 0.0, 0.0, 0.0, c.z, s.z, 0.0, -s.z, c.z);
  return yaw * pitch * roll;
}

mat4 place(int row, int element) {
  vRowColor = getColor(row);
  vec3 anchor = getPosition(row);
  float meter = unitsPerMeter(anchor);
  float pixel = unitsPerPixel(toClip(anchor));
  mat3 turn = rotation(getOrientation(row));
  vec3 scale = getScale(row) * toLength(sizeRule, 1.0, meter, pixel);
  vec3 origin = anchor + getTranslation(row).xzy * vec3(meter, meter, -meter);

  // What is too thin to own a pixel swells about its middle. Along the line of sight that would gain
  // nothing, and take it out of what covers it. Normals need a scale that is not 0.
  vec3 along = normalize(anchor - towardsEye(anchor, 100.0 * pixel)) * turn;
  vec3 across = sqrt(max(1.0 - along * along, 0.0));
  vec3 least = max(3.0 * minHalfWidth * pixel / pixelRatio * meshOverSize * across, 1e-6 * length(scale));
  vec3 drawn = max(abs(scale), least) * (2.0 * step(0.0, scale) - 1.0);
  origin += turn * (meshCenter * (scale - drawn));

  mat4 placement = mat4(mat3(turn[0] * drawn.x, turn[1] * drawn.y, turn[2] * drawn.z));
  placement[3].xyz = origin;
  return placement;
}
`;

export const fragment = /* glsl */ `
vec4 fragment() {
  #ifndef ID_PASS
    // Or it would still hide what is behind it.
    if (vRowColor.a == 0.0) discard;
  #endif
  return vRowColor;
}
`;
