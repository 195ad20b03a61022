import {ColorColumn} from '../columns/color-column.ts';
import {shallowEqual} from '../props/prop-change.ts';
import type {Elements} from './culler.ts';
import {HeightOrder, levelOf, levelOfBox} from './height-order.ts';
import type {LayerModel} from './layer-model.ts';
import type {ModelSource} from './model-source.ts';

/** More opaque elements than this are not sorted by height, which only their smooth edges would gain by. */
const MAX_SORTED_OPAQUE = 2 ** 16;

/**
 * How an element takes part in the order by depth. One that is `'painted'` covers what came before it,
 * unless that is nearer and `'hides'`. One that would hide but has alpha 0 is `'clear'`.
 */
export type DepthRole = 'painted' | 'hides' | 'clear';

/** What a layer has that is ordered by depth, for drawing and picking to agree on. */
export class Depth {
  /** The `depthTest` in force. */
  isTested = true;
  isSolid = false;
  /** Whether some elements that are no bodies are above the ground, and ordered by depth. */
  hasRaised = false;
  /** Whether any row may be seen through. */
  hasTranslucent = false;
  /** From 0 to 1: that of the most opaque row. */
  maxAlpha = 1;
  readonly #model: LayerModel;
  #hasHeights = false;
  /** The colours that the user has given. A default, such as that of an unused outline, tells nothing. */
  #colors: ColorColumn[] = [];
  #orders = new WeakMap<Elements, {revision: number; isFine: boolean; order: HeightOrder}>();

  constructor(model: LayerModel) {
    this.#model = model;
  }

  /** False if the layer is painted in data order, and hides nothing. */
  get isUsed(): boolean {
    return this.isSolid || this.#hasHeights;
  }

  /** Whether some of its colours are opaque, and some are not. */
  get isMixed(): boolean {
    return this.hasTranslucent && this.maxAlpha === 1;
  }

  update(
    {props, defaults, rows}: ModelSource,
    isTested: boolean,
    kind: 'solid' | 'ground' | 'any'
  ): void {
    const {tables} = this.#model;
    const {min, max} = tables.index.bounds;
    this.isTested = isTested;
    this.isSolid = kind === 'solid';
    this.#hasHeights = kind === 'any' && isTested && (min.y < 0 || max.y > 0);
    this.hasRaised = this.#hasHeights && max.y > 0;
    if (!this.#hasHeights) this.#orders = new WeakMap();

    const isGiven = (name: string): boolean =>
      Boolean(rows.typed?.attributes?.[name]) || !shallowEqual(props[name], defaults[name]);
    this.#colors = Object.entries(tables.rows.columns).flatMap(([name, column]) =>
      column instanceof ColorColumn && isGiven(name) ? [column] : []
    );
    this.hasTranslucent = this.#colors.some(({minAlpha}) => minAlpha < 255);
    const alphas = this.#colors.map(({maxAlpha}) => maxAlpha / 255);
    this.maxAlpha = this.hasTranslucent ? Math.max(...alphas) : 1;
  }

  /** The order of the layer's elements, or of a level's. Null if it is that of the data. */
  orderOf(elements: Elements = this.#model.tables): HeightOrder | null {
    if (!this.#hasHeights) return null;
    const {revision, count} = elements;
    const isFine = this.hasTranslucent || count <= MAX_SORTED_OPAQUE;
    const known = this.#orders.get(elements);
    if (known?.revision === revision && known.isFine === isFine) return known.order;
    const order = new HeightOrder(elements, this.#model.plane, isFine);
    this.#orders.set(elements, {revision, isFine, order});
    return order;
  }

  /** The level of the layer's top. */
  get top(): number {
    return levelOfBox(this.#model.tables.index.bounds, this.#model.plane);
  }

  /** See `levelOf`. It is 0 for all of a layer that is painted in data order. */
  levelOf(element: number): number {
    const {tables, plane} = this.#model;
    return this.#hasHeights && element < tables.count ? levelOf(tables.index, element, plane) : 0;
  }

  roleOf(row: number, element: number): DepthRole {
    if (!this.isSolid && this.levelOf(element) <= 0) return 'painted';
    return this.isClear(row) ? 'clear' : 'hides';
  }

  isClear(row: number): boolean {
    return this.hasTranslucent && this.#colors.every(column => column.at(row, 3) === 0);
  }
}
