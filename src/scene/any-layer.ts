import type {Object3D} from 'three';
import type {CompositeLayer} from '../layer/composite-layer.ts';
import type {Layer} from '../layer/layer.ts';

/** A layer of either kind. */
export type AnyLayer = Layer | CompositeLayer;

// The engine reaches into layers by symbols, which no subclass's own members can clash with.
export const STATE = Symbol('state');
export const MODEL = Symbol('model');
export const PAINTER = Symbol('painter');
export const UPDATE = Symbol('update');
export const SKIP = Symbol('skip');
export const SYNC = Symbol('sync');
export const SOURCE_ROW = Symbol('sourceRow');

export function isLayer(node: Object3D): node is Layer {
  return (node as Partial<Layer>).isLayer === true;
}

export function isComposite(node: Object3D): node is CompositeLayer {
  return (node as Partial<CompositeLayer>).isCompositeLayer === true;
}

/** The composite that a layer is a sublayer of. */
export function ownerOf(layer: Object3D): CompositeLayer | null {
  for (let node = layer.parent; node; node = node.parent) {
    if (isComposite(node)) return node;
  }
  return null;
}

/** The layer that the user made: this one, or the outermost composite above it. */
export function userLayerOf(layer: AnyLayer): AnyLayer {
  const owner = ownerOf(layer);
  return owner ? userLayerOf(owner) : layer;
}

export interface RowReference {
  index: number;
  object: unknown;
}

/** Follows a sublayer's row up through its composites, to the row that the user gave. */
export function userRowOf(layer: AnyLayer, row: RowReference): RowReference {
  const owner = ownerOf(layer);
  return owner ? userRowOf(owner, owner[SOURCE_ROW](layer, row)) : row;
}
