import {describe} from '../describe.ts';
import {
  findCandidates,
  isInView,
  pointHitOf,
  rectAround,
  searchCircleOf,
  type Candidate
} from './candidates.ts';
import {topFirst} from './depth-order.ts';
import {HitFilter, type PointHit} from './hit.ts';
import type {PointQuery} from './pick-nearest.ts';
import {
  findQueriedLayers,
  loadHidden,
  type HiddenOption,
  type PickContext
} from './queried-layers.ts';

export interface StackQuery extends PointQuery, HiddenOption {
  /** The most hits to return. Default: all. */
  depth?: number;
}

export async function pickStack(context: PickContext, query: StackQuery): Promise<PointHit[]> {
  const circle = searchCircleOf(query);
  const {depth = Infinity} = query;
  if (!(depth >= 0)) throw new RangeError(`A pick's depth must be a count, not ${describe(depth)}`);
  if (query.includeHidden) await loadHidden(context, query);
  const view = context.getView();
  if (!isInView(circle, view)) return [];

  const candidates = findCandidates(
    findQueriedLayers(context, view, rectAround(circle), query),
    circle
  );
  const filter = new HitFilter();
  const hits: PointHit[] = [];
  for (const candidate of topFirst(nearestOfEachRow(candidates))) {
    if (hits.length >= depth) break;
    const hit = pointHitOf(candidate, circle);
    if (filter.isNew(hit)) hits.push(hit);
  }
  return hits;
}

/** Of a row's elements, which follow each other, keeps the nearest to the point, then to the camera. */
export function nearestOfEachRow(candidates: Candidate[]): Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates) {
    const last = kept.at(-1);
    if (last?.queried !== candidate.queried || last.row !== candidate.row) {
      kept.push(candidate);
    } else if ((last.distance - candidate.distance || candidate.nearness - last.nearness) >= 0) {
      kept[kept.length - 1] = candidate;
    }
  }
  return kept;
}
