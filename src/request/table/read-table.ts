import {counted} from '../../describe.ts';
import type {FileText} from '../file-text.ts';
import {portion, type Steps} from '../slices.ts';
import {findHeader, type Layout} from './find-header.ts';
import {Sample} from './sample.ts';
import {lostCellTest} from './short-rows.ts';
import {QuoteError, splitRows, type RowVisitor} from './split-rows.ts';

export interface CsvOptions {
  /** What parts the cells. Default: a `sep=` line's, or the comma, semicolon, tab or bar that fits. */
  delimiter?: string | undefined;
  /** Default: whichever the numbers show. */
  decimalSeparator?: '.' | ',' | undefined;
  /** Whether the table has a header. Default: yes, unless its first row has coordinates in it. */
  header?: boolean | 'auto' | undefined;
}

/** A table's text, cell by cell. Its rows are split again for each pass, and never held. */
export interface Table {
  delimiter: string;
  /** Each is unique, and none is empty. */
  headers: string[];
  /** How many rows there are. Empty ones are left out. */
  length: number;
  /** All the rows of a small table, and an even share of a large one, in no order. */
  sample: string[][];
  /** Where it may be a row of totals. */
  lastRow?: string[] | undefined;
  /** Each row has one cell for each header. */
  forEachRow(visit: RowVisitor): Steps;
}

export interface TableRequest {
  csv: CsvOptions;
  /** A header that the user has named. */
  knownHeader?: string | undefined;
  warn: (warning: string) => void;
}

/** What one pass over the rows tells of them. */
interface Survey {
  layout: Layout;
  sample: Sample;
  length: number;
  lastRow?: string[];
  /** The fewest cells in a row that is more than a note. */
  minWidth: number;
}

const MAX_PADDED_CELLS = 50_000_000;

/** Finds the header and the rows of delimited text. What could shift a column is an error or a warning. */
export function* readTable(file: FileText, request: TableRequest): Steps<Table> {
  const {csv, knownHeader, warn} = request;
  const survey = yield* surveyInAnyQuoting(file, yield* findHeader(file, csv, knownHeader));
  const {layout, sample, length, lastRow} = survey;
  const {headers, delimiter} = layout;
  if (headers.length * length > file.size + MAX_PADDED_CELLS) {
    throw new RangeError(
      `has ${headers.length} headers, and ${length} rows that are far shorter: remove the unused columns`
    );
  }
  if (!layout.hasHeader && csv.header !== false) {
    warn(
      'The first row looks like data, so the columns are called "column 1" and so on. If it is ' +
        'the header, set csv.header to true.'
    );
  }

  // Columns with neither name nor content are dropped.
  const kept = [...headers.keys()].filter(at => headers[at] !== '' || sample.isFilled(at));
  const fit = (cells: string[]): string[] =>
    cells.length === headers.length && kept.length === headers.length
      ? cells
      : kept.map(at => cells[at] ?? '');
  const width = (kept.at(-1) ?? -1) + 1;
  const hasLostCell = survey.minWidth < width ? lostCellTest(sample.rows, width) : () => false;
  const lost =
    survey.minWidth < width ? yield* checkShortRows(file, survey, width, hasLostCell, warn) : 0;
  return {
    delimiter,
    headers: nameColumns(kept.map(at => headers[at])),
    length: length - lost,
    sample: sample.rows.filter(cells => !hasLostCell(cells)).map(fit),
    lastRow: lastRow && !hasLostCell(lastRow) ? fit(lastRow) : undefined,
    forEachRow: visit =>
      forEachDataRow(file, layout, (cells, line) => {
        if (!hasLostCell(cells)) visit(fit(cells), line);
      })
  };
}

function forEachDataRow(file: FileText, layout: Layout, visit: RowVisitor): Steps {
  const {headers, firstRow} = layout;
  let index = 0;
  return splitRows(file, layout, (cells, line) => {
    if (index++ < firstRow || !cells.some(Boolean)) return;
    // Files that were joined repeat their header.
    if (headers.length < 2 || headers.some((name, at) => name !== cells[at])) visit(cells, line);
  });
}

/** Databases write tabs with no quoting, so that a cell may begin with a quote, as in `"Big" Rock`. */
function* surveyInAnyQuoting(file: FileText, layout: Layout): Steps<Survey> {
  try {
    return yield* surveyRows(file, layout);
  } catch (thrown) {
    if (!(thrown instanceof QuoteError && thrown.isStray && layout.delimiter === '\t'))
      throw thrown;
    const plain = {...layout, hasQuoting: false};
    const requireEven: RowVisitor = cells => {
      if (cells.length !== layout.headers.length) throw thrown;
    };
    yield* portion(forEachDataRow(file, plain, requireEven), 0, 0);
    return yield* surveyRows(file, plain);
  }
}

function* surveyRows(file: FileText, layout: Layout): Steps<Survey> {
  const {length: width} = layout.headers;
  const survey: Survey = {layout, sample: new Sample(), length: 0, minWidth: width};
  let endEmpty = 0;
  const overlong: SyntaxError[] = [];
  yield* forEachDataRow(file, layout, (cells, line) => {
    if (cells.length > width) {
      const extent = cells.findLastIndex(Boolean) + 1;
      if (extent > width) throw tooManyCells(layout, extent, line);
      if (extent === width) overlong[0] ??= tooManyCells(layout, cells.length, line);
    } else if (cells.length === width) endEmpty += cells[width - 1] === '' ? 1 : 0;
    else if (cells.length > 1) survey.minWidth = Math.min(survey.minWidth, cells.length);
    survey.sample.add((survey.lastRow = cells));
    survey.length++;
  });
  // Where the last column is mostly empty, a stray delimiter pushes only an empty cell off the end.
  if (overlong[0] && endEmpty >= survey.length / 2) throw overlong[0];
  return survey;
}

function tooManyCells({headers, delimiter}: Layout, count: number, line: number): SyntaxError {
  return new SyntaxError(
    `has ${count} cells on line ${line}, but ${headers.length} headers. Put quotes around a ` +
      `cell that has ${JSON.stringify(delimiter)} in it, or add the missing header`
  );
}

/** Warns of rows that end early, and returns how many have lost a cell. */
function* checkShortRows(
  file: FileText,
  {layout, length}: Survey,
  width: number,
  hasLostCell: (cells: string[]) => boolean,
  warn: (warning: string) => void
): Steps<number> {
  const [lost, short] = [0, 1].map(() => ({count: 0, first: ''}));
  yield* forEachDataRow(file, layout, (cells, line) => {
    if (cells.length >= width || cells.length < 2) return;
    const kind = hasLostCell(cells) ? lost : short;
    if (kind.count++ === 0) kind.first = `(first: line ${line} has ${cells.length} of ${width})`;
  });
  if (lost.count > 0) {
    warn(
      `Left out ${counted(lost.count, 'row')} with a cell missing from the middle ${lost.first}.`
    );
  }
  // Where most rows end early, their writer leaves off the empty cells at the end.
  if (short.count > 0 && short.count <= length / 2) {
    warn(
      `Took the last cells for empty in ${counted(short.count, 'row')} with too few ${short.first}. ` +
        'If another cell is missing, the values after it are in the wrong columns.'
    );
  }
  return lost.count;
}

/** Gives each column its own name. */
export function nameColumns(headers: string[]): string[] {
  const uses = new Map<string, number>();
  return headers.map((header, position) => {
    const base = header || `column ${position + 1}`;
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
