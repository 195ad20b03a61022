// Turns overlapping images into triangles that cover each point once, with no cracks.
import type {Bounds} from '../../src/index.ts';
import {cornersOf, middleOf, overlap, subtract, type Point} from './box.ts';
import type {Warp} from './warp.ts';

/** An image in a stack. */
export interface StackedImage {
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

/** `stack` is from top to bottom. `pixelAt` is the length of a pixel at a point of the plane. */
export function layMosaic<S extends StackedImage>(
  stack: readonly S[],
  window: Bounds,
  warp: Warp,
  pixelAt: (point: Point) => number
): Patch<S>[] {
  const cells = warp.refine(partition(stack, window), pixelAt);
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

function partition<S extends StackedImage>(stack: readonly S[], window: Bounds): Cell<S>[] {
  const closed: Cell<S>[] = [];
  let open: Cell<S>[] = [{box: window, over: null, under: null}];
  for (const image of stack) {
    const isSolid = image.blend === 1;
    open = open.flatMap(cell => {
      const box = (isSolid || !cell.over) && overlap(cell.box, image.core);
      if (!box) return [cell];
      const rest = subtract(cell.box, box).map(part => ({...cell, box: part}));
      const covered = {box, over: cell.over ?? image, under: cell.over && image};
      (isSolid ? closed : rest).push(covered);
      return rest;
    });
  }
  return [...closed, ...open.filter(cell => cell.over)];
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
