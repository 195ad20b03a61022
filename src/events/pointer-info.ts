import type {Callback} from '../callback.ts';
import type {PointHit} from '../picking/hit.ts';

/** Where the pointer is when nothing is under it, or when it has left an object. */
export interface PointerMiss {
  picked: false;
  layer: null;
  sourceLayer: null;
  index: -1;
  object: undefined;
  x: number;
  y: number;
  /** The `[longitude, latitude]` of the ground at the pointer, or null for the sky. */
  coordinate: [number, number] | null;
}

/** What a pointer event is about. `picked` tells the two apart. */
export type PointerInfo<Row = unknown> = (PointHit<Row> & {picked: true}) | PointerMiss;

/** Returning true keeps the event from the groups above, and from the viewport. */
export type PointerHandler<Row = unknown> = Callback<
  [info: PointerInfo<Row>, event: MouseEvent],
  unknown
>;

export interface PointerHandlers<Row = unknown> {
  /** Called as the pointer moves over an object, and once with a miss when it leaves. */
  onHover?: PointerHandler<Row> | null;
  onClick?: PointerHandler<Row> | null;
}
