import type {MapPlane, Position} from '../../src/index.ts';
import type {Ring} from './polygon-geometry.ts';
import {between, hasJump, Seam} from './seam.ts';

/** A ring this near a pole is the pole itself, which files round to keep projections finite. */
const POLE = 89.99;

/**
 * The lines around a row's polygons: closed rings or, where the row lies on both sides of the
 * antimeridian, the stretches between the cuts.
 */
export function outlinePaths(polygons: Ring[][], plane: MapPlane): Ring[] {
  const rings = polygons.flat();
  if (!plane.geographic) return rings.map(close);

  const seam = new Seam(rings, plane);
  const isOn = (side: number): boolean =>
    rings.some(ring => ring.some(corner => seam.sideOf(corner) === side));
  const isCut = isOn(-1) && isOn(1);
  return polygons.flatMap(polygon => {
    const ownSeam = polygon.some(hasJump) ? new Seam(polygon, plane) : seam;
    return polygon.flatMap(ring => {
      if (ring.every(corner => Math.abs(corner[1]) > POLE)) return [];
      if (ownSeam.isCrossedBy(ring)) return ownSeam.split(ring) ?? [close(ring)];
      if (hasJump(ring)) return [divide(close(ring), plane)];
      return (isCut && seam.split(ring)) || [close(ring)];
    });
  });
}

function close(ring: Ring): Ring {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  const isClosed = first[0] === last[0] && first[1] === last[1] && first[2] === last[2];
  return isClosed ? ring : [...ring, first];
}

/** Adds corners to the edges that span the world, so that a path does not take the short way. */
function divide(ring: Ring, plane: MapPlane): Ring {
  return ring.flatMap((to, at): Position[] => {
    const from = ring[Math.max(0, at - 1)];
    const parts = Math.floor(Math.abs(to[0] - from[0]) / 179) + 1;
    const added = Array.from({length: parts - 1}, (_, part) =>
      between(from, to, (part + 1) / parts, plane)
    );
    return [...added, to];
  });
}
