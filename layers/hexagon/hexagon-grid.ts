import {Vector3} from 'three';
import type {MapPlane, Position} from '../../src/index.ts';

/** Columns and rows from the origin. Beyond it, a cell's key would no longer be exact. */
const MAX_INDEX = 2 ** 25;
const SQRT3 = 1.7320508075688772;

/** A hexagon of the grid. Odd rows lie half a hexagon further east. */
export interface HexagonCell {
  /** Counted eastwards from the grid's origin. */
  col: number;
  /** Counted northwards. */
  row: number;
  /** Its middle. */
  position: [longitude: number, latitude: number];
}

/** Hexagons with a corner to the north, which tile the map's plane, and the one that each point is in. */
export class HexagonGrid {
  /** From the middle to a corner, in the plane's units. */
  readonly radius: number;
  /** Those that hold a point. */
  readonly cells: HexagonCell[] = [];
  /** For each point, an index into `cells`, or -1. */
  readonly cellOf: Int32Array;

  /** `points` has x and z of each, or NaN. `meters` is the radius at the origin. */
  constructor(points: Float64Array, meters: number, origin: Vector3, plane: MapPlane) {
    this.radius = meters * plane.unitsPerMeter(origin.z);
    this.cellOf = new Int32Array(points.length / 2).fill(-1);
    const [width, height] = [SQRT3 * this.radius, 1.5 * this.radius];
    const known = new Map<number, number>();
    const middle = new Vector3();

    for (let point = 0; point < this.cellOf.length; point++) {
      const x = (points[2 * point] - origin.x) / width;
      const y = (origin.z - points[2 * point + 1]) / height;
      if (Number.isNaN(x)) continue;
      if (Math.abs(x) + Math.abs(y) >= MAX_INDEX) {
        throw new RangeError(`a radius of ${meters} m is too small for data that is so far apart`);
      }
      // The nearest middle is in the row below the point, or in the one above.
      const below = Math.floor(y);
      const row = squaredAway(x, y, below) <= squaredAway(x, y, below + 1) ? below : below + 1;
      const col = nearestColumn(x, row);
      const key = row * 2 * MAX_INDEX + col;
      let cell = known.get(key);
      if (cell === undefined) {
        known.set(key, (cell = this.cells.length));
        middle.set(origin.x + (col + (row & 1) / 2) * width, 0, origin.z - row * height);
        const [longitude, latitude] = plane.unproject(middle);
        this.cells.push({col, row, position: [longitude, latitude]});
      }
      this.cellOf[point] = cell;
    }
  }
}

/** The point of the plane at `position` or, with none, in the middle of the points' bounds. */
export function originOf(
  position: Position | null,
  points: Float64Array,
  plane: MapPlane
): Vector3 | null {
  const origin = new Vector3();
  if (position) return plane.project(position, origin) ? origin : null;
  let [west, east, north, south] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 2) {
    if (Number.isNaN(points[at])) continue;
    west = Math.min(west, points[at]);
    east = Math.max(east, points[at]);
    north = Math.min(north, points[at + 1]);
    south = Math.max(south, points[at + 1]);
  }
  return west > east ? origin : origin.set((west + east) / 2, 0, (north + south) / 2);
}

function nearestColumn(x: number, row: number): number {
  return Math.floor(x - (row & 1) / 2 + 0.5);
}

/** From a point to the nearest middle in a row, in widths. */
function squaredAway(x: number, y: number, row: number): number {
  return (x - (row & 1) / 2 - nearestColumn(x, row)) ** 2 + 0.75 * (y - row) ** 2;
}
