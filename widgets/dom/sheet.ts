import type {Pixel, Viewport} from '../../src/index.ts';
import {centerOf, within} from '../map/views.ts';
import {create, createSvg, setAttributes, setText, uniqueId} from './elements.ts';
import {originOf} from './origin.ts';

// The sheet is a child of a widget's card, but is placed by the view's box, and below all widgets.
export const SHEET = /* css */ `
.strata-widget .strata-sketch {
  position: absolute;
  inset: 0;
  z-index: -1;
  outline: none;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
.strata-sketch svg { position: absolute; left: 0; top: 0; overflow: visible; pointer-events: none; }
.strata-outline {
  fill: var(--_chosen);
  fill-rule: evenodd;
  stroke: var(--_accent);
  stroke-width: 1.5;
  stroke-linejoin: round;
}
.strata-crosshair { stroke: var(--_accent); stroke-width: 2; filter: drop-shadow(0 0 1px var(--_background)); }
.strata-sketch-hint {
  position: absolute;
  inset: 10px 0 auto;
  width: fit-content;
  max-width: 60%;
  margin: auto;
  padding: 5px 10px;
  pointer-events: none;
}
.strata-sketch:has(.strata-crosshair[display]) .strata-sketch-hint { display: none; }
`;

const ARROWS: Partial<Record<string, Pixel>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
};

/** Pixels that an arrow key moves the cursor. With Shift it is 1. */
const KEY_STEP = 16;

/** A surface over the view for figures in the canvas's pixels, with a cursor that keys move. */
export class Sheet {
  readonly element = create('div', 'sketch', {role: 'application', tabindex: 0, hidden: ''});
  /** Null while a pointer draws. */
  cursor: Pixel | null = null;
  readonly #crosshair = createSvg('path', {class: 'strata-crosshair', d: 'M-9 0H9M0-9V9'});
  readonly #picture = createSvg('svg', {'aria-hidden': true});
  readonly #hint = create('div', 'sketch-hint strata-card', {id: uniqueId()});
  readonly #canvas: HTMLElement;

  constructor(canvas: HTMLElement, ...figures: SVGElement[]) {
    this.#canvas = canvas;
    this.#picture.append(...figures, this.#crosshair);
    this.element.append(this.#picture, this.#hint);
  }

  /** `hint` tells of the keys, and shows with the cursor. */
  label(name: string, hint: string): void {
    setText(this.#hint, hint);
    setAttributes(this.element, {'aria-label': name, 'aria-describedby': this.#hint.id});
  }

  /** Shows the cursor, at first in the middle. Returns whether an arrow key has moved it. */
  moveCursor(view: Viewport, event?: KeyboardEvent): boolean {
    const [right, down] = ARROWS[event?.key ?? ''] ?? [0, 0];
    const step = event?.shiftKey ? 1 : KEY_STEP;
    const [x, y] = this.cursor ?? centerOf(view);
    this.cursor = within(view, [x + right * step, y + down * step]);
    return this.cursor[0] !== x || this.cursor[1] !== y;
  }

  /** Lines the figures up with the canvas, and draws the cursor. Returns the sheet's top left. */
  paint(): Pixel {
    const {cursor} = this;
    const [left, top] = originOf(this.element, this.#canvas);
    this.#picture.style.translate = `${-left}px ${-top}px`;
    setAttributes(this.#crosshair, {
      transform: cursor && `translate(${cursor.join()})`,
      display: cursor ? null : 'none'
    });
    return [left, top];
  }
}
