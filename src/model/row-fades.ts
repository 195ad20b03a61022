import type {Group} from '@tweenjs/tween.js';
import {Transition} from '../transitions/transition.ts';

const DURATION = 300;

/** The rows that a view has begun or ceased to show, on their way in and out. */
export class RowFades {
  /** The data that the rows count in. */
  #data: object | null = null;
  #shown = new Set<number>();
  /** When each fade would have begun, had it gone all of the way. */
  readonly #starts = new Map<number, number>();
  /** Keeps the frames coming, and the map from being idle. */
  #transition: Transition | null = null;

  get isRunning(): boolean {
    return this.#starts.size > 0;
  }

  /** The rows that are no longer chosen, and can still be seen. */
  get leaving(): number[] {
    return [...this.#starts.keys()].filter(row => !this.#shown.has(row));
  }

  /** Goes over to other rows: at once if they are the first, or of other data. */
  show(rows: Set<number>, data: object | null, tweens: Group): void {
    const before = this.#shown;
    const changed = [...before, ...rows].filter(row => before.has(row) !== rows.has(row));
    this.#shown = rows;
    if (data !== this.#data) {
      this.stop();
      this.#data = data;
    } else if (changed.length > 0) {
      const now = performance.now();
      // A view that keeps moving never ends its transition.
      for (const row of this.#starts.keys())
        if (this.#share(row, now) === 1) this.#starts.delete(row);
      // One that is turned back goes on from where it is.
      for (const row of changed)
        this.#starts.set(row, now - DURATION * (1 - this.#share(row, now)));
      this.#transition?.stop();
      const transition = (this.#transition = new Transition(tweens, {duration: DURATION}, () => {
        if (transition.isOver) this.#starts.clear();
      }));
    }
  }

  /** How much of a row has faded, from 0 to 1. */
  fadedOf(row: number, now: number): number {
    const share = this.#share(row, now);
    return this.#shown.has(row) ? 1 - share : share;
  }

  stop(): void {
    this.#transition?.stop();
    this.#starts.clear();
  }

  #share(row: number, now: number): number {
    return Math.min(1, (now - (this.#starts.get(row) ?? -Infinity)) / DURATION);
  }
}
