import proj4, {type ProjectionDefinition} from 'proj4';
import type {Bounds} from './coordinates.ts';
import type {Crs} from './crs.ts';
import {epsgNumber} from './epsg-number.ts';
import {AREAS, DATUMS, PROJECTIONS, SYSTEMS} from './epsg-table.ts';
import {EQUATOR, type Projection} from './projection.ts';

export type Formulas = Omit<Projection, 'code'>;

const DEGREES_PER_GRAD = 0.9;
/** Web Mercator's unofficial codes. */
const ALIASES: Partial<Record<number, number>> = {900913: 3857, 102100: 3857, 102113: 3857};

const found = new Map<string, Crs | null>();

/**
 * The CRS with an EPSG or Esri code, in any spelling that `epsgNumber` takes, or null. Its `code`
 * is the name as given, and the same name gives the same object.
 */
export function findCrs(name: string): Crs | null {
  if (!found.has(name)) found.set(name, createCrs(name));
  return found.get(name) ?? null;
}

function createCrs(code: string): Crs | null {
  const entry = lookUp(epsgNumber(code));
  if (!entry) return null;
  const definition = parseDefinition(entry.definition);
  const isGeographic = definition.projName === 'longlat';
  const degrees = definition.units === 'grad' ? DEGREES_PER_GRAD : 1;
  return {
    code,
    ...formulasOf(definition, degrees),
    isGeographic,
    isNorthFirst: entry.isNorthFirst && !/CRS:?\d\dh?$/i.test(code),
    metersPerUnit: isGeographic ? (degrees * EQUATOR) / 360 : (definition.to_meter ?? 1),
    area: entry.area
  };
}

/** What the table has for a code. `definition` is a PROJ string. */
export function lookUp(
  number: number | null
): {definition: string; area: Bounds; isNorthFirst: boolean} | null {
  const row = number && new RegExp(`^${ALIASES[number] ?? number},(.*)`, 'm').exec(SYSTEMS)?.[1];
  if (!row) return null;
  const places = row.split(',');
  const [projection, datum, area] = lists().map((list, at) => list[parseInt(places[at], 16)]);
  return {
    definition: `+proj=${`${projection} ${datum}`.replaceAll(' ', ' +')}`,
    area: area.split(',').map(Number) as Bounds,
    isNorthFirst: places[3] === 'n'
  };
}

let splitLists: string[][] | undefined;

function lists(): string[][] {
  return (splitLists ??= [PROJECTIONS, DATUMS, AREAS].map(list => list.split('\n')));
}

/** A PROJ string, WKT or PROJJSON as proj4 has it, ready for use. */
export function parseDefinition(definition: string | object): ProjectionDefinition {
  return new proj4.Proj(definition as string);
}

/** `degrees` is the size of the unit of a geographic CRS, which proj4 takes to be 1. */
export function formulasOf(definition: ProjectionDefinition, degrees: number): Formulas {
  const converter = proj4(definition as unknown as string);
  const apply = (way: keyof Formulas, pair: number[]): number[] => {
    try {
      // Some grids count to the west and the south.
      return converter[way](pair, true);
    } catch {
      return [NaN, NaN];
    }
  };
  return {
    forward: lngLat => apply('forward', lngLat).map(value => value / degrees),
    inverse: ([x, y]) => apply('inverse', [x * degrees, y * degrees])
  };
}
