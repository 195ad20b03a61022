// Brute-force plane geometry. A shape is a list of rings of `[x, y]`, filled by the even-odd rule.

const CIRCLE_STEPS = 360;

export function circleRing(radius, place, steps = CIRCLE_STEPS) {
  return Array.from({length: steps}, (_, step) => {
    const angle = (2 * Math.PI * step) / steps;
    return place(radius * Math.cos(angle), radius * Math.sin(angle));
  });
}

export function boxRing({x, y, width, height}) {
  // prettier-ignore
  return [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
}

function* edgesOf(shape) {
  for (const ring of shape) {
    for (let at = 0; at < ring.length; at++) yield [ring[at], ring[(at + 1) % ring.length]];
  }
}

function pointToEdge([x, y], [[ax, ay], [bx, by]]) {
  const squared = (bx - ax) ** 2 + (by - ay) ** 2;
  const along =
    squared && Math.min(1, Math.max(0, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / squared));
  return Math.sqrt((ax + along * (bx - ax) - x) ** 2 + (ay + along * (by - ay) - y) ** 2);
}

/** The distance from a point to a shape's outline: negative inside the shape. */
export function signedDistance(shape, point) {
  let least = Infinity;
  let sign = 1;
  for (const edge of edgesOf(shape)) {
    const [[ax, ay], [bx, by]] = edge;
    least = Math.min(least, pointToEdge(point, edge));
    if (
      ay <= point[1] !== by <= point[1] &&
      point[0] < ax + ((point[1] - ay) / (by - ay)) * (bx - ax)
    ) {
      sign = -sign;
    }
  }
  return sign * least;
}

function edgesCross([a, b], [c, d]) {
  const turn = (p, q, r) =>
    Math.sign((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]));
  return turn(a, b, c) !== turn(a, b, d) && turn(c, d, a) !== turn(c, d, b);
}

/** The least distance between two shapes: 0 if they share a point. */
export function gapBetween(first, second) {
  if (first.some(ring => signedDistance(second, ring[0]) <= 0)) return 0;
  if (second.some(ring => signedDistance(first, ring[0]) <= 0)) return 0;
  let least = Infinity;
  const others = [...edgesOf(second)];
  for (const edge of edgesOf(first)) {
    for (const other of others) {
      if (edgesCross(edge, other)) return 0;
      least = Math.min(least, pointToEdge(edge[0], other), pointToEdge(other[0], edge));
    }
  }
  return least;
}

/** The outline that ScatterplotLayer's docs give a row. */
export function circleShape(camera, {position, radius, lineWidth = 1}, props, steps) {
  const center = camera.toWorld(position);
  const [x, y, scale] = camera.worldToScreen(center);
  const toPixels = (size, prefix) => {
    const unit = props[`${prefix}Units`] === 'pixels' ? 1 : camera.meter(position[1]) * scale;
    const pixels = size * (props[`${prefix}Scale`] ?? 1) * unit;
    return Math.min(
      Math.max(pixels, props[`${prefix}MinPixels`] ?? 0),
      props[`${prefix}MaxPixels`] ?? 1e9
    );
  };
  const half = props.stroked ? toPixels(lineWidth, 'lineWidth') / 2 : 0;
  const middle = toPixels(radius, 'radius');
  const place = props.billboard
    ? (dx, dy) => [x + dx, y + dy]
    : (dx, dy) => camera.worldToScreen([center[0] + dx / scale, center[1] + dy / scale, center[2]]);
  const radii =
    props.filled === false && middle > half ? [middle + half, middle - half] : [middle + half];
  return radii.map(each => circleRing(each, place, steps));
}
