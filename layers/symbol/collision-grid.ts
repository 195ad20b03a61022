import type {RowChoice} from '../../src/index.ts';

interface Point {
  x: number;
  y: number;
}

interface Placed {
  left: number;
  top: number;
  right: number;
  bottom: number;
  corners: Point[];
}

/** The side of a cell, in CSS pixels. */
const CELL = 32;
/** Labels this far out of view take part, so that those in view do not give way as they come in. */
const MARGIN = 96;

/** The room that labels have taken on the screen. */
export class CollisionGrid {
  readonly #left: number;
  readonly #top: number;
  readonly #columns: number;
  readonly #rows: number;
  readonly #cells: Placed[][];

  constructor({x, y, width, height}: RowChoice['rect']) {
    this.#left = x - MARGIN;
    this.#top = y - MARGIN;
    this.#columns = Math.ceil((width + 2 * MARGIN) / CELL);
    this.#rows = Math.ceil((height + 2 * MARGIN) / CELL);
    this.#cells = Array.from({length: this.#columns * this.#rows}, () => []);
  }

  /** Gives a convex quad its room. False if it is out of view, or overlaps one that has room. */
  claim(corners: readonly Point[]): boolean {
    const left = Math.min(corners[0].x, corners[1].x, corners[2].x, corners[3].x);
    const top = Math.min(corners[0].y, corners[1].y, corners[2].y, corners[3].y);
    const right = Math.max(corners[0].x, corners[1].x, corners[2].x, corners[3].x);
    const bottom = Math.max(corners[0].y, corners[1].y, corners[2].y, corners[3].y);
    const firstColumn = Math.max(0, Math.floor((left - this.#left) / CELL));
    const lastColumn = Math.min(this.#columns - 1, Math.floor((right - this.#left) / CELL));
    const firstRow = Math.max(0, Math.floor((top - this.#top) / CELL));
    const lastRow = Math.min(this.#rows - 1, Math.floor((bottom - this.#top) / CELL));
    if (!(firstColumn <= lastColumn && firstRow <= lastRow)) return false;

    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        for (const other of this.#cells[row * this.#columns + column]) {
          if (other.left >= right || other.right <= left) continue;
          if (other.top >= bottom || other.bottom <= top) continue;
          const areUpright = isUpright(corners) && isUpright(other.corners);
          if (areUpright || !(parts(corners, other.corners) || parts(other.corners, corners))) {
            return false;
          }
        }
      }
    }

    const placed = {left, top, right, bottom, corners: corners.map(({x, y}) => ({x, y}))};
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        this.#cells[row * this.#columns + column].push(placed);
      }
    }
    return true;
  }
}

function isUpright(quad: readonly Point[]): boolean {
  return quad[0].y === quad[1].y && quad[0].x === quad[3].x && quad[1].x === quad[2].x;
}

/** Whether an edge of a quad has all of another on its far side. */
function parts(quad: readonly Point[], other: readonly Point[]): boolean {
  for (let edge = 0; edge < 4; edge++) {
    const from = quad[edge];
    const to = quad[(edge + 1) % 4];
    const inside = sideOf(from, to, quad[(edge + 2) % 4]);
    let beyond = 0;
    while (beyond < 4 && sideOf(from, to, other[beyond]) * inside <= 0) beyond++;
    if (beyond === 4) return true;
  }
  return false;
}

function sideOf(from: Point, to: Point, {x, y}: Point): number {
  return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}
