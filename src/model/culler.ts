import type {SpatialIndex} from '../spatial/spatial-index.ts';
import {INSIDE, OUTSIDE, Volume, type Reach} from '../spatial/volume.ts';
import type {Lens} from '../view/lens.ts';
import {IndexList, type ElementRange} from './index-list.ts';

/** Fewer elements are drawn more quickly than they are sorted out. */
const MIN_COUNT = 256;
/** CSS pixels around the view, for smooth edges. */
const MARGIN = 2;
/** With more than this share in view, a list would cost more to make than it saves. */
const MAX_SHARE = 0.85;

/** What is culled: a layer's elements, or fewer that stand in for them. */
export interface Elements {
  readonly count: number;
  readonly index: SpatialIndex;
  /** Counts the changes to where they are. */
  readonly revision: number;
}

/** Finds the elements of a layer that are in one view, in data order. */
export class Culler {
  readonly #list = new IndexList();
  #range: ElementRange = {list: null, start: 0, count: 0};
  /** What `#range` was found for. */
  #lens: Lens | null = null;
  #elements: Elements | null = null;
  #revision = -1;
  #reach = '';
  #chosen: readonly number[] | null = null;

  /** `margin` widens the view, in CSS pixels. */
  cull(elements: Elements, lens: Lens, reach: Reach, margin: number): ElementRange {
    this.#chosen = null;
    const {count} = elements;
    if (count < MIN_COUNT) return {list: null, start: 0, count};
    const reachKey = [reach.meters, reach.pixels, reach.maxPixels, margin].join();
    if (
      !lens.equals(this.#lens) ||
      elements !== this.#elements ||
      elements.revision !== this.#revision ||
      reachKey !== this.#reach
    ) {
      this.#lens = lens;
      this.#elements = elements;
      this.#revision = elements.revision;
      this.#reach = reachKey;
      this.#range = this.#find(elements, lens, margin + MARGIN, reach);
    }
    return this.#range;
  }

  dispose(): void {
    this.#list.dispose();
  }

  /** Takes the elements that the layer has chosen, in place of culling. */
  list(chosen: readonly number[]): ElementRange {
    if (chosen === this.#chosen) return this.#range;
    this.#chosen = chosen;
    this.#lens = null;
    this.#list.clear();
    for (const element of chosen) this.#list.push(element);
    return (this.#range = this.#list.rangeFrom(0));
  }

  #find({index, count}: Elements, lens: Lens, margin: number, reach: Reach): ElementRange {
    const {x, y, width, height} = lens.rect;
    const rect = {
      x: x - margin,
      y: y - margin,
      width: width + 2 * margin,
      height: height + 2 * margin
    };
    const volume = new Volume(lens, rect, reach, index.bounds);
    const overlap = volume.overlap(index.bounds);
    if (overlap === OUTSIDE) return {list: null, start: 0, count: 0};
    if (overlap === INSIDE || index.shareIn(volume) > MAX_SHARE)
      return {list: null, start: 0, count};

    const list = this.#list;
    list.clear();
    index.search(volume, element => list.push(element));
    return list.rangeFrom(0);
  }
}
