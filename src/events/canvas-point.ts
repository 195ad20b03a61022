import type {Pixel} from '../geo/coordinates.ts';

/** Where an event is in a canvas's CSS pixels, also if the page has scaled it or given it a border. */
export function canvasPoint(canvas: HTMLElement, event: {clientX: number; clientY: number}): Pixel {
  const {left, top, width, height} = canvas.getBoundingClientRect();
  // Offset sizes are rounded, so a difference of less than a pixel is no scaling.
  const scale = (shown: number, laidOut: number): number =>
    Math.abs(shown - laidOut) < 1 ? 1 : laidOut / shown;
  return [
    (event.clientX - left) * scale(width, canvas.offsetWidth) - canvas.clientLeft,
    (event.clientY - top) * scale(height, canvas.offsetHeight) - canvas.clientTop
  ];
}
