import {Group, type Tween} from '@tweenjs/tween.js';

/** A map's tweens. It wakes a viewer that draws on demand when it is handed one. */
export class MapTweens extends Group {
  readonly #wake: () => void;
  /** Those that `advance` has still to reach. One tween's callback may remove another. */
  #due = new Set<Tween>();

  constructor(wake: () => void) {
    super();
    this.#wake = wake;
  }

  override add(...tweens: Tween[]): void {
    super.add(...tweens);
    // The base constructor calls this with none, before there is anything to wake.
    if (tweens.length > 0) this.#wake();
  }

  override remove(...tweens: Tween[]): void {
    super.remove(...tweens);
    for (const tween of tweens) this.#due.delete(tween);
  }

  override removeAll(): void {
    super.removeAll();
    this.#due.clear();
  }

  /** As `update`, but a tween that throws is stopped, and the frame and the others go on. */
  advance(): void {
    const now = performance.now();
    this.#due = new Set(this.getAll());
    for (const tween of this.#due) {
      try {
        tween.update(now, false);
      } catch (thrown) {
        console.error(thrown);
        tween.stop();
      }
    }
  }
}
