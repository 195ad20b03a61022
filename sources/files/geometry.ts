import type {Geometry, Position} from 'geojson';
import {describe} from '../../src/describe.ts';
import {parseDecimal} from '../../src/request/table/cell-forms.ts';

export {parseDecimal};

/** A fault in one feature, which leaves the rest of the file good. */
export class BadGeometry extends Error {}

/** How many levels of arrays there are above the positions of each type. */
const LEVELS = new Map([
  ['Point', 0],
  ['MultiPoint', 1],
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3]
]);

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isGeometryType(type: unknown): boolean {
  return type === 'GeometryCollection' || LEVELS.has(type as string);
}

/** Checks a GeoJSON geometry, and takes its empty parts out in place. Null if nothing is left. */
export function checkGeometry(value: unknown): Geometry | null {
  if (value === null || value === undefined) return null;
  const geometry = value as {type?: unknown; coordinates?: unknown; geometries?: unknown};
  if (geometry.type === 'GeometryCollection') {
    const members = listOf(geometry.geometries ?? [])
      .map(checkGeometry)
      .filter(Boolean);
    geometry.geometries = members;
    return members.length > 0 ? (geometry as Geometry) : null;
  }
  const levels = LEVELS.get(geometry.type as string);
  if (levels === undefined) throw new BadGeometry(`${describe(value)} is no geometry`);
  return checkLevel(geometry.coordinates ?? [], levels) ? (geometry as Geometry) : null;
}

function checkLevel(value: unknown, levels: number): boolean {
  const items = listOf(value);
  if (levels === 0) return checkPosition(items);
  let kept = 0;
  for (const item of items) if (checkLevel(item, levels - 1)) items[kept++] = item;
  items.length = kept;
  return kept > 0;
}

function checkPosition(position: unknown[]): boolean {
  while (position.at(-1) === null) position.pop();
  for (let at = 0; at < position.length; at++) {
    const given = position[at];
    const value = typeof given === 'string' ? parseDecimal(given.trim()) : given;
    if (!Number.isFinite(value) || position.length < 2) {
      throw new BadGeometry(`${describe(position)} is no position`);
    }
    position[at] = value;
  }
  return position.length > 0;
}

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new BadGeometry(`${describe(value)} stands where an array should`);
}

export function forEachPosition(geometry: Geometry, visit: (position: Position) => void): void {
  if (geometry.type === 'GeometryCollection') {
    for (const member of geometry.geometries) forEachPosition(member, visit);
  } else {
    visitLevel(geometry.coordinates, visit);
  }
}

function visitLevel(items: unknown[], visit: (position: Position) => void): void {
  if (typeof items[0] === 'number') visit(items as Position);
  else for (const item of items) visitLevel(item as unknown[], visit);
}
