import type {Position} from 'geojson';

export function closeRing(ring: Position[]): Position[] {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  return first && (first[0] !== last[0] || first[1] !== last[1]) ? [...ring, [...first]] : ring;
}

/**
 * The polygons of a Polygon's rings. It should have one outer ring, but programs write further
 * ones both for holes and for islands.
 */
export function toPolygons(outer: Position[][], inner: Position[][]): Position[][][] {
  if (outer.length === 1) return [[outer[0], ...inner]];
  const polygons: Position[][][] = [];
  const around = (ring: Position[]): Position[][] | undefined =>
    polygons.findLast(([shell]) => isWithin(ring, shell));
  for (const ring of outer.length > 0 ? outer : inner.splice(0)) {
    const polygon = around(ring);
    const isInHole = [...(polygon?.slice(1) ?? []), ...inner].some(hole => isWithin(ring, hole));
    if (polygon && !isInHole) polygon.push(ring);
    else polygons.push([ring]);
  }
  for (const ring of inner) (around(ring) ?? polygons[0]).push(ring);
  return polygons;
}

/** Rings may touch, so it goes by most of three corners. */
function isWithin(ring: Position[], shell: Position[]): boolean {
  const corners = [0, 1, 2].map(third => ring[Math.floor((third * (ring.length - 1)) / 3)]);
  return corners.filter(corner => contains(shell, corner)).length > 1;
}

function contains(ring: Position[], [x, y]: Position): boolean {
  let isInside = false;
  for (let at = 1; at < ring.length; at++) {
    const [from, to] = [ring[at - 1], ring[at]];
    // A corner that two rings share tells nothing, and most that share one are neighbours.
    if (to[0] === x && to[1] === y) return false;
    if (from[1] > y === to[1] > y) continue;
    if (x < from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])) isInside = !isInside;
  }
  return isInside;
}
