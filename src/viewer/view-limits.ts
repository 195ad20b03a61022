import {MathUtils, Vector3} from 'three';
import {describe} from '../describe.ts';
import type {Bounds} from '../geo/coordinates.ts';
import type {MapPlane} from '../geo/projection.ts';
import {unitsPerPixel, zoomFor, type Size} from './view-camera.ts';
import type {ViewState} from '../view/view-state.ts';

/** What a view may not go beyond, by input or in code. */
export interface ViewLimits {
  /** Default: -2, or -32 on a cartesian map. */
  minZoom?: number;
  /** Default: 26. */
  maxZoom?: number;
  /** Up to 85, which is the default. */
  maxPitch?: number;
  /** The view, as seen from above with north up, stays within these. Default: none. */
  maxBounds?: Bounds | null;
}

const MAX_PITCH = 85;

/** The corners of a box around some bounds, in the map's plane. */
export function planeBox(
  bounds: Bounds,
  plane: MapPlane,
  name: string
): {min: Vector3; max: Vector3} {
  const [min, max, corner] = [
    new Vector3().setScalar(Infinity),
    new Vector3().setScalar(-Infinity),
    new Vector3()
  ];
  const crosses = Array.isArray(bounds) && bounds[0] > bounds[2];
  const isList = Array.isArray(bounds) && bounds[1] <= bounds[3] && (plane.geographic || !crosses);
  const [west, south, east, north] = isList ? (crosses ? unwrapped(bounds) : bounds) : [];
  for (const position of [
    [west, south],
    [west, north],
    [east, south],
    [east, north]
  ]) {
    if (!plane.project(position, corner)) {
      throw new RangeError(`${name} must be [west, south, east, north], not ${describe(bounds)}`);
    }
    min.min(corner);
    max.max(corner);
  }
  return {min, max};
}

/** Bounds across the antimeridian go on past it, from the side that has more of them. */
function unwrapped([west, south, east, north]: Bounds): Bounds {
  return west + east > 0 ? [west - 360, south, east, north] : [west, south, east + 360, north];
}

/** The limits with their defaults, and with the least zoom at which `maxBounds` fills the view. */
export function resolveLimits(
  limits: ViewLimits,
  size: Size,
  plane: MapPlane
): Required<ViewLimits> {
  const {
    minZoom = plane.geographic ? -2 : -32,
    maxZoom = 26,
    maxPitch = MAX_PITCH,
    maxBounds = null
  } = limits;
  if (!(minZoom <= maxZoom && maxPitch >= 0)) {
    throw new RangeError(
      `The view's limits leave no view: ${describe({minZoom, maxZoom, maxPitch})}`
    );
  }
  let least = minZoom;
  if (maxBounds) {
    const {min, max} = planeBox(maxBounds, plane, 'maxBounds');
    const filling = zoomFor(
      Math.min((max.x - min.x) / size.width, (max.z - min.z) / size.height),
      plane
    );
    least = MathUtils.clamp(filling || minZoom, minZoom, maxZoom);
  }
  return {minZoom: least, maxZoom, maxPitch: Math.min(maxPitch, MAX_PITCH), maxBounds};
}

/** The nearest view within the limits. */
export function constrain(
  state: ViewState,
  limits: Required<ViewLimits>,
  size: Size,
  plane: MapPlane
): ViewState {
  const next = {
    ...state,
    zoom: MathUtils.clamp(state.zoom, limits.minZoom, limits.maxZoom),
    pitch: MathUtils.clamp(state.pitch, 0, limits.maxPitch)
  };
  if (limits.maxBounds) {
    const {min, max} = planeBox(limits.maxBounds, plane, 'maxBounds');
    const half = new Vector3(size.width, 0, size.height).multiplyScalar(
      unitsPerPixel(next, plane) / 2
    );
    const middle = min.clone().lerp(max, 0.5);
    const center = new Vector3();
    plane.project([next.longitude, next.latitude], center);
    const inside = center.clone().clamp(min.add(half).min(middle), max.sub(half).max(middle));
    if (!inside.equals(center)) [next.longitude, next.latitude] = plane.unproject(inside);
  }
  return next;
}
