import {IMAGE_GLSL} from '../image/image-prop.ts';

export const shared = /* glsl */ `
varying vec2 vAt;
`;

export const vertex = /* glsl */ `
vec4 vertex(int row, int element, int corner) {
  vec4 frame = frameOf(element);
  vAt = mix(frame.xy, frame.zw, quadCorner(corner) * 0.5 + 0.5);
  return toClip(cornerOf(element, corner));
}
`;

export const fragment = /* glsl */ `
${IMAGE_GLSL}

vec4 fragment() {
  vec4 color = imageColor(vAt, dFdx(vAt), dFdy(vAt));
  float gray = dot(color.rgb, vec3(0.2126, 0.7152, 0.0722));
  vec3 tinted = mix(color.rgb, vec3(gray), desaturate) * tintColor.rgb;
  float alpha = mix(transparentColor.a, 1.0, color.a);
  return vec4(mix(transparentColor.rgb, tinted, color.a / max(alpha, 1e-6)), alpha);
}
`;
