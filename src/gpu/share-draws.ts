import type {WebGLRenderer} from 'three';
import type {LayerModel} from '../model/layer-model.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import {shallowEqual} from '../props/prop-change.ts';
import type {Painter} from './painter.ts';
import {PoolSlot} from './pool.ts';
import {commonSource} from './program-source.ts';

/** A layer with more elements than this is worth a draw of its own, which is culled. */
const MAX_ELEMENTS = 255;
/** Fewer layers with no slot are not worth a copy, so one that keeps changing is drawn alone. */
const MIN_LAYERS = 8;
/** A few new or changed layers have their neighbours copied again, so a pool is kept short. */
const MAX_LAYERS = 128;

/** What a small layer would be drawn with in a pool. */
export interface Sharing {
  spec: ProgramSpec;
  /** All that goes into the text of its program, but for which columns are constants. */
  kind: readonly unknown[];
}

/** Null if the layer must be drawn on its own. */
export function sharingOf(model: LayerModel): Sharing | null {
  const {plainSpec: spec, definition, tables, choosesRows, rowGroups, depth} = model;
  if (!spec?.shader.shareable || spec.shader.mode || choosesRows || rowGroups) return null;
  // These need an order or passes of their own.
  if (depth.isSolid ? depth.isMixed : depth.isUsed) return null;
  if (Math.max(tables.count, tables.rows.count) > MAX_ELEMENTS) return null;
  const {vertex, fragment, shared, triangles, solid, material} = spec.shader;
  const common = commonSource({...spec, features: {...spec.features, STRATA_FAULTS: false}});
  const kind = [definition.constructor, common, vertex, fragment, shared, triangles?.join(), solid];
  return {spec, kind: [...kind, material, spec.depthTest, spec.isAdditive]};
}

/**
 * Puts the small layers of a frame, which are in draw order, in pools. It copies only where layers
 * are new or have changed, so that switching layers uploads nothing.
 */
export function shareDraws(painters: readonly Painter[], renderer: WebGLRenderer): void {
  for (let start = 0, end = 1; start < painters.length; start = end++) {
    const {sharing} = painters[start];
    if (!sharing) continue;
    const last = Math.min(painters.length, start + MAX_LAYERS);
    let hasNews = painters[start].isUnplaced;
    for (; end < last && isAlike(painters[end].sharing, sharing); end++) {
      hasNews ||= painters[end].isUnplaced;
    }
    if (!hasNews) continue;
    const run = painters.slice(start, end);
    const unpooled = run.filter(({slot}) => !slot).length;
    const slots = unpooled >= MIN_LAYERS ? PoolSlot.pool(run, sharing.spec, renderer) : null;
    run.forEach((painter, at) => {
      if (slots || painter.isUnplaced) painter.place(slots?.[at] ?? null);
    });
  }
  painters.forEach(({slot}, at) => slot?.follow(at > 0 ? painters[at - 1].slot : null));
}

export function isAlike(one: Sharing | null, other: Sharing | null): boolean {
  if (!one || !other || !shallowEqual(one.kind, other.kind)) return false;
  // The next comparison is then one of identity.
  one.kind = other.kind;
  return true;
}
