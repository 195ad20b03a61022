import {Box3} from 'three';
import type {Lens, Rect} from '../view/lens.ts';
import {OUTSIDE, Volume, type Reach} from './volume.ts';

/** Copies of the world that are drawn on each side of the one in the middle of the view. */
const MAX_TURNS = 8;

const shifted = /* @__PURE__ */ new Box3();

/**
 * The copies of a repeated world on which some bounds may touch a part of the screen, from west to
 * east: each as the number of the world's widths that it is shifted by.
 */
export function turnsIn(lens: Lens, rect: Rect, reach: Reach, bounds: Box3): number[] {
  const {worldSize} = lens.plane;
  const volume = new Volume(lens, rect, reach, bounds);
  const middle = Math.round(lens.centerX / worldSize);
  const turns: number[] = [];
  for (let step = -MAX_TURNS; step <= MAX_TURNS; step++) {
    shifted.copy(bounds);
    shifted.min.x += (middle + step) * worldSize;
    shifted.max.x += (middle + step) * worldSize;
    if (volume.overlap(shifted) !== OUTSIDE) turns.push(middle + step);
  }
  return turns;
}
