import {canvasPoint, type Pixel, type Viewport, type WidgetMount} from '../../src/index.ts';
import {createSvg, setAttributes} from '../dom/elements.ts';
import {Sheet} from '../dom/sheet.ts';
import {within} from '../map/views.ts';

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

/** Pixels between a lasso's corners, at least. */
const LASSO_STEP = 3;

/**
 * A sheet over the view on which a box or lasso is drawn, by pointer or keys. While it is out it takes
 * the pointer, so that no controls, an application's own included, move the camera meanwhile.
 */
export class Sketch {
  readonly sheet: Sheet;
  readonly #outline = createSvg('polygon', {class: 'strata-outline'});
  readonly #canvas: HTMLElement;
  readonly #listener: SketchListener;
  #mode: SelectionMode | null = null;
  #drawn: Drawn | null = null;
  #pointerId: number | null = null;

  constructor({viewer, signal}: WidgetMount, listener: SketchListener) {
    this.#canvas = viewer.renderer.domElement;
    this.#listener = listener;
    this.sheet = new Sheet(this.#canvas, this.#outline);
    const {element} = this.sheet;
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
    this.sheet.cursor = null;
    this.#reset();
  }

  /** Takes over a press, wherever it began. Returns whether it did. */
  start(mode: SelectionMode, event: PointerEvent): boolean {
    const pixel = canvasPoint(this.#canvas, event);
    const viewport = this.#listener.viewportAt(pixel);
    if (event.button !== 0 || !event.isPrimary || !viewport) return false;
    this.#drawn = {mode, viewport, points: [pixel]};
    this.#pointerId = event.pointerId;
    this.sheet.cursor = null;
    this.#paint();
    event.preventDefault();
    this.sheet.element.setPointerCapture(event.pointerId);
    return true;
  }

  /** Takes the focus, and shows the cursor that keys move. */
  startKeys(): void {
    this.#moveCursor();
    this.sheet.element.focus({preventScroll: true});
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
    if (key === 'Escape') {
      this.#reset();
      this.#listener.onEscape();
    } else if (this.#pointerId !== null) {
      return;
    } else if (key.startsWith('Arrow')) {
      this.#moveCursor(event);
    } else if (key === ' ' || key === 'Enter') {
      this.#addCorner(event);
    } else {
      return;
    }
    event.preventDefault();
  }

  #moveCursor(arrow?: KeyboardEvent): void {
    const view = this.#listener.viewportAt(null);
    if (view) this.sheet.moveCursor(view, arrow);
    this.#paint();
  }

  #addCorner(event: KeyboardEvent): void {
    this.#moveCursor();
    const viewport = this.#listener.viewportAt(null);
    if (!viewport || !this.#mode || !this.sheet.cursor) return;
    const {mode, points} = (this.#drawn ??= {mode: this.#mode, viewport, points: []});
    points.push(this.sheet.cursor);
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
    const isLeaving = !this.#mode && this.sheet.element.matches(':focus');
    if (isLeaving) this.#canvas.focus({preventScroll: true});
    this.#paint();
  }

  #paint(): void {
    const [drawn, cursor] = [this.#drawn, this.sheet.cursor];
    this.sheet.element.hidden = !drawn && !this.#mode;
    const points = drawn ? [...drawn.points, ...(cursor ? [cursor] : [])] : [];
    const corners = drawn?.mode === 'box' ? cornersOf(points) : points;
    setAttributes(this.#outline, {points: corners.join(' ')});
    this.sheet.paint();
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
