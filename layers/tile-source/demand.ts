import type {Imagery} from '../../sources/images/imagery.ts';
import {limitTo} from '../../sources/images/tile-grid.ts';
import {widen} from './box.ts';
import type {Picture, PictureStore} from './picture-store.ts';
import {tileAt, type Layout, type Part} from './plan.ts';

/**
 * The pictures that one view's parts call for: their own, the parents of the tiles that are missing,
 * and those of later frames. A frame is asked for when the one before has loaded.
 */
export class Demand {
  readonly #store: PictureStore;
  readonly #parts: readonly Part[];
  readonly #layout: Layout;
  readonly #frames: readonly Imagery[];
  /** For each frame that has been asked for. */
  readonly #pictures: Set<Picture>[] = [];
  readonly #replaced = new Set<Picture>();
  #rank = 0;

  /** The first of `frames` is the one to show. */
  constructor(store: PictureStore, parts: Part[], layout: Layout, frames: readonly Imagery[]) {
    this.#store = store;
    this.#parts = parts;
    this.#layout = layout;
    this.#frames = frames;
    this.advance();
  }

  get shown(): Picture[] {
    return [...this.#pictures[0]];
  }

  get all(): Picture[] {
    return this.#pictures.flatMap(pictures => [...pictures]);
  }

  /** Asks for what the latest replies call for. Returns whether there is more to show. */
  advance(): boolean {
    const before = this.#pictures.at(0)?.size;
    for (const [at, imagery] of this.#frames.entries()) {
      const pictures = (this.#pictures[at] ??= new Set(this.#ask(imagery, this.#parts)));
      // This also visits the parents that it adds, which may be known to be missing too.
      for (const picture of pictures) {
        if (
          picture.state === 'freed' ||
          picture.parents.length === 0 ||
          this.#replaced.has(picture)
        )
          continue;
        this.#replaced.add(picture);
        for (const parent of this.#ask(imagery, picture.parents)) pictures.add(parent);
      }
      if ([...pictures].some(({state}) => state === 'loading')) break;
    }
    return this.#pictures[0].size !== before;
  }

  #ask(imagery: Imagery, parts: readonly Part[]): Picture[] {
    return parts.map(part =>
      this.#store.get(imagery, part, this.#rank++, () => parentsOf(part, this.#layout))
    );
  }
}

/** The tiles of the next coarser level that lie under a tile. Levels need not halve, so there may be four. */
function parentsOf({request: {tile, pixelRatio}, core, distance}: Part, layout: Layout): Part[] {
  if (!tile || layout.isElastic) return [];
  const {resolution} = tile.matrix;
  const coarser = layout.grid?.findLast(matrix => matrix.resolution > resolution);
  if (!coarser) return [];
  const [left, top, right, bottom] = limitTo(coarser, widen(core, -resolution / 2)).limits;
  const parents: Part[] = [];
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const parent = tileAt({matrix: coarser, column, row}, layout, pixelRatio);
      if (parent) parents.push({...parent, distance});
    }
  }
  return parents;
}
