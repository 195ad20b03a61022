import {canvasPoint, type Pixel} from '../../src/index.ts';

/** Where an element's top left corner is, in the canvas's pixels. */
export function originOf(element: Element, canvas: HTMLElement): Pixel {
  const {left, top} = element.getBoundingClientRect();
  return canvasPoint(canvas, {clientX: left, clientY: top});
}
