import {describe} from '../describe.ts';
import {STATE} from '../scene/any-layer.ts';
import type {Rect} from '../view/lens.ts';
import {Area} from './area.ts';
import type {Figure} from '../view/figures/figure.ts';
import type {FoundElement} from './depth-order.ts';
import {hitOf, HitFilter, type Hit} from './hit.ts';
import {samplesOf} from './occlusion.ts';
import {
  attempt,
  checkNumbers,
  findQueriedLayers,
  loadHidden,
  shapeOf,
  type HiddenOption,
  type PickContext,
  type PickOptions,
  type QueriedLayer
} from './queried-layers.ts';
import {keepVisible} from './visible-only.ts';

interface AreaOptions extends PickOptions, HiddenOption {
  /** Only what owns a pixel of the view, among the layers looked in. Default: false. */
  visibleOnly?: boolean;
}

/** A box, or a lasso of `[x, y]` corners, which may be concave. */
export type AreaQuery = AreaOptions & (Rect | {polygon: readonly ArrayLike<number>[]});

export async function pickArea(context: PickContext, query: AreaQuery): Promise<Hit[]> {
  const area = areaOf(query);
  if (!area) return [];
  if (query.includeHidden && query.visibleOnly) {
    throw new TypeError('includeHidden and visibleOnly contradict each other: give one');
  }
  if (query.includeHidden) await loadHidden(context, query);
  const view = context.getView();
  const queriedLayers = findQueriedLayers(context, view, area.rect, query);

  const hits: Hit[] = [];
  const filter = new HitFilter();
  const collect = (queried: QueriedLayer, row: number, element: number): void => {
    const last = hits.at(-1);
    const isPlain = queried.userLayer === queried.layer && !queried.map.repeat;
    if (isPlain && last?.index === row && last.layer === queried.layer) return;
    const hit = hitOf(queried, row, element, null);
    if (isPlain || filter.isNew(hit)) hits.push(hit);
  };

  if (!query.visibleOnly) {
    for (const queried of queriedLayers) {
      const before = hits.length;
      if (!attempt(queried, () => visitTouched(queried, area, true, collect))) hits.length = before;
    }
    return hits;
  }
  const elements: FoundElement[] = [];
  for (const queried of queriedLayers) {
    const before = elements.length;
    const add = (_: QueriedLayer, row: number, element: number): number =>
      elements.push({queried, row, element});
    if (!attempt(queried, () => visitTouched(queried, area, false, add))) elements.length = before;
  }
  for (const found of await keepVisible(context, view, area, elements, query.method)) {
    if (!found.queried.layer[STATE].isDisposed) collect(found.queried, found.row, found.element);
  }
  return hits;
}

/** Visits, in draw order, the elements whose exact shape touches the area: all, or one for each row. */
function visitTouched(
  queried: QueriedLayer,
  area: Area,
  oncePerRow: boolean,
  visit: (queried: QueriedLayer, row: number, element: number) => void
): void {
  const {model, clipping, occlusion} = queried;
  const trustsBounds = area.isBox && !clipping && !occlusion;
  const test = {isTouched: false};
  const shape = shapeOf(queried, figure => {
    test.isTouched ||= area.touches(figure) && !isOccluded(queried, figure, area);
  });
  let lastRow = -1;
  model.search(queried, area.rect, (element, isInside) => {
    const row = model.tables.rowOf(element);
    if (oncePerRow && row === lastRow) return;
    test.isTouched = isInside && trustsBounds;
    if (!test.isTouched) model.definition.getShape(shape, row, element);
    if (!test.isTouched) return;
    lastRow = row;
    visit(queried, row, element);
  });
}

/** Whether occluders hide all of a figure that is in an area, which it touches. */
function isOccluded(queried: QueriedLayer, figure: Figure, area: Area): boolean {
  const {occlusion} = queried;
  if (!occlusion) return false;
  let isSampled = false;
  for (const point of samplesOf(figure, area.rect)) {
    if (!area.contains(point.x, point.y)) continue;
    if (!occlusion.hides(queried, figure, point)) return false;
    isSampled = true;
  }
  if (isSampled) return true;
  // It only grazes the area, so the points beside that must do.
  return [...samplesOf(figure, area.rect)].every(point => occlusion.hides(queried, figure, point));
}

/** Null for a lasso with no corners. */
function areaOf(query: AreaQuery): Area | null {
  if (!('polygon' in query)) {
    const {x, y, width, height} = query;
    checkNumbers({x, y, width, height});
    return Area.box(query);
  }
  const corners: unknown = query.polygon;
  const isCorner = (corner: Partial<ArrayLike<unknown>> | null): boolean =>
    Number.isFinite(corner?.[0]) && Number.isFinite(corner?.[1]);
  if (!Array.isArray(corners) || !corners.every(isCorner)) {
    throw new TypeError(`A pick's polygon must be an array of [x, y], not ${describe(corners)}`);
  }
  return corners.length > 0 ? new Area(query.polygon) : null;
}
