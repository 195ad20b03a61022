import type {Bounds, MapRoot} from '../../src/index.ts';
import {overlap} from './box.ts';
import type {Warp} from './warp.ts';

/** No more copies of the world than this are drawn. */
const MAX_COPIES = 17;

/** A part of the plane that has images, and how far to the east of it a view sees that part. */
export interface WorldPart {
  box: Bounds;
  shift: number;
}

/**
 * The parts with images that a box of the plane looks at: one on each copy of a repeated world, and two
 * where an extent crosses the antimeridian. `focus` is the x that the copies are counted from.
 */
export function worldPartsIn(
  [west, , east]: Bounds,
  focus: number,
  map: MapRoot,
  warp: Warp
): WorldPart[] {
  if (!map.repeat) return warp.spans.map(box => ({box, shift: 0}));
  const {worldSize} = map.plane;
  const world: Bounds = [-worldSize / 2, -Infinity, worldSize / 2, Infinity];
  const spans = warp.spans.map(span => overlap(span, world)).filter(box => box !== null);
  const first = Math.round(focus / worldSize) - (MAX_COPIES - 1) / 2;
  return Array.from({length: MAX_COPIES}, (_, at) => (first + at) * worldSize).flatMap(shift =>
    spans.filter(box => box[0] + shift < east && box[2] + shift > west).map(box => ({box, shift}))
  );
}
