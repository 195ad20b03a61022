import type {Callback} from '../callback.ts';
import type {PointHit} from '../picking/hit.ts';
import type {Viewport} from '../viewport/viewport.ts';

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

/** What a pointer event is about. `picked` tells a hit from a miss. */
export type PointerInfo<Row = unknown> = ((PointHit<Row> & {picked: true}) | PointerMiss) & {
  viewport: Viewport;
};

/** Returning true keeps the event from the groups above, and from the viewport's handler. */
export type PointerHandler<Row = unknown> = Callback<
  [info: PointerInfo<Row>, event: PointerEvent],
  unknown
>;

export interface PointerHandlers<Row = unknown> {
  /** Called as the pointer moves over an object, and once with a miss when it leaves. */
  onHover?: PointerHandler<Row> | null;
  onClick?: PointerHandler<Row> | null;
  /** Once this or `onDrag` returns true, the drag does not move the map. */
  onDragStart?: PointerHandler<Row> | null;
  /** `info` keeps the object from the drag's start, and has the pointer's place now. */
  onDrag?: PointerHandler<Row> | null;
  onDragEnd?: PointerHandler<Row> | null;
}

/** Each pointer event, and the handler that takes it. */
export const HANDLER_NAMES = {
  hover: 'onHover',
  click: 'onClick',
  dragstart: 'onDragStart',
  drag: 'onDrag',
  dragend: 'onDragEnd'
} as const;

export type PointerEventType = keyof typeof HANDLER_NAMES;

/** The gestures that something listens for. Only those cost a pick. */
export type Interest = Record<'hover' | 'click' | 'drag', boolean>;

export function noInterest(): Interest {
  return {hover: false, click: false, drag: false};
}

export function addInterest(interest: Interest, handlers: PointerHandlers): void {
  interest.hover ||= Boolean(handlers.onHover);
  interest.click ||= Boolean(handlers.onClick);
  interest.drag ||= Boolean(handlers.onDragStart ?? handlers.onDrag ?? handlers.onDragEnd);
}
