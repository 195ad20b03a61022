import {describeValue, type Accessor, type Color, type ResolvedProps} from '../../src/index.ts';
import type {Box} from '../symbol/sprite-table.ts';
import type {SymbolLayerProps} from '../symbol/symbol-layer.ts';
import type {LabelStyle} from './label-set.ts';

export interface TextLayerProps<Row = unknown> extends SymbolLayerProps<Row> {
  /** A line break starts a new line. Default: the row's `text`. */
  getText?: Accessor<Row, string | number>;
  /** Whether the position is at the label's left, middle or right. Default: `'middle'`. */
  getTextAnchor?: Accessor<Row, 'start' | 'middle' | 'end'>;
  /** Default: `'center'`. */
  getAlignmentBaseline?: Accessor<Row, 'top' | 'center' | 'bottom'>;
  /** As in CSS. Default: `'Monaco, monospace'`. */
  fontFamily?: string;
  /** As in CSS. Default: `'normal'`. */
  fontWeight?: string | number;
  /** In font sizes. Default: 1. */
  lineHeight?: number;
  /** Where lines wrap, in font sizes. Default: -1, for nowhere. */
  maxWidth?: number;
  /** Whether lines wrap between words, or anywhere. Default: `'break-word'`. */
  wordBreak?: 'break-word' | 'break-all';
  /** In pixels, up to a quarter of the font's size. Default: 0. */
  outlineWidth?: number;
  /** Default: black. */
  outlineColor?: Color;
  /** Whether the label's box is drawn. Default: false. */
  background?: boolean;
  /** Default: white. */
  getBackgroundColor?: Accessor<Row, Color>;
  /** Default: black. */
  getBorderColor?: Accessor<Row, Color>;
  /** In pixels, inside the background's edge. Default: 0. */
  getBorderWidth?: Accessor<Row, number>;
  /** In pixels: `[x, y]` or `[left, top, right, bottom]`. Default: `[0, 0]`. */
  backgroundPadding?: readonly number[];
  /** In pixels. Default: 0. */
  backgroundBorderRadius?: number;
  /** Whether labels that collide are dropped. Default: null, for whenever there are priorities or a group. */
  collisionEnabled?: boolean | null;
}

export const TEXT_DEFAULTS: TextLayerProps<{text: string}> = {
  getText: row => row.text,
  getSize: 32,
  getTextAnchor: 'middle',
  getAlignmentBaseline: 'center',
  fontFamily: 'Monaco, monospace',
  fontWeight: 'normal',
  lineHeight: 1,
  maxWidth: -1,
  wordBreak: 'break-word',
  outlineWidth: 0,
  outlineColor: [0, 0, 0, 255],
  background: false,
  getBackgroundColor: [255, 255, 255, 255],
  getBorderColor: [0, 0, 0, 255],
  getBorderWidth: 0,
  backgroundPadding: [0, 0],
  backgroundBorderRadius: 0,
  collisionEnabled: null
};

export interface TextStyle extends LabelStyle {
  /** Pixels around the text that belong to the label's box. */
  padding: Box;
}

/** Checks the props that are no accessors. Throws, naming the prop, for a bad value. */
export function readStyle<Row>(props: ResolvedProps<TextLayerProps<Row>>): TextStyle {
  const check = (name: keyof TextLayerProps, isGood: boolean, wanted: string): void => {
    if (!isGood)
      throw new TypeError(`${name} must be ${wanted}, not ${describeValue(props[name])}`);
  };
  const {fontFamily, fontWeight, lineHeight, maxWidth, wordBreak, backgroundPadding: sides} = props;
  for (const name of ['outlineWidth', 'backgroundBorderRadius'] as const) {
    check(name, Number.isFinite(props[name]) && props[name] >= 0, 'a number from 0 up');
  }
  check('lineHeight', Number.isFinite(lineHeight) && lineHeight > 0, 'a number above 0');
  check('maxWidth', typeof maxWidth === 'number', 'a number');
  check('wordBreak', /^break-(word|all)$/.test(wordBreak), `'break-word' or 'break-all'`);
  check(
    'backgroundPadding',
    Array.isArray(sides) && [2, 4].includes(sides.length) && sides.every(Number.isFinite),
    '[x, y] or [left, top, right, bottom]'
  );
  const [left, top, right = left, bottom = top] = props.background ? sides : [0, 0];
  return {
    fontFamily,
    fontWeight,
    lineHeight,
    wordBreak,
    maxWidth: maxWidth > 0 ? maxWidth : Infinity,
    hasOutline: props.outlineWidth > 0,
    padding: [left, top, right, bottom]
  };
}
