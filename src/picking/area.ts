import {Box2, Vector2} from 'three';
import type {Rect} from '../view/lens.ts';
import type {Figure} from '../view/figures/figure.ts';
import {ringContains} from '../view/figures/segments.ts';

/** A box or a lasso on the screen. A lasso may be concave; where it crosses itself, even-odd rules. */
export class Area {
  readonly rect: Rect;
  /** Whether it fills its `rect`. */
  readonly isBox: boolean;
  readonly #corners: Vector2[];

  /** A negative width or height, as a drag up or to the left gives, is as good as a positive one. */
  static box({x, y, width, height}: Rect): Area {
    // prettier-ignore
    return new Area([[x, y], [x + width, y], [x + width, y + height], [x, y + height]], true);
  }

  constructor(corners: readonly ArrayLike<number>[], isBox = false) {
    this.#corners = corners.map(corner => new Vector2(corner[0], corner[1]));
    const {min, max} = new Box2().setFromPoints(this.#corners);
    this.rect = {x: min.x, y: min.y, width: max.x - min.x, height: max.y - min.y};
    this.isBox = isBox;
  }

  contains(x: number, y: number): boolean {
    return ringContains(this.#corners, this.#corners.length, x, y);
  }

  /** A connected figure that meets no edge is all inside or all outside, so one point tells. */
  touches(figure: Figure): boolean {
    if (this.contains(figure.sample.x, figure.sample.y)) return true;
    const {left, top, right, bottom} = figure;
    let from = this.#corners[this.#corners.length - 1];
    for (const to of this.#corners) {
      const isApart =
        (from.x < left && to.x < left) ||
        (from.x > right && to.x > right) ||
        (from.y < top && to.y < top) ||
        (from.y > bottom && to.y > bottom);
      if (!isApart && figure.touches(from, to)) return true;
      from = to;
    }
    return false;
  }
}
