import {VectorColumn} from '../../src/index.ts';
import type {Font, Glyph} from './font.ts';
import {sharedFont} from './shared-fonts.ts';
import {TextLayout, type LayoutStyle} from './text-layout.ts';

/**
 * What an element is, by the last of its four numbers. A glyph has x, y, its id and one of these;
 * a label's box has left, top, width and height, which is positive.
 */
export const LETTER = -1;
export const OUTLINE = -2;
export const PICTURE = -3;

export interface LabelStyle extends LayoutStyle {
  fontFamily: string;
  fontWeight: string | number;
  hasOutline: boolean;
}

/** A layer's labels as elements: for each a box, then its outlines, then its glyphs. */
export class LabelSet {
  readonly pieces = new VectorColumn(4);
  font!: Font;
  /** Those of the font that any label has. */
  glyphs: Glyph[] = [];
  hasPictures = false;
  /** Left, top, right and bottom of each row's box, in font sizes. An empty label has NaN. */
  boxes = new Float32Array(0);
  /** No corner of a box is farther from its anchor. */
  radius = 0;
  #layout!: TextLayout;
  #hasOutline = false;
  /** By a glyph's id. */
  #isUsed: boolean[] = [];
  readonly #piece = [0, 0, 0, 0];

  start(style: LabelStyle): void {
    this.font = sharedFont(style.fontFamily, style.fontWeight);
    this.glyphs = [];
    this.#isUsed = [];
    this.hasPictures = false;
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
      if (!this.#isUsed[glyphs[at].id]) this.#use(glyphs[at]);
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

  #use(glyph: Glyph): void {
    this.#isUsed[glyph.id] = true;
    this.glyphs.push(glyph);
    this.hasPictures ||= glyph.isPicture;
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
