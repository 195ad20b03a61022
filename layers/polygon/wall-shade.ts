/** Declares `wallShade`. The light is fixed in the south-west, and a roof keeps its own colour. */
export const WALL_SHADE = /* glsl */ `
// A colour on a wall that faces this way: x east, y south.
vec4 wallShade(vec4 color, vec2 outward) {
  return vec4(color.rgb * (0.7 + 0.18 * dot(outward, vec2(-0.8, 0.6))), color.a);
}
`;
