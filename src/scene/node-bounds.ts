import {Box3, type Object3D} from 'three';
import type {Bounds} from '../geo/coordinates.ts';
import {LongitudeCover} from '../geo/longitude-cover.ts';
import {isLayer, MODEL} from './any-layer.ts';
import {mapOf} from './tree.ts';

/** Degrees. Wider data is the world's, and is best seen with Greenwich in the middle. */
const WIDEST_REPEATED = 270;
/** With no copies, a view across the antimeridian lacks one side. That beats a speck at each edge. */
const WIDEST_CUT = 90;
/** The same for data that is not cut there, such as points, which may be far apart by chance. */
const WIDEST_UNCUT = 20;
/** Data that reaches this far on both sides has been cut at the antimeridian. */
const EDGE = 179.99;

/** A layer or a group. */
export type BoundedNode = Object3D & {getBounds(): Bounds | null};

/** The layers and groups next below a node. Other objects are only looked through. */
export function mapNodesIn(node: Object3D): BoundedNode[] {
  return node.children.flatMap(child =>
    'isLayerGroup' in child || 'isLayer' in child
      ? (child as unknown as BoundedNode)
      : mapNodesIn(child)
  );
}

/** A node's bounds across the antimeridian, where those show it better than `plain`, its west to east. */
export function tightened(plain: Bounds | null, node: Object3D): Bounds | null {
  const map = mapOf(node);
  if (!plain || !map?.plane.isCylindrical) return plain;
  const [west, south, east, north] = plain;
  const reach = Math.min(-west, east);
  if (map.repeat ? east - west <= 180 : reach < 180 - WIDEST_UNCUT) return plain;
  const cover = new LongitudeCover();
  addContents(node, cover);
  const span = cover.narrowest();
  const widest = map.repeat ? WIDEST_REPEATED : reach < EDGE ? WIDEST_UNCUT : WIDEST_CUT;
  const most = Math.min(widest, east - west - 1);
  return span && span.width < most ? [span.west, south, span.east, north] : plain;
}

function addContents(node: Object3D, cover: LongitudeCover): void {
  if (isLayer(node)) {
    const {tables, plane} = node[MODEL];
    const degrees = 360 / plane.worldSize;
    const box = new Box3();
    for (let element = 0; element < tables.count; element++) {
      tables.index.readBounds(element, box.makeEmpty());
      if (!box.isEmpty()) cover.add(box.min.x * degrees, box.max.x * degrees);
    }
    return;
  }
  for (const child of mapNodesIn(node)) {
    const bounds = child.getBounds();
    if (!bounds) continue;
    // A service's bounds are not those of the images that it has loaded.
    const hasRows = (child.constructor as {loadsRows?: boolean}).loadsRows !== false;
    if (hasRows && bounds[2] - bounds[0] > 180) addContents(child, cover);
    else cover.add(bounds[0], bounds[2]);
  }
}
