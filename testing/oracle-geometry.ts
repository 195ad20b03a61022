// Plane geometry by brute force, to hold the engine's against.
import type {Point} from './oracle-camera.ts';

/** Rings of `[x, y]` pixels, filled by the even-odd rule. */
export type Region = readonly (readonly Point[])[];

type Edge = [Point, Point];

/** A ring around a centre; `place` turns each offset into a pixel. */
export function circleRing(
  radius: number,
  place: (dx: number, dy: number) => Point,
  steps = 180
): Point[] {
  return Array.from({length: steps}, (_, step) => {
    const angle = (2 * Math.PI * step) / steps;
    return place(radius * Math.cos(angle), radius * Math.sin(angle));
  });
}

export function boxRing({
  x,
  y,
  width,
  height
}: Record<'x' | 'y' | 'width' | 'height', number>): Point[] {
  // prettier-ignore
  return [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
}

const edgeLists = new WeakMap<Region, Edge[]>();

function edgesOf(region: Region): Edge[] {
  let edges = edgeLists.get(region);
  if (!edges) {
    edges = region.flatMap(ring =>
      ring.map((from, at): Edge => [from, ring[(at + 1) % ring.length]])
    );
    edgeLists.set(region, edges);
  }
  return edges;
}

function squaredToEdge(point: Point, edge: Edge): number {
  const x = point[0] - edge[0][0];
  const y = point[1] - edge[0][1];
  const dx = edge[1][0] - edge[0][0];
  const dy = edge[1][1] - edge[0][1];
  const along = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  return (along * dx - x) ** 2 + (along * dy - y) ** 2;
}

/** The distance from a point to a region's outline: negative inside the region. */
export function signedDistance(region: Region, point: Point): number {
  const [x, y] = point;
  let least = Infinity;
  let sign = 1;
  for (const edge of edgesOf(region)) {
    const a = edge[0];
    const b = edge[1];
    least = Math.min(least, squaredToEdge(point, edge));
    if (a[1] <= y !== b[1] <= y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]))
      sign = -sign;
  }
  return sign * Math.sqrt(least);
}

function turn(p: Point, q: Point, r: Point): number {
  return Math.sign((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]));
}

/** The least distance between two regions: 0 if they share a point. */
export function gapBetween(first: Region, second: Region): number {
  if (first.some(ring => signedDistance(second, ring[0]) <= 0)) return 0;
  if (second.some(ring => signedDistance(first, ring[0]) <= 0)) return 0;
  let least = Infinity;
  for (const edge of edgesOf(first)) {
    for (const other of edgesOf(second)) {
      const [a, b, c, d] = [edge[0], edge[1], other[0], other[1]];
      if (turn(a, b, c) !== turn(a, b, d) && turn(c, d, a) !== turn(c, d, b)) return 0;
      least = Math.min(least, squaredToEdge(a, other), squaredToEdge(c, edge));
    }
  }
  return Math.sqrt(least);
}
