import type {FileText} from '../../../src/request/file-text.ts';
import {portion, type Steps} from '../../../src/request/slices.ts';
import {isMissing} from '../../../src/request/table/cell-forms.ts';
import {findPairs} from '../../../src/request/table/find-pairs.ts';
import {readTable, type CsvOptions, type Table} from '../../../src/request/table/read-table.ts';
import {typeRows} from '../../../src/request/table/type-rows.ts';
import type {Reading} from '../reading.ts';
import {placerFor} from './place-rows.ts';

const NO_PROPERTIES = {};

/** Reads delimited text with a feature in each row. `known` outranks the user's options. */
export function* readCsv(text: FileText, reading: Reading, known?: CsvOptions): Steps {
  const csv = {...reading.options.csv, ...known};
  const knownHeader = csv.geometry ?? csv.wkt ?? csv.longitude;
  const request = {csv, knownHeader, warn: (warning: string) => reading.warn(warning)};
  const table = yield* portion(readTable(text, request), 0, 0.2);
  reading.words = {item: 'row', place: 'line'};
  yield* portion(addRows(table, reading), 0.2, 1);
}

/** Makes a feature of each row. Its cells, but for a geometry's, become the properties. */
export function* addRows(table: Table, reading: Reading): Steps {
  const {entries, options} = reading;
  reading.expect(table.length);
  const placer = yield* placerFor(table, reading);
  const {pair, geometryColumn} = placer;
  let next = entries.length;
  yield* typeRows(table, {
    csv: options.csv ?? {},
    warn: warning => reading.warn(warning),
    pair,
    omit: geometryColumn,
    keepsUnplaced: false,
    place(cells, number) {
      const place = reading.attempt(number, () => placer.place(cells));
      if (place) {
        const {geometry, crs} = place;
        entries.push({
          feature: {type: 'Feature', geometry, properties: NO_PROPERTIES},
          crs,
          number
        });
      } else if (pair) refuseOtherHeader(cells, pair.columns, number);
      return place !== null;
    },
    add: row => (entries[next++].feature.properties = row)
  });
}

/** Where tables were pasted under each other, the second may have its columns in another order. */
function refuseOtherHeader(cells: string[], columns: number[], line: number): void {
  if (columns.some(at => isMissing(cells[at])) || cells.some(cell => /^-?\d/.test(cell))) return;
  const pairs = findPairs(cells);
  if (pairs.length === 0 || pairs.some(pair => String(pair) === String(columns))) return;
  throw new Error(
    `has a second header on line ${line}, with its coordinates in other columns. Give both ` +
      'tables the same columns, or a file each'
  );
}
