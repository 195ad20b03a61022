import type {Bounds} from '../../src/index.ts';

/** `[x, y]`, growing to the east and to the north. */
export type Point = readonly [x: number, y: number];

export const EVERYWHERE: Bounds = [-Infinity, -Infinity, Infinity, Infinity];

/** The box around some points. With none, it overlaps nothing. */
export function boxAround(points: readonly (readonly number[])[]): Bounds {
  const box: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

export function cornersOf([west, south, east, north]: Bounds): Point[] {
  // prettier-ignore
  return [[west, south], [east, south], [east, north], [west, north]];
}

export function middleOf([west, south, east, north]: Bounds): Point {
  return [(west + east) / 2, (south + north) / 2];
}

export function hasArea([west, south, east, north]: Bounds): boolean {
  return west < east && south < north;
}

/** What two boxes share, or null if that has no area. */
export function overlap(a: Bounds, b: Bounds): Bounds | null {
  const {min, max} = Math;
  const box: Bounds = [max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])];
  return hasArea(box) ? box : null;
}

export function contains(outer: Bounds, inner: Bounds): boolean {
  return (
    outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3]
  );
}

export function widen([west, south, east, north]: Bounds, x: number, y = x): Bounds {
  return [west - x, south - y, east + x, north + y];
}

/** What is left of a box around a hole that lies within it, as up to four boxes. */
export function subtract([west, south, east, north]: Bounds, hole: Bounds): Bounds[] {
  const rest: Bounds[] = [
    [west, south, east, hole[1]],
    [west, hole[3], east, north],
    [west, hole[1], hole[0], hole[3]],
    [hole[2], hole[1], east, hole[3]]
  ];
  return rest.filter(hasArea);
}

/** From a point to the nearest point of a box. */
export function distanceTo([west, south, east, north]: Bounds, [x, y]: Point): number {
  return Math.hypot(Math.max(west - x, 0, x - east), Math.max(south - y, 0, y - north));
}
