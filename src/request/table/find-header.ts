import type {FileText} from '../file-text.ts';
import type {Steps} from '../slices.ts';
import {isMissing, isValue, looksLikeGeometry} from './cell-forms.ts';
import {findPairs} from './find-pairs.ts';
import {parseCoordinate} from './parse-coordinate.ts';
import type {CsvOptions} from './read-table.ts';
import {splitText, textCleaner, type Dialect} from './split-rows.ts';

/** How a table is laid out. */
export interface Layout extends Dialect {
  hasHeader: boolean;
  /** As they are written. All are empty where there is no header. */
  headers: string[];
  /** The index of the first row of data among all rows, empty ones included. */
  firstRow: number;
}

interface SampleRow {
  index: number;
  cells: string[];
  /** How many of its cells are not empty. */
  filled: number;
}

interface Sample {
  delimiter: string;
  /** The first rows, less the empty ones. */
  rows: SampleRow[];
  /** The usual number of cells in a row. */
  width: number;
  /** How well the delimiter fits. */
  score: number;
}

/** Of equals the first wins: commas are the likeliest to be there for another reason. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 400;
const SAMPLE_LENGTH = 1_000_000;
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i;
const GEOMETRY_HEADER = /^(wkt|(the_|wkt_)?geom(etry)?(_wkt)?|shape)$/i;
/** Degrees, or a projected coordinate. Years and months, which head many tables, are neither. */
const MEASURE = /^[-+−–]?((0|[1-9]\d{0,2})[.,]\d+|(?!(19|20)\d\d[01]\d$)\d{6,7})$/;

/** Finds the delimiter, and the header below any title rows. `known` is a header that the user names. */
export function* findHeader(file: FileText, options: CsvOptions, known?: string): Steps<Layout> {
  const clean = textCleaner();
  let text = '';
  let isWhole = true;
  for (const chunk of file.chunks()) {
    text += clean(chunk.text, (isWhole = chunk.share === 1));
    if (text.length >= SAMPLE_LENGTH) break;
    yield;
  }
  const declared = SEP_LINE.exec(text);
  const delimiter = options.delimiter ?? declared?.[1];
  const samples: Sample[] = [];
  for (const candidate of delimiter ? [delimiter] : DELIMITERS) {
    samples.push(yield* takeSample(text.slice(declared?.[0].length), candidate, isWhole));
    yield;
  }
  const ranked = samples.toSorted((a, b) => b.score - a.score);
  const [best] = ranked;
  for (const sample of options.header === false ? [] : ranked) {
    const row = yield* namedHeader(sample, known);
    if (row) return layoutOf(sample, row, true);
  }
  const isOneColumn = best.score <= 0 && !delimiter;
  const sample = isOneColumn ? samples[DELIMITERS.indexOf(',')] : best;
  const row = isOneColumn ? sample.rows.at(0) : likelyHeader(sample);
  const {header} = options;
  if (typeof header === 'boolean' ? header : !row || !isData(row, sample))
    return layoutOf(sample, row, true);
  return layoutOf(
    sample,
    sample.rows.find(({cells}) => cells.length >= sample.width),
    false
  );
}

function layoutOf({delimiter}: Sample, row: SampleRow | undefined, hasHeader: boolean): Layout {
  const {cells = [], index = 0} = row ?? {};
  const headers = hasHeader ? cells : cells.map(() => '');
  return {delimiter, hasQuoting: true, hasHeader, headers, firstRow: index + Number(hasHeader)};
}

/** A row that names coordinates, with digits below those names: a row of data may say "shape" too. */
function* namedHeader(sample: Sample, known: string | undefined): Steps<SampleRow | undefined> {
  const isNamed = ({cells, index}: SampleRow): boolean => {
    if (known !== undefined) return cells.includes(known);
    const geometry = [...cells.keys()].filter(at => GEOMETRY_HEADER.test(cells[at]));
    const below = sample.rows.filter(row => row.index > index);
    return [...geometry, ...findPairs(cells).flat()].some(at =>
      below.some(row => /\d/.test(row.cells[at] ?? ''))
    );
  };
  const likely = likelyHeader(sample);
  if (likely && isNamed(likely)) return likely;
  const named: SampleRow[] = [];
  for (const row of sample.rows) {
    if (row.cells.filter(isValue).length <= row.filled / 2 && isNamed(row)) named.push(row);
    yield;
  }
  return fullest(named, sample.width);
}

/** Whether a row has a geometry in it, or else is like the next and has two measures that are no scale. */
function isData({cells, index}: SampleRow, {rows}: Sample): boolean {
  if (cells.some(looksLikeGeometry) || cells.filter(isSpelledDegrees).length > 1) return true;
  const next = rows.find(row => row.index > index)?.cells ?? [];
  if (cells.some((cell, at) => !isMissing(cell) && !isValue(cell) && isValue(next[at] ?? '')))
    return false;
  const measures = cells
    .filter(cell => MEASURE.test(cell))
    .map(cell => Number(cell.replace(',', '.')));
  const rises = measures.every((value, at) => at === 0 || value > measures[at - 1]);
  return measures.length > 1 && !(rises && measures.length > 2);
}

/** As `46°57'` and `7.4 E` are. A header may well be `45°`, `2N` or `12:30`. */
function isSpelledDegrees(cell: string): boolean {
  const isLikely = /\d ?[°º] ?\d|\d[.,]\d+[ °º]*[NSEW]$|^[NSEW] ?\d+[.,]\d{2}/;
  return !Number.isNaN(parseCoordinate(cell, ['NE', 'SWO'])) && isLikely.test(cell);
}

function* takeSample(text: string, delimiter: string, isWhole: boolean): Steps<Sample> {
  const {data, errors} = yield* splitText(
    text,
    {delimiter, hasQuoting: true},
    {isWhole: true, maxRows: SAMPLE_ROWS}
  );
  // The last row of a sample may be cut off.
  const rows = (isWhole || data.length < 3 ? data : data.slice(0, -1))
    .map(cells => cells.map(cell => cell.trim()))
    .map((cells, index) => ({index, cells, filled: cells.filter(Boolean).length}))
    .filter(row => row.filled > 0);
  const counts = new Map<number, number>();
  for (const {cells} of rows) {
    if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  // A quote that closes before something other than the delimiter speaks against it.
  const isClean = errors.every(error => error.code !== 'InvalidQuotes');
  return {delimiter, rows, width, score: isClean ? count : count / 2};
}

/** The header is the fullest row above the first full row that has a number or a geometry in it. */
function likelyHeader({rows, width}: Sample): SampleRow | undefined {
  const wide = rows.filter(row => fillOf(row) > 1);
  if (wide.length === 0) return rows[0];
  const usual = wide.map(row => row.filled).sort((a, b) => a - b)[wide.length >> 1];
  const first = wide.findIndex(row => row.filled >= usual && hasValue(row));
  const above = first < 0 ? wide : wide.slice(0, first);
  const words = above.filter(row => !hasValue(row));
  // In a narrow table a title can be as full as the header, and only an empty line sets it off.
  const isSetOff = width <= 3 && first > 1 && above[first - 1].index > above[first - 2].index + 1;
  const row = fullest([...(isSetOff ? words.reverse() : words), ...above], width);
  if (!row) return wide[0];
  // Headers may be numbers too, such as years. Then what stands above them is short.
  const isTitle = first >= 0 && fillOf(row) <= usual / 2;
  return isTitle ? wide[first] : row;
}

function hasValue({cells}: SampleRow): boolean {
  return cells.some(isValue);
}

/** Of equals, the first. */
function fullest(rows: SampleRow[], width: number): SampleRow | undefined {
  const most = Math.min(width, Math.max(...rows.map(fillOf)));
  return rows.find(row => fillOf(row) >= most);
}

/** pandas and R leave the first header empty, over the row numbers. It counts all the same. */
function fillOf({cells, filled}: SampleRow): number {
  return filled === cells.length - 1 && cells[0] === '' ? filled + 1 : filled;
}
