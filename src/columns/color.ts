import parseColor from 'color-parse';
import {Color as ThreeColor, SRGBColorSpace} from 'three';
import {describe} from '../describe.ts';

/** `[r, g, b, a?]` in 0-255, a CSS colour (a name, hex, `rgb()` or `hsl()`), or a `THREE.Color`. */
export type Color = ArrayLike<number> | string | ThreeColor;

export const COLOR_FORMS = 'a colour: [r, g, b, a?] in 0-255, a CSS string or a THREE.Color';

const MAX_CACHED = 4096;
const parsed = new Map<string, number[] | null>();
const rgb = {r: 0, g: 0, b: 0};

/** Writes a colour as four sRGB bytes. Returns false for anything that is no colour. */
export function writeColor(value: unknown, target: Uint8ClampedArray, offset: number): boolean {
  const channels = typeof value === 'string' ? parseCss(value) : value;
  if (typeof channels !== 'object' || channels === null) return false;
  const list = channels as ArrayLike<number>;
  if (typeof list[0] !== 'number') {
    if (!(channels as Partial<ThreeColor>).isColor) return false;
    (channels as ThreeColor).getRGB(rgb, SRGBColorSpace);
    return writeColor([rgb.r * 255, rgb.g * 255, rgb.b * 255], target, offset);
  }
  const alpha = list.length > 3 ? list[3] : 255;
  if (!Number.isFinite(list[0] + list[1] + list[2] + alpha)) return false;
  target[offset] = list[0];
  target[offset + 1] = list[1];
  target[offset + 2] = list[2];
  target[offset + 3] = alpha;
  return true;
}

/** A colour as sRGB `[r, g, b, a]` in 0-1, for a uniform. Throws, naming `prop`, if it is none. */
export function colorUniform(color: Color, prop: string): [number, number, number, number] {
  const bytes = new Uint8ClampedArray(4);
  if (!writeColor(color, bytes, 0)) {
    throw new TypeError(`${prop} must be ${COLOR_FORMS}, not ${describe(color)}`);
  }
  return [bytes[0] / 255, bytes[1] / 255, bytes[2] / 255, bytes[3] / 255];
}

function parseCss(text: string): number[] | null {
  let channels = parsed.get(text);
  if (channels === undefined) {
    channels = readCss(text.trim().toLowerCase());
    if (parsed.size >= MAX_CACHED) parsed.clear();
    parsed.set(text, channels);
  }
  return channels;
}

/** color-parse also takes the likes of "1, 2, 3" and "rgb(1px 2 3)", which are no CSS colours. */
const CSS_COLOR = /^(#?\w+|(rgba?\(|hsla?\(\s*[-+.\d]+(deg|g?rad|turn)?[\s,/])[-+.\d%\s,/]*\))$/;

/** three's own parser drops the alpha, and only warns of what it can't read. */
function readCss(css: string): number[] | null {
  // It looks names up in a plain object.
  if (!CSS_COLOR.test(css) || css in Object.prototype) return null;
  const {space, values, alpha} = parseColor(css);
  if (values.length !== 3) return null;
  if (space === 'rgb') return [...values, alpha * 255];
  // This stays in three's working colour space, so nothing is converted.
  const {r, g, b} = new ThreeColor().setHSL(values[0] / 360, values[1] / 100, values[2] / 100);
  return [r, g, b, alpha].map(share => share * 255);
}
