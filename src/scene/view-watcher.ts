import type {Object3D} from 'three';
import {isShown, mapOf, requestFrame} from './tree.ts';
import type {Viewport} from '../viewport/viewport.ts';

/** Milliseconds that a view must rest to count as settled. */
const SETTLE_DELAY = 120;

interface Watch {
  revision: number;
  /** Ends its wait for the view to rest, while there is one. */
  cancel?: () => void;
}

/** What each watcher that waits for a viewport does when it has settled. */
const sleepers = new WeakMap<Viewport, Set<() => void>>();

/** The revision at which a viewport's last drag or motion ended. */
const moveEnds = new WeakMap<Viewport, number>();

/** Says that a move is over, so that no layer need wait to find that out. */
export function noteMoveEnd(viewport: Viewport): void {
  moveEnds.set(viewport, viewport.revision);
  const waiting = sleepers.get(viewport);
  // One that is told may dispose of another.
  for (const settle of [...(waiting ?? [])]) if (waiting?.has(settle)) settle();
}

/**
 * Tells a layer when a view has settled: at once for a viewport's first view and at the end of a
 * viewer's drag or motion, and else after a short rest. A layer that is switched off is told nothing
 * until it shows again.
 */
export class ViewWatcher {
  readonly #layer: Object3D;
  readonly #onSettle: (viewport: Viewport) => void;
  #watches = new WeakMap<Viewport, Watch>();
  readonly #waiting = new Set<Watch>();
  #hasSettled = false;

  constructor(layer: Object3D, onSettle: (viewport: Viewport) => void) {
    this.#layer = layer;
    this.#onSettle = onSettle;
  }

  /** Whether there is a view that the layer has not been told of yet. */
  get isPending(): boolean {
    return !this.#hasSettled || this.#waiting.size > 0;
  }

  /** Call this from the layer's `onUpdate`. */
  observe(viewport: Viewport): void {
    const {revision} = viewport;
    const watch = this.#watches.get(viewport);
    if (!watch) {
      this.#watches.set(viewport, {revision});
      this.#hasSettled = true;
      this.#onSettle(viewport);
    } else if (watch.revision !== revision) {
      watch.revision = revision;
      watch.cancel?.();
      if (moveEnds.get(viewport) === revision) this.#onSettle(viewport);
      else this.#wait(viewport, watch);
    }
  }

  /** Forgets all views, so that the next one is told at once. */
  reset(): void {
    this.dispose();
    this.#watches = new WeakMap();
    this.#hasSettled = false;
  }

  dispose(): void {
    for (const watch of this.#waiting) watch.cancel?.();
  }

  #wait(viewport: Viewport, watch: Watch): void {
    const settle = (): void => this.#settle(viewport, watch);
    const timer = setTimeout(settle, SETTLE_DELAY);
    const others = sleepers.get(viewport) ?? new Set();
    sleepers.set(viewport, others.add(settle));
    this.#waiting.add(watch);
    watch.cancel = () => {
      clearTimeout(timer);
      others.delete(settle);
      this.#waiting.delete(watch);
    };
  }

  #settle(viewport: Viewport, watch: Watch): void {
    watch.cancel?.();
    const layer = this.#layer;
    if (viewport.isDisposed || !isShown(layer) || mapOf(layer) !== viewport.map) {
      this.#watches.delete(viewport);
    } else if (viewport.revision !== watch.revision) {
      // The camera has moved on while a slow frame held up the next update.
      this.observe(viewport);
    } else {
      this.#onSettle(viewport);
      // With nothing to load, only a frame tells those who wait that the layer is idle.
      if ((layer as {isLoaded?: boolean}).isLoaded) requestFrame(layer);
    }
  }
}
