import {describe} from '../../../src/describe.ts';
import {isMissing} from '../../../src/request/table/cell-forms.ts';
import {findPairs, pairsOf} from '../../../src/request/table/find-pairs.ts';
import {parseCoordinate} from '../../../src/request/table/parse-coordinate.ts';
import type {Pair, PairReader} from '../../../src/request/table/read-pair.ts';
import type {Table} from '../../../src/request/table/read-table.ts';
import type {CoordinateColumns} from '../geo-file.ts';
import {isOnEarth} from '../to-degrees.ts';
import {formOf, isShape} from './geometry-cells.ts';
import {isPairCell} from './pair-cells.ts';

/** The columns that place a row: one with all of its geometry, or those of longitude and latitude. */
export type Columns = [geometry: number] | Pair;

export class NoColumns extends Error {}

const MAX_LISTED = 40;
const MARGIN = /err|accura|uncert|precis|sigma|std|delta|diff/i;
/** Degrees by which a copy that was rounded may differ. */
const SAME_PLACE = 0.01;
const WAY_OUT = 'csv: {longitude, latitude} or csv: {geometry}';

export function findColumns(table: Table, given: CoordinateColumns): Columns {
  const {headers} = table;
  const indexOf = (name: string | undefined): number => {
    if (name === undefined)
      throw new Error('needs both csv.longitude and csv.latitude, or neither');
    if (headers.includes(name)) return headers.indexOf(name);
    throw new Error(`has no column ${describe(name)}. Its headers are ${list(headers)}`);
  };
  const {wkt, geometry = wkt, longitude, latitude} = given;
  if (geometry !== undefined) return [indexOf(geometry)];
  if (longitude ?? latitude) {
    return longitude === latitude ? [indexOf(longitude)] : [indexOf(longitude), indexOf(latitude)];
  }

  const candidates = likeliestColumns(table);
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    throw new NoColumns(
      `has no coordinate columns. Its headers are ${list(headers)}. Call two of them "latitude" and ` +
        `"longitude", or name them in ${WAY_OUT}`
    );
  }
  const names = candidates.map(columns => columns.map(at => describe(headers[at])).join(' with '));
  throw new Error(
    `has several sets of coordinates: ${names.slice(0, MAX_LISTED).join('; ')}. Keep one, or choose it in ${WAY_OUT}`
  );
}

function likeliestColumns(table: Table): Columns[] {
  const {headers, sample} = table;
  const all = [...headers.keys()];
  const holds = (at: number, test: (cell: string) => unknown, share: number): boolean => {
    const cells = sample.map(row => row[at]).filter(cell => !isMissing(cell));
    return cells.length > 0 && cells.filter(test).length >= Math.max(1, share * cells.length);
  };
  const [pairs, stray] = [pairsOf(table), all.filter(at => holds(at, formOf, 0))];
  const geometries = stray.filter(at => holds(at, formOf, 0.5));
  const shapes = geometries.filter(at => holds(at, isShape, 0));
  const isWkt = (at: number): boolean => holds(at, cell => formOf(cell) === 'wkt', 0.5);
  const alone = (columns: number[]): Columns[] => columns.map(at => [at]);
  const ranks = [
    // Beside a shape, a latitude and longitude are only its centre.
    () => alone(shapes.filter(isWkt)),
    () => alone(shapes),
    () => pairs.filter(pair => pair.every(at => holds(at, cell => /\d/.test(cell), 0))),
    () => alone(geometries.filter(isWkt)),
    () => alone(geometries),
    () => alone(all.filter(at => holds(at, isPairCell, 0.5))),
    () => alone(stray),
    () => pairs
  ];
  for (const rank of ranks) {
    const found = rank();
    if (found.length > 0) return found;
  }
  return [];
}

/**
 * A second place in each row, which plainer headers have outranked, as `lat` does `dest_lat`.
 * The same place again, in degrees or projected, is none, and nor is a margin of error.
 */
export function otherPair(table: Table, chosen: PairReader): Pair | undefined {
  if (!chosen.isWhole) return undefined;
  const headers = table.headers.map((name, at) =>
    chosen.columns.includes(at) || MARGIN.test(name) ? '' : name
  );
  const isElsewhere = (row: string[], pair: Pair): boolean => {
    const [x, y] = pair.map(at => parseCoordinate(row[at], ['NE', 'SW']));
    return (
      isOnEarth(x, y) && Math.hypot(x - chosen.read(row, 0), y - chosen.read(row, 1)) > SAME_PLACE
    );
  };
  return findPairs(headers).find(
    pair => /lat/i.test(headers[pair[1]]) && table.sample.some(row => isElsewhere(row, pair))
  );
}

function list(headers: string[]): string {
  const listed = headers.slice(0, MAX_LISTED).map(name => describe(name));
  return listed.join(', ') + (headers.length > MAX_LISTED ? ', …' : '');
}
