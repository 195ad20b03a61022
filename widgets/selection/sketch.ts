import {canvasPoint, type Pixel, type Viewport, type WidgetMount} from '../../src/index.ts';
import {create, createSvg, setAttributes} from '../dom/elements.ts';
import {originOf} from '../dom/origin.ts';

export type SelectionMode = 'box' | 'lasso';

export interface Drawn {
  mode: SelectionMode;
  viewport: Viewport;
  /** A lasso's corners, or two opposite ones of a box, in the canvas's pixels. */
  points: Pixel[];
}

export interface SketchListener {
  /** The view to draw in, from a pixel or, with null, by keys. */
  viewportAt(pixel: Pixel | null): Viewport | undefined;
  onDrawn(drawn: Drawn, isAdding: boolean): void;
  onEscape(): void;
}

const ARROWS: Partial<Record<string, Pixel>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
};

/** Pixels that an arrow key moves the cursor. With Shift it is 1. */
const KEY_STEP = 16;
/** Pixels between a lasso's corners, at least. */
const LASSO_STEP = 3;

/**
 * A sheet over the view on which a box or lasso is drawn, by pointer or keys. While it is out it takes
 * the pointer, so that no controls, an application's own included, move the camera meanwhile.
 */
export class Sketch {
  readonly #outline = createSvg('polygon');
  readonly #crosshair = createSvg('path', {class: 'strata-crosshair', d: 'M-9 0H9M0-9V9'});
  readonly #picture = createSvg('svg', {'aria-hidden': true}, this.#outline, this.#crosshair);
  readonly element = create('div', 'sketch', {role: 'application', tabindex: 0}, this.#picture);
  readonly #canvas: HTMLElement;
  readonly #listener: SketchListener;
  #mode: SelectionMode | null = null;
  #drawn: Drawn | null = null;
  #pointerId: number | null = null;
  #cursor: Pixel | null = null;

  constructor({viewer, signal}: WidgetMount, listener: SketchListener) {
    this.#canvas = viewer.renderer.domElement;
    this.#listener = listener;
    const {element} = this;
    element.hidden = true;
    element.addEventListener('pointerdown', event => this.#mode && this.start(this.#mode, event));
    element.addEventListener('pointermove', event => this.#onMove(event));
    element.addEventListener('pointerup', event => {
      if (this.#onMove(event)) this.#finish(event);
    });
    element.addEventListener('pointercancel', () => this.#reset());
    element.addEventListener('keydown', event => this.#onKey(event));
    // A pointer draws without taking the focus.
    const onAnyKey = (event: KeyboardEvent): void => {
      if (this.#pointerId !== null) this.#onKey(event);
    };
    element.ownerDocument.addEventListener('keydown', onAnyKey, {signal});
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      if (!this.#drawn) this.#canvas.dispatchEvent(new WheelEvent(event.type, event));
    };
    element.addEventListener('wheel', onWheel, {passive: false});
  }

  /** What a press on the sheet draws. Null puts the sheet away. */
  set mode(mode: SelectionMode | null) {
    if (mode === this.#mode) return;
    this.#mode = mode;
    this.#cursor = null;
    this.#reset();
  }

  /** Takes over a press, wherever it began. Returns whether it did. */
  start(mode: SelectionMode, event: PointerEvent): boolean {
    const pixel = canvasPoint(this.#canvas, event);
    const viewport = this.#listener.viewportAt(pixel);
    if (event.button !== 0 || !event.isPrimary || !viewport) return false;
    this.#drawn = {mode, viewport, points: [pixel]};
    this.#pointerId = event.pointerId;
    this.#cursor = null;
    this.#paint();
    event.preventDefault();
    this.element.setPointerCapture(event.pointerId);
    return true;
  }

  /** Takes the focus, and shows the cursor that keys move. */
  startKeys(): void {
    this.#moveCursor([0, 0]);
    this.element.focus({preventScroll: true});
  }

  /** Returns whether it is the pointer that draws. */
  #onMove(event: PointerEvent): boolean {
    const drawn = this.#drawn;
    if (!drawn || event.pointerId !== this.#pointerId) return false;
    const pixel = within(drawn.viewport, canvasPoint(this.#canvas, event));
    const [x, y] = drawn.points[drawn.points.length - 1];
    if (drawn.mode === 'box') drawn.points[1] = pixel;
    else if (Math.hypot(pixel[0] - x, pixel[1] - y) >= LASSO_STEP) drawn.points.push(pixel);
    this.#paint();
    return true;
  }

  #onKey(event: KeyboardEvent): void {
    const {key} = event;
    const arrow = ARROWS[key];
    if (key === 'Escape') {
      this.#reset();
      this.#listener.onEscape();
    } else if (this.#pointerId !== null) {
      return;
    } else if (arrow) {
      const step = event.shiftKey ? 1 : KEY_STEP;
      this.#moveCursor([arrow[0] * step, arrow[1] * step]);
    } else if (key === ' ' || key === 'Enter') {
      this.#addCorner(event);
    } else {
      return;
    }
    event.preventDefault();
  }

  #moveCursor([right, down]: Pixel): void {
    const view = this.#listener.viewportAt(null);
    if (!view) return;
    const [x, y] = this.#cursor ?? [view.x + view.width / 2, view.y + view.height / 2];
    this.#cursor = within(view, [x + right, y + down]);
    this.#paint();
  }

  #addCorner(event: KeyboardEvent): void {
    this.#moveCursor([0, 0]);
    const viewport = this.#listener.viewportAt(null);
    if (!viewport || !this.#mode || !this.#cursor) return;
    const {mode, points} = (this.#drawn ??= {mode: this.#mode, viewport, points: []});
    points.push(this.#cursor);
    if (points.length > 1 && (mode === 'box' || event.key === 'Enter')) this.#finish(event);
    else this.#paint();
  }

  #finish({ctrlKey, metaKey}: KeyboardEvent | PointerEvent): void {
    const drawn = this.#drawn;
    this.#reset();
    if (drawn) this.#listener.onDrawn(drawn, ctrlKey || metaKey);
  }

  #reset(): void {
    this.#drawn = this.#pointerId = null;
    const isLeaving = !this.#mode && this.element.matches(':focus');
    if (isLeaving) this.#canvas.focus({preventScroll: true});
    this.#paint();
  }

  #paint(): void {
    const [drawn, cursor] = [this.#drawn, this.#cursor];
    this.element.hidden = !drawn && !this.#mode;
    const points = drawn ? [...drawn.points, ...(cursor ? [cursor] : [])] : [];
    const corners = drawn?.mode === 'box' ? cornersOf(points) : points;
    const [left, top] = originOf(this.element, this.#canvas);
    this.#picture.style.translate = `${-left}px ${-top}px`;
    setAttributes(this.#outline, {points: corners.join(' ')});
    setAttributes(this.#crosshair, {
      transform: cursor && `translate(${cursor.join()})`,
      display: cursor ? null : 'none'
    });
  }
}

/** The four corners of a box from its first to its last point. */
function cornersOf(points: Pixel[]): Pixel[] {
  const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1]
  ];
}

function within({x, y, width, height}: Viewport, pixel: Pixel): Pixel {
  return [Math.min(Math.max(pixel[0], x), x + width), Math.min(Math.max(pixel[1], y), y + height)];
}
