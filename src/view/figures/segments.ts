import type {Vector2} from 'three';

/** Writes the point of a segment that is nearest to `x, y`, and returns the squared distance. */
export function nearestOnSegment(
  x: number,
  y: number,
  from: Vector2,
  to: Vector2,
  target: Vector2
): number {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy) || 0;
  target.lerpVectors(from, to, Math.max(0, Math.min(1, along)));
  return (target.x - x) ** 2 + (target.y - y) ** 2;
}

/** Whether two segments share a point. */
export function segmentsTouch(a: Vector2, b: Vector2, c: Vector2, d: Vector2): boolean {
  return (
    Math.max(a.x, b.x) >= Math.min(c.x, d.x) &&
    Math.max(c.x, d.x) >= Math.min(a.x, b.x) &&
    Math.max(a.y, b.y) >= Math.min(c.y, d.y) &&
    Math.max(c.y, d.y) >= Math.min(a.y, b.y) &&
    side(a, b, c.x, c.y) * side(a, b, d.x, d.y) <= 0 &&
    side(c, d, a.x, a.y) * side(c, d, b.x, b.y) <= 0
  );
}

/** Twice the signed area between a segment and a point: its sign tells the side. */
export function side(from: Vector2, to: Vector2, x: number, y: number): number {
  return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

/** Whether a point is in the first `count` corners of a ring, by the even-odd rule. */
export function ringContains(ring: Vector2[], count: number, x: number, y: number): boolean {
  let isInside = false;
  for (let at = 0, from = ring[count - 1]; at < count; from = ring[at++]) {
    const to = ring[at];
    if (from.y > y !== to.y > y && side(from, to, x, y) > 0 === to.y > from.y) isInside = !isInside;
  }
  return isInside;
}
