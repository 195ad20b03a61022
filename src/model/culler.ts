import type {SpatialIndex} from '../spatial/spatial-index.ts';
import {INSIDE, OUTSIDE, Volume, type Reach} from '../spatial/volume.ts';
import {widen, type Lens} from '../view/lens.ts';
import type {HeightOrder} from './height-order.ts';
import {IndexList, NO_ELEMENTS, type ElementRange} from './index-list.ts';

/** Fewer elements are drawn more quickly than they are sorted out. */
const MIN_COUNT = 256;
/** CSS pixels around the view, for smooth edges. */
export const MARGIN = 2;
/** With more than this share in view, a list would cost more to make than it saves. */
const MAX_SHARE = 0.85;

/** What is culled: a layer's elements, or fewer that stand in for them. */
export interface Elements {
  readonly count: number;
  readonly index: SpatialIndex;
  /** Counts the changes to where they are. */
  readonly revision: number;
}

/** The elements that a view draws, in the order of painting. A solid's are all `ground`. */
export interface Visible {
  ground: ElementRange;
  raised: ElementRange;
}

const NOTHING: Visible = {ground: NO_ELEMENTS, raised: NO_ELEMENTS};

/** Lists the elements of a layer that are in one view. */
export class Culler {
  readonly #list = new IndexList();
  #fadingList: IndexList | null = null;
  #visible = NOTHING;
  /** What `#visible` was found for. */
  #inputs: unknown[] = [];
  #lens: Lens | null = null;
  #holdsAll = false;

  /** `margin` widens the view, in CSS pixels. With no `reach`, all are taken. */
  cull(
    elements: Elements,
    order: HeightOrder | null,
    view: {lens: Lens; reach: Reach | null; margin: number}
  ): Visible {
    const {lens, reach, margin} = view;
    const {index, count, revision} = elements;
    if (!order && count < MIN_COUNT)
      return {ground: {list: null, start: 0, count}, raised: NO_ELEMENTS};
    const isSame = this.#keeps(
      elements,
      revision,
      order,
      reach?.meters,
      reach?.pixels,
      reach?.maxPixels,
      margin
    );
    if (isSame && lens.equals(this.#lens)) return this.#visible;
    const heldAll = isSame && this.#holdsAll;
    this.#lens = lens;

    const volume =
      reach &&
      count >= MIN_COUNT &&
      new Volume(lens, widen(lens.rect, margin + MARGIN), reach, index.bounds);
    const overlap = volume ? volume.overlap(index.bounds) : INSIDE;
    this.#holdsAll = false;
    if (overlap === OUTSIDE) return (this.#visible = NOTHING);
    if (!volume || overlap === INSIDE || index.shareIn(volume) > MAX_SHARE) {
      this.#holdsAll = true;
      return heldAll ? this.#visible : (this.#visible = this.#takeAll(count, order));
    }
    const list = this.#list;
    list.clear();
    index.search(volume, element => list.push(element));
    return (this.#visible = this.#arrange(order));
  }

  /** Takes the elements that the layer has chosen, in place of culling. Some may be fading. */
  list(
    chosen: readonly number[],
    order: HeightOrder | null,
    fadedOf?: (element: number) => number
  ): Visible {
    if (!this.#keeps(chosen, order)) {
      this.#list.clear();
      for (const element of chosen) this.#list.push(element);
      this.#visible = this.#arrange(order);
    }
    if (!fadedOf) return this.#visible;
    const list = (this.#fadingList ??= new IndexList(true));
    list.clear();
    for (const element of this.#listed) list.push(element, fadedOf(element));
    return split(list.rangeFrom(0), this.#visible.ground.count);
  }

  dispose(): void {
    this.#list.dispose();
    this.#fadingList?.dispose();
  }

  get #listed(): Float32Array {
    return this.#list.buffer.array.subarray(0, this.#list.length);
  }

  /** Whether these are the inputs of the last call. */
  #keeps(...inputs: unknown[]): boolean {
    const isSame = inputs.every((input, at) => input === this.#inputs[at]);
    this.#inputs = inputs;
    return isSame;
  }

  #takeAll(count: number, order: HeightOrder | null): Visible {
    if (!order?.sorts) return split({list: null, start: 0, count}, order ? 0 : count);
    this.#list.clear();
    for (let element = 0; element < count; element++) this.#list.push(element);
    return this.#arrange(order);
  }

  #arrange(order: HeightOrder | null): Visible {
    const grounded = order ? order.arrange(this.#listed) : this.#list.length;
    return split(this.#list.rangeFrom(0), grounded);
  }
}

function split({list, count}: ElementRange, grounded: number): Visible {
  return {
    ground: {list, start: 0, count: grounded},
    raised: {list, start: grounded, count: count - grounded}
  };
}
