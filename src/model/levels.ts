import type {AnyTexelBuffer, Column} from '../columns/column.ts';
import {ElementTable} from './element-table.ts';
import type {Simplification} from './layer-definition.ts';
import type {LayerModel} from './layer-model.ts';
import {positionsAmong} from './layer-tables.ts';
import {SkipLog} from './skip-log.ts';
import {SpatialIndex} from '../spatial/spatial-index.ts';
import type {Lens} from '../view/lens.ts';
import type {Elements} from './culler.ts';

/** A layer with fewer elements is drawn as it is at any distance. */
const MIN_COUNT = 20_000;
/** How far, in device pixels, a simplified element may lie from the true ones. */
const TOLERANCE = 1 / 3;
/** A level that keeps more than this share of the elements is not worth its memory. */
const MAX_SHARE = 0.5;
/** Milliseconds that the data must rest before a level is built, and of one slice of that work. */
const BUILD_DELAY = 50;
const SLICE = 8;

/** The level that a view draws, and what that was chosen for. */
export interface LevelChoice {
  lens: Lens;
  spec: object | null;
  level: Level | null;
}

/** A layer's elements, simplified for views from afar. */
export class Level implements Elements {
  readonly revision = 0;
  readonly index: SpatialIndex;
  /** Its buffers, by those of the layer that they stand in for. */
  readonly substitutes = new Map<AnyTexelBuffer, AnyTexelBuffer>();
  readonly #model: LayerModel;
  readonly #simplification: Simplification;
  readonly #table: ElementTable;

  constructor(model: LayerModel, simplification: Simplification) {
    this.#model = model;
    this.#simplification = simplification;
    const inputs = model.definition.tessellation?.inputs ?? [];
    this.#table = new ElementTable({...simplification, inputs}, model.tables.rows);
    const extent = positionsAmong(simplification.columns);
    this.index = new SpatialIndex((element, box) => {
      for (const column of extent) column.expand(element, box);
    });
  }

  get count(): number {
    return this.#table.count;
  }

  /** Builds it, with a pause after each row. Returns whether it is worth keeping. */
  *build(): Generator<void, boolean> {
    const {tables, plane} = this.#model;
    const simplification = this.#simplification;
    const table = this.#table;
    const rowCount = tables.rows.count;
    for (let row = 0; simplification.survey && row < rowCount; row++) {
      if (tables.elements?.hasAny(row)) yield simplification.survey(row);
    }
    // The layer has reported its bad rows already.
    const context = {plane, skips: new SkipLog()};
    table.clear(plane);
    for (let row = 0; row < rowCount; row++) {
      yield table.extend(context, row + 1);
      if (table.count > MAX_SHARE * tables.count) return false;
    }
    table.trim();
    this.index.reset(table.count, null);
    const columns: Record<string, Column> = {...simplification.columns, strataRow: table.rows};
    for (const [name, {buffers, size}] of Object.entries(columns)) {
      tables.columns[name].buffers.forEach((original, at) => {
        if (!original.isShared) buffers[at].grow(table.count * size);
        this.substitutes.set(original, buffers[at]);
      });
    }
    return true;
  }

  dispose(): void {
    this.index.reset(0, null);
    for (const buffer of this.substitutes.values()) buffer.release();
  }
}

/**
 * The levels of a layer, one for each power of two of a pixel's length. Each is built in slices once
 * a view wants it, and until then a finer one is drawn. Picks never use them.
 */
export class Levels {
  readonly #model: LayerModel;
  readonly #built = new Map<number, Level>();
  /** No level up to this one is worth building. */
  #tooFine = -Infinity;
  #revision = -1;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(model: LayerModel) {
    this.#model = model;
  }

  /** Null for the true elements. A view that stands still keeps its choice, and so its picture. */
  choose(record: {readonly lens: Lens; levelChoice: LevelChoice | null}): Level | null {
    const {tables, spec, definition, count, choosesRows} = this.#model;
    if (count < MIN_COUNT || !definition.tessellation?.simplify || choosesRows) return null;
    const {lens, levelChoice} = record;
    const isSameView = lens.equals(levelChoice?.lens ?? null);
    const last = [...this.#built.values()].find(level => level === levelChoice?.level) ?? null;
    if (levelChoice?.spec === spec && isSameView) return last;

    const wanted = Math.floor(Math.log2(leastPixelOf(lens, tables.index.bounds.max.y)));
    const simplification = wanted > this.#tooFine ? this.#simplify(wanted, lens) : null;
    let level: Level | null = null;
    if (simplification) {
      if (!this.#built.has(wanted)) this.#start(wanted, simplification);
      const best = Math.max(...[...this.#built.keys()].filter(power => power <= wanted));
      level = isSameView ? last : (this.#built.get(best) ?? null);
    }
    record.levelChoice = {lens, spec, level};
    return level;
  }

  /** Frees the levels if the elements that they stand for have changed. */
  review(): void {
    const {revision} = this.#model.tables;
    if (revision !== this.#revision) this.dispose();
    this.#revision = revision;
  }

  dispose(): void {
    clearTimeout(this.#timer);
    for (const level of this.#built.values()) level.dispose();
    this.#built.clear();
    this.#timer = undefined;
    this.#tooFine = -Infinity;
  }

  #simplify(power: number, {pixelRatio}: Lens): Simplification | null {
    const {definition} = this.#model;
    const pixel = 2 ** power;
    return (
      definition.tessellation?.simplify?.({
        tolerance: TOLERANCE * pixel,
        pixel: pixel * pixelRatio
      }) ?? null
    );
  }

  #start(power: number, simplification: Simplification): void {
    if (this.#timer !== undefined) return;
    const level = new Level(this.#model, simplification);
    const work = level.build();
    const slice = (): void => {
      this.#timer = undefined;
      if (this.#model.tables.revision !== this.#revision) return;
      const end = performance.now() + SLICE;
      try {
        let step = work.next();
        while (!step.done && performance.now() < end) step = work.next();
        if (!step.done) this.#timer = setTimeout(slice, 0);
        else if (step.value) this.#built.set(power, level);
        else this.#tooFine = Math.max(this.#tooFine, power);
      } catch (thrown) {
        this.#model.fail(thrown);
      }
    };
    this.#timer = setTimeout(slice, BUILD_DELAY);
  }
}

/** The shortest that a device pixel is anywhere in view, up to some height. 0 if that is not known. */
function leastPixelOf(lens: Lens, height: number): number {
  if (!lens.isPerspective) return lens.pixelSize / lens.pixelRatio;
  if (lens.anchor.y <= height) return 0;
  const {x, y, width, height: down} = lens.rect;
  let least = Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const point = lens.unproject(x + (corner & 1) * width, y + (corner >> 1) * down, height);
    if (point) least = Math.min(least, lens.unitsPerPixelAt(lens.dot(lens.rowW, point)));
  }
  return least < Infinity ? least / lens.pixelRatio : 0;
}
