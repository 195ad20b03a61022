import type {Object3D} from 'three';
import {STATE, type AnyLayer} from '../layer/any-layer.ts';
import {requestFrame} from '../scene/tree.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {bubble, pathFrom} from './bubble.ts';
import {canvasPoint} from './canvas-point.ts';
import type {PointerInfo, PointerMiss} from './pointer-info.ts';

/** Sees a DOM event before the viewport acts on it. Returning true consumes it. */
export type EventFilter = (event: Event) => unknown;

const EVENT_TYPES = [
  'pointerdown',
  'pointermove',
  'pointerup',
  'pointercancel',
  'pointerleave',
  'wheel',
  'contextmenu'
];

/** CSS pixels that a pointer may wander between down and up, and still have clicked. */
export const CLICK_TOLERANCE = 3;

/** Turns an element's DOM events into picks, and hands what they find to the handlers. */
export class PointerDispatcher {
  readonly #viewport: Viewport;
  readonly #layersWantHover: () => boolean;
  #filters: EventFilter[] = [];
  #connection: AbortController | null = null;
  /** Where the button went down, for as long as letting go would be a click. */
  #press: PointerEvent | null = null;
  /** The newest move that is not answered yet. One pick runs at a time. */
  #move: PointerEvent | null = null;
  #isPicking = false;
  /** The layer that was last under the pointer, and the nodes that heard of it. */
  #hovered: {layer: AnyLayer; path: Object3D[]} | null = null;

  constructor(viewport: Viewport, layersWantHover: () => boolean) {
    this.#viewport = viewport;
    this.#layersWantHover = layersWantHover;
  }

  connect(element: HTMLElement): void {
    this.disconnect();
    const {signal} = (this.#connection = new AbortController());
    for (const type of EVENT_TYPES) {
      element.addEventListener(type, event => this.#handle(event), {signal, passive: false});
    }
  }

  disconnect(): void {
    this.#connection?.abort();
    this.#highlight(this.#hovered?.layer, -1);
    this.#connection = this.#press = this.#move = this.#hovered = null;
  }

  addFilter(filter: EventFilter): () => void {
    const entry: EventFilter = event => filter(event);
    this.#filters = [entry, ...this.#filters];
    return () => {
      this.#filters = this.#filters.filter(other => other !== entry);
    };
  }

  #handle(domEvent: Event): void {
    const isConsumed = this.#filters.some(filter => filter(domEvent) === true);
    if (!domEvent.type.startsWith('pointer')) return;
    const event = domEvent as PointerEvent;
    const press = this.#press;
    const wandered =
      press && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    const isStill = wandered !== null && wandered <= CLICK_TOLERANCE && !isConsumed;
    if (event.type !== 'pointermove' || !isStill) this.#press = null;
    if (isConsumed) return;

    if (event.type === 'pointerdown') {
      if (event.button === 0 && event.isPrimary) this.#press = event;
    } else if (event.type === 'pointerup') {
      if (isStill) void this.#click(event);
    } else if (event.type !== 'pointermove') {
      this.#move = null;
      if (this.#wantsHover()) this.#hover(this.#miss(event), event);
    } else if (event.buttons === 0 && this.#wantsHover()) {
      this.#move = event;
      if (!this.#isPicking) void this.#followMoves();
    }
  }

  #wantsHover(): boolean {
    return Boolean(this.#viewport.props.onHover ?? this.#hovered) || this.#layersWantHover();
  }

  async #followMoves(): Promise<void> {
    this.#isPicking = true;
    try {
      for (let event = this.#move; event; event = this.#move) {
        const info = await this.#pick(event);
        // The pointer has left, or the viewport was disconnected.
        if (!this.#move) break;
        if (this.#move === event) this.#move = null;
        this.#hover(info, event);
      }
    } finally {
      this.#isPicking = false;
    }
  }

  #hover(info: PointerInfo, event: MouseEvent): void {
    const path = pathFrom(info.layer);
    const left = this.#hovered;
    this.#hovered = info.picked ? {layer: info.layer, path} : null;
    if (left && left.layer !== info.layer) {
      this.#highlight(left.layer, -1);
      const leftBehind = left.path.filter(node => !path.includes(node));
      bubble(leftBehind, 'onHover', this.#miss(event), event);
    }
    this.#highlight(info.layer, info.index);
    if (!bubble(path, 'onHover', info, event)) this.#viewport.props.onHover?.(info, event);
  }

  #highlight(layer: AnyLayer | null | undefined, index: number): void {
    if (!layer || layer[STATE].hoveredIndex === index) return;
    layer[STATE].hoveredIndex = index;
    if (layer.props.autoHighlight) requestFrame(layer);
  }

  async #click(event: MouseEvent): Promise<void> {
    const connection = this.#connection;
    const info = await this.#pick(event);
    if (connection !== this.#connection || bubble(pathFrom(info.layer), 'onClick', info, event))
      return;
    this.#viewport.props.onClick?.(info, event);
  }

  async #pick(event: MouseEvent): Promise<PointerInfo> {
    const miss = this.#miss(event);
    const radius = this.#viewport.props.pickingRadius;
    const hit = await this.#viewport.pickObject({x: miss.x, y: miss.y, radius});
    return hit ? {...hit, picked: true} : miss;
  }

  #miss(event: MouseEvent): PointerMiss {
    const [x, y] = canvasPoint(this.#viewport.renderer.domElement, event);
    const coordinate = this.#viewport.unproject([x, y]);
    return {
      picked: false,
      layer: null,
      sourceLayer: null,
      index: -1,
      object: undefined,
      x,
      y,
      coordinate
    };
  }
}
