// Ways from one view state to another.
import {MathUtils, Vector3} from 'three';
import {describe} from '../describe.ts';
import type {Bounds} from '../geo/coordinates.ts';
import type {MapPlane} from '../geo/projection.ts';
import {unitsPerPixel, zoomFor, type Size} from './view-camera.ts';
import {planeBox} from './view-limits.ts';
import {shortTurn, type ViewState} from '../view/view-state.ts';

export interface ViewPath {
  /** The view a share of the way along. */
  at(share: number): ViewState;
  /** The milliseconds that suit it. */
  duration: number;
}

export interface FitOptions {
  /** CSS pixels to leave around the bounds. Default: 0. */
  padding?: number | {top?: number; right?: number; bottom?: number; left?: number};
  /** Default: the view's limit, or 16 for bounds that are one point. */
  maxZoom?: number;
}

const EASE_DURATION = 300;
const MAX_FLIGHT_DURATION = 3000;
const POINT_ZOOM = 16;

function centerOf({longitude, latitude}: ViewState, plane: MapPlane): Vector3 {
  const center = new Vector3();
  const turns = plane.isCylindrical ? Math.trunc(longitude / 360) : 0;
  plane.project([longitude - 360 * turns, latitude], center);
  center.x += turns * plane.worldSize;
  return center;
}

function between(
  from: ViewState,
  to: ViewState,
  share: number,
  [longitude, latitude]: number[]
): ViewState {
  return {
    longitude,
    latitude,
    zoom: MathUtils.lerp(from.zoom, to.zoom, share),
    pitch: MathUtils.lerp(from.pitch, to.pitch, share),
    bearing: from.bearing + shortTurn(to.bearing - from.bearing) * share
  };
}

/** The direct way. While it zooms, one point of the ground stays where it is on the screen. */
export function easePath(from: ViewState, to: ViewState, plane: MapPlane): ViewPath {
  const [start, end] = [centerOf(from, plane), centerOf(to, plane)];
  const levels = from.zoom - to.zoom;
  const at = (share: number): ViewState => {
    const along = Math.abs(levels) < 1e-6 ? share : (2 ** (levels * share) - 1) / (2 ** levels - 1);
    return between(from, to, share, plane.unproject(start.clone().lerp(end, along)));
  };
  return {at, duration: EASE_DURATION};
}

/**
 * The way that zooms out to cross a distance, and in again (van Wijk and Nuij, 2003, with ρ² = 2).
 * It is written with asinh and sinh, as the usual form runs out of digits across an ocean.
 */
export function flightPath(from: ViewState, to: ViewState, size: Size, plane: MapPlane): ViewPath {
  const [start, end] = [centerOf(from, plane), centerOf(to, plane)];
  // In widths of the first view.
  const distance =
    start.distanceTo(end) / (Math.max(size.width, size.height, 1) * unitsPerPixel(from, plane));
  const width = 2 ** (from.zoom - to.zoom);
  const timed = (length: number): number =>
    MathUtils.clamp((1000 * Math.abs(length)) / Math.SQRT2, EASE_DURATION, MAX_FLIGHT_DURATION);
  if (distance < 1e-6) return {...easePath(from, to, plane), duration: timed(Math.log(width))};

  const first = -Math.asinh((width ** 2 - 1 + 4 * distance ** 2) / (4 * distance));
  const last = -Math.asinh((width ** 2 - 1 - 4 * distance ** 2) / (4 * width * distance));
  const at = (share: number): ViewState => {
    const now = MathUtils.lerp(first, last, share);
    const along = Math.sinh(now - first) / (2 * distance * Math.cosh(now));
    const zoom = from.zoom - Math.log2(Math.cosh(first) / Math.cosh(now));
    return {...between(from, to, share, plane.unproject(start.clone().lerp(end, along))), zoom};
  };
  return {at, duration: timed(last - first)};
}

/** The view from above, with north up, that just holds some bounds. */
export function fittingView(
  bounds: Bounds,
  {padding = 0, maxZoom}: FitOptions,
  {size, plane, limits: {maxZoom: limit}}: {size: Size; plane: MapPlane; limits: {maxZoom: number}}
): ViewState {
  const {min, max} = planeBox(bounds, plane, 'bounds');
  const sides =
    typeof padding === 'number'
      ? {top: padding, right: padding, bottom: padding, left: padding}
      : padding;
  const {top = 0, right = 0, bottom = 0, left = 0} = sides;
  if (!Number.isFinite(top + right + bottom + left)) {
    throw new TypeError(
      `padding must be pixels, or {top, right, bottom, left}, not ${describe(padding)}`
    );
  }
  // Padding that suits a desk must not leave a phone with no room.
  const squeeze = Math.min(
    1,
    (0.8 * size.width) / (left + right || 1e-9),
    (0.8 * size.height) / (top + bottom || 1e-9)
  );
  const width = Math.max(1, size.width - squeeze * (left + right));
  const height = Math.max(1, size.height - squeeze * (top + bottom));
  const tightest = zoomFor(Math.max((max.x - min.x) / width, (max.z - min.z) / height), plane);
  const zoom = Math.min(
    tightest,
    maxZoom ?? (tightest === Infinity ? POINT_ZOOM : Infinity),
    limit
  );

  const shift = new Vector3(right - left, 0, bottom - top).multiplyScalar(
    (squeeze * unitsPerPixel({zoom}, plane)) / 2
  );
  const [longitude, latitude] = plane.unproject(min.lerp(max, 0.5).add(shift));
  return {longitude, latitude, zoom, pitch: 0, bearing: 0};
}
