import type {Bounds} from '../../src/index.ts';
import {contains, middleOf, widen, type Point} from './box.ts';
import {attempt, finite, imageOf, Warp} from './warp.ts';

/** How far a warped image may be from its place, in CSS pixels. */
const TOLERANCE = 0.15;
const MAX_CELLS = 6000;
const MAX_SPLITS = 24;

/** The warp of images that are in another projection than the map. */
export class CurvedWarp extends Warp {
  override toPlane(at: Point): Point | null {
    const {projection} = this.space;
    return projection ? attempt(() => this.place(projection.inverse([...at]))) : at;
  }

  override fromPlane([x, y]: Point): Point | null {
    const {projection} = this.space;
    if (!projection) return [x, y];
    return attempt(() => {
      const [longitude, latitude] = this.plane.unproject({x, y: 0, z: -y});
      return finite(projection.forward([longitude, latitude]));
    });
  }

  override boxToPlane(box: Bounds): Bounds {
    return imageOf(box, at => this.toPlane(at));
  }

  override boxFromPlane(box: Bounds): Bounds {
    const found = imageOf(box, at => this.fromPlane(at));
    if (this.space.isCylindrical) return found;
    // A curved edge bulges between the samples.
    const result = widen(found, (found[2] - found[0]) / 200, (found[3] - found[1]) / 200);
    const {world} = this.space;
    if (!world) return result;
    // Samples also miss the date line and the poles, where the world's image is cut open.
    if (found[2] - found[0] > (world[2] - world[0]) / 2) {
      [result[0], result[2]] = [world[0], world[2]];
    }
    for (const [latitude, side] of [
      [-90, 1],
      [90, 3]
    ]) {
      const pole = attempt(() => this.place([0, latitude]));
      if (pole && contains(box, [...pole, ...pole])) result[side] = world[side];
    }
    return result;
  }

  override scaleAt(at: Point, step: number): number {
    const from = this.fromPlane(at);
    const [across, up] = [
      [step, 0],
      [0, -Math.sign(at[1] || 1) * step]
    ].map(([x, y]) => {
      const to = this.fromPlane([at[0] + x, at[1] + y]);
      return from && to ? [(to[0] - from[0]) / step, (to[1] - from[1]) / step] : [Infinity, 0];
    });
    const lengths = [Math.hypot(...across), Math.hypot(...up)];
    // Around a pole that direction is along neither axis, and shows in how thin a square becomes.
    const thinnest = Math.abs(across[0] * up[1] - across[1] * up[0]) / Math.max(...lengths);
    return Math.min(...[...lengths, thinnest].filter(length => length > 0));
  }

  override refine<Cell extends {box: Bounds}>(
    cells: Cell[],
    pixelAt: (point: Point) => number
  ): Cell[] {
    return refine(cells, this, pixelAt);
  }
}

/** Halves cells until straight edges are as good as the curves that they stand for. */
function refine<Cell extends {box: Bounds}>(
  cells: Cell[],
  warp: Warp,
  pixelAt: (point: Point) => number
): Cell[] {
  const done: Cell[] = [];
  let open = cells;
  for (let splits = 0; open.length > 0; splits++) {
    const isLast = splits === MAX_SPLITS || done.length + 2 * open.length > MAX_CELLS;
    open = open.flatMap(cell => {
      const {across, up} = bendOf(cell.box, warp, pixelAt);
      if (isLast || Math.max(across, up) <= TOLERANCE) {
        // What is still far out lies over a cut in the projection, and would smear across the map.
        if (Math.max(across, up) < 100 * TOLERANCE) done.push(cell);
        return [];
      }
      const [west, south, east, north] = cell.box;
      const [x, y] = middleOf(cell.box);
      const isAcross = across === up ? splits % 2 === 0 : across > up;
      const halves: Bounds[] = isAcross
        ? [
            [west, south, x, north],
            [x, south, east, north]
          ]
        : [
            [west, south, east, y],
            [west, y, east, north]
          ];
      return halves.map(box => ({...cell, box}));
    });
  }
  return done;
}

/** How many pixels a box's lines stray from straight and even, in each direction. */
function bendOf(
  box: Bounds,
  warp: Warp,
  pixelAt: (point: Point) => number
): {across: number; up: number} {
  const [west, south, east, north] = box;
  const [x, y] = middleOf(box);
  const stray = (from: Point, to: Point): number => {
    // Not the middle, where a curve that is symmetric about the equator would seem straight.
    const third: Point = [(2 * from[0] + to[0]) / 3, (2 * from[1] + to[1]) / 3];
    const [a, b, c] = [from, to, third].map(at => warp.toPlane(at));
    if (!a || !b || !c) return a || b || c ? Infinity : 0;
    const miss = Math.hypot((2 * a[0] + b[0]) / 3 - c[0], (2 * a[1] + b[1]) / 3 - c[1]);
    return miss / Math.min(pixelAt(a), pixelAt(b));
  };
  const across = Math.max(stray([west, south], [east, south]), stray([east, north], [west, north]));
  const up = Math.max(stray([west, south], [west, north]), stray([east, north], [east, south]));
  const twist = stray([west, south], [x, y]);
  return twist > Math.max(across, up, TOLERANCE) ? {across: twist, up: twist} : {across, up};
}
