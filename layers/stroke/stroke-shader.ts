// A segment is one quad, laid out in a frame: the ground, or the screen for a billboard. Two that
// join share the edge that halves their angle, so no pixel is drawn twice. Where they are too short
// for that, each keeps its whole length and reaches over to that edge on the outside of the turn.
//
// A layer defines `vec4 strokeColor(int row, int element, float share)` and, if it is TRIMMED,
// `vec2 shownSpan(int element)`: the shares of a segment at which its shown part starts and ends. If
// it is TAPERED, it has the column `segmentWidths`.

export const shared = /* glsl */ `
// How far beyond the start, beyond the end and to the side a point is; and half the width.
varying vec4 vPlace;
// For the start and the end: the sine of half the turn, and flags. A corner knows its own end
// alone, so both fade towards the other end, and vEnd tells by how much.
varying vec4 vTips;
varying float vEnd;
varying vec4 vColor;
#if defined(DASHED) && !defined(ID_PASS)
  // In widths: the distance along the line, a dash, and a gap.
  varying vec3 vDash;
#endif

const int TIP_OVERSHOOTS = 1;
const int TIP_FLAT = 2;
const int TIP_ROUND = 4;
`;

export const vertex = /* glsl */ `
vec2 toFrame(vec3 point) {
  #ifdef BILLBOARD
    return toPixels(toClip(point));
  #else
    return point.xz;
  #endif
}

vec2 leftOf(vec2 direction) {
  return vec2(direction.y, -direction.x);
}

// From a joint to the far end of what is shown of the segment that goes on from it.
vec2 onwardFrom(vec3 joint, int neighbor, int end) {
  vec3 far = segmentEnds(neighbor, end);
  #ifdef TRIMMED
    vec2 span = shownSpan(neighbor);
    if (span.x >= span.y) return vec2(0.0);
    if (span[end] != float(end)) far = mix(segmentEnds(neighbor, 0), segmentEnds(neighbor, 1), span[end]);
  #endif
  clipSegment(joint, far);
  return toFrame(far) - toFrame(joint);
}

vec4 vertex(int row, int element, int corner) {
  int end = corner & 1;
  vec2 signs = quadCorner(corner);
  #ifdef TRIMMED
    vec2 span = shownSpan(element);
    if (span.x >= span.y) return NOWHERE;
  #endif
  vec3 first = segmentEnds(element, 0);
  vec3 last = segmentEnds(element, 1);
  vec3 from = first;
  vec3 to = last;
  #ifdef TRIMMED
    if (span.x > 0.0) from = mix(first, last, span.x);
    if (span.y < 1.0) to = mix(first, last, span.y);
  #endif
  if (!clipSegment(from, to)) return NOWHERE;
  vec2 run = toFrame(to) - toFrame(from);
  float runLength = length(run);
  if (runLength == 0.0) return NOWHERE;
  vec2 outward = signs.x * run / runLength;
  vec2 left = leftOf(run / runLength);

  vec3 joint = end == 0 ? from : to;
  vec4 clip = toClip(joint);
  float pixel = unitsPerPixel(clip);
  #ifdef METERS
    float meter = unitsPerMeter(joint);
  #else
    float meter = 0.0;
  #endif
  #ifdef TAPERED
    vec2 widths = segmentWidths(element);
    float width = mix(widths.x, widths.y, distance(first, joint) / distance(first, last));
  #else
    float width = getWidth(row);
  #endif
  float halfWidth = 0.5 * toLength(widthRule, width, meter, pixel);
  #ifdef BILLBOARD
    halfWidth /= pixel;
    float devicePixel = 1.0 / pixelRatio;
  #else
    float devicePixel = pixel / (pixelRatio * groundSquash(joint, clip));
  #endif
  halfWidth = max(halfWidth, minHalfWidth * devicePixel);
  float reach = halfWidth + 0.5 * devicePixel;

  vec4 links = segmentLinks(element);
  int toNeighbor = int(end == 0 ? links.x : links.y);
  bool isJoined = toNeighbor != 0 && joint == (end == 0 ? first : last);
  vec2 onward = isJoined ? onwardFrom(joint, element + toNeighbor, end) : vec2(0.0);
  float onwardLength = length(onward);

  float sine = 1.0;
  int flags;
  vec2 offset = left * signs.y * reach;
  if (onwardLength == 0.0) {
    bool isRound = capRounded || runLength < 2.0 * minHalfWidth * devicePixel;
    flags = isRound ? TIP_ROUND : TIP_FLAT;
    offset += outward * (isRound ? reach : 0.5 * devicePixel);
  } else {
    vec2 tangent = outward + onward / onwardLength;
    float cosine = 0.5 * length(tangent);
    if (cosine > 1e-3) sine = 0.5 * dot(tangent, left) / cosine;
    flags = jointRounded ? TIP_ROUND : cosine * miterLimit < 1.0 ? TIP_FLAT : 0;
    if (reach * abs(sine) <= 0.5 * min(runLength, onwardLength) * cosine && cosine > 1e-3) {
      offset = leftOf(tangent) * (signs.x * signs.y * 0.5 * reach / (cosine * cosine));
    } else {
      offset += outward * reach * abs(sine) / (flags == 0 ? cosine : 1.0);
      flags |= TIP_OVERSHOOTS;
    }
  }

  float beyond = dot(offset, outward);
  float behind = -beyond - runLength;
  vPlace = vec4(end == 0 ? vec2(beyond, behind) : vec2(behind, beyond), signs.y * reach, halfWidth);
  vTips = end == 0 ? vec4(sine, flags, 0.0, 0.0) : vec4(0.0, 0.0, sine, flags);
  vEnd = float(end);
  float along = distance(first, joint);
  vColor = strokeColor(row, element, along / distance(first, last));

  #if defined(DASHED) && !defined(ID_PASS)
    // One width for the whole line, or its dashes would not meet at the joints.
    float unit = max(toLength(widthRule, getWidth(row), links.w, unitsPerPixelAtCenter()), 1e-20);
    vec2 dash = max(getDashArray(row), 0.0);
    #ifdef BILLBOARD
      beyond *= pixel;
    #endif
    float phase = mod(links.z / unit, max(dash.x + dash.y, 1e-6));
    vDash = vec3(phase + (along + signs.x * beyond) / unit, dash);
  #endif

  #ifdef BILLBOARD
    // The fragment stage divides by w again, which makes it linear on the screen.
    vPlace *= clip.w;
    return offsetPixels(clip, offset);
  #else
    return toClip(joint + vec3(offset.x, 0.0, offset.y));
  #endif
}
`;

export const fragment = /* glsl */ `
// Device pixels outside a cap or joint. The point is beyond the end and to the side, and the
// columns of slopes are how those two change across a pixel.
float outsideTip(vec2 point, mat2 slopes, float halfWidth, vec2 tip) {
  float pixel = length(slopes[0]);
  if (point.x < -pixel) return -1.0;
  int flags = int(tip.y + 0.5);
  float sine = tip.x;
  float cosine = sqrt(max(1.0 - sine * sine, 0.0));
  bool isNeighbors = point.x > 0.0 && dot(point, vec2(cosine, sine)) > 0.01 * pixel;
  if ((flags & TIP_OVERSHOOTS) != 0 && isNeighbors) return 1.0;
  if ((flags & TIP_FLAT) != 0) {
    vec2 normal = vec2(abs(sine), sine < 0.0 ? cosine : -cosine);
    return (dot(point, normal) - halfWidth * cosine) / length(slopes * normal);
  }
  if ((flags & TIP_ROUND) == 0 || point.x <= 0.0) return -1.0;
  return (length(point) - halfWidth) / length(slopes * normalize(point));
}

#if defined(DASHED) && !defined(ID_PASS)
  // Device pixels outside the nearest dash. The distance to the side and its slope are in widths.
  float outsideDash(float side, vec2 sideSlope) {
    vec2 slope = vec2(dFdx(vDash.x), dFdy(vDash.x));
    if (vDash.z <= 0.0) return -1.0;
    float period = vDash.y + vDash.z;
    float fromMiddle = mod(vDash.x + 0.5 * vDash.z, period) - 0.5 * period;
    float beyond = abs(fromMiddle) - 0.5 * vDash.y;
    if (!capRounded) return vDash.y > 0.0 ? beyond / length(slope) : 1.0;
    if (beyond <= 0.0) return -1.0;
    vec2 point = vec2(sign(fromMiddle) * beyond, side);
    return (length(point) - 0.5) / length(mat2(slope, sideSlope) * normalize(point));
  }
#endif

vec4 fragment() {
  vec4 place = vPlace;
  #ifdef BILLBOARD
    place *= gl_FragCoord.w;
  #endif
  vec3 across = dFdx(place.xyz);
  vec3 down = dFdy(place.xyz);
  vec2 sideSlope = vec2(across.z, down.z);
  float pixel = length(sideSlope);
  float halfWidth = place.w;

  float outside = (abs(place.z) - halfWidth) / pixel;
  #if defined(DASHED) && !defined(ID_PASS)
    outside = max(outside, outsideDash(0.5 * place.z / halfWidth, 0.5 * sideSlope / halfWidth));
  #endif
  // Under multisampling a pixel's centre can be outside the quad, and a weight below 0.
  vec2 weights = vec2(1.0 - vEnd, vEnd);
  vec4 tips = vTips / (weights + vec2(equal(weights, vec2(0.0)))).xxyy;
  outside = max(outside, outsideTip(place.xz, mat2(across.x, down.x, sideSlope), halfWidth, tips.xy));
  outside = max(outside, outsideTip(place.yz, mat2(across.y, down.y, sideSlope), halfWidth, tips.zw));

  // A line thinner than a pixel has its other edge in the pixel too.
  float covered = coverage(outside) - coverage((abs(place.z) + halfWidth) / pixel + 1e-6);
  if (!(covered > 0.0)) discard;
  return vec4(vColor.rgb, clamp(vColor.a, 0.0, 1.0) * covered);
}
`;

/** For a layer with one colour for each row. */
export const rowColor = /* glsl */ `
vec4 strokeColor(int row, int element, float share) {
  return getColor(row);
}
`;
