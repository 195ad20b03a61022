import {describe} from '../describe.ts';
import type {Rect} from '../view/lens.ts';
import type {Size} from './view-camera.ts';

/** CSS pixels, or a share of the canvas such as `'25%'`. */
export type Length = number | `${number}%`;

/** Where a view lies on the canvas. By default it fills it. */
export interface ViewLayout {
  x?: Length;
  y?: Length;
  /** From the canvas's right edge, in place of `x`. */
  right?: Length;
  /** From the canvas's bottom edge, in place of `y`. */
  bottom?: Length;
  width?: Length;
  height?: Length;
}

/** The rectangle in whole CSS pixels. */
export function layOut(layout: ViewLayout, canvas: Size): Rect {
  const read = (name: keyof ViewLayout, whole: number, fallback: number): number => {
    const length = layout[name] ?? fallback;
    const isShare = typeof length === 'string' && length.endsWith('%');
    const pixels = isShare ? (Number(length.slice(0, -1)) * whole) / 100 : length;
    if (typeof pixels === 'number' && Number.isFinite(pixels)) return Math.round(pixels);
    throw new TypeError(
      `A view's ${name} must be pixels or a share such as '25%', not ${describe(length)}`
    );
  };
  const span = (start: 'x' | 'y', end: 'right' | 'bottom', side: keyof Size): [number, number] => {
    const whole = canvas[side];
    const [before, after] = [read(start, whole, 0), read(end, whole, 0)];
    const length = Math.max(0, read(side, whole, whole - before - after));
    const isFromEnd = layout[start] === undefined && layout[end] !== undefined;
    return [isFromEnd ? whole - after - length : before, length];
  };
  const [x, width] = span('x', 'right', 'width');
  const [y, height] = span('y', 'bottom', 'height');
  return {x, y, width, height};
}
