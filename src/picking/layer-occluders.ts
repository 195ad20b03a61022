import type {Object3D} from 'three';
import type {Figure} from '../view/figures/figure.ts';
import type {Rect} from '../view/lens.ts';
import {Shape} from '../view/shape.ts';
import {hidingLimit} from './depth-order.ts';
import type {QueriedLayer} from './queried-layers.ts';

/** Figures are kept in a grid of this many cells across and down. */
const CELLS = 32;

interface Blocker {
  figure: Figure;
  queried: QueriedLayer;
  hides: boolean;
}

/** The layers among a query's occluders: all that they draw in its part of the screen. */
export class LayerOccluders {
  readonly #rect: Rect;
  readonly #places: Map<Object3D, number>;
  readonly #cells: Blocker[][] = [];

  /** `tree` has all layers in their order. It is all gathered now, as shapes can't be nested. */
  constructor(layers: readonly QueriedLayer[], rect: Rect, tree: readonly Object3D[]) {
    this.#rect = rect;
    this.#places = new Map(tree.map((layer, at) => [layer, at]));
    for (const queried of layers) {
      const {model, lens, clipping} = queried;
      let hides = false;
      const add = (whole: Figure): void => {
        const figure = clipping ? clipping.cut(whole) : whole;
        if (figure) this.#add({figure, queried, hides});
      };
      const shape = new Shape(lens, add, true);
      try {
        model.search(queried, rect, element => {
          const row = model.tables.rowOf(element);
          hides = model.depth.roleOf(row, element) === 'hides';
          if (!model.depth.isClear(row)) model.definition.getShape(shape, row, element);
        });
      } catch (thrown) {
        model.fail(thrown);
      }
    }
  }

  /** Whether one of them shows at a pixel, in place of what another layer has there. */
  covers(hit: QueriedLayer, nearness: number, x: number, y: number): boolean {
    const place = this.#places.get(hit.layer) ?? 0;
    const {isTested, isSolid, hasRaised} = hit.model.depth;
    const cell = this.#cells[this.#row(y) * CELLS + this.#column(x)] as Blocker[] | undefined;
    return (cell ?? []).some(({figure, queried, hides}) => {
      if (queried.userLayer === hit.userLayer || !figure.contains(x, y)) return false;
      const own = figure.nearnessAt(x, y);
      if ((this.#places.get(queried.layer) ?? 0) < place) {
        return isTested && hides && own > hidingLimit(hit, nearness);
      }
      const isBehind = (isSolid || hasRaised) && nearness > hidingLimit(queried, own);
      return !(isBehind && queried.model.depth.isTested);
    });
  }

  #add(blocker: Blocker): void {
    const {left, top, right, bottom} = blocker.figure;
    for (let row = this.#row(top); row <= this.#row(bottom); row++) {
      for (let column = this.#column(left); column <= this.#column(right); column++) {
        (this.#cells[row * CELLS + column] ??= []).push(blocker);
      }
    }
  }

  #column(x: number): number {
    return cellOf((x - this.#rect.x) / this.#rect.width);
  }

  #row(y: number): number {
    return cellOf((y - this.#rect.y) / this.#rect.height);
  }
}

function cellOf(share: number): number {
  return Math.max(0, Math.min(CELLS - 1, Math.floor(share * CELLS) || 0));
}
