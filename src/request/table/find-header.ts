import Papa from 'papaparse';

/** How a table is laid out. */
export interface Layout {
  delimiter: string;
  /** The index of the header among the rows, empty ones included. */
  header: number;
}

/** Tells a header by its names, for a reader that knows which to expect. */
export type HeaderTest = (cells: readonly string[]) => boolean;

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
const NUMBER = /^[-+−]?[.,]?\d[\d.,]*$/;

/** Finds the delimiter, and the header below any title rows. */
export function findHeader(text: string, delimiter?: string, isHeader?: HeaderTest): Layout {
  const samples = (delimiter ? [delimiter] : DELIMITERS)
    .map(candidate => takeSample(text, candidate))
    .sort((a, b) => b.score - a.score);
  for (const sample of isHeader ? samples : []) {
    const named = sample.rows.filter(row => isHeader?.(row.cells));
    const likely = likelyHeader(sample);
    const row = named.find(candidate => candidate === likely) ?? fullest(named, sample.width);
    if (row) return {delimiter: sample.delimiter, header: row.index};
  }
  const [best] = samples;
  if (best.score <= 0 && !delimiter) return {delimiter: ',', header: best.rows[0]?.index ?? 0};
  return {delimiter: best.delimiter, header: likelyHeader(best)?.index ?? 0};
}

function takeSample(text: string, delimiter: string): Sample {
  const {data, errors} = Papa.parse<string[]>(text.slice(0, SAMPLE_LENGTH), {
    delimiter,
    newline: '\n',
    preview: SAMPLE_ROWS
  });
  const rows = data
    .map((cells, index) => ({index, cells, filled: cells.filter(cell => cell.trim()).length}))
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

/** The header is the fullest row above the first full row that has a number in it. */
function likelyHeader({rows, width}: Sample): SampleRow | undefined {
  const wide = rows.filter(row => fillOf(row) > 1);
  if (wide.length === 0) return rows[0];
  const usual = wide.map(row => row.filled).sort((a, b) => a - b)[wide.length >> 1];
  const first = wide.findIndex(row => row.filled >= usual && hasNumber(row));
  const above = first < 0 ? wide : wide.slice(0, first);
  const words = above.filter(row => !hasNumber(row));
  // In a narrow table a title can be as full as the header, and only an empty line sets it off.
  const isSetOff = width <= 3 && first > 1 && above[first - 1].index > above[first - 2].index + 1;
  const row = fullest([...(isSetOff ? words.reverse() : words), ...above], width);
  if (!row) return wide[0];
  // Headers may be numbers too, such as years. Then what stands above them is short.
  const isTitle = first >= 0 && fillOf(row) <= usual / 2;
  return isTitle ? wide[first] : row;
}

function hasNumber({cells}: SampleRow): boolean {
  return cells.some(cell => NUMBER.test(cell.trim()));
}

/** Of equals, the first. */
function fullest(rows: SampleRow[], width: number): SampleRow | undefined {
  const most = Math.min(width, Math.max(...rows.map(fillOf)));
  return rows.find(row => fillOf(row) >= most);
}

/** pandas and R leave the first header empty, over the row numbers. It counts all the same. */
function fillOf({cells, filled}: SampleRow): number {
  return filled === cells.length - 1 && cells[0].trim() === '' ? filled + 1 : filled;
}
