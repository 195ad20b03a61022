import {describeValue, type Position} from '../../src/index.ts';

/** Corners in either direction. The last may repeat the first. */
export type Ring = readonly Position[];

/** Coordinates one after another, and where each hole starts. */
export interface FlatPolygon {
  positions: ArrayLike<number>;
  /** Indices into `positions`. */
  holeIndices?: ArrayLike<number> | null;
}

/** A ring; a ring and its holes; a list of those; or flat coordinates. */
export type PolygonGeometry =
  Ring | readonly Ring[] | readonly (readonly Ring[])[] | ArrayLike<number> | FlatPolygon;

/** How many numbers a corner has in flat coordinates. */
export type PositionFormat = 'XY' | 'XYZ';

export const POLYGON_FORMS = 'a ring of positions, a list of rings, or a list of polygons';

export function isPolygonGeometry(value: unknown): value is PolygonGeometry {
  return isList(value) || isList((value as Partial<FlatPolygon> | null | undefined)?.positions);
}

/**
 * Any form as a list of polygons, each an outer ring and its holes. Rings of fewer than three
 * corners are left out. Positions are not checked.
 */
export function polygonsOf(geometry: PolygonGeometry, format: PositionFormat): Ring[][] {
  return nest(geometry, format)
    .filter(rings => isRing(rings?.[0]))
    .map(rings => (rings ?? []).filter(isRing));
}

/** About how many corners a value has, found with no visit to them. 0 for what is no polygon. */
export function countCorners(value: unknown, format: PositionFormat): number {
  const list = isList(value) ? value : (value as Partial<FlatPolygon> | null)?.positions;
  if (!isList(list)) return 0;
  const items = list as unknown[];
  if (typeof items[0] === 'number') return items.length / format.length;
  if (typeof (items[0] as unknown[] | null)?.[0] === 'number') return items.length;
  return items.reduce<number>((sum, item) => sum + countCorners(item, format), 0);
}

function isRing(value: unknown): value is Ring {
  return Array.isArray(value) && value.length > 2;
}

function nest(geometry: PolygonGeometry, format: PositionFormat): (unknown[] | null)[] {
  if (!isList(geometry)) return [unflatten(geometry as FlatPolygon, format.length)];
  const depth = depthOf(geometry);
  if (depth === 0) return [];
  if (depth === 1) return [unflatten({positions: geometry as ArrayLike<number>}, format.length)];
  if (depth === 2) return [[geometry]];
  return (depth === 3 ? [geometry] : geometry) as (unknown[] | null)[];
}

/** What is wrong with a row that has this corner. */
export function describeCorner(corner: unknown): string {
  return `its polygon has the corner ${describeValue(corner)}, which is no position on this map`;
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** How many lists lie around the first coordinate, or 0 if there is none. */
function depthOf(value: unknown): number {
  for (const item of value as Iterable<unknown>) {
    if (item === null || item === undefined) continue;
    // A position is anything that can be indexed.
    if (!isList(item)) return typeof item === 'object' ? 2 : 1;
    const depth = depthOf(item);
    if (depth > 0) return depth + 1;
  }
  return 0;
}

function unflatten({positions, holeIndices}: FlatPolygon, size: number): Ring[] {
  const starts = [0, ...Array.from(holeIndices ?? []), positions.length];
  return starts.slice(1).map((end, ring) => {
    const corners: Position[] = [];
    for (let at = starts[ring]; at < Math.min(end, positions.length); at += size) {
      corners.push([positions[at], positions[at + 1], size === 3 ? positions[at + 2] : 0]);
    }
    return corners;
  });
}
