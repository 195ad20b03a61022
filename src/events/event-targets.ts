import type {Object3D} from 'three';
import {isComposite, isLayer} from '../scene/any-layer.ts';
import {LayerGroup} from '../scene/layer-group.ts';
import {pathFrom} from '../scene/tree.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {canvasPoint} from './canvas-point.ts';
import {hasListeners} from '../scene/listeners.ts';
import {
  addInterest,
  HANDLER_NAMES,
  type Interest,
  type PointerEventType,
  type PointerHandlers,
  type PointerInfo
} from './pointer-info.ts';

/** Pixels from the centre in which Enter finds an object. Arrow keys can bring any that near. */
const KEY_RADIUS = 75;

/** Offers an event to each node in turn. Returns whether one has handled it. */
export function bubble(
  path: Object3D[],
  type: PointerEventType,
  info: PointerInfo,
  event: PointerEvent
): boolean {
  return path.some(node => call(handlersOf(node), type, info, event));
}

/** All who hear a viewport's pointer events: layers, groups, its own handlers and its listeners. */
export class EventTargets {
  readonly viewport: Viewport;
  readonly #interestOfLayers: () => Interest;

  constructor(viewport: Viewport, interestOfLayers: () => Interest) {
    this.viewport = viewport;
    this.#interestOfLayers = interestOfLayers;
  }

  wants(gesture: keyof Interest): boolean {
    if (!this.viewport.map.isReady) return false;
    const interest = {...this.#interestOfLayers()};
    addInterest(interest, this.viewport.props);
    return (
      interest[gesture] ||
      Object.keys(HANDLER_NAMES).some(
        type => type.startsWith(gesture) && hasListeners(this.viewport, type)
      )
    );
  }

  /** Returns whether a handler has taken the event. Listeners hear it either way. */
  tell(type: PointerEventType, info: PointerInfo, event: PointerEvent): boolean {
    const {viewport} = this;
    const isHandled =
      bubble(pathFrom(info.layer), type, info, event) || call(viewport.props, type, info, event);
    viewport.dispatchEvent({type, info, event});
    return isHandled;
  }

  /** What is under the pointer. */
  async pick(event: PointerEvent): Promise<PointerInfo> {
    const miss = this.miss(event);
    const {viewport} = this;
    const hit = await viewport.pickObject({
      x: miss.x,
      y: miss.y,
      radius: viewport.props.pickingRadius,
      occluders: viewport.props.occluders
    });
    return hit ? {...hit, picked: true, viewport} : miss;
  }

  /** The click that a key stands for: on the object nearest the view's centre, or else there. */
  async aim(key: KeyboardEvent): Promise<{info: PointerInfo; event: PointerEvent}> {
    const {viewport} = this;
    const [x, y] = [viewport.x + viewport.width / 2, viewport.y + viewport.height / 2];
    const {occluders} = viewport.props;
    const hit = await viewport.pickObject({x, y, radius: KEY_RADIUS, occluders});
    const pixel = hit?.pixel ?? [x, y];
    const canvas = viewport.renderer.domElement;
    const {left, top} = canvas.getBoundingClientRect();
    const {shiftKey, ctrlKey, altKey, metaKey} = key;
    // As the browser's own click for a key, it has no `pointerType`.
    const event = new PointerEvent('click', {
      clientX: left + canvas.clientLeft + pixel[0],
      clientY: top + canvas.clientTop + pixel[1],
      shiftKey,
      ctrlKey,
      altKey,
      metaKey
    });
    const place = {x: pixel[0], y: pixel[1], coordinate: viewport.unproject(pixel)};
    const miss = {...this.miss(event), ...place};
    return {info: hit ? {...hit, ...place, distance: 0, picked: true, viewport} : miss, event};
  }

  /** Where the pointer is, with no pick. */
  miss(event: PointerEvent): PointerInfo {
    const {viewport} = this;
    const [x, y] = canvasPoint(viewport.renderer.domElement, event);
    const coordinate = viewport.map.isReady ? viewport.unproject([x, y]) : null;
    return {
      picked: false,
      layer: null,
      sourceLayer: null,
      index: -1,
      object: undefined,
      x,
      y,
      coordinate,
      viewport
    };
  }
}

function handlersOf(node: Object3D): PointerHandlers {
  if (isLayer(node) || isComposite(node)) return node.props;
  return node instanceof LayerGroup ? node.handlers : {};
}

function call(
  handlers: PointerHandlers,
  type: PointerEventType,
  info: PointerInfo,
  event: PointerEvent
): boolean {
  try {
    return handlers[HANDLER_NAMES[type]]?.(info, event) === true;
  } catch (thrown) {
    // As with a DOM listener: it is reported, and the gesture goes on.
    reportError(thrown);
    return false;
  }
}
