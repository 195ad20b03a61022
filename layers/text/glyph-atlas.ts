import {describeValue} from '../../src/index.ts';
import {Atlas, ATLAS_SIDE, type Raster} from '../symbol/atlas.ts';
import {SpriteTable, type Box} from '../symbol/sprite-table.ts';
import {distanceField} from './distance-field.ts';
import type {Font, Glyph} from './font.ts';

/** How far distances reach beyond the ink, in font sizes. */
export const SPREAD = 5 / 16;

/** Font sizes to draw glyphs at, in texels. */
const RESOLUTIONS = [256, 128, 64, 32];
/** Texels that may go on more than the lowest resolution, and on glyphs that are out of view. */
const FINE_BUDGET = 2 ** 22;
const SPARE_BUDGET = 2 ** 20;

interface Drawn extends Raster {
  /** The box of the ink around the glyph's origin, and the texels around that. */
  ink: Box;
  margin: number;
}

/** The glyphs that are on show: as distances, which stay sharp when scaled, or as colour pictures. */
export class GlyphAtlas {
  readonly distances = new Atlas('distances');
  readonly pictures = new Atlas('colors');
  readonly table = new SpriteTable();
  #font: Font | null = null;
  #drawn = new Map<Glyph, Drawn>();
  #resolution = 0;
  #wanted = 0;

  /** Makes sure that it holds these glyphs, fit for `size` device pixels. Throws if it can't. */
  require(font: Font, glyphs: readonly Glyph[], size: number): void {
    const asked = RESOLUTIONS.findLast(each => 1.25 * each >= size) ?? RESOLUTIONS[0];
    const isFresh = font !== this.#font || asked > this.#wanted;
    if (!isFresh && glyphs.every(glyph => glyph.isBlank || this.#drawn.has(glyph))) return;

    const needed = new Set(glyphs.filter(glyph => !glyph.isBlank));
    const highest = isFresh ? asked : this.#resolution;
    const resolution =
      RESOLUTIONS.find(each => each <= highest && areaOf(font, needed, each) <= FINE_BUDGET) ??
      RESOLUTIONS[RESOLUTIONS.length - 1];
    if (areaOf(font, needed, resolution) > ATLAS_SIDE ** 2) throw overflow(needed);

    const isKept = font === this.#font && resolution === this.#resolution;
    const old = isKept ? this.#drawn : new Map<Glyph, Drawn>();
    const drawn = new Map(areaOf(font, old.keys(), resolution) <= SPARE_BUDGET ? old : []);
    for (const glyph of needed) drawn.set(glyph, old.get(glyph) ?? draw(font, glyph, resolution));
    // Until all is in place it holds nothing, so that a failure leaves it to start over.
    this.#font = null;
    if (!this.#pack(drawn)) throw overflow(needed);
    this.#describe(font, drawn, resolution);
    this.#font = font;
    this.#drawn = drawn;
    this.#resolution = resolution;
    if (isFresh) this.#wanted = asked;
  }

  dispose(): void {
    this.#font = null;
    this.#drawn.clear();
    for (const part of [this.distances, this.pictures, this.table]) part.dispose();
  }

  #pack(drawn: Map<Glyph, Drawn>): boolean {
    const rasters = (isPicture: boolean): Drawn[] =>
      [...drawn].flatMap(([glyph, raster]) => (glyph.isPicture === isPicture ? [raster] : []));
    return this.distances.pack(rasters(false)) && this.pictures.pack(rasters(true));
  }

  #describe(font: Font, drawn: Map<Glyph, Drawn>, resolution: number): void {
    this.table.reset(font.glyphs.length);
    for (const [{id}, {ink, margin, x, y, w, h}] of drawn) {
      const [left, top, right, bottom] = ink.map(texels => texels / resolution);
      const frame: Box = [x + margin, y + margin, x + w - margin, y + h - margin];
      this.table.set(id, [left, top, right, bottom], frame);
    }
  }
}

/** A glyph's place around its origin, in whole texels. */
function measure(font: Font, glyph: Glyph, resolution: number): Omit<Drawn, 'bytes' | 'x' | 'y'> {
  const [left, top, right, bottom] = font.inkOf(glyph).map(length => length * resolution);
  // No ink is so thin that it has no frame.
  const ink: Box = [
    Math.floor(left),
    Math.floor(top),
    Math.floor(right) + 1,
    Math.floor(bottom) + 1
  ];
  const margin = glyph.isPicture ? 0 : SPREAD * resolution;
  return {ink, margin, w: ink[2] - ink[0] + 2 * margin, h: ink[3] - ink[1] + 2 * margin};
}

function areaOf(font: Font, glyphs: Iterable<Glyph>, resolution: number): number {
  let area = 0;
  for (const glyph of glyphs) {
    const {w, h} = measure(font, glyph, resolution);
    area += w > ATLAS_SIDE ? Infinity : w * h;
  }
  return area;
}

function draw(font: Font, glyph: Glyph, resolution: number): Drawn {
  const {ink, margin, w, h} = measure(font, glyph, resolution);
  const [left, top] = [ink[0] - margin, ink[1] - margin];
  const pixels = font.draw(glyph, resolution, [left, top, left + w, top + h]);
  const bytes = glyph.isPicture ? pixels : distanceField(pixels, w, margin);
  return {ink, margin, w, h, bytes, x: 0, y: 0};
}

function overflow(glyphs: Set<Glyph>): RangeError {
  const longest = [...glyphs].reduce((most, each) => (each.advance > most.advance ? each : most));
  return new RangeError(
    `${glyphs.size} different letters and shaped runs (the longest is ${describeValue(longest.text)}) ` +
      `do not fit into an atlas of ${ATLAS_SIDE} × ${ATLAS_SIDE} texels; set collisionEnabled, so ` +
      `that only labels in view need room, set maxWidth, or split the data over several layers`
  );
}
