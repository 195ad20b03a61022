import {Vector2} from 'three';
import {nearnessOf, type FoundElement} from './depth-order.ts';
import {hitOf, type PointHit} from './hit.ts';
import type {Figure} from '../view/figures/figure.ts';
import {samplesOf} from './occlusion.ts';
import {attempt, checkNumbers, shapeOf, type QueriedLayer} from './queried-layers.ts';
import {widen, type Rect, type View} from '../view/lens.ts';

/** A circle on the screen. */
export interface SearchCircle {
  x: number;
  y: number;
  radius: number;
}

/** An element that a search circle touches. */
export interface Candidate extends FoundElement {
  /** Its nearest point, how far that is, and how near to the camera. */
  pixel: Vector2;
  distance: number;
  nearness: number;
}

/** Distances that differ by less than this many pixels differ by rounding alone. */
export const SAME_DISTANCE = 1e-4;

const point = /* @__PURE__ */ new Vector2();
const nearest = /* @__PURE__ */ new Vector2();

export function searchCircleOf({
  x,
  y,
  radius = 0
}: {
  x: number;
  y: number;
  radius?: number;
}): SearchCircle {
  checkNumbers({x, y, radius});
  if (radius < 0) throw new RangeError(`A pick's radius can't be negative, and ${radius} is`);
  return {x, y, radius};
}

export function rectAround({x, y, radius}: SearchCircle): Rect {
  return widen({x, y, width: 0, height: 0}, radius + SAME_DISTANCE);
}

export function isInView({x, y}: SearchCircle, view: View): boolean {
  return x >= view.x && y >= view.y && x <= view.x + view.width && y <= view.y + view.height;
}

/**
 * Every element whose exact shape the circle touches, in draw order. With `topOnly` it may leave out
 * those that are under others.
 */
export function findCandidates(
  queriedLayers: QueriedLayer[],
  {x, y, radius}: SearchCircle,
  topOnly = false
): Candidate[] {
  const candidates: Candidate[] = [];
  const until =
    topOnly && !queriedLayers.some(({model}) => model.depth.isUsed)
      ? () => candidates.length > 0
      : undefined;
  const reach = radius + SAME_DISTANCE;
  const rect = rectAround({x, y, radius});
  let distance = Infinity;
  let nearness = 0;

  for (const queried of until ? queriedLayers.toReversed() : queriedLayers) {
    if (until?.()) break;
    const {model, occlusion} = queried;
    /** Moves `point` to the nearest that no occluder hides, and returns how far that is. */
    const stepAside = (figure: Figure): number => {
      const center = new Vector2(x, y);
      const open = [...samplesOf(figure, rect)]
        .filter(sample => sample.distanceTo(center) <= reach)
        .sort((a, b) => a.distanceTo(center) - b.distanceTo(center))
        .find(sample => !occlusion?.hides(queried, figure, sample));
      return open ? point.copy(open).distanceTo(center) : Infinity;
    };
    const shape = shapeOf(queried, figure => {
      const isApart =
        figure.left > x + reach ||
        figure.right < x - reach ||
        figure.top > y + reach ||
        figure.bottom < y - reach;
      let away = isApart ? Infinity : figure.nearest(x, y, point);
      if (away <= reach && occlusion?.hides(queried, figure, point)) away = stepAside(figure);
      if (away > reach || away > distance) return;
      const near = nearnessOf(queried, figure, point.x, point.y);
      if (away === distance && near <= nearness) return;
      distance = away;
      nearness = near;
      nearest.copy(point);
    });
    const measure = (element: number): void => {
      const row = model.tables.rowOf(element);
      distance = Infinity;
      model.definition.getShape(shape, row, element);
      if (distance > reach) return;
      candidates.push({queried, element, row, pixel: nearest.clone(), distance, nearness});
    };
    const before = candidates.length;
    const isSound = attempt(queried, () => model.search(queried, rect, measure, until));
    if (!isSound) candidates.length = before;
  }
  return candidates;
}

export function pointHitOf(
  {queried, row, element, pixel, distance}: Candidate,
  {x, y}: SearchCircle
): PointHit {
  const ground = queried.lens.unproject(x, y);
  return Object.assign(hitOf(queried, row, element, pixel), {
    x,
    y,
    pixel: pixel.toArray(),
    distance,
    coordinate: ground && queried.map.coordinateOf(ground)
  });
}
