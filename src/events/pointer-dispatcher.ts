import type {EventTargets} from './event-targets.ts';
import {HoverTracker} from './hover-tracker.ts';
import {Press} from './press.ts';

/** Sees a DOM event before the viewport acts on it. Returning true consumes it. */
export type EventFilter = (event: Event) => unknown;

const EVENT_TYPES = [
  'pointerdown',
  'pointermove',
  'pointerup',
  'pointercancel',
  'pointerleave',
  'dblclick',
  'wheel',
  'contextmenu',
  'keydown'
];

interface Connection {
  element: HTMLElement;
  fallback?: (event: Event) => void;
  listeners: AbortController;
}

/** Routes an element's DOM events: to the filters, then to the handlers, then to the fallback. */
export class PointerDispatcher {
  readonly #targets: EventTargets;
  readonly #hover: HoverTracker;
  #filters: EventFilter[] = [];
  #connection: Connection | null = null;
  #press: Press | null = null;
  /** Events that wait for the pick at a drag's start, which decides who gets them. */
  #held: PointerEvent[] | null = null;

  constructor(targets: EventTargets) {
    this.#targets = targets;
    this.#hover = new HoverTracker(targets);
  }

  connect(element: HTMLElement, fallback?: (event: Event) => void): void {
    this.disconnect();
    const listeners = new AbortController();
    this.#connection = {element, fallback, listeners};
    for (const type of EVENT_TYPES) {
      element.addEventListener(type, event => this.#receive(event), {
        signal: listeners.signal,
        passive: false
      });
    }
  }

  disconnect(): void {
    this.#connection?.listeners.abort();
    this.#hover.reset();
    this.#connection = this.#press = this.#held = null;
  }

  /** Called with each frame. */
  review(): void {
    this.#hover.review();
  }

  addFilter(filter: EventFilter): () => void {
    const entry: EventFilter = event => filter(event);
    this.#filters = [entry, ...this.#filters];
    return () => {
      this.#filters = this.#filters.filter(other => other !== entry);
    };
  }

  #receive(event: Event): void {
    const isPointer = event.type.startsWith('pointer');
    if (!this.#filters.some(filter => filter(event) === true)) {
      if (this.#isEnter(event)) void this.#click(event);
      if (isPointer) this.#route(event as PointerEvent);
      else this.#connection?.fallback?.(event);
    } else if (isPointer) {
      // The filter has taken the gesture over.
      this.#endPress(event as PointerEvent);
      this.#hover.leave(event as PointerEvent);
    }
  }

  #route(event: PointerEvent): void {
    const press = this.#press?.owns(event) ? this.#press : null;
    if (this.#held) {
      this.#held.push(event);
      return;
    }
    if (event.type === 'pointerdown') {
      // A second finger makes it another gesture.
      const isFirst = !this.#press || press !== null;
      this.#endPress(event);
      if (isFirst && event.button === 0) this.#press = new Press(this.#targets, event);
    } else if (event.type === 'pointermove') {
      if (!this.#move(press, event)) return;
    } else if (event.type === 'pointerleave') {
      this.#hover.leave(event);
    } else if (press) {
      this.#endPress(event);
      if (event.type === 'pointerup' && !press.isDragging && !press.hasWandered(event))
        void this.#click(event);
    }
    this.#connection?.fallback?.(event);
  }

  /** Returns whether the move is left for the fallback. */
  #move(press: Press | null, event: PointerEvent): boolean {
    if (event.buttons === 0) {
      // The button was let go where the element could not hear it.
      if (press) this.#endPress(event);
      this.#hover.move(event);
      return true;
    }
    if (press?.picking && press.hasWandered(event)) {
      void this.#holdUntil(press.picking, event);
      return false;
    }
    press?.move(event);
    if (press?.isDragging ?? true) this.#hover.leave(event);
    if (!press?.isHandled) return true;
    // Nor do the host's own controls get it.
    event.stopImmediatePropagation();
    if (event.isTrusted && event.eventPhase !== Event.NONE)
      this.#connection?.element.setPointerCapture(event.pointerId);
    return false;
  }

  async #holdUntil(picking: Promise<void>, first: PointerEvent): Promise<void> {
    const held = (this.#held = [first]);
    try {
      await picking;
    } finally {
      if (this.#held === held) {
        this.#held = null;
        for (const event of held) this.#route(event);
      }
    }
  }

  #endPress(event: PointerEvent): void {
    const press = this.#press;
    this.#press = null;
    press?.end(event);
  }

  #isEnter(event: Event): event is KeyboardEvent {
    const {key, repeat, target} = event as KeyboardEvent;
    return key === 'Enter' && !repeat && target === this.#connection?.element;
  }

  async #click(cause: PointerEvent | KeyboardEvent): Promise<void> {
    if (!this.#targets.wants('click')) return;
    const connection = this.#connection;
    const {info, event} =
      'key' in cause
        ? await this.#targets.aim(cause)
        : {info: await this.#targets.pick(cause), event: cause};
    if (connection === this.#connection) this.#targets.tell('click', info, event);
  }
}
