import type {FileText} from '../file-text.ts';
import type {RowsRequest} from '../load-options.ts';
import {portion, type Steps} from '../slices.ts';
import {onlyPair} from './find-pairs.ts';
import {isPlaced} from './read-pair.ts';
import {readTable} from './read-table.ts';
import {typeRows, type TableRow} from './type-rows.ts';

/**
 * A table's rows for a layer, as `readGeoFile` has them for properties. The layer's accessors may
 * not need the coordinates, so rows with none stay. Null if there are fewer than `minColumns`.
 */
export function* tableRows(
  file: FileText,
  minColumns: number,
  {options: {csv = {}}, warn}: RowsRequest
): Steps<TableRow[] | null> {
  const table = yield* portion(readTable(file, {csv, warn}), 0, 0.2);
  if (table.headers.length < minColumns) return null;
  const pair = yield* onlyPair(table, warn);
  const rows: TableRow[] = [];
  const typing = typeRows(table, {
    csv,
    warn,
    pair,
    place: cells => !pair || isPlaced(cells, pair),
    keepsUnplaced: true,
    add: row => rows.push(row)
  });
  yield* portion(typing, 0.2, 1);
  return rows;
}
