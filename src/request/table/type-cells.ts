import {describe} from '../../describe.ts';
import type {CsvOptions, Table} from './read-table.ts';

export type Cell = string | number | boolean | null;
export type TableRow = Record<string, Cell>;
type Mark = '.' | ',';

/** What the cells of a column could be. */
interface Survey {
  /** Cells that are numbers only with this decimal mark. */
  needs: Record<Mark, number>;
  /** A cell such as `1,234`, which is another number with each mark. */
  ambiguous: string | null;
  numbers: number;
  booleans: number;
  /** Cells that are none of these, and are not missing. */
  texts: number;
  hasCodes: boolean;
}

const numberPattern = (mark: string, group: string): RegExp =>
  new RegExp(
    `^[-+−]?(?=${mark}?\\d)(\\d*|[1-9]\\d{0,2}([${group} '’\u00a0\u202f]\\d{3})+)(${mark}\\d+)?(e[-+]?\\d{1,3})?$`,
    'i'
  );
const NUMBER = {'.': numberPattern('\\.', ','), ',': numberPattern(',', '.')};
const INTEGER = /^-?\d+$/;
/** Postal codes, telephone numbers, long ids and the likes of `12E3`, which a number would spoil. */
const CODE = /^(0\d+|\+\d{7,}|-?\d{16,}|\d+E\d+)$/;
const BOOLEAN = /^(true|false)$/i;
/** With the errors of a spreadsheet's formulas, such as `#DIV/0!`. */
const MISSING = /^(|#?n\/?a|#nv|#[a-z/]+0?[!?]|nan|null|none|\\N|[-–—?])$/i;
/** How a spreadsheet is told to keep `00501`. */
const TEXT_FORMULA = /^="([^"]*)"$/;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** The number in a cell, with this decimal mark and any grouping of thousands, or NaN. */
export function toNumber(cell: string, mark: Mark): number {
  if (!NUMBER[mark].test(cell)) return NaN;
  const plain = Number(cell);
  if (mark === '.' && !Number.isNaN(plain)) return plain;
  const bare = cell.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '');
  return Number(bare.replace(',', '.').replace('−', '-'));
}

/** Makes an object of each row. A column has one type, and an empty cell is null. */
export function typeCells(
  {headers, rows, delimiter}: Omit<Table, 'lines'>,
  {decimalSeparator}: CsvOptions,
  warn: (warning: string, header: string) => void
): TableRow[] {
  const surveys = headers.map((_, column) => surveyColumn(rows, column));
  const marks = new Set(surveys.filter(isNumeric).map(markOf));
  marks.delete(null);
  const tableMark = marks.size === 1 ? [...marks][0] : null;

  const readers = surveys.map((survey, column): ((cell: string) => Cell) => {
    if (survey.booleans > 0 && survey.numbers + survey.texts === 0) return readBoolean;
    if (!isNumeric(survey)) return readText;
    const mark = decimalSeparator ?? markOf(survey) ?? tableMark ?? guessMark(survey, delimiter);
    if (mark) return cell => readNumber(cell, mark);
    warn(
      `Column ${describe(headers[column])} is kept as text: the comma in ` +
        `${describe(survey.ambiguous)} may mark decimals or thousands. Set csv.decimalSeparator.`,
      headers[column]
    );
    return readText;
  });

  // Copies of one object share a shape, and take "__proto__" as a key like any other.
  const template: TableRow = Object.fromEntries(headers.map(name => [name, null]));
  return rows.map(cells => {
    const row = {...template};
    for (let at = 0; at < headers.length; at++) row[headers[at]] = readers[at](cells[at]);
    return row;
  });
}

function surveyColumn(rows: string[][], column: number): Survey {
  const needs = {'.': 0, ',': 0};
  const survey: Survey = {
    needs,
    ambiguous: null,
    numbers: 0,
    booleans: 0,
    texts: 0,
    hasCodes: false
  };
  for (const row of rows) {
    const cell = row[column];
    const withPoint = NUMBER['.'].test(cell);
    const withComma = NUMBER[','].test(cell);
    if (withPoint || withComma) {
      survey.numbers++;
      if (withPoint !== withComma) needs[withPoint ? '.' : ',']++;
      else if (CODE.test(cell)) survey.hasCodes = true;
      else if (!INTEGER.test(cell) && /[.,]/.test(cell)) survey.ambiguous ??= cell;
    } else if (BOOLEAN.test(cell)) survey.booleans++;
    else if (!isMissing(cell)) survey.texts++;
  }
  return survey;
}

/** Whole numbers among words are codes; fractions with a few words among them are measurements. */
function isNumeric(survey: Survey): boolean {
  const {numbers, needs, ambiguous, hasCodes} = survey;
  const others = survey.texts + survey.booleans;
  if (needs['.'] + needs[','] > 0 || ambiguous) return numbers > others;
  return numbers > 0 && others === 0 && !hasCodes;
}

function markOf({needs}: Survey): Mark | null {
  if (needs['.'] === needs[',']) return needs['.'] > 0 ? '.' : null;
  return needs['.'] > needs[','] ? '.' : ',';
}

/** With no other sign, a point is decimal; so is a comma where semicolons had to part the cells. */
function guessMark({ambiguous}: Survey, delimiter: string): Mark | null {
  if (!ambiguous?.includes(',')) return '.';
  return delimiter === ';' ? ',' : null;
}

function readText(cell: string): Cell {
  if (cell === '') return null;
  return cell.startsWith('=') ? cell.replace(TEXT_FORMULA, '$1') : cell;
}

function readBoolean(cell: string): Cell {
  return isMissing(cell) ? null : cell.toLowerCase() === 'true';
}

/** A column that was typed by hand may have both marks. */
function readNumber(cell: string, mark: Mark): Cell {
  let value = toNumber(cell, mark);
  if (Number.isNaN(value)) value = toNumber(cell, mark === '.' ? ',' : '.');
  if (Number.isFinite(value)) return value;
  return isMissing(cell) ? null : cell;
}
