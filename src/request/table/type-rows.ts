import {describe} from '../../describe.ts';
import {portion, type Steps} from '../slices.ts';
import {isMissing} from './cell-forms.ts';
import {parseCoordinate} from './parse-coordinate.ts';
import type {PairReader} from './read-pair.ts';
import type {CsvOptions, Table} from './read-table.ts';
import {cellReaders, ColumnSurvey, type Cell} from './type-cells.ts';

export type TableRow = Record<string, Cell>;

export interface Typing {
  csv: CsvOptions;
  warn: (warning: string) => void;
  /** The table's longitude and latitude, which become degrees. */
  pair: PairReader | null;
  /** A column that is left out of the rows. */
  omit?: number | undefined;
  /** Tells if a row has a place. Those with none, such as footnotes, get no say in the types. */
  place: (cells: string[], line: number) => boolean;
  keepsUnplaced: boolean;
  add: (row: TableRow) => void;
}

const SUMMARY = /^((grand )?total|sum(me)?|gesamt|average|mean):?$/i;

/** Makes an object of each row. A column has one type, and an empty cell is null. */
export function* typeRows(table: Table, typing: Typing): Steps {
  const {headers, delimiter} = table;
  const {pair, omit, warn} = typing;
  const length = table.length - (pair && (yield* endsWithTotal(table, pair.columns)) ? 1 : 0);
  const columns = [...headers.keys()].filter(at => at !== omit);
  const [surveys, unplaced] = [0, 1].map(() => headers.map(() => new ColumnSurvey()));
  const isPlaced = new Uint8Array(length);
  let index = 0;
  const surveying = table.forEachRow((cells, line) => {
    if (index === length) return warn(`Left out line ${line}, which sums up the rows above it.`);
    const hasPlace = typing.place(cells, line);
    isPlaced[index++] = Number(hasPlace);
    for (const at of columns) (hasPlace ? surveys : unplaced)[at].add(cells[at]);
  });
  yield* portion(surveying, 0, 0.5);

  const marks = {...typing.csv, delimiter};
  const readers = cellReaders(surveys, marks, (at, cell) => {
    if (pair?.columns.includes(at)) return;
    warn(
      `Column ${describe(headers[at])} is kept as text: the comma in ${describe(cell)} may mark ` +
        'decimals, thousands or a list. If they are numbers, set csv.decimalSeparator.'
    );
  });
  const unplacedReaders = cellReaders(unplaced, marks, () => {}).map((own, at) =>
    surveys[at].isEmpty || unplaced[at].hasCodes ? own : readers[at]
  );
  // Copies of one object share a shape, and take "__proto__" as a key like any other. JSON.parse
  // gives the most compact shape, where keys that are added one by one would give a hash table.
  const keys = columns.map(at => `${JSON.stringify(headers[at])}:null`);
  const template = JSON.parse(`{${keys.join()}}`) as TableRow;
  index = 0;
  const building = table.forEachRow(cells => {
    const hasPlace = isPlaced[index];
    if (index++ === length || !(hasPlace || typing.keepsUnplaced)) return;
    const row = {...template};
    const read = hasPlace ? readers : unplacedReaders;
    for (const at of columns) {
      const axis = hasPlace && pair?.isWhole ? pair.columns.indexOf(at) : -1;
      const degrees = pair && axis >= 0 ? pair.read(cells, axis) : NaN;
      row[headers[at]] = Number.isNaN(degrees) ? read[at](cells[at]) : degrees;
    }
    typing.add(row);
  });
  yield* portion(building, 0.5, 1);
}

/** The word alone proves nothing: there are filling stations called Total. */
function* endsWithTotal(table: Table, columns: number[]): Steps<boolean> {
  const {lastRow, length} = table;
  if (length < 3 || !lastRow?.some(cell => SUMMARY.test(cell))) return false;
  if (columns.some(at => isMissing(lastRow[at]))) return false;
  const totals = columns.map(at => ({at, sum: 0, count: 0}));
  let index = 0;
  const summing = table.forEachRow(cells => {
    for (const total of ++index < length ? totals : []) {
      const value = parseCoordinate(cells[total.at]);
      if (!Number.isFinite(value)) continue;
      total.sum += value;
      total.count++;
    }
  });
  yield* portion(summing, 0, 0);
  return totals.every(({at, sum, count}) =>
    [sum, sum / count].some(value => Math.abs(value - parseCoordinate(lastRow[at])) < 1e-4)
  );
}
