import {describe} from '../../../src/describe.ts';
import type {Table} from '../../../src/request/table/read-table.ts';
import {isMissing} from '../../../src/request/table/type-cells.ts';
import type {CoordinateColumns} from '../geo-file.ts';
import {AXES, FILLER, WEST_SOUTH, wordsOf} from './header-words.ts';
import {parseCoordinate} from './parse-coordinate.ts';
import {isWkt} from './parse-wkt.ts';
import {axesOf, type Pair} from './read-pair.ts';

/** The columns that place a row: one of WKT, or those of longitude and latitude. */
export type Columns = [wkt: number] | Pair;

const WKT_HEADER = /^(wkt|(the_|wkt_)?geom(etry)?(_wkt)?|shape)$/i;
const MAX_LISTED = 40;

/** Whether a row could be the header of a table of places. */
export function namesCoordinates(cells: readonly string[], given: CoordinateColumns): boolean {
  const wanted = given.wkt ?? given.longitude;
  if (wanted !== undefined) return cells.some(cell => cell.trim() === wanted);
  return cells.some(cell => WKT_HEADER.test(cell.trim())) || findPairs(cells).length > 0;
}

export function findColumns(table: Table, given: CoordinateColumns): Columns {
  const {headers, rows} = table;
  const indexOf = (name: string | undefined): number => {
    if (name === undefined)
      throw new Error('needs both csv.longitude and csv.latitude, or neither');
    if (headers.includes(name)) return headers.indexOf(name);
    throw new Error(`has no column ${describe(name)}. Its headers are ${list(headers)}`);
  };
  if (given.wkt !== undefined) return [indexOf(given.wkt)];
  if (given.longitude ?? given.latitude) return [indexOf(given.longitude), indexOf(given.latitude)];

  const pairs = wholePairs(table);
  const wkt = [...headers.keys()].filter(at =>
    isWkt(rows.find(row => !isMissing(row[at]))?.[at] ?? '')
  );
  // Beside a shape, a latitude and longitude are only its centre.
  const shapes = wkt.filter(at => rows.some(row => isWkt(row[at]) && !/POINT/i.test(row[at])));
  const alone = (at: number): Columns => [at];
  const candidates = [shapes.map(alone), pairs, wkt.map(alone)].find(found => found.length > 0);
  if (candidates?.length === 1) return candidates[0];

  const wayOut = 'csv: {longitude, latitude} or csv: {wkt}';
  if (candidates) {
    const names = candidates.map(columns =>
      columns.map(at => describe(headers[at])).join(' with ')
    );
    throw new Error(
      `has several sets of coordinates: ${names.slice(0, MAX_LISTED).join('; ')}. Keep one, or choose it in ${wayOut}`
    );
  }
  throw new Error(
    `has no coordinate columns. Its headers are ${list(headers)}. Call two of them "latitude" and ` +
      `"longitude", or name them in ${wayOut}`
  );
}

/** The pairs of a table, less those that are the minutes, seconds or hemispheres of another. */
function wholePairs(table: Table): Pair[] {
  const holdsNumbers = (at: number): boolean =>
    table.rows.some(row => Number.isFinite(parseCoordinate(row[at], 'NSEW')));
  const pairs = findPairs(table.headers, holdsNumbers);
  if (pairs.length < 2 || pairs.length > MAX_LISTED) return pairs;
  const taken = pairs
    .flatMap(pair => axesOf(table, pair))
    .flatMap(({parts, side}) => [...parts.slice(1), side]);
  return pairs.filter(([longitude]) => !taken.includes(longitude));
}

/**
 * Pairs of headers that differ only in the axis, such as `pickup_lon` and `pickup_lat`. Of two that
 * mean the same, as `long` and `lon` may not, it takes the first that `isFit`.
 */
export function findPairs(
  headers: readonly string[],
  isFit: (at: number) => boolean = () => true
): Pair[] {
  const words = headers.map(wordsOf);
  const unsided = words.map(header =>
    header.filter(
      word =>
        !WEST_SOUTH.some(
          (side, axis) => side.test(word) && header.some(other => AXES[0][axis].test(other))
        )
    )
  );
  const tries = [
    [words, AXES[0]],
    [unsided, AXES[0]],
    [words, AXES[1]]
  ] as const;
  for (const [names, axes] of tries) {
    const [longitudes, latitudes] = axes.map(axis => {
      const byOwner = new Map<string, number[]>();
      names.forEach((header, at) => {
        if (!header.some(word => axis.test(word))) return;
        const owner = header.filter(word => !axis.test(word) && !FILLER.test(word)).join(' ');
        if (!byOwner.get(owner)?.push(at)) byOwner.set(owner, [at]);
      });
      return byOwner;
    });
    const choose = (all: number[] = []): number | undefined =>
      all.length > 1 ? (all.find(isFit) ?? all[0]) : all[0];
    const pairs = new Map<string, Pair>();
    for (const [owner, all] of longitudes) {
      const [longitude, latitude] = [choose(all), choose(latitudes.get(owner))];
      if (longitude === undefined || latitude === undefined || latitude === longitude) continue;
      pairs.set(owner, [longitude, latitude]);
    }
    const plain = pairs.get('');
    if (pairs.size > 0) return plain ? [plain] : [...pairs.values()];
  }
  return [];
}

function list(headers: string[]): string {
  const listed = headers.slice(0, MAX_LISTED).map(name => describe(name));
  return listed.join(', ') + (headers.length > MAX_LISTED ? ', …' : '');
}
