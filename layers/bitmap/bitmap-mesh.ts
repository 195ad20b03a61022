import {Vector3} from 'three';
import {describeValue, type MapPlane} from '../../src/index.ts';

/** `[west, south, east, north]`, or the image's bottom left, top left, top right and bottom right. */
export type BitmapBounds = readonly number[] | readonly ArrayLike<number>[];

/** A piece of the image, small enough to be drawn flat. */
export interface Cell {
  /** Top left, top right, bottom left, bottom right, in the plane. */
  corners: Vector3[];
  /** Its left, top, right and bottom in the image, in 0-1. */
  frame: number[];
}

/** A part of the image from `left` to `right`, with positions in the order of a cell's corners. */
interface Patch {
  corners: Vector3[];
  left: number;
  right: number;
}

/** The point of the plane at a share across and down a patch. */
type Surface = (across: number, down: number) => Vector3;

/** How far a cell may stray from the true surface, as a share of the image's diagonal. */
const TOLERANCE = 1e-5;
const MAX_CELLS = 4096;

/** Cuts an image into cells: one, unless it bends. Throws for bad bounds. */
export function cellsOf(bounds: unknown, plane: MapPlane, isLngLat: boolean): Cell[] {
  const project = (position: Vector3): Vector3 => {
    const point = new Vector3();
    if (plane.project(position.toArray(), point)) return point;
    throw new RangeError(`bounds ${describeValue(bounds)} are not on the map`);
  };
  return patchesOf(bounds, plane).flatMap(({corners, left, right}) => {
    const points = corners.map(project);
    const surface: Surface = isLngLat
      ? (across, down) => project(blend(corners, across, down))
      : (across, down) => blend(points, across, down);
    const [columns, rows] = divisionsOf(surface);
    return gridOf(columns, rows, (west, top, east, bottom) => ({
      corners: cornersOf(surface, west, top, east, bottom),
      frame: [left + west * (right - left), top, left + east * (right - left), bottom]
    }));
  });
}

function patchesOf(bounds: unknown, plane: MapPlane): Patch[] {
  const list = Array.isArray(bounds) && bounds.length === 4 ? (bounds as unknown[]) : [null];
  if (list.every(item => typeof item === 'object' && item !== null)) {
    const corners = [1, 2, 0, 3].map(at => {
      const {0: x = NaN, 1: y = NaN, 2: z} = list[at] as Partial<ArrayLike<number>>;
      return new Vector3(x, y, z);
    });
    return [{corners, left: 0, right: 1}];
  }
  if (!list.every(Number.isFinite)) {
    throw new TypeError(
      `bounds must be [west, south, east, north] or four corners, not ${describeValue(bounds)}`
    );
  }
  const [west, south, east, north] = list as number[];
  const patch = (from: number, to: number, left: number, right: number): Patch => ({
    corners: [north, south].flatMap(y => [new Vector3(from, y), new Vector3(to, y)]),
    left,
    right
  });
  if (west <= east || !plane.geographic) return [patch(west, east, 0, 1)];
  if (west >= 180) return [patch(west - 360, east, 0, 1)];
  if (east <= -180) return [patch(west, east + 360, 0, 1)];
  const cut = (180 - west) / (east + 360 - west);
  return [patch(west, 180, 0, cut), patch(-180, east, cut, 1)];
}

/** Halves the cells, across or down, until they are flat enough. */
function divisionsOf(surface: Surface): [columns: number, rows: number] {
  const [a, b, c, d] = cornersOf(surface, 0, 0, 1, 1);
  // The floor is rounding, on an image of a few centimetres.
  const limit = Math.max(
    TOLERANCE * Math.max(a.distanceTo(d), b.distanceTo(c)),
    1e-14 * a.length()
  );
  let [columns, rows] = [1, 1];
  while (columns * rows < MAX_CELLS) {
    let [across, down, twist] = [0, 0, 0];
    gridOf(columns, rows, (left, top, right, bottom) => {
      const [a, b, c, d] = cornersOf(surface, left, top, right, bottom);
      const [u, v] = [(left + right) / 2, (top + bottom) / 2];
      // A cell that is symmetric about the equator is true in its middle, and only there.
      const quarter = (3 * top + bottom) / 4;
      across = Math.max(across, sag(surface(u, top), a, b), sag(surface(u, bottom), c, d));
      down = Math.max(down, sag(surface(left, v), a, c), sag(surface(right, v), b, d));
      down = Math.max(down, sag(surface(left, quarter), a, c, 0.25));
      twist = Math.max(twist, a.add(d).sub(b).sub(c).length() / 4);
    });
    const worst = Math.max(across, down, twist);
    if (worst <= limit) break;
    if (worst === across || (worst === twist && columns < rows)) columns *= 2;
    else rows *= 2;
  }
  return [columns, rows];
}

function sag(point: Vector3, from: Vector3, to: Vector3, share = 0.5): number {
  return point.distanceTo(from.clone().lerp(to, share));
}

function blend([a, b, c, d]: Vector3[], across: number, down: number): Vector3 {
  return a.clone().lerp(b, across).lerp(c.clone().lerp(d, across), down);
}

function cornersOf(surface: Surface, ...[left, top, right, bottom]: number[]): Vector3[] {
  return [surface(left, top), surface(right, top), surface(left, bottom), surface(right, bottom)];
}

function gridOf<Item>(columns: number, rows: number, make: (...box: number[]) => Item): Item[] {
  return Array.from({length: columns * rows}, (_, at) => {
    const [column, row] = [at % columns, Math.floor(at / columns)];
    return make(column / columns, row / rows, (column + 1) / columns, (row + 1) / rows);
  });
}
