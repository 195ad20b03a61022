import {Vector2} from 'three';
import {STATE} from '../scene/any-layer.ts';
import type {View} from '../view/lens.ts';
import {
  findCandidates,
  isInView,
  pointHitOf,
  rectAround,
  searchCircleOf,
  SAME_DISTANCE,
  type Candidate,
  type SearchCircle
} from './candidates.ts';
import {topFirst} from './depth-order.ts';
import type {PointHit} from './hit.ts';
import {findQueriedLayers, type PickContext, type PickOptions} from './queried-layers.ts';

export interface PointQuery extends PickOptions {
  x: number;
  y: number;
  /** In CSS pixels. Default: 0. */
  radius?: number;
}

/** In device pixels: a disc this wide holds a pixel's centre wherever it lies. */
const MIN_HALF_WIDTH = 0.75;
/** So a shape's nearest pixel is at most this much farther than the shape itself. */
const PIXEL_SLACK = 2 * MIN_HALF_WIDTH;
/** A wider search, in device pixels, is left to the CPU. */
const MAX_GPU_RADIUS = 256;

/**
 * The CPU finds and measures the few elements near the point. The id pass then tells which of them
 * really show there: it sees what a shader discards, and what stands before what.
 */
export async function pickNearest(
  context: PickContext,
  query: PointQuery,
  mayStopEarly = true
): Promise<PointHit | null> {
  const circle = searchCircleOf(query);
  const view = context.getView();
  if (!isInView(circle, view)) return null;
  const queriedLayers = findQueriedLayers(context, view, rectAround(circle), {
    layers: query.layers,
    occluders: query.occluders
  });
  const usesGpu = query.method !== 'cpu' && circle.radius * view.pixelRatio <= MAX_GPU_RADIUS;
  const bestOf = async (
    candidates: Candidate[],
    within: SearchCircle
  ): Promise<Candidate | null> => {
    if (candidates.length === 0) return null;
    const shown = usesGpu ? await keepShown(context, view, within, candidates) : candidates;
    return choose(topFirst(shown.filter(({queried}) => !queried.layer[STATE].isDisposed)));
  };

  // Nothing beats a mark right under the point, and in dense data that is far fewer to look at.
  const point = {...circle, radius: 0};
  const under = mayStopEarly ? findCandidates(queriedLayers, point, true) : [];
  if (mayStopEarly && circle.radius === 0 && under.length === 0) return null;
  const isEarly = isMarkOnPoint(choose(topFirst(under)));
  const best = await (isEarly
    ? bestOf(under, point)
    : bestOf(findCandidates(queriedLayers, circle), circle));
  if (isEarly && !isMarkOnPoint(best)) return pickNearest(context, query, false);
  return best && pointHitOf(best, circle);
}

function isMarkOnPoint(candidate: Candidate | null): boolean {
  return candidate !== null && candidate.distance <= SAME_DISTANCE && isMark(candidate);
}

/** The nearest, and of equals the top one; but an area under the point yields to marks above it. */
function choose(stack: Candidate[]): Candidate | null {
  const best = nearestOf(stack);
  if (!best || best.distance > SAME_DISTANCE || isMark(best)) return best;
  return nearestOf(stack.slice(0, stack.indexOf(best)).filter(isMark)) ?? best;
}

function nearestOf(stack: Candidate[]): Candidate | null {
  let best: Candidate | null = null;
  for (const candidate of stack) {
    if (!best || candidate.distance < best.distance - SAME_DISTANCE) best = candidate;
  }
  return best;
}

function isMark({queried}: Candidate): boolean {
  return queried.model.definition.pickAs === 'mark';
}

/** The candidates that own a pixel in the radius, each moved to that pixel if its shape is nearer. */
async function keepShown(
  {map, idPass}: PickContext,
  view: View,
  {x, y, radius}: SearchCircle,
  candidates: Candidate[]
): Promise<Candidate[]> {
  const ratio = view.pixelRatio;
  // The point is the centre of the middle pixel, so that it is sampled exactly.
  const reach = Math.ceil(radius * ratio + PIXEL_SLACK);
  const side = 2 * reach + 1;
  const window = {x: x - side / 2 / ratio, y: y - side / 2 / ratio, columns: side, rows: side};
  const owners = await idPass.draw({map, view, window, minHalfWidth: MIN_HALF_WIDTH}, candidates);
  if (!owners) return candidates;

  // An area shows as a whole: the sliver of it that holds the point need not own a pixel itself.
  const wholes: number[] = [];
  candidates.forEach((candidate, at) => {
    const before = candidates[at - 1] as Candidate | undefined;
    const isSameRow = before?.queried === candidate.queried && before.row === candidate.row;
    wholes.push(isSameRow && !isMark(candidate) ? wholes[at - 1] : at);
  });

  const offsets = new Map<number, Vector2>();
  const offset = new Vector2();
  owners.forEach((owner, at) => {
    if (owner < 0) return;
    offset.set((at % side) - reach, Math.floor(at / side) - reach);
    const known = offsets.get(wholes[owner]);
    if (!known || offset.lengthSq() < known.lengthSq()) offsets.set(wholes[owner], offset.clone());
  });

  return candidates.flatMap((candidate, index) => {
    const nearest = offsets.get(wholes[index])?.clone().divideScalar(ratio);
    if (!nearest) return [];
    const distance = nearest.length();
    if (distance <= candidate.distance + PIXEL_SLACK / ratio) return [candidate];
    if (distance - PIXEL_SLACK / ratio > radius) return [];
    const pixel = nearest.clampLength(0, radius).add({x, y});
    return [{...candidate, pixel, distance: Math.min(distance, radius)}];
  });
}
