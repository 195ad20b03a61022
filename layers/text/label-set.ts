import {VectorColumn} from '../../src/index.ts';
import {Font, type Glyph} from './font.ts';
import {TextLayout, type LayoutStyle} from './text-layout.ts';

/**
 * What an element is, by the last of its four numbers. A glyph has x, y, its id and one of these;
 * a label's box has left, top, width and height, which is positive.
 */
export const LETTER = -1;
export const OUTLINE = -2;
export const PICTURE = -3;

/** A font with more glyphs is not carried over to new rows, so that live data does not pile up. */
const MAX_KEPT_GLYPHS = 2048;

export interface LabelStyle extends LayoutStyle {
  fontFamily: string;
  fontWeight: string | number;
  hasOutline: boolean;
}

/** A layer's labels as elements: for each a box, then its outlines, then its glyphs. */
export class LabelSet {
  readonly pieces = new VectorColumn(4);
  font!: Font;
  /** Left, top, right and bottom of each row's box, in font sizes. An empty label has NaN. */
  boxes = new Float32Array(0);
  /** No corner of a box is farther from its anchor. */
  radius = 0;
  #layout!: TextLayout;
  #hasOutline = false;
  #isFontStale = true;
  readonly #piece = [0, 0, 0, 0];

  /** Has the next `start` measure all glyphs anew. */
  forgetFont(): void {
    this.#isFontStale = true;
  }

  start(style: LabelStyle): void {
    const {fontFamily, fontWeight} = style;
    const isKept =
      !this.#isFontStale &&
      this.font.css === Font.cssOf(fontFamily, fontWeight) &&
      this.font.glyphs.length <= MAX_KEPT_GLYPHS;
    if (!isKept) this.font = new Font(fontFamily, fontWeight);
    this.#isFontStale = false;
    this.#layout = new TextLayout(this.font, style);
    this.#hasOutline = style.hasOutline;
    this.radius = 0;
  }

  build(row: number, text: string, [anchor, baseline]: number[], add: () => number): void {
    this.#layout.set(text, anchor, baseline);
    const {glyphs, xs, ys, count, width, height} = this.#layout;
    if (4 * row >= this.boxes.length) {
      const old = this.boxes;
      (this.boxes = new Float32Array(8 * (row + 1))).set(old);
    }
    const [left, top] = [count > 0 ? -anchor * width : NaN, -baseline * height];
    this.boxes.set([left, top, left + width, top + height], 4 * row);
    if (count === 0) return;
    const radius = Math.hypot(Math.max(-left, left + width), Math.max(-top, top + height));
    this.radius = Math.max(this.radius, radius);

    this.#set(add(), left, top, width, height);
    // An outline must not cover the letter before it.
    for (let at = 0; this.#hasOutline && at < count; at++) {
      if (!glyphs[at].isPicture) this.#set(add(), xs[at], ys[at], glyphs[at].id, OUTLINE);
    }
    for (let at = 0; at < count; at++) {
      this.#set(add(), xs[at], ys[at], glyphs[at].id, glyphs[at].isPicture ? PICTURE : LETTER);
    }
  }

  isBox(element: number): boolean {
    return this.pieces.at(element, 3) > 0;
  }

  /** The glyphs that some texts are drawn with. */
  glyphsOf(texts: string[]): Glyph[] {
    const layout = this.#layout;
    const glyphs = new Set<Glyph>();
    for (const text of texts) {
      layout.set(text, 0, 0);
      for (let at = 0; at < layout.count; at++) glyphs.add(layout.glyphs[at]);
    }
    return [...glyphs];
  }

  #set(element: number, x: number, y: number, z: number, w: number): void {
    const piece = this.#piece;
    piece[0] = x;
    piece[1] = y;
    piece[2] = z;
    piece[3] = w;
    this.pieces.set(element, piece);
  }
}
