import type {Depth} from '../model/depth.ts';
import type {Painter} from './painter.ts';

/**
 * Gives each draw of a frame its `renderOrder`, and returns the painters in the order of their own
 * draws. Layers are painted in tree order. But what is raised, and bodies that can be seen through, wait
 * for what lies under them: until the end, or until a layer that must be painted over them. Labels are
 * that only once nothing follows that would cover what has waited.
 */
export function orderPainters(painters: readonly Painter[], next: () => number): Painter[] {
  const ordered: Painter[] = [];
  const paint = (painter: Painter): void => {
    painter.layer.renderOrder = next();
    ordered.push(painter);
  };
  const raised: Painter[] = [];
  const bodies: Painter[] = [];
  const flush = (): void => {
    bodies.sort((a, b) => a.model.depth.top - b.model.depth.top);
    for (const painter of raised.splice(0)) {
      while (bodies.length > 0 && blendsOver(painter, bodies[0])) paint(bodies.shift() as Painter);
      painter.orders.raised = next();
    }
    bodies.splice(0).forEach(paint);
  };

  const lastUnder = painters.findLastIndex(painter => !standsUp(painter));
  painters.forEach((painter, at) => {
    const goesOver = !painter.model.depth.isTested || at > lastUnder;
    if (goesOver && raised.length + bodies.length > 0) flush();
    if (isTranslucentBody(painter)) bodies.push(painter);
    else paint(painter);
    if (painter.model.depth.hasRaised) insertByHeight(raised, painter);
  });
  flush();
  const lateDepth = next();
  for (const {orders} of painters) orders.lateDepth = lateDepth;
  return ordered;
}

/** Whether a layer may be in front of what has height, with no depth to show for it, as a label is. */
function standsUp({model: {depth, spec, reach}}: Painter): boolean {
  if (!depth.isTested) return true;
  if (depth.isSolid || !spec || spec.shader.mode?.kind === 'field') return false;
  const isFlat = spec.shader.flat ?? !(reach.meters || reach.pixels);
  return !isFlat && lowestOf(depth) <= 0;
}

function lowestOf(depth: Depth): number {
  return depth.orderOf()?.lowest ?? 0;
}

/** What is opaque can come before a body wherever it is, as its depth sorts that out. */
function blendsOver({model: {depth, spec}, opacity}: Painter, body: Painter): boolean {
  const isSeenThrough = opacity < 1 || depth.hasTranslucent || spec?.isAdditive;
  return (isSeenThrough ? depth.top : lowestOf(depth)) > body.model.depth.top;
}

function isTranslucentBody({model: {depth, spec}, opacity}: Painter): boolean {
  if (!depth.isSolid || !depth.isTested || !spec) return false;
  const {material, mode} = spec.shader;
  const hasGlass = material?.transparent || mode?.parts?.every(part => part.material.transparent);
  return opacity < 1 || depth.hasTranslucent || spec.isAdditive || Boolean(hasGlass);
}

/** A layer goes before those that are wholly above it, so that they blend over it. */
function insertByHeight(painters: Painter[], painter: Painter): void {
  const top = painter.model.depth.orderOf()?.highest ?? 0;
  const isAbove = ({model}: Painter): boolean => Math.max(1, lowestOf(model.depth)) > top;
  painters.splice(painters.findLastIndex(other => !isAbove(other)) + 1, 0, painter);
}
