import {describe} from '../../../src/describe.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {isMissing} from '../../../src/request/table/cell-forms.ts';
import {onlyPair} from '../../../src/request/table/find-pairs.ts';
import {pairReader, type PairReader} from '../../../src/request/table/read-pair.ts';
import type {Table} from '../../../src/request/table/read-table.ts';
import {BadGeometry} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {findColumns, otherPair} from './find-columns.ts';
import {formOf, parseGeometry, type Place} from './geometry-cells.ts';
import {pairCellReader} from './pair-cells.ts';

/** How a table's rows get their geometries. */
export interface Placer {
  pair: PairReader | null;
  /** The column of WKT, WKB or GeoJSON, which is no property. */
  geometryColumn?: number;
  /** Null for a row with no geometry. Throws a `BadGeometry` for a bad one. */
  place(cells: string[]): Place | null;
}

export function* placerFor(table: Table, reading: Reading): Steps<Placer> {
  const {csv = {}, swapCoordinates = false} = reading.options;
  const warn = (warning: string): void => reading.warn(warning);
  const columns = findColumns(table, csv);
  if (columns.length === 2) {
    const pair = yield* pairReader(table, columns, swapCoordinates, warn);
    const other = csv.longitude === undefined && otherPair(table, pair);
    if (other) {
      const [used, unused] = [columns, other].map(both =>
        both.map(at => describe(table.headers[at])).join(' with ')
      );
      warn(
        `Rows were placed by ${used}, not by ${unused}. To choose, set csv: {longitude, latitude}.`
      );
    }
    return {pair, place: cells => readPoint(cells, pair)};
  }

  const [at] = columns;
  const filled = table.sample.map(cells => cells[at]).filter(cell => !isMissing(cell));
  if (!filled.some(cell => formOf(cell) || /^[a-z]+ ?\(/i.test(cell))) {
    const read = pairCellReader(table.headers[at], filled, reading);
    return {pair: null, place: cells => (isMissing(cells[at]) ? null : pointAt(read(cells[at])))};
  }
  // A row with no shape may still have its centre.
  const pair = (csv.geometry ?? csv.wkt) ? null : yield* onlyPair(table, warn);
  return {
    pair,
    geometryColumn: at,
    place: cells =>
      isMissing(cells[at])
        ? pair && readPoint(cells, pair)
        : parseGeometry(cells[at], reading.maxDepth)
  };
}

function readPoint(cells: string[], pair: PairReader): Place | null {
  const position = [pair.read(cells, 0), pair.read(cells, 1)];
  const axis = position.findIndex(Number.isNaN);
  if (axis < 0) return pointAt(position);
  if (pair.columns.some(at => isMissing(cells[at]))) return null;
  const text = describe(pair.textOf(cells, axis));
  throw new BadGeometry(`${text} is no ${axis === 0 ? 'longitude' : 'latitude'}`);
}

function pointAt(coordinates: number[]): Place {
  return {geometry: {type: 'Point', coordinates}, crs: null};
}
