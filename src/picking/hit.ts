import type {Vector2} from 'three';
import type {Pixel} from '../geo/coordinates.ts';
import {userRowOf, type AnyLayer} from '../scene/any-layer.ts';
import type {Layer} from '../layer/layer.ts';
import {Shape} from '../view/shape.ts';
import {attempt, type QueriedLayer} from './queried-layers.ts';

/** An object that a query found. */
export interface Hit<Row = unknown> {
  /** The layer that the user made. */
  layer: AnyLayer;
  /** The layer that drew the object: `layer`, or one of its sublayers. */
  sourceLayer: Layer;
  /** The index of the user's row. */
  index: number;
  /** The user's row. Typed columns have none, and give undefined. */
  object: Row;
}

/** An object that a point query found. */
export interface PointHit<Row = unknown> extends Hit<Row> {
  /** The point that was asked for. */
  x: number;
  y: number;
  /** The object's nearest point on the screen. */
  pixel: Pixel;
  /** From the point to `pixel`, in CSS pixels. */
  distance: number;
  /** The `[longitude, latitude]` of the ground at the point, or null for the sky. */
  coordinate: [number, number] | null;
}

/** The hit for an element. `row` is given apart, as the tables may have changed during a GPU pass. */
export function hitOf(
  queried: QueriedLayer,
  row: number,
  element: number,
  pixel: Vector2 | null
): Hit {
  const {layer, userLayer, model, rows} = queried;
  const hit = {layer: userLayer, sourceLayer: layer, index: row, object: rows.at(row)};
  if (userLayer !== layer) Object.assign(hit, userRowOf(layer, {index: row, object: hit.object}));
  if (model.definition.getHitDetails && model.tables.revision === queried.revision) {
    const shape = new Shape(queried.lens, () => {});
    attempt(queried, () => {
      Object.assign(hit, model.definition.getHitDetails?.(shape, row, element, pixel));
    });
  }
  return hit;
}

/** Lets each of the user's rows through once, however many elements and sublayers it has. */
export class HitFilter {
  readonly #seen = new Map<AnyLayer, Set<number>>();

  isNew({layer, index}: Hit): boolean {
    let indices = this.#seen.get(layer);
    if (!indices) this.#seen.set(layer, (indices = new Set()));
    return indices.size < indices.add(index).size;
  }
}
