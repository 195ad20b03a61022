import {describe} from '../../../src/describe.ts';
import type {Table} from '../../../src/request/csv/read-table.ts';
import {isMissing} from '../../../src/request/csv/type-cells.ts';
import type {CoordinateColumns} from '../geo-file.ts';
import {isWkt} from './parse-wkt.ts';

/** The columns that place a row: one of WKT, or those of longitude and latitude. */
export type Columns = [wkt: number] | [longitude: number, latitude: number];

/** Words for the two axes, the surest first. */
const AXES: [RegExp, RegExp][] = [
  [
    /^(lon|lng|long|longitude?|longitudine|longtitude|langengrad|laengengrad|lengtegraad|经度|経度|경도|долгота)$/,
    /^(lat|latt?itude?|latitudine|breitengrad|breedtegraad|纬度|緯度|위도|широта)$/
  ],
  [/^(x|xcoord|coordx|easting)$/, /^(y|ycoord|coordy|northing)$/]
];
/** Words that say nothing about whose coordinates they are. */
const FILLER =
  /^(dd|deg|degrees?|dec|decimal|wgs|84|4326|gps|geo|point|coords?|coordinates?|in|[xyne]|north|east)$/;
const WKT_HEADER = /^(wkt|(the_|wkt_)?geom(etry)?(_wkt)?|shape)$/i;
const MAX_LISTED = 40;

/** Whether a row could be the header of a table of places. */
export function namesCoordinates(cells: readonly string[], given: CoordinateColumns): boolean {
  const wanted = given.wkt ?? given.longitude;
  if (wanted !== undefined) return cells.some(cell => cell.trim() === wanted);
  return cells.some(cell => WKT_HEADER.test(cell.trim())) || findPairs(cells).length > 0;
}

export function findColumns({headers, rows}: Table, given: CoordinateColumns): Columns {
  const indexOf = (name: string | undefined): number => {
    if (name === undefined)
      throw new Error('needs both csv.longitude and csv.latitude, or neither');
    if (headers.includes(name)) return headers.indexOf(name);
    throw new Error(`has no column ${describe(name)}. Its headers are ${list(headers)}`);
  };
  if (given.wkt !== undefined) return [indexOf(given.wkt)];
  if (given.longitude ?? given.latitude) return [indexOf(given.longitude), indexOf(given.latitude)];

  const pairs = findPairs(headers);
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

/** Pairs of headers that differ only in the axis, such as `pickup_lon` and `pickup_lat`. */
function findPairs(headers: readonly string[]): Columns[] {
  const words = headers.map(wordsOf);
  for (const axes of AXES) {
    const [longitudes, latitudes] = axes.map(axis => {
      const byOwner = new Map<string, number>();
      words.forEach((header, at) => {
        if (!header.some(word => axis.test(word))) return;
        const owner = header.filter(word => !axis.test(word) && !FILLER.test(word)).join(' ');
        if (!byOwner.has(owner)) byOwner.set(owner, at);
      });
      return byOwner;
    });
    const pairs = new Map<string, Columns>();
    for (const [owner, longitude] of longitudes) {
      const latitude = latitudes.get(owner);
      if (latitude !== undefined && latitude !== longitude) pairs.set(owner, [longitude, latitude]);
    }
    const plain = pairs.get('');
    if (pairs.size > 0) return plain ? [plain] : [...pairs.values()];
  }
  return [];
}

/** `decimalLatitude`, `LAT_DD` and `Latitude (°N)` as lower-case words with no accents. */
function wordsOf(header: string): string[] {
  const plain = header.slice(0, 100).normalize('NFD').replace(/\p{M}/gu, '').normalize();
  // Where the case is odd, as in `lAtItUdE`, it parts no words.
  const isOneWord = AXES.flat().some(axis => axis.test(plain.trim().toLowerCase()));
  const parted = isOneWord ? plain : plain.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return parted.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

function list(headers: string[]): string {
  const listed = headers.slice(0, MAX_LISTED).map(name => describe(name));
  return listed.join(', ') + (headers.length > MAX_LISTED ? ', …' : '');
}
