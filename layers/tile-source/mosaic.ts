// Turns overlapping images into triangles that cover each point once, with no cracks.
import type {Bounds} from '../../src/index.ts';
import {cornersOf, middleOf, overlap, subtract, type Point} from './box.ts';
import type {Warp} from './warp.ts';

/** An image in a stack. */
export interface Sheet {
  core: Bounds;
  /** How far it has faded in, from 0 to 1. */
  blend: number;
}

/** The ground that shows one image or, while that fades in, its mix with the one that it replaces. */
export interface Patch<S> {
  over: S;
  under: S | null;
  /** For each corner of each triangle: x and y in the plane, then in the images' space. */
  corners: number[];
}

interface Cell<S> {
  box: Bounds;
  over: S | null;
  under: S | null;
}

/** How far a warped image may be from its place, in CSS pixels. */
const TOLERANCE = 0.15;
const MAX_CELLS = 6000;
const MAX_SPLITS = 24;

/** `stack` is from top to bottom. `pixelAt` is the length of a pixel at a point of the plane. */
export function layMosaic<S extends Sheet>(
  stack: readonly S[],
  window: Bounds,
  warp: Warp,
  pixelAt: (point: Point) => number
): Patch<S>[] {
  const flat = partition(stack, window);
  const cells = warp.isIdentity ? flat : refine(flat, warp, pixelAt);
  const outlineOf = outliner(cells.map(cell => cell.box));
  const patches: Patch<S>[] = [];
  for (const {box, over, under} of cells) {
    const points = [middleOf(box), ...outlineOf(box)].map(at => [
      ...(warp.toPlane(at) ?? []),
      ...at
    ]);
    if (!over || points.some(point => point.length < 4)) continue;
    let patch = patches.find(other => other.over === over && other.under === under);
    if (!patch) patches.push((patch = {over, under, corners: []}));
    const [middle, ...outline] = points;
    const isPlain = outline.length === 4 && warp.isIdentity;
    const triangles = isPlain
      ? [0, 1, 2, 0, 2, 3].map(at => outline[at])
      : outline.flatMap((to, at) => [middle, outline.at(at - 1) ?? to, to]);
    for (const corner of triangles) patch.corners.push(...corner);
  }
  return patches;
}

function partition<S extends Sheet>(stack: readonly S[], window: Bounds): Cell<S>[] {
  const closed: Cell<S>[] = [];
  let open: Cell<S>[] = [{box: window, over: null, under: null}];
  for (const sheet of stack) {
    const isSolid = sheet.blend === 1;
    open = open.flatMap(cell => {
      const box = (isSolid || !cell.over) && overlap(cell.box, sheet.core);
      if (!box) return [cell];
      const rest = subtract(cell.box, box).map(part => ({...cell, box: part}));
      const covered = {box, over: cell.over ?? sheet, under: cell.over && sheet};
      (isSolid ? closed : rest).push(covered);
      return rest;
    });
  }
  return [...closed, ...open.filter(cell => cell.over)];
}

/** Halves cells until straight edges are as good as the curves that they stand for. */
function refine<S>(cells: Cell<S>[], warp: Warp, pixelAt: (point: Point) => number): Cell<S>[] {
  const done: Cell<S>[] = [];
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

/**
 * Gives the outline of a box with every other box's corners that lie on it. Neighbours then share
 * whole edges, which a GPU draws with no pixel left out or drawn twice.
 */
function outliner(boxes: Bounds[]): (box: Bounds) => Point[] {
  const lines = [new Map<number, Set<number>>(), new Map<number, Set<number>>()];
  for (const corner of boxes.flatMap(cornersOf)) {
    lines.forEach((line, axis) => {
      line.set(corner[axis], (line.get(corner[axis]) ?? new Set<number>()).add(corner[1 - axis]));
    });
  }
  const stops = (axis: number, at: number, from: number, to: number): number[] =>
    [...(lines[axis].get(at) ?? [])]
      .filter(stop => stop === from || (stop - from) * (to - stop) > 0)
      .sort((a, b) => (a - b) * (to - from));
  return ([west, south, east, north]) => [
    ...stops(1, south, west, east).map((x): Point => [x, south]),
    ...stops(0, east, south, north).map((y): Point => [east, y]),
    ...stops(1, north, east, west).map((x): Point => [x, north]),
    ...stops(0, west, north, south).map((y): Point => [west, y])
  ];
}
