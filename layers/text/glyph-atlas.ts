import {Atlas, ATLAS_SIDE} from '../symbol/atlas.ts';
import type {Font, Glyph} from './font.ts';
import {Typeface} from './typeface.ts';

const shared = new WeakMap<object, GlyphAtlas>();

/** The glyphs that some layers have on show, of any fonts and sizes. */
export class GlyphAtlas {
  readonly distances = new Atlas('distances');
  readonly pictures = new Atlas('colors');
  #typefaces: Typeface[] = [];

  /** The one that the layers of a renderer share. */
  static of(renderer: object): GlyphAtlas {
    const atlas = shared.get(renderer) ?? new GlyphAtlas();
    shared.set(renderer, atlas);
    return atlas;
  }

  /** Whether it has a user beside the one that asks. */
  get isShared(): boolean {
    return this.#typefaces.length > 1 || this.#typefaces.some(({needs}) => needs.size > 1);
  }

  /** Takes in a user of a font. `needs` is that user's own, and names glyphs for each view. */
  join(needs: Map<object, readonly Glyph[]>, font: Font, resolution: number): Typeface {
    let typeface = this.#typefaces.find(each => each.font === font && each.wanted === resolution);
    if (!typeface) this.#typefaces.push((typeface = new Typeface(font, resolution)));
    typeface.needs.add(needs);
    return typeface;
  }

  /** The textures are freed with the last user. */
  leave(needs: Map<object, readonly Glyph[]>, typeface: Typeface): void {
    typeface.needs.delete(needs);
    if (typeface.needs.size > 0) return;
    typeface.table.dispose();
    this.#typefaces = this.#typefaces.filter(each => each !== typeface);
    if (this.#typefaces.length > 0) return;
    this.distances.dispose();
    this.pictures.dispose();
  }

  /**
   * If a typeface lacks any of some glyphs, draws and packs all that its users need. False, with no
   * change, if that does not fit.
   */
  fill(typeface: Typeface, glyphs: readonly Glyph[]): boolean {
    const before = typeface.glyphs;
    if (glyphs.every(glyph => before.rasters.has(glyph))) return true;
    const after = typeface.redraw(ATLAS_SIDE ** 2);
    if (!after) return false;
    typeface.glyphs = after;
    const fits = this.#pack();
    if (!fits) {
      typeface.glyphs = before;
      this.#pack();
    }
    for (const each of this.#typefaces) each.describe();
    return fits;
  }

  #pack(): boolean {
    const all = this.#typefaces.flatMap(({glyphs}) => [...glyphs.rasters]);
    const pack = (atlas: Atlas, isPicture: boolean): boolean =>
      atlas.pack(all.flatMap(([glyph, raster]) => (glyph.isPicture === isPicture ? [raster] : [])));
    return pack(this.distances, false) && pack(this.pictures, true);
  }
}
