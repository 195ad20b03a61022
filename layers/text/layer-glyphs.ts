import {describeValue, type Uniforms} from '../../src/index.ts';
import {ATLAS_SIDE} from '../symbol/atlas.ts';
import type {Font, Glyph} from './font.ts';
import {GlyphAtlas} from './glyph-atlas.ts';
import {resolutionFor, type Typeface} from './typeface.ts';

/** The glyphs of more views than this are not kept, as the engine forgets those views too. */
const MAX_VIEWS = 16;

/** One layer's glyphs: in its renderer's atlas or, if that is full, in one of its own. */
export class LayerGlyphs {
  readonly #needs = new Map<object, readonly Glyph[]>();
  #atlas: GlyphAtlas | null = null;
  #typeface: Typeface | null = null;

  /** What the shader reads them from. There is nothing until the first `require`. */
  get uniforms(): Uniforms {
    if (!this.#atlas || !this.#typeface) return {};
    const {distances, pictures} = this.#atlas;
    const {table} = this.#typeface;
    return {distances: distances.texture, pictures: pictures.texture, sprites: table.texture};
  }

  /** Forgets what its views needed, as the texts are new. */
  release(): void {
    this.#needs.clear();
  }

  /**
   * Gets a view's glyphs drawn, for text of up to `size` device pixels. Returns whether `uniforms` has
   * changed. Throws if they do not fit.
   */
  require(
    {view, renderer, size}: {view: object; renderer: object; size: number},
    font: Font,
    glyphs: readonly Glyph[]
  ): boolean {
    const [needs, before] = [this.#needs, this.#typeface];
    const resolution = resolutionFor(size);
    const atlas = this.#atlas ?? GlyphAtlas.of(renderer);
    if (before && before.font !== font) needs.clear();
    const isFit = before?.font === font && before.wanted >= resolution;
    const typeface = isFit ? before : this.#move(atlas, font, resolution);

    needs.delete(view);
    const [oldest] = needs.set(view, glyphs).keys();
    if (needs.size > MAX_VIEWS) needs.delete(oldest);
    if (atlas.fill(typeface, isFit ? glyphs : [...needs.values()].flat())) return !isFit;

    const own = atlas.isShared && new GlyphAtlas();
    if (own && own.fill(this.#move(own, font, typeface.wanted), glyphs)) return true;
    needs.delete(view);
    throw overflow(glyphs);
  }

  dispose(): void {
    if (this.#typeface) this.#atlas?.leave(this.#needs, this.#typeface);
    this.#atlas = this.#typeface = null;
    this.release();
  }

  #move(atlas: GlyphAtlas, font: Font, resolution: number): Typeface {
    if (this.#typeface) this.#atlas?.leave(this.#needs, this.#typeface);
    this.#atlas = atlas;
    return (this.#typeface = atlas.join(this.#needs, font, resolution));
  }
}

function overflow(glyphs: readonly Glyph[]): RangeError {
  const longest = glyphs.reduce((most, each) => (each.advance > most.advance ? each : most));
  return new RangeError(
    `${glyphs.length} different letters and shaped runs (the longest is ${describeValue(longest.text)}) ` +
      `do not fit into an atlas of ${ATLAS_SIDE} × ${ATLAS_SIDE} texels; set collisionEnabled, so ` +
      `that only labels in view need room, set maxWidth, or split the data over several layers`
  );
}
