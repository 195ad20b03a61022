import {describeValue} from '../../src/index.ts';
import {createContext} from '../image/load-image.ts';
import type {Box} from '../symbol/sprite-table.ts';

export type Direction = 'ltr' | 'rtl';

/** A piece of text that is drawn as one: a letter, an emoji, or a run that needs shaping. */
export interface Glyph {
  readonly id: number;
  readonly text: string;
  readonly direction: Direction;
  /** Like all of a font's lengths, where its size is 1. */
  readonly advance: number;
  /** Whether it has colours of its own. */
  readonly isPicture: boolean;
  readonly isBlank: boolean;
}

/** Text is measured and drawn at this size, and scaled, so that hinting moves no letter. */
const REFERENCE = 128;
/** Letters from here on are not kerned: the scripts without shaping that remain are evenly spaced. */
const KERNED_BELOW = 0x2100;

/** A CSS font, and the glyphs that have been asked of it. The browser does the shaping and fallback. */
export class Font {
  readonly css: string;
  readonly glyphs: Glyph[] = [];
  readonly #context = createContext(64, 64);
  readonly #letters: (Glyph | undefined)[] = [];
  readonly #runs = {ltr: new Map<string, Glyph>(), rtl: new Map<string, Glyph>()};
  readonly #kerning = new Map<number, number>();
  readonly #inks = new Map<Glyph, Box>();

  static cssOf(family: string, weight: string | number): string {
    return `${weight} ${REFERENCE}px ${family}`;
  }

  /** Throws for what is no CSS font. */
  constructor(family: string, weight: string | number) {
    this.css = Font.cssOf(family, weight);
    this.#applyFont();
    if (this.#context.font.includes(`${REFERENCE}px`)) return;
    throw new TypeError(
      `fontFamily ${describeValue(family)} and fontWeight ${describeValue(weight)} make no CSS font`
    );
  }

  /** The glyph of one UTF-16 code unit. */
  letter(code: number): Glyph {
    return (this.#letters[code] ??= this.run(String.fromCharCode(code)));
  }

  run(text: string, direction: Direction = 'ltr', mayBePicture = false): Glyph {
    let glyph = this.#runs[direction].get(text);
    if (glyph) return glyph;
    const advance = this.widthOf(text);
    const isBlank = text.trim() === '';
    glyph = {id: this.glyphs.length, text, direction, advance, isBlank, isPicture: false};
    if (mayBePicture && this.#hasOwnColors(glyph)) glyph = {...glyph, isPicture: true};
    this.#runs[direction].set(text, glyph);
    this.glyphs.push(glyph);
    return glyph;
  }

  /** What to add to the advance of a letter that another follows. */
  kerning(first: number, second: number): number {
    if (first >= KERNED_BELOW || second >= KERNED_BELOW) return 0;
    const key = first * KERNED_BELOW + second;
    let kerning = this.#kerning.get(key);
    if (kerning === undefined) {
      const apart = this.letter(first).advance + this.letter(second).advance;
      this.#kerning.set(key, (kerning = this.widthOf(String.fromCharCode(first, second)) - apart));
    }
    return kerning;
  }

  widthOf(text: string): number {
    return this.#context.measureText(text).width / REFERENCE;
  }

  /** The box around a glyph's ink, from the left end of its baseline, with y down. */
  inkOf(glyph: Glyph): Box {
    let ink = this.#inks.get(glyph);
    if (!ink) {
      this.#context.direction = glyph.direction;
      const metrics = this.#context.measureText(glyph.text);
      ink = [
        -metrics.actualBoundingBoxLeft / REFERENCE,
        -metrics.actualBoundingBoxAscent / REFERENCE,
        metrics.actualBoundingBoxRight / REFERENCE,
        metrics.actualBoundingBoxDescent / REFERENCE
      ];
      this.#inks.set(glyph, ink);
    }
    return ink;
  }

  /** Draws a glyph at a size, and gives the RGBA pixels of a box around its origin. */
  draw(glyph: Glyph, size: number, [left, top, right, bottom]: Box): Uint8ClampedArray {
    const context = this.#context;
    const {canvas} = context;
    const [width, height] = [right - left, bottom - top];
    if (width > canvas.width || height > canvas.height) {
      canvas.width = Math.max(canvas.width, 2 * width);
      canvas.height = Math.max(canvas.height, height);
      this.#applyFont();
    }
    context.clearRect(0, 0, width, height);
    context.direction = glyph.direction;
    context.setTransform(size / REFERENCE, 0, 0, size / REFERENCE, -left, -top);
    context.fillText(glyph.text, 0, 0);
    context.resetTransform();
    return context.getImageData(0, 0, width, height).data;
  }

  #applyFont(): void {
    const style = {font: this.css, textAlign: 'left', textRendering: 'geometricPrecision'};
    Object.assign(this.#context, style);
  }

  /** Whether an emoji has colours depends on the fonts at hand. One that has ignores the ink's. */
  #hasOwnColors(glyph: Glyph): boolean {
    this.#context.fillStyle = '#f0f';
    const pixels = this.draw(glyph, 16, [0, -16, 24, 8]);
    return pixels.some(
      (red, at) => at % 4 === 0 && pixels[at + 3] > 0 && red - pixels[at + 1] < 200
    );
  }
}
