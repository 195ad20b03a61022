import type {Direction, Font, Glyph} from './font.ts';

/** How lines are made of a text. Lengths are in font sizes. */
export interface LayoutStyle {
  lineHeight: number;
  /** Infinity for no wrapping. */
  maxWidth: number;
  wordBreak: 'break-word' | 'break-all';
}

/** The share of a label's width left of its position, and of its height above. */
export const ANCHORS = {start: 0, middle: 0.5, end: 1};
export const BASELINES = {top: 0, center: 0.5, bottom: 1};

/** From a line's middle down to its baseline: what centres capitals and descenders in most fonts. */
const BASELINE_DROP = 0.32;

/** Latin, Greek, Cyrillic, Chinese, Japanese and Korean with no combining marks need no shaping. */
const PLAIN =
  /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\u2030-\u203b\u20a0-\u20bf\u3000-\u3029\u3041-\u3096\u309b-\u30ff\u3400-\u9fff\uac00-\ud7a3\uff01-\uff9f]*$/;
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
/** A line may end after one of these, or between two words that have nothing between them. */
const ENDS_WORD = /[\t \-\u200b\u2010\u2013\u3000-\u3002\uff0c]$/;

const segmenters: Partial<Record<'word' | 'grapheme', Intl.Segmenter>> = {};

function segment(text: string, granularity: 'word' | 'grapheme'): Intl.SegmentData[] {
  return [...(segmenters[granularity] ??= new Intl.Segmenter('en', {granularity})).segment(text)];
}

/** Places the glyphs of one label after another, around its position, where the font's size is 1. */
export class TextLayout {
  /** The first `count` of these are the label's, each with the left end of its baseline. */
  readonly glyphs: Glyph[] = [];
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  count = 0;
  width = 0;
  height = 0;
  readonly #font: Font;
  readonly #style: LayoutStyle;
  #pen = 0;

  constructor(font: Font, style: LayoutStyle) {
    this.#font = font;
    this.#style = style;
  }

  set(text: string, anchor: number, baseline: number): void {
    this.count = this.width = this.height = 0;
    const {maxWidth} = this.#style;
    if (maxWidth === Infinity && PLAIN.test(text)) {
      this.#addLine(text, null, anchor);
    } else {
      for (const paragraph of text.normalize().replaceAll('\t', ' ').split(LINE_BREAK)) {
        const direction = PLAIN.test(paragraph) ? null : directionOf(paragraph);
        for (const line of this.#wrap(paragraph)) this.#addLine(line, direction, anchor);
      }
    }
    for (let at = 0; at < this.count; at++) this.ys[at] -= baseline * this.height;
  }

  /** `direction` is null for a line that needs no shaping. */
  #addLine(line: string, direction: Direction | null, anchor: number): void {
    const first = this.count;
    this.#pen = 0;
    if (direction) this.#addShaped(line, direction);
    else this.#addLetters(line);
    for (let at = first; at < this.count; at++) this.xs[at] -= anchor * this.#pen;
    this.width = Math.max(this.width, this.#pen);
    this.height += this.#style.lineHeight;
  }

  #addLetters(text: string): void {
    const font = this.#font;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (at > 0) this.#pen += font.kerning(text.charCodeAt(at - 1), code);
      this.#add(font.letter(code));
    }
  }

  /** Emoji are apart, as they have colours. Words are too, unless their order is the browser's to find. */
  #addShaped(line: string, direction: Direction): void {
    const font = this.#font;
    const parts = splitAtEmoji(line);
    if (direction === 'rtl') parts.reverse();
    for (const part of parts) {
      if (EMOJI.test(part)) {
        this.#add(font.run(part, 'ltr', true));
      } else if (direction === 'rtl' || RIGHT_TO_LEFT.test(part)) {
        this.#add(font.run(part, direction));
      } else {
        for (const word of part.split(/( )/)) {
          if (PLAIN.test(word)) this.#addLetters(word);
          else this.#add(font.run(word));
        }
      }
    }
  }

  #add(glyph: Glyph): void {
    if (!glyph.isBlank) {
      this.glyphs[this.count] = glyph;
      this.xs[this.count] = this.#pen;
      this.ys[this.count++] = this.height + this.#style.lineHeight / 2 + BASELINE_DROP;
    }
    this.#pen += glyph.advance;
  }

  #wrap(paragraph: string): string[] {
    const {maxWidth, wordBreak} = this.#style;
    const fits = (text: string): boolean => this.#font.widthOf(text.trimEnd()) <= maxWidth;
    if (maxWidth === Infinity || fits(paragraph)) return [paragraph];
    const lines = [''];
    for (const word of wordsOf(paragraph)) {
      const isWhole = wordBreak === 'break-word' && fits(word);
      for (const piece of isWhole ? [word] : segment(word, 'grapheme').map(each => each.segment)) {
        const last = lines.length - 1;
        if (lines[last] === '' || fits(lines[last] + piece)) lines[last] += piece;
        else lines.push(piece.trimStart());
      }
    }
    return lines.map(line => line.trimEnd()).filter(Boolean);
  }
}

/** That of the first letter, as with `dir="auto"`. */
function directionOf(paragraph: string): Direction {
  return RIGHT_TO_LEFT.test(/[\p{L}\u200e\u200f]/u.exec(paragraph)?.[0] ?? '') ? 'rtl' : 'ltr';
}

function splitAtEmoji(line: string): string[] {
  if (!EMOJI.test(line)) return [line];
  const parts = [''];
  for (const {segment: cluster} of segment(line, 'grapheme')) {
    if (EMOJI.test(cluster)) parts.push(cluster, '');
    else parts[parts.length - 1] += cluster;
  }
  return parts.filter(Boolean);
}

/** Words with the punctuation and spaces that cling to them. */
function wordsOf(paragraph: string): string[] {
  const words: string[] = [];
  let mayBreak = true;
  let wasWord = false;
  for (const {segment: text, isWordLike = false} of segment(paragraph, 'word')) {
    if (mayBreak || (wasWord && isWordLike)) words.push(text);
    else words[words.length - 1] += text;
    mayBreak = ENDS_WORD.test(text);
    wasWord = isWordLike;
  }
  return words;
}
