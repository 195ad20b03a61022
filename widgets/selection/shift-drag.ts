import type {Viewport, WidgetMount} from '../../src/index.ts';

/** Pixels that a mouse may wander in a click, as the viewport counts them. */
const CLICK_TOLERANCE = 3;

/** Offers drags that begin with Shift held to `take`, and keeps those it takes from the controls. */
export class ShiftDrag {
  readonly #take: (down: PointerEvent) => boolean;
  readonly #signal: AbortSignal;
  readonly #isEmbedded: boolean;
  readonly #watched = new WeakSet<Viewport>();
  #down: PointerEvent | null = null;

  constructor({viewer, signal}: WidgetMount, take: (down: PointerEvent) => boolean) {
    this.#take = take;
    this.#signal = signal;
    this.#isEmbedded = !viewer.easeTo;
    if (!this.#isEmbedded) {
      for (const viewport of viewer.viewports) this.watch(viewport);
      return;
    }
    // An application's own controls are behind no filter, so they must not see the press at all.
    const onDown = (event: PointerEvent): void => {
      if (event.shiftKey && take(event)) event.stopImmediatePropagation();
    };
    viewer.renderer.domElement.addEventListener('pointerdown', onDown, {capture: true, signal});
  }

  watch(viewport: Viewport): void {
    if (this.#isEmbedded || this.#watched.has(viewport)) return;
    this.#watched.add(viewport);
    const remove = viewport.addEventFilter(event => this.#filter(event as PointerEvent));
    this.#signal.addEventListener('abort', remove);
  }

  /** It waits for a move, so that a click or a double click with Shift stays one. */
  #filter(event: PointerEvent): boolean {
    if (event.type === 'pointerdown') this.#down = event.shiftKey ? event : null;
    const down = this.#down;
    if (event.type !== 'pointermove' || down?.pointerId !== event.pointerId) return false;
    const distance = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
    if (event.buttons !== 0 && distance <= CLICK_TOLERANCE) return false;
    this.#down = null;
    return event.buttons !== 0 && this.#take(down);
  }
}
