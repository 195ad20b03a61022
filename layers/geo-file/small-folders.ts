import type {Position} from 'geojson';
import type {Bounds} from '../../src/index.ts';
import {Batch, GROUND, MARKS, type Part} from './batch.ts';
import type {Contents} from './contents.ts';

/** Up to this many folders are cheap enough with sublayers of their own. */
const MAX_FOLDERS = 100;
/** A folder with more is worth its own sublayers, which cost nothing while it is switched off. */
const MAX_VERTICES = 1000;

/** In a file of many folders, has small ones that follow each other share their sublayers. */
export function shareSmallFolders(top: Contents): void {
  if (outerFirst(top).length - 1 > MAX_FOLDERS) shareWithin(top);
}

function shareWithin({folders}: Contents): void {
  const runs: Contents[][] = [[]];
  for (const {contents} of folders) {
    if (isSmall(contents)) {
      runs[runs.length - 1].push(contents);
    } else {
      runs.push([]);
      shareWithin(contents);
    }
  }
  for (const run of runs) {
    const members = run.flatMap(outerFirst);
    if (members.length < 2) continue;
    for (const member of members) {
      member.isShared = true;
      member.shown.bounds = boundsOf(verticesOf(member.shown));
    }
    const shared = (run[run.length - 1].run = new Batch());
    // In the order of sublayers of their own: areas under subfolders, and marks over them.
    for (const {shown} of members) shared.take(shown, GROUND);
    for (const {shown} of run.flatMap(innerFirst)) shared.take(shown, MARKS);
  }
}

function isSmall(contents: Contents): boolean {
  const vertices: Position[] = [];
  for (const {shown} of outerFirst(contents)) {
    // An overlay is a layer in any case, and bodies are faded in passes for the whole layer.
    if (shown.overlays.length + shown.bodies.length > 0) return false;
    for (const vertex of verticesOf(shown)) if (vertices.push(vertex) > MAX_VERTICES) return false;
  }
  // Only a layer knows the bounds of what may cross the antimeridian, or has rows that it skips.
  const [west, south, east, north] = boundsOf(vertices) ?? [0, 0, 0, 0];
  return east - west <= 180 && south >= -90 && north <= 90;
}

function outerFirst(contents: Contents): Contents[] {
  return [contents, ...contents.folders.flatMap(folder => outerFirst(folder.contents))];
}

function innerFirst(contents: Contents): Contents[] {
  return [...contents.folders.flatMap(folder => innerFirst(folder.contents)), contents];
}

function* verticesOf(batch: Batch): Generator<Position> {
  const shapeOf = <Shape>(part: Part<Shape>): Shape => part.shape;
  for (const points of [batch.dots, batch.icons, batch.labels]) yield* points.map(shapeOf);
  for (const {shape} of batch.lines) yield* shape;
  for (const polygons of [batch.areas, batch.outlines, batch.walls])
    for (const ring of polygons.flatMap(shapeOf)) yield* ring;
}

function boundsOf(vertices: Iterable<Position>): Bounds | null {
  let bounds: Bounds | null = null;
  for (const [x, y] of vertices) {
    const [west, south, east, north]: Bounds = bounds ?? [x, y, x, y];
    bounds = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
  }
  return bounds;
}
