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
 * Whether the segment from `path[at]` only steps over the antimeridian, as in 179, 180, -180, -179.
 * Its ends are one place, and the path comes and goes on the sides that they are on.
 */
export function isStepOver(path: readonly Position[], at: number): boolean {
  const from = path[at];
  const to = path[at + 1];
  if (Math.abs(to[0] - from[0]) < 360 - ROUNDING || from[1] !== to[1]) return false;
  const isBeside = (end: Position, beyond: Position | undefined): boolean => {
    const gap = Math.abs((beyond?.[0] ?? end[0]) - end[0]);
    return gap > ROUNDING && gap < 90;
  };
  // A ring that starts or ends with the step has its other neighbour at the far end.
  const last = path.length - 1;
  const isRing = path[0][0] === path[last][0] && path[0][1] === path[last][1];
  return (
    isBeside(from, path[isRing && at === 0 ? last - 1 : at - 1]) &&
    isBeside(to, path[isRing && at + 1 === last ? 1 : at + 2])
  );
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
