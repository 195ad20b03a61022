import {BODY_GLSL} from './body-shader.ts';

export const shared = /* glsl */ `
varying vec4 vColor;
`;

export const vertex = /* glsl */ `
${BODY_GLSL}

vec3 raise(vec3 point, int row) {
  return point + vec3(0.0, getElevation(row) * elevationScale * unitsPerMeter(point), 0.0);
}

vec3 surfacePoint(int row, int face, int corner) {
  #ifdef EXTRUDED
    return raise(corners(face, corner), row);
  #else
    return corners(face, corner);
  #endif
}

// How far to move a corner of a sliver, in pixels, so that the triangle is sure to own a pixel.
vec2 widening(vec2 points[3], int corner) {
  float least = minHalfWidth / pixelRatio;
  vec3 sides = vec3(
    distance(points[1], points[2]), distance(points[2], points[0]), distance(points[0], points[1])
  );
  int apex = sides.x >= max(sides.y, sides.z) ? 0 : sides.y >= sides.z ? 1 : 2;
  vec2 start = points[(apex + 1) % 3];
  vec2 along = sides[apex] > 1e-4 ? (points[(apex + 2) % 3] - start) / sides[apex] : vec2(1.0, 0.0);
  vec2 across = vec2(-along.y, along.x);
  float height = dot(points[apex] - start, across);
  if (abs(height) >= 2.0 * least) return vec2(0.0);
  if (height < 0.0) across = -across;
  if (corner == apex) return 2.0 * least * across;
  return least * (sqrt(3.0) * (corner == (apex + 1) % 3 ? -along : along) - across);
}

vec4 triangleCorner(int row, int face, int corner) {
  vec4 clip = toClip(surfacePoint(row, face, corner));
  #ifdef ID_PASS
    vec2 points[3];
    for (int which = 0; which < 3; which++) {
      vec4 other = toClip(surfacePoint(row, face, which));
      if (other.w <= 0.0) return clip;
      points[which] = toPixels(other);
    }
    clip = offsetPixels(clip, widening(points, corner));
  #endif
  return clip;
}

vec4 vertex(int row, int face, int corner) {
  vColor = getFillColor(row);
  #ifdef EXTRUDED
    vec3 end = corners(face, 1);
    #ifdef WIREFRAME
      // Corners from 4 on are those of a wall's lines.
      if (corner >= 4) {
        if (end != corners(face, 2)) return NOWHERE;
        vec3 start = corners(face, 0);
        vColor = getLineColor(row);
        return wireCorner(start, end, vec2(raise(start, row).y - start.y, raise(end, row).y - end.y), corner - 4);
      }
    #endif
    if (end == corners(face, 2)) {
      vec3 start = corners(face, 0);
      vec2 along = (end - start).xz;
      vColor = wallShade(vColor, vec2(-along.y, along.x) / max(length(along), 1e-20));
      vec3 foot = (corner & 1) == 0 ? start : end;
      return toClip(corner < 2 ? foot : raise(foot, row));
    }
  #endif
  return triangleCorner(row, face, min(corner, 2));
}
`;

export const fragment = /* glsl */ `
vec4 fragment() {
  return vColor;
}
`;
