// What the depth buffer does to the elements that a query finds, worked out on the CPU.
import type {DepthRole} from '../model/depth.ts';
import type {Figure} from '../view/figures/figure.ts';
import type {QueriedLayer} from './queried-layers.ts';

/** One element of one layer. */
export interface FoundElement {
  queried: QueriedLayer;
  row: number;
  element: number;
}

/** Shares of a depth within which two things are level: bodies, and what is lifted as it is painted. */
const LEVEL_BODIES = 1e-7;
const LEVEL_PAINTED = 1e-5;

export function roleOf({queried, row, element}: FoundElement): DepthRole {
  return queried.model.depth.roleOf(row, element);
}

/** How near a layer's figure is shown at a pixel. A field has the ground's depth. */
export function nearnessOf(
  {model, lens}: QueriedLayer,
  figure: Figure,
  x: number,
  y: number
): number {
  const ground = model.spec?.features.STRATA_FIELD && lens.unproject(x, y);
  return ground ? lens.toNearness(lens.dot(lens.rowDepth, ground)) : figure.nearnessAt(x, y);
}

/** How near something must be to hide what a layer draws at a nearness. */
export function hidingLimit({model}: QueriedLayer, nearness: number): number {
  return nearness + Math.abs(nearness) * (model.depth.isSolid ? LEVEL_BODIES : LEVEL_PAINTED);
}

/** The indices of some elements, which come by layer and in data order, in the order of painting. */
export function paintOrderOf(elements: readonly FoundElement[]): number[] {
  const order = elements.map((_, at) => at);
  if (!elements.some(({queried}) => queried.model.depth.isUsed)) return order;
  const levels = elements.map(({queried, element}) => queried.model.depth.levelOf(element));
  const starts: number[] = [];
  elements.forEach(({queried}, at) =>
    starts.push(queried === elements[at - 1]?.queried ? starts[at - 1] : at)
  );
  return order.sort((a, b) => starts[a] - starts[b] || levels[a] - levels[b]);
}

/** Puts elements top first. What is painted later is on top, unless one that hides stands before it. */
export function topFirst<Found extends FoundElement & {nearness: number}>(found: Found[]): Found[] {
  const stack: Found[] = [];
  let hiders = new Set<Found>();
  let nearestHider = -Infinity;
  let layer: object | null = null;
  for (const each of paintOrderOf(found).map(at => found[at])) {
    const {isTested, isSolid} = each.queried.model.depth;
    // Such a body clears the depth behind it.
    if (!isTested && isSolid && each.queried.layer !== layer)
      [hiders, nearestHider] = [new Set(), -Infinity];
    layer = each.queried.layer;

    const role = roleOf(each);
    const limit = role === 'clear' ? -Infinity : hidingLimit(each.queried, each.nearness);
    if ((isTested || isSolid) && nearestHider > limit) {
      stack.splice(
        stack.findIndex(other => hiders.has(other) && other.nearness > limit),
        0,
        each
      );
    } else {
      stack.push(each);
    }
    if (role !== 'hides') continue;
    hiders.add(each);
    nearestHider = Math.max(nearestHider, each.nearness);
  }
  return stack.reverse();
}
