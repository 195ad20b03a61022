import type {Object3D} from 'three';
import {hasListeners} from './listeners.ts';
import type {AnyLayer} from './any-layer.ts';
import {announce, mapOf} from './tree.ts';

/** A layer's failure. The message names the layer, the cause and the bad value. */
export class LayerError extends Error {
  override readonly name = 'LayerError';
  /** The layer that the user made, also where one of its sublayers failed. */
  readonly layer: AnyLayer;

  constructor(layer: AnyLayer, problem: string, options?: ErrorOptions) {
    super(`${labelOf(layer)}: ${problem}`, options);
    this.layer = layer;
  }
}

/** How messages name a layer: `ScatterplotLayer "Cities"`. */
export function labelOf(layer: Object3D): string {
  const {layerName} = layer.constructor as {layerName?: string};
  const kind = layerName ?? layer.constructor.name;
  return layer.name && layer.name !== kind ? `${kind} "${layer.name}"` : kind;
}

/** Sends an error to its layer's `onError`, else to the map's listeners, else to the console. */
export function deliver(error: LayerError): void {
  const {onError} = error.layer.props;
  const map = mapOf(error.layer);
  announce(error.layer, 'problem', error);
  try {
    if (onError) onError(error);
    else if (map && hasListeners(map, 'error')) map.dispatchEvent({type: 'error', error});
    else console.error(error);
  } catch (thrown) {
    // A faulty handler must not take the frame, and the other layers, with it.
    console.error(thrown);
  }
}
