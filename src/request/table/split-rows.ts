import Papa from 'papaparse';
import type {FileText} from '../file-text.ts';
import type {Steps} from '../slices.ts';
import {lineEndUnifier} from '../text-format.ts';

export interface Dialect {
  delimiter: string;
  /** False where a quote is a character like any other. */
  hasQuoting: boolean;
}

/** Takes a row's trimmed cells, and the line on which it starts. */
export type RowVisitor = (cells: string[], line: number) => void;

export class QuoteError extends SyntaxError {
  /** True if the quote closes too early, and false if it never does. */
  readonly isStray: boolean;

  constructor(line: number, isStray: boolean) {
    super(
      `has a quote on line ${line} that does not close at the end of its cell. Either the file ` +
        'is cut short, or a quote within a cell must be doubled'
    );
    this.isStray = isStray;
  }
}

interface SplitOptions {
  isWhole: boolean;
  /** Default: all. */
  maxRows?: number;
  /** The cells that have a placeholder in the `rest` of the last split, and then of this one. */
  longCells?: string[];
}

interface Split {
  data: string[][];
  errors: {code: string; row?: number}[];
  /** The start of a row that is not yet whole. */
  rest: string;
}

/** A cell with more doubled quotes than this is unquoted apart from its row, so many at a time. */
const QUOTES_PER_STEP = 20_000;
/** Holds the place of such a cell. No cleaned text has it. */
const PLACEHOLDER = '\0';

/** Visits all rows of a text, empty ones included, and holds none of them. */
export function* splitRows(file: FileText, dialect: Dialect, visit: RowVisitor): Steps {
  const clean = textCleaner();
  const longCells: string[] = [];
  let pending = '';
  let retryAt = 0;
  let line = 1;
  for (const {text, share} of file.chunks()) {
    pending += clean(text, share === 1);
    // To try a very long row again with each chunk would take quadratic time.
    if (pending.length >= retryAt || share === 1) {
      const {data, errors, rest} = yield* splitText(pending, dialect, {
        isWhole: share === 1,
        longCells
      });
      data.forEach((cells, index) => {
        if (index === errors[0]?.row)
          throw new QuoteError(line, errors[0].code === 'InvalidQuotes');
        const first = line;
        line += countLines(cells);
        for (let at = 0; at < cells.length; at++) cells[at] = cells[at].trim();
        visit(cells, first);
      });
      pending = rest;
      retryAt = 2 * rest.length;
    }
    yield share;
  }
}

/** Fixed-width exports pad their cells with NUL, and old programs end a file with Ctrl-Z. */
export function textCleaner(): (piece: string, isLast: boolean) => string {
  const unifyLineEnds = lineEndUnifier();
  return (piece, isLast) =>
    unifyLineEnds(isLast && piece.endsWith('\x1a') ? piece.slice(0, -1) : piece).replaceAll(
      '\0',
      ''
    );
}

/** Splits a text that starts with a row. */
export function* splitText(text: string, dialect: Dialect, options: SplitOptions): Steps<Split> {
  const {delimiter, hasQuoting} = dialect;
  const {isWhole, maxRows = 0, longCells = []} = options;
  const [ready, unfinished] = hasQuoting
    ? yield* closeUpQuotes(text, delimiter, isWhole, longCells)
    : [text, ''];
  const parser = new Papa.Parser({
    delimiter,
    newline: '\n',
    fastMode: !hasQuoting,
    preview: maxRows
  });
  const result = parser.parse(ready, 0, !isWhole) as Papa.ParseResult<string[]>;
  for (const cells of result.data) {
    for (let at = 0; at < cells.length && longCells.length > 0; at++) {
      if (cells[at] === PLACEHOLDER) cells[at] = longCells.shift() ?? '';
    }
  }
  return {
    data: result.data,
    errors: result.errors,
    rest: ready.slice(result.meta.cursor) + unfinished
  };
}

/**
 * Drops the spaces between a delimiter and a quoted cell, with which Papa Parse would not see the
 * quotes. It also parts off a quoted cell whose end is still to come, and moves those that Papa
 * Parse would take long over to `longCells`.
 */
function* closeUpQuotes(
  text: string,
  delimiter: string,
  isWhole: boolean,
  longCells: string[]
): Steps<[string, string]> {
  let ready = '';
  let copied = 0;
  let seen = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) {
    if (++seen % QUOTES_PER_STEP === 0) yield;
    let start = at;
    while (text[start - 1] === ' ' && delimiter !== ' ') start--;
    if (start > 0 && text[start - 1] !== '\n' && !text.endsWith(delimiter, start)) continue;
    let end = text.indexOf('"', at + 1);
    let cuts: number[] | undefined;
    for (let count = 1; end >= 0 && text[end + 1] === '"'; count++) {
      if (count % QUOTES_PER_STEP === 0) {
        (cuts ??= [at + 1]).push(end);
        yield;
      }
      end = text.indexOf('"', end + 2);
    }
    if (end < 0 && isWhole) {
      // That a cell never closes is all there is to learn from it.
      if (cuts && start === at) return [ready + text.slice(copied, at + 1) + PLACEHOLDER, ''];
      break;
    }
    let next = end + 1;
    while (text[next] === ' ' && delimiter !== ' ') next++;
    if (!isWhole && (end < 0 || next + delimiter.length > text.length)) {
      return [ready + text.slice(copied, start), text.slice(start)];
    }
    if (start < at) {
      // As in `1, "Big" Rock`, the quotes are the cell's own.
      if (next < text.length && text[next] !== '\n' && !text.startsWith(delimiter, next)) continue;
      ready += text.slice(copied, start);
      copied = at;
    }
    if (cuts) {
      longCells.push(yield* unquote(text, [...cuts, end]));
      ready += text.slice(copied, at + 1) + PLACEHOLDER;
      copied = end;
    }
    at = end;
  }
  return [ready + text.slice(copied), ''];
}

/** The text from the first cut to the last, with its doubled quotes single. No cut is within one. */
function* unquote(text: string, cuts: number[]): Steps<string> {
  const pieces: string[] = [];
  for (let at = 1; at < cuts.length; at++) {
    pieces.push(
      text
        .slice(cuts[at - 1], cuts[at])
        .split('""')
        .join('"')
    );
    yield;
  }
  return pieces.join('');
}

function countLines(cells: string[]): number {
  let count = 1;
  for (const cell of cells) {
    for (let at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) count++;
  }
  return count;
}
