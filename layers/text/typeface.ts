import {SpriteTable, type Box} from '../symbol/sprite-table.ts';
import type {Font, Glyph} from './font.ts';
import {areaOf, drawGlyph, type GlyphRaster} from './glyph-raster.ts';

/** Font sizes to draw glyphs at, in texels. */
const RESOLUTIONS = [256, 128, 64, 32];
/** Texels that may go on more than the lowest resolution, and on glyphs that nobody needs now. */
const FINE_BUDGET = 2 ** 22;
const SPARE_BUDGET = 2 ** 20;

/** The resolution that suits text of some device pixels. */
export function resolutionFor(size: number): number {
  return RESOLUTIONS.findLast(each => 1.25 * each >= size) ?? RESOLUTIONS[0];
}

/** The glyphs of a typeface, all at one resolution. */
export interface GlyphSet {
  resolution: number;
  rasters: Map<Glyph, GlyphRaster>;
}

/** A font at one resolution, in an atlas. All layers with that font and size share it. */
export class Typeface {
  readonly font: Font;
  /** The resolution that is asked for. With many glyphs it has a lower one. */
  readonly wanted: number;
  /** By the glyphs' ids. */
  readonly table = new SpriteTable();
  /** For each layer, the glyphs that each of its views needs. */
  readonly needs = new Set<Map<object, readonly Glyph[]>>();
  glyphs: GlyphSet;

  constructor(font: Font, wanted: number) {
    this.font = font;
    this.wanted = wanted;
    this.glyphs = {resolution: wanted, rasters: new Map()};
  }

  get needed(): Set<Glyph> {
    return new Set([...this.needs].flatMap(views => [...views.values()].flat()));
  }

  /** A set with all that is needed, and some that may come back. Null if it is over `limit` texels. */
  redraw(limit: number): GlyphSet | null {
    const {font, glyphs, needed} = this;
    const fits = (each: number): boolean =>
      each <= glyphs.resolution && areaOf(font, needed, each) <= FINE_BUDGET;
    const resolution = RESOLUTIONS.find(fits) ?? RESOLUTIONS[RESOLUTIONS.length - 1];
    if (areaOf(font, needed, resolution) > limit) return null;

    const old = resolution === glyphs.resolution ? glyphs.rasters : new Map<Glyph, GlyphRaster>();
    const rasters = new Map(areaOf(font, old.keys(), resolution) <= SPARE_BUDGET ? old : []);
    for (const glyph of needed) {
      rasters.set(glyph, old.get(glyph) ?? drawGlyph(font, glyph, resolution));
    }
    return {resolution, rasters};
  }

  /** Writes where the glyphs are, once they are packed. */
  describe(): void {
    const {resolution, rasters} = this.glyphs;
    this.table.reset(this.font.glyphs.length);
    for (const [{id}, {ink, margin, x, y, w, h}] of rasters) {
      const [left, top, right, bottom] = ink.map(texels => texels / resolution);
      const frame: Box = [x + margin, y + margin, x + w - margin, y + h - margin];
      this.table.set(id, [left, top, right, bottom], frame);
    }
  }
}
