import type {EventTargets} from './event-targets.ts';
import type {PointerInfo} from './pointer-info.ts';

/** CSS pixels that a pointer may wander between down and up, and still have clicked. */
export function clickTolerance(event: PointerEvent): number {
  return event.pointerType === 'touch' ? 8 : 3;
}

/** One press of the main button, or one finger, from down to up: a click or a drag. */
export class Press {
  /** Settles when the pick at its start has, if a drag handler needs one. */
  picking: Promise<void> | null = null;
  isDragging = false;
  /** Whether a handler has taken the drag. */
  isHandled = false;
  readonly #targets: EventTargets;
  readonly #down: PointerEvent;
  /** What was under the pointer at the start. Null if no one listens for drags. */
  #start: PointerInfo | null = null;

  constructor(targets: EventTargets, down: PointerEvent) {
    this.#targets = targets;
    this.#down = down;
    if (!targets.wants('drag')) return;
    this.picking = targets
      .pick(down)
      .then(info => void (this.#start = info))
      .finally(() => (this.picking = null));
  }

  owns(event: PointerEvent): boolean {
    return event.pointerId === this.#down.pointerId;
  }

  hasWandered(event: PointerEvent): boolean {
    const {clientX, clientY} = this.#down;
    return Math.hypot(event.clientX - clientX, event.clientY - clientY) > clickTolerance(event);
  }

  /** Takes a move, once `picking` is over. */
  move(event: PointerEvent): void {
    const isFirst = !this.isDragging;
    this.isDragging ||= this.hasWandered(event);
    if (!this.isDragging || !this.#start) return;
    if (isFirst) this.isHandled = this.#targets.tell('dragstart', this.#start, this.#down);
    if (this.#targets.tell('drag', this.#at(this.#start, event), event)) this.isHandled = true;
  }

  /** Ends the drag, if there is one. */
  end(event: PointerEvent): void {
    if (this.isDragging && this.#start)
      this.#targets.tell('dragend', this.#at(this.#start, event), event);
  }

  #at(start: PointerInfo, event: PointerEvent): PointerInfo {
    const {x, y, coordinate} = this.#targets.miss(event);
    return {...start, x, y, coordinate};
  }
}
