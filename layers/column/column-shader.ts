import {quadTriangles} from '../polygon/body-props.ts';
import {BODY_GLSL} from '../polygon/body-shader.ts';

// A column of n sides has corners 0 to n - 1 on its top. Each side then has a quad of its own: a
// wall or, on a flat column, a part of the stroke. After those come three quads for each side's lines.

export function trianglesOf(
  sides: number,
  has: Record<'top' | 'quads' | 'wires', boolean>
): number[] {
  const top: number[] = [];
  for (let at = 2; has.top && at < sides; at++) top.push(0, at - 1, at);
  const quads = quadTriangles(sides, has.quads ? sides : 0);
  return [...top, ...quads, ...quadTriangles(5 * sides, has.wires ? 3 * sides : 0)];
}

export const shared = /* glsl */ `
varying vec4 vColor;
`;

export const vertex = /* glsl */ `
${BODY_GLSL}

// From the axis towards a corner, in radii. GLSL's own sine is too coarse for columns that tile.
vec2 towards(int side) {
  vec2 direction = firstCorner;
  vec2 turn = sideTurn;
  for (int rest = side % int(sides); rest > 0; rest >>= 1) {
    mat2 rotation = mat2(turn.x, turn.y, -turn.y, turn.x);
    if ((rest & 1) == 1) direction = rotation * direction;
    turn = rotation * turn;
  }
  return direction;
}

vec4 vertex(int row, int element, int corner) {
  vec3 point = getPosition(row);
  float meter = unitsPerMeter(point);
  float pixel = unitsPerPixel(toClip(point));
  float unit = dot(radiusUnit, vec3(meter, pixel, 1.0));
  float least = minHalfWidth * pixel / pixelRatio;
  float inradius = sqrt(0.5 + 0.5 * sideTurn.x);
  float reach = max(drawnRadius * unit, least / inradius);

  #ifdef WIREFRAME
    int inWires = corner - 5 * int(sides);
    if (inWires >= 0) {
      vColor = getLineColor(row);
      point.xz += axisOffset * unit;
      vec2 start = towards(inWires / 12) * reach;
      vec2 end = towards(inWires / 12 + 1) * reach;
      vec2 heights = vec2(getElevation(row) * elevationScale * meter);
      return wireCorner(point + vec3(start.x, 0.0, start.y), point + vec3(end.x, 0.0, end.y), heights, inWires % 12);
    }
  #endif

  int inQuads = corner - int(sides);
  bool isTop = inQuads < 0;
  bool isUpper = isTop || (inQuads & 2) != 0;
  int side = isTop ? corner : inQuads >> 2;
  vec2 direction = towards(isTop ? side : side + (inQuads & 1));
  vColor = getFillColor(row);

  #ifdef EXTRUDED
    if (isUpper) point.y += getElevation(row) * elevationScale * meter;
    if (!isTop) vColor = wallShade(vColor, normalize(towards(side) + towards(side + 1)));
  #endif
  #ifdef STROKED
    float width = toLength(lineWidthRule, getLineWidth(row), meter, pixel);
    float mitre = max(width / 2.0, least) / inradius;
    reach = isUpper ? max(reach - mitre, 0.0) : reach + mitre;
    if (!isTop) vColor = getLineColor(row);
  #endif

  point.xz += axisOffset * unit + direction * reach;
  return toClip(point);
}
`;

export const fragment = /* glsl */ `
vec4 fragment() {
  return vColor;
}
`;
