import Papa from 'papaparse';
import {findHeader, type HeaderTest} from './find-header.ts';

export interface CsvOptions {
  /** What parts the cells. Default: a `sep=` line's, or the comma, semicolon, tab or bar that fits. */
  delimiter?: string | undefined;
  /** Default: whichever the numbers show. */
  decimalSeparator?: '.' | ',' | undefined;
}

/** A table's text, cell by cell. */
export interface Table {
  delimiter: string;
  /** Each is unique, and none is empty. */
  headers: string[];
  /** Trimmed cells, one for each header. Empty rows are left out. */
  rows: string[][];
  /** The line of the file on which each row starts. */
  lines: number[];
}

const SEP_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i;

const MAX_PADDED_CELLS = 50_000_000;

/** Splits delimited text into a header and rows. What could shift a column is an error. */
export function readTable(source: string, options: CsvOptions = {}, isHeader?: HeaderTest): Table {
  // Old programs end a file with Ctrl-Z.
  let text = (source.endsWith('\x1a') ? source.slice(0, -1) : source).replace(/\r\n?/g, '\n');
  text = text.replaceAll('\0', '');
  const declared = SEP_LINE.exec(text);
  if (declared) text = text.slice(declared[0].length);
  if (/[,;\t|] +"/.test(text)) {
    text = text.replace(/(^|[,;\t|]) *("[^"]*(?:""[^"]*)*")/gm, '$1$2');
  }
  const {delimiter, header} = findHeader(text, options.delimiter ?? declared?.[1], isHeader);
  const {data, errors} = splitCells(text, delimiter, header);

  const table: Table = {delimiter, headers: [], rows: [], lines: []};
  let nextLine = 1;
  data.forEach((cells, index) => {
    const line = nextLine;
    nextLine += countLines(cells);
    if (index === errors[0]?.row) {
      throw new SyntaxError(
        `has a quote on line ${line} that does not close at the end of its cell. Either the file ` +
          'is cut short, or a quote within a cell must be doubled'
      );
    }
    if (index < header) return;
    const extent = trimCells(cells);
    if (index === header) table.headers = cells;
    else if (extent > 0) addRow(table, cells, extent, line);
  });
  refuseShiftedRow(table);
  padRows(table, text.length);
  nameColumns(table);
  return table;
}

/** Databases write tabs with no quoting, so that a cell may begin with a quote, as in `"Big" Rock`. */
function splitCells(text: string, delimiter: string, header: number): Papa.ParseResult<string[]> {
  const quoted = Papa.parse<string[]>(text, {delimiter, newline: '\n'});
  if (delimiter !== '\t' || quoted.errors[0]?.code !== 'InvalidQuotes') return quoted;
  const plain = Papa.parse<string[]>(text, {delimiter, newline: '\n', fastMode: true});
  const width = plain.data[header].length;
  const isEven = plain.data.slice(header).every(row => row.length === width || row.join() === '');
  return isEven ? plain : quoted;
}

function countLines(cells: string[]): number {
  let count = 1;
  for (const cell of cells) {
    for (let at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) count++;
  }
  return count;
}

/** Returns the number of cells up to the last that is not empty. */
function trimCells(cells: string[]): number {
  let extent = 0;
  for (let at = 0; at < cells.length; at++) {
    cells[at] = cells[at].trim();
    if (cells[at] !== '') extent = at + 1;
  }
  return extent;
}

function addRow(table: Table, cells: string[], extent: number, line: number): void {
  const {headers} = table;
  if (extent > headers.length) throw tooManyCells(table, extent, line);
  // Files that were joined repeat their header.
  if (headers.length > 1 && headers.every((name, at) => name === cells[at])) return;
  table.rows.push(cells);
  table.lines.push(line);
}

/** Where the last column is mostly empty, a stray delimiter pushes only an empty cell off the end. */
function refuseShiftedRow(table: Table): void {
  const {headers, rows, lines} = table;
  const last = headers.length - 1;
  const at = rows.findIndex(cells => cells.length > headers.length && cells[last] !== '');
  if (at < 0) return;
  const endEmpty = rows.filter(cells => cells.length === headers.length && cells[last] === '');
  if (endEmpty.length >= rows.length / 2) throw tooManyCells(table, rows[at].length, lines[at]);
}

function tooManyCells({headers, delimiter}: Table, count: number, line: number): SyntaxError {
  return new SyntaxError(
    `has ${count} cells on line ${line}, but ${headers.length} headers. Put quotes around a ` +
      `cell that has ${JSON.stringify(delimiter)} in it, or add the missing header`
  );
}

/** Rows may end early. A small file of many headers and many such rows must not fill the memory. */
function padRows({headers, rows}: Table, textLength: number): void {
  if (headers.length * rows.length > textLength + MAX_PADDED_CELLS) {
    throw new RangeError(
      `has ${headers.length} headers, and ${rows.length} rows that are far shorter: remove the unused columns`
    );
  }
  for (const cells of rows) while (cells.length < headers.length) cells.push('');
}

/** Drops the columns that have neither name nor content, and gives each of the rest its own name. */
function nameColumns(table: Table): void {
  const kept = [...table.headers.keys()].filter(
    at => table.headers[at] !== '' || table.rows.some(row => row[at] !== '')
  );
  if (kept.length < table.headers.length)
    table.rows = table.rows.map(row => kept.map(at => row[at]));
  const uses = new Map<string, number>();
  table.headers = kept.map((at, position) => {
    const base = table.headers[at] || `column ${position + 1}`;
    let name = base;
    while (uses.has(name)) {
      const count = (uses.get(base) ?? 1) + 1;
      uses.set(base, count);
      name = `${base} ${count}`;
    }
    uses.set(name, 1);
    return name;
  });
}
