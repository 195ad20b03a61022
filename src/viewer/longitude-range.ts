// Where a view's centre may be from east to west, on a world that ends and on one that repeats.
import {MathUtils} from 'three';
import {longitudeNear, wrapLongitude, type Bounds} from '../geo/coordinates.ts';
import {isLayer, MODEL} from '../scene/any-layer.ts';
import type {GeoAnchor} from '../scene/geo-anchor.ts';
import type {MapRoot} from '../scene/map-root.ts';

/**
 * The middle of a `maxBounds` that holds on every copy of the world, as it does if the world repeats
 * or it crosses the antimeridian. Else null.
 */
export function middleOf(maxBounds: Bounds | null, map: MapRoot): number | null {
  if (!maxBounds || !map.plane.isCylindrical) return null;
  const [west, , east] = maxBounds;
  if (west <= east && !map.repeat) return null;
  return wrapLongitude((west + east + (west > east ? 360 : 0)) / 2);
}

/** How far towards a longitude input may take a view that is at `from`. */
export function reachable(
  longitude: number,
  from: number,
  maxBounds: Bounds | null,
  map: MapRoot
): number {
  if (!map.plane.geographic) return longitude;
  const middle = middleOf(maxBounds, map);
  if (middle !== null) {
    // A drag far beyond one side of the bounds must not come back in at the other.
    const near = map.repeat ? middle : longitudeNear(middle, from);
    longitude = MathUtils.clamp(longitude, near - 179.99, near + 179.99);
  }
  if (map.repeat) return longitude;
  let limit = maxBounds ? 360 : Math.max(180, Math.abs(from));
  if (Math.abs(longitude) > limit)
    limit = Math.max(limit, farthestShown(map, Math.sign(longitude)));
  limit = Math.min(limit, 360);
  return MathUtils.clamp(longitude, -limit, limit);
}

/** Degrees to the east, or for a `side` of -1 to the west, that what is switched on reaches. */
function farthestShown(map: MapRoot, side: number): number {
  let farthest = 0;
  if (!map.plane.isCylindrical) return farthest;
  map.traverseVisible(node => {
    const box = isLayer(node) ? node[MODEL].tables.index.bounds : null;
    const longitude = box
      ? ((side > 0 ? box.max.x : box.min.x) * 360) / map.plane.worldSize
      : (node as Partial<GeoAnchor>).coordinate?.[0];
    farthest = Math.max(farthest, side * (longitude ?? 0));
  });
  return farthest;
}
