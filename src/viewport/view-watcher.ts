import type {Object3D} from 'three';
import {isShown, mapOf, requestFrame} from '../scene/tree.ts';
import type {Viewport} from './viewport.ts';

/** Milliseconds that a view must rest to count as settled. */
const SETTLE_DELAY = 120;

interface Watch {
  revision: number;
  timer?: ReturnType<typeof setTimeout>;
}

/**
 * Tells a layer when a view has settled: at once for a viewport's first view, and after a short rest
 * for each later one. A layer that is switched off is told nothing until it shows again.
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
      clearTimeout(watch.timer);
      watch.timer = setTimeout(() => this.#settle(viewport, watch), SETTLE_DELAY);
      this.#waiting.add(watch);
    }
  }

  /** Forgets all views, so that the next one is told at once. */
  reset(): void {
    this.dispose();
    this.#watches = new WeakMap();
    this.#hasSettled = false;
  }

  dispose(): void {
    for (const {timer} of this.#waiting) clearTimeout(timer);
    this.#waiting.clear();
  }

  #settle(viewport: Viewport, watch: Watch): void {
    this.#waiting.delete(watch);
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
