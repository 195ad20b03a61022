import {Vector3} from 'three';
import type {MapPlane, Position} from '../../src/index.ts';

/** Degrees that arithmetic may have added to a longitude. */
const ROUNDING = 1e-9;

const point = /* @__PURE__ */ new Vector3();

/**
 * The whole turns, in degrees, that lie between two longitudes beside the short way. It is 0 for
 * the two sides of one meridian, such as -180 and 180: a line between them spans the world.
 */
export function jumpBetween(from: number, to: number): number {
  if (Math.abs(to - from) <= 180 + ROUNDING) return 0;
  const jump = 360 * Math.round((to - from) / 360);
  return Math.abs(to - from - jump) < ROUNDING ? 0 : jump;
}

/** The longitude at which the short way leaves the map. Data from 0 to ±360 is cut at Greenwich. */
export function exitBetween(from: number, to: number): number {
  const end = to - jumpBetween(from, to);
  const middle =
    Math.max(Math.abs(from), Math.abs(to)) <= 180 + ROUNDING || from * to < -ROUNDING
      ? 0
      : 180 * Math.sign(from + to);
  const edge = middle + 180 * Math.sign(end - from);
  return Math.max(Math.min(from, end), Math.min(Math.max(from, end), edge));
}

/**
 * Whether a segment between the two sides of a meridian only steps over it, as in 179, 180, -180,
 * -179: the path comes from near there, and goes on near there. A box's edge, which has the
 * meridian at both corners, does not.
 */
export function isStepOver(path: readonly Position[], at: number): boolean {
  const meridian = path[at][0];
  if (Math.abs(path[at + 1][0] - meridian) < 360 - ROUNDING) return false;
  const last = path.length - 1;
  // Later vertices have not been checked yet.
  const coordinate = (index: number, axis: number): number =>
    (path[index] as Position | undefined)?.[axis] ?? NaN;
  const isRing = path[0][0] === coordinate(last, 0) && path[0][1] === coordinate(last, 1);
  const longitudeAt = (index: number): number =>
    coordinate(isRing ? (index + last) % last : index, 0);
  if (longitudeAt(at - 1) === meridian && longitudeAt(at + 2) === path[at + 1][0]) return false;

  const staysNear = (start: number, step: number): boolean => {
    for (let count = 0; count < last; count++) {
      const offset = longitudeAt(start + count * step) - meridian;
      const gap = Math.abs(offset - 360 * Math.round(offset / 360));
      if (!(gap <= ROUNDING)) return gap < 90;
    }
    return false;
  };
  return staysNear(at - 1, -1) && staysNear(at + 2, 1);
}

/** Where a segment that takes the short way leaves the map, and where it comes back. */
export class Cut {
  /** How much of the segment lies before the cut. */
  share = 0;
  readonly exit = new Vector3();
  readonly entry = new Vector3();

  /** Takes two positions that are on the map. Returns false if the segment needs no cut. */
  find(plane: MapPlane, from: Position, to: Position): boolean {
    const jump = plane.geographic ? jumpBetween(from[0], to[0]) : 0;
    if (jump === 0) return false;
    const longitude = exitBetween(from[0], to[0]);
    this.share = (longitude - from[0]) / (to[0] - jump - from[0]);
    // Mixed in the plane, so that the two pieces have the same slope on the map.
    const place = (meridian: number, target: Vector3): boolean => {
      const isOnMap =
        plane.project([meridian, from[1], from[2]], target) &&
        plane.project([meridian, to[1], to[2]], point);
      if (this.share === 1) target.copy(point);
      else target.lerp(point, this.share);
      return isOnMap;
    };
    // A polar map has no edge there.
    return (
      place(longitude, this.exit) &&
      place(longitude + jump, this.entry) &&
      this.exit.distanceTo(this.entry) > ROUNDING * plane.worldSize
    );
  }
}
