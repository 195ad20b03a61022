import {Box3} from 'three';
import type {MapPlane} from '../geo/projection.ts';
import type {SpatialIndex} from '../spatial/spatial-index.ts';
import {MAX_ELEMENTS} from './element-table.ts';

/** Heights that differ by less than one part in this many are level with each other. */
const FINENESS = 1e4;

const box = /* @__PURE__ */ new Box3();

/**
 * A whole number that grows with the height of an element's top: 0 on the ground. It goes by metres, as
 * one altitude is higher in Mercator's plane towards the poles.
 */
export function levelOf(index: SpatialIndex, element: number, plane: MapPlane): number {
  index.readBounds(element, box.makeEmpty());
  return levelOfBox(box, plane);
}

export function levelOfBox({min, max}: Box3, plane: MapPlane): number {
  if (max.y === 0 || max.y < min.y) return 0;
  const meters = Math.abs(max.y) / plane.unitsPerMeter(Math.max(-min.z, max.z));
  return Math.sign(max.y) * Math.max(1, Math.round(FINENESS * Math.log(meters * 1e9)));
}

/**
 * The order to paint elements in: from the lowest up, and level ones in data order. Along any line of
 * sight from above the higher is the nearer, so translucent ones blend rightly in every view.
 */
export class HeightOrder {
  readonly lowest: number = Infinity;
  readonly highest: number = -Infinity;
  /** By element. Null if there is nothing to sort, and all is raised. */
  readonly #levels: Int32Array | null = null;

  /** Unless it `isFine`, all that is raised counts as level, which leaves it to the depth buffer. */
  constructor(
    {index, count}: {index: SpatialIndex; count: number},
    plane: MapPlane,
    isFine: boolean
  ) {
    if (!isFine && index.bounds.min.y > 0) {
      [this.lowest, this.highest] = [1, Infinity];
      return;
    }
    const levels = (this.#levels = new Int32Array(count));
    for (let element = 0; element < count; element++) {
      const level = levelOf(index, element, plane);
      this.lowest = Math.min(this.lowest, level);
      this.highest = Math.max(this.highest, level);
      levels[element] = isFine ? level : Math.min(level, 1);
    }
  }

  get sorts(): boolean {
    return this.#levels !== null;
  }

  /** Sorts elements that are in data order. Returns how many of them, the first, are not raised. */
  arrange(elements: Float32Array): number {
    const levels = this.#levels;
    if (!levels) return 0;
    let grounded = 0;
    let isSorted = true;
    const keys = new Float64Array(elements.length);
    for (let at = 0; at < keys.length; at++) {
      const level = levels[elements[at]];
      keys[at] = level * MAX_ELEMENTS + elements[at];
      if (level <= 0) grounded++;
      if (at > 0 && keys[at] < keys[at - 1]) isSorted = false;
    }
    if (isSorted) return grounded;
    keys.sort().forEach((key, at) => {
      elements[at] = key - Math.floor(key / MAX_ELEMENTS) * MAX_ELEMENTS;
    });
    return grounded;
  }
}
