import {canvasPoint, type Pixel, type Viewport, type WidgetMount} from '../../src/index.ts';
import type {Sheet} from '../dom/sheet.ts';

export interface MeasureActions {
  /** Whether a tool is out. */
  isActive(): boolean;
  /** `reach` is how near to a corner, in pixels, means that corner. */
  add(pixel: Pixel, reach: number): void;
  undo(): void;
  finish(): void;
  cancel(): void;
  /** The mouse or the cursor has moved. */
  aim(): void;
}

/** Pixels that a pointer may wander in a click, as the viewport counts them. */
const toleranceOf = ({pointerType}: PointerEvent): number => (pointerType === 'touch' ? 8 : 3);

/** Takes the clicks and keys that set corners. Drags and the wheel go on moving the map. */
export class MeasureInput {
  readonly #canvas: HTMLElement;
  readonly #sheet: Sheet;
  readonly #actions: MeasureActions;
  #viewport: Viewport | undefined;
  #removeFilter: (() => void) | undefined;
  #mouse: Pixel | null = null;
  /** The press that is a click so far. */
  #down: PointerEvent | null = null;
  /** The double click that ends a shape must not zoom, though the tool is put away by then. */
  #tookClick = false;

  constructor({viewer, signal}: WidgetMount, sheet: Sheet, actions: MeasureActions) {
    this.#canvas = viewer.renderer.domElement;
    this.#sheet = sheet;
    this.#actions = actions;
    sheet.element.addEventListener('keydown', event => {
      if (this.#onKey(event) || this.#steer(event)) return;
      // Such as + and -, or an arrow at the edge of the view, which move the map.
      const copy = new KeyboardEvent(event.type, event);
      if (!this.#canvas.dispatchEvent(copy)) event.preventDefault();
    });
    signal.addEventListener('abort', () => this.watch(undefined));
  }

  /** Where the next corner would be. */
  get target(): Pixel | null {
    return this.#sheet.cursor ?? this.#mouse;
  }

  watch(viewport: Viewport | undefined): void {
    if (viewport === this.#viewport) return;
    this.#viewport = viewport;
    this.#removeFilter?.();
    this.#removeFilter = viewport?.addEventFilter(event => this.#filter(event));
  }

  #filter(event: Event): boolean {
    if (event.type === 'dblclick') return this.#tookClick;
    if (event.type === 'pointerdown') this.#tookClick = false;
    if (event.type === 'keydown') return this.#onKey(event as KeyboardEvent);
    return event.type.startsWith('pointer') && this.#onPointer(event as PointerEvent);
  }

  #onPointer(event: PointerEvent): boolean {
    const {type, clientX, clientY} = event;
    if (!this.#actions.isActive()) {
      this.#mouse = this.#down = null;
      return false;
    }
    const pixel = canvasPoint(this.#canvas, event);
    if (type === 'pointerdown') this.#down = event.isPrimary && event.button === 0 ? event : null;
    const down = this.#down;
    if (down && Math.hypot(clientX - down.clientX, clientY - down.clientY) > toleranceOf(event))
      this.#down = null;
    this.#mouse = type === 'pointerleave' || event.pointerType === 'touch' ? null : pixel;
    this.#sheet.cursor = null;
    this.#actions.aim();
    if (type !== 'pointerup' || !this.#down) return false;
    this.#down = null;
    this.#tookClick = true;
    this.#actions.add(pixel, 2 * toleranceOf(event));
    return true;
  }

  /** The keys that work wherever on the map the focus is. */
  #onKey(event: KeyboardEvent): boolean {
    const [actions, {cursor}] = [this.#actions, this.#sheet];
    if (!actions.isActive()) return false;
    if (event.key === 'Escape') actions.cancel();
    else if (event.key === 'Backspace' || event.key === 'Delete') actions.undo();
    else if (event.key !== 'Enter') return false;
    else {
      if (cursor) actions.add(cursor, 0);
      if (actions.isActive()) actions.finish();
    }
    event.preventDefault();
    return true;
  }

  #steer(event: KeyboardEvent): boolean {
    const [sheet, view] = [this.#sheet, this.#viewport];
    if (!view || !this.#actions.isActive()) return false;
    const hasMoved = sheet.moveCursor(view, event);
    this.#actions.aim();
    if (event.key === ' ' && sheet.cursor) this.#actions.add(sheet.cursor, 0);
    else if (!hasMoved) return false;
    event.preventDefault();
    return true;
  }
}
