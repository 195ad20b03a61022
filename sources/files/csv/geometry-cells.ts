import {describe} from '../../../src/describe.ts';
import {parseJson} from '../../../src/request/parse-json.ts';
import {BadGeometry, checkGeometry} from '../geometry.ts';
import {isHexWkb, parseHexWkb, type ParsedWkb as Place} from '../wkb.ts';
import {isWkt, parseWkt} from './parse-wkt.ts';

export type {Place};

/** Enough of a cell to tell its form. */
const HEAD = 200;
const GEOJSON = /["'](coordinates|geometries)["']\s*:\s*[[(]/;
const GEOJSON_POINT = /["']coordinates["']\s*:\s*[[(]\s*[^\s[(]/;
const WKB_POINT = /^(\\x|0x)?(01(01|e9|d1|b9)|00.{6}(01|e9|d1|b9))/i;

/** How a cell writes a geometry, if it does. */
export function formOf(cell: string): 'wkt' | 'wkb' | 'geojson' | null {
  if (cell.startsWith('{')) return GEOJSON.test(cell) ? 'geojson' : null;
  const head = cell.slice(0, HEAD);
  return isWkt(head) ? 'wkt' : isHexWkb(head) ? 'wkb' : null;
}

/** Whether a cell has a geometry that is more than points. */
export function isShape(cell: string): boolean {
  const form = formOf(cell);
  if (form === 'geojson') return !GEOJSON_POINT.test(cell);
  return form === 'wkb'
    ? !WKB_POINT.test(cell)
    : form === 'wkt' && !/POINT/i.test(cell.slice(0, HEAD));
}

/** Null for an empty geometry. Throws a `BadGeometry` for a cell that has none. */
export function parseGeometry(cell: string, maxDepth: number): Place | null {
  if (cell.startsWith('{')) return parseGeoJson(cell, maxDepth);
  return isHexWkb(cell) ? parseHexWkb(cell, maxDepth) : parseWkt(cell, maxDepth);
}

function parseGeoJson(cell: string, maxDepth: number): Place | null {
  // pandas writes a dictionary as Python shows it.
  const text = /^\{\s*'/.test(cell)
    ? cell.replaceAll("'", '"').replaceAll('(', '[').replace(/,?\)/g, ']')
    : cell;
  let json: {type?: unknown; geometry?: unknown};
  try {
    json = parseJson(text, maxDepth) as typeof json;
  } catch {
    throw new BadGeometry(`${describe(cell)} is no GeoJSON`);
  }
  const geometry = checkGeometry(json.type === 'Feature' ? json.geometry : json);
  return geometry && {geometry, crs: null};
}
