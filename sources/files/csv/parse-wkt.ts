import type {Geometry} from 'geojson';
import {describe} from '../../../src/describe.ts';
import {BadGeometry, checkGeometry, parseDecimal} from '../geometry.ts';

const TYPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection'
];
const TAG = new RegExp(`^(${TYPES.join('|')})(ZM|Z|M)?$`, 'i');
const SRID = /^SRID=(\d+);\s*/i;
const START = new RegExp(`^(SRID=\\d+;\\s*)?(${TYPES.join('|')}) ?(ZM|Z|M)? *(\\(|EMPTY)`, 'i');

export function isWkt(text: string): boolean {
  return START.test(text);
}

/** Reads well-known text, with PostGIS's `SRID=` and its unmarked heights. Measures are dropped. */
export function parseWkt(
  text: string,
  maxDepth: number
): {geometry: Geometry; crs: string | null} | null {
  const srid = Number(SRID.exec(text)?.[1] ?? 0);
  const tokens =
    text
      .replace(SRID, '')
      .toUpperCase()
      .match(/[(),]|[^\s(),]+/g) ?? [];
  let at = 0;

  const fail = (): never => {
    const found = at < tokens.length ? `has an unexpected ${describe(tokens[at])}` : 'is cut short';
    throw new BadGeometry(`the WKT ${describe(text)} ${found}`);
  };
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;

  const readList = (depth: number, readItem: () => unknown): unknown[] => {
    if (depth > maxDepth) throw new BadGeometry(`the WKT nests deeper than maxDepth, ${maxDepth}`);
    if (accept('EMPTY')) return [];
    if (!accept('(')) fail();
    const items = [readItem()];
    while (accept(',')) items.push(readItem());
    // An array that has grown has room to spare, and its copy has none.
    return accept(')') ? items.slice() : fail();
  };

  const readCoordinates = (depth: number, size: number): unknown[] => {
    if (tokens[at] === '(' || tokens[at] === 'EMPTY') {
      return readList(depth, () => readCoordinates(depth + 1, size));
    }
    const position: number[] = [];
    for (let value; !Number.isNaN((value = parseDecimal(tokens[at] ?? ''))); at++) {
      position.push(value);
    }
    return position.length >= 2 && position.length <= 4 ? position.slice(0, size) : fail();
  };

  const readGeometry = (depth: number): object => {
    const [, name, suffix] = TAG.exec(tokens[at] ?? '') ?? fail();
    at++;
    const type = TYPES.find(candidate => candidate.toUpperCase() === name);
    const dimensions = suffix ?? ['ZM', 'Z', 'M'].find(accept);
    if (type === 'GeometryCollection') {
      return {type, geometries: readList(depth, () => readGeometry(depth + 1))};
    }
    const items = readList(depth, () => readCoordinates(depth + 1, dimensions === 'M' ? 2 : 3));
    // A point has brackets of its own, which in a MULTIPOINT it may go without.
    if (type === 'Point')
      return {type, coordinates: items.flat().length > 3 ? fail() : items.flat().slice()};
    if (type !== 'MultiPoint') return {type, coordinates: items};
    return {
      type,
      coordinates: (items as unknown[][]).map(item => (item.length === 1 ? item[0] : item))
    };
  };

  const geometry = checkGeometry(readGeometry(1));
  if (at < tokens.length) fail();
  return geometry && {geometry, crs: srid ? `EPSG:${srid}` : null};
}
