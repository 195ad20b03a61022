import type {Object3D} from 'three';
import {isComposite, isLayer} from '../layer/any-layer.ts';
import {LayerGroup} from '../scene/layer-group.ts';
import type {PointerHandlers, PointerInfo} from './pointer-info.ts';

/** A node and all above it, innermost first. */
export function pathFrom(start: Object3D | null): Object3D[] {
  const path: Object3D[] = [];
  for (let node = start; node; node = node.parent) path.push(node);
  return path;
}

function handlersOf(node: Object3D): PointerHandlers {
  if (isLayer(node) || isComposite(node)) return node.props;
  return node instanceof LayerGroup ? node.handlers : {};
}

/** Offers an event to each node in turn. Returns whether one has handled it. */
export function bubble(
  path: Object3D[],
  name: keyof PointerHandlers,
  info: PointerInfo,
  event: MouseEvent
): boolean {
  return path.some(node => handlersOf(node)[name]?.(info, event) === true);
}
