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

const TURNS: Record<string, number> = {'': 360, deg: 360, grad: 400, rad: 2 * Math.PI, turn: 1};

/** three's own parser drops the alpha, and only warns of what it can't read. */
function readCss(css: string): number[] | null {
  const names: Record<string, number> = ThreeColor.NAMES;
  if (css === 'transparent') return [0, 0, 0, 0];
  if (Object.hasOwn(names, css)) return [16, 8, 0].map(shift => (names[css] >> shift) & 255);
  if (/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(css)) {
    const digits = css.slice(1).match(css.length > 5 ? /../g : /./g) ?? [];
    return digits.map(hex => parseInt(hex.padEnd(2, hex), 16));
  }
  const [, kind, list = ''] = /^(rgb|hsl)a?\((.*)\)$/.exec(css) ?? [];
  const parts = list.trim().split(/\s*[,/]\s*|\s+/);
  const [first, second, third, alpha = 1] = parts.map((part, at) => {
    const [, number, unit] = /^([+-]?\d*\.?\d+)(%|[a-z]*)$/.exec(part) ?? [];
    if (kind === 'hsl' && at === 0) return Number(number) / TURNS[unit];
    const whole = unit === '%' ? 100 : unit ? NaN : at === 3 ? 1 : kind === 'hsl' ? 100 : 255;
    return Number(number) / whole;
  });
  if (parts.length > 4 || Number.isNaN(first + second + third + alpha)) return null;
  // Both stay in three's working colour space, so nothing is converted.
  const {r, g, b} =
    kind === 'hsl'
      ? new ThreeColor().setHSL(first, second, third)
      : {r: first, g: second, b: third};
  return [r, g, b, alpha].map(share => share * 255);
}
