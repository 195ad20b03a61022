import type {Object3D} from 'three';
import {STATE, type AnyLayer} from '../scene/any-layer.ts';
import {isShown, mapOf, pathFrom, requestFrame} from '../scene/tree.ts';
import {bubble, type EventTargets} from './event-targets.ts';
import type {PointerInfo} from './pointer-info.ts';

/** Milliseconds from one pick to the next: a frame. A timer, as XR replaces animation frames. */
const PICK_INTERVAL = 17;
/** Milliseconds that a view must rest before a resting pointer is looked under again. */
const SETTLE_DELAY = 100;

/** Follows the pointer with one pick at a time, and tells those it enters and leaves. */
export class HoverTracker {
  readonly #targets: EventTargets;
  /** The newest move that is not answered yet. */
  #move: PointerEvent | null = null;
  #isFollowing = false;
  /** The move that has left the pointer where it is, and the view's revision then. */
  #rest: {event: PointerEvent; revision: number} | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The layer that was last under the pointer, and the nodes that heard of it. */
  #hovered: {layer: AnyLayer; path: Object3D[]} | null = null;

  constructor(targets: EventTargets) {
    this.#targets = targets;
  }

  move(event: PointerEvent): void {
    if (!this.#hovered && !this.#targets.wants('hover')) return;
    this.#stopResting();
    this.#rest = {event, revision: this.#targets.viewport.revision};
    this.#move = event;
    if (!this.#isFollowing) void this.#follow();
  }

  /** Called with each frame: the view may have moved under the pointer, or the layer gone. */
  review(): void {
    const rest = this.#rest;
    if (!rest) return;
    const {revision, map} = this.#targets.viewport;
    const layer = this.#hovered?.layer;
    const hasGone = layer && !(isShown(layer) && mapOf(layer) === map);
    if (revision === rest.revision && !(hasGone && this.#timer === undefined)) return;
    rest.revision = revision;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.move(rest.event), SETTLE_DELAY);
  }

  /** The pointer has left, or has begun to drag. */
  leave(event: PointerEvent): void {
    this.#stopResting();
    this.#move = null;
    if (this.#hovered) this.#tell(this.#targets.miss(event), event);
  }

  /** Forgets all, and tells no one. */
  reset(): void {
    highlight(this.#hovered?.layer, -1);
    this.#stopResting();
    this.#move = this.#hovered = null;
  }

  #stopResting(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#rest = null;
  }

  async #follow(): Promise<void> {
    this.#isFollowing = true;
    try {
      while (this.#move) {
        const event = this.#move;
        const rest = new Promise(resolve => setTimeout(resolve, PICK_INTERVAL));
        const info = await this.#targets.pick(event);
        // Otherwise the pointer has moved on, and the answer is stale.
        if (this.#move === event) {
          this.#move = null;
          this.#tell(info, event);
        }
        await rest;
      }
    } finally {
      this.#isFollowing = false;
    }
  }

  #tell(info: PointerInfo, event: PointerEvent): void {
    const path = pathFrom(info.layer);
    const left = this.#hovered;
    this.#hovered = info.picked ? {layer: info.layer, path} : null;
    if (left && left.layer !== info.layer) {
      highlight(left.layer, -1);
      const leftBehind = left.path.filter(node => !path.includes(node));
      bubble(leftBehind, 'hover', this.#targets.miss(event), event);
    }
    highlight(info.layer, info.index);
    this.#targets.tell('hover', info, event);
  }
}

function highlight(layer: AnyLayer | null | undefined, index: number): void {
  if (!layer || layer[STATE].hoveredIndex === index) return;
  layer[STATE].hoveredIndex = index;
  if (layer.props.autoHighlight) requestFrame(layer);
}
