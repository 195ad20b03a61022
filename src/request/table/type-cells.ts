import {isMissing, MINUS} from './cell-forms.ts';

export type Cell = string | number | boolean | null;
type Mark = '.' | ',';

const numberPattern = (mark: string, group: string): RegExp =>
  new RegExp(
    `^[-+−–‐‑‒—]?(?=${mark}?\\d)(\\d*|[1-9]\\d{0,2}([${group} '’\u00a0\u202f]\\d{3})+)(${mark}\\d+)?(e[-+]?\\d{1,3})?$`,
    'i'
  );
const NUMBER = {'.': numberPattern('\\.', ','), ',': numberPattern(',', '.')};
const PLAIN_INTEGER = /^(0|-?[1-9]\d{0,14})$/;
/** One that no grouping of thousands could give. */
const PLAIN_FRACTION = /^-?(0|[1-9]\d*)\.(\d\d?|\d{4,})$/;
/** Postal codes, telephone numbers, long ids and the likes of `12E3`, which a number would spoil. */
const CODE = /^(0\d+|\+\d{7,}|\+\d+( \d+){2,}|-?\d{16,}|\d+[Ee]\d+)$/;
/** As in a classification's `007.1`, or the address `192.168.100.200`. */
const DOTTED_CODE = /^(0\d+\.\d+|((25[0-5]|2[0-4]\d|1\d\d)\.){3}(25[0-5]|2[0-4]\d|1\d\d))$/;
const BOOLEAN = /^(true|false)$/i;
/** How a spreadsheet is told to keep `00501`. */
const TEXT_FORMULA = /^="([^"]*)"$/;
/** No number is longer. */
const MAX_LENGTH = 400;

/** The number in a cell, with this decimal mark and any grouping of thousands, or NaN. */
export function toNumber(cell: string, mark: Mark): number {
  if (cell.length > MAX_LENGTH || !NUMBER[mark].test(cell)) return NaN;
  const plain = Number(cell);
  if (mark === '.' && !Number.isNaN(plain)) return plain;
  const bare = cell.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '');
  return Number(bare.replace(',', '.').replace(MINUS, '-'));
}

/** What the cells of a column could be. */
export class ColumnSurvey {
  /** How many cells are numbers only with this decimal mark. */
  readonly needs = {'.': 0, ',': 0};
  /** A cell such as `1,234`, which is another number with each mark. */
  ambiguous: string | null = null;
  /** A cell such as `1,2`, which is a number only with a decimal comma. */
  withComma: string | null = null;
  #numbers = 0;
  #booleans = 0;
  /** Cells that are none of these, and are not missing. */
  #texts = 0;
  #codes = 0;
  #hasLists = false;

  add(cell: string): void {
    if (PLAIN_INTEGER.test(cell)) this.#numbers++;
    else if (PLAIN_FRACTION.test(cell)) this.#addNumber(cell, true, false);
    else if (cell.length > MAX_LENGTH) this.#texts++;
    else {
      const [withPoint, withComma] = [NUMBER['.'].test(cell), NUMBER[','].test(cell)];
      if (withPoint || withComma) this.#addNumber(cell, withPoint, withComma);
      else if (BOOLEAN.test(cell)) this.#booleans++;
      else if (!isMissing(cell)) {
        this.#texts++;
        this.#hasLists ||= /^\d+(,\d+){2,}$|^\d+(\.\d+){2,}$/.test(cell);
      }
      if ((withPoint || withComma) && (CODE.test(cell) || DOTTED_CODE.test(cell))) this.#codes++;
    }
  }

  get isEmpty(): boolean {
    return this.#numbers + this.#booleans + this.#texts === 0;
  }

  get hasCodes(): boolean {
    return this.#codes > 0;
  }

  get isBoolean(): boolean {
    return this.#booleans > 0 && this.#numbers + this.#texts === 0;
  }

  /** Whole numbers among words are codes; fractions with a few words among them are measurements. */
  get isNumeric(): boolean {
    const others = this.#texts + this.#booleans;
    if (this.needs['.'] + this.needs[','] === 0 && !this.ambiguous) {
      return this.#numbers > 0 && others + this.#codes === 0;
    }
    return this.#numbers > others && this.#codes < this.#numbers / 4 && !this.#hasLists;
  }

  get mark(): Mark | null {
    const {needs} = this;
    if (needs['.'] === needs[',']) return needs['.'] > 0 ? '.' : null;
    return needs['.'] > needs[','] ? '.' : ',';
  }

  #addNumber(cell: string, withPoint: boolean, withComma: boolean): void {
    this.#numbers++;
    if (withPoint !== withComma) this.needs[withPoint ? '.' : ',']++;
    else if (/[.,]/.test(cell)) this.ambiguous ??= cell;
    if (!withPoint && /^\d+,\d+$/.test(cell)) this.withComma ??= cell;
  }
}

/** For each column, the function that types its cells. `onDoubt` receives one that stays text. */
export function cellReaders(
  surveys: ColumnSurvey[],
  {delimiter, decimalSeparator}: {delimiter: string; decimalSeparator?: Mark | undefined},
  onDoubt: (column: number, cell: string) => void
): ((cell: string) => Cell)[] {
  const marks = new Set(surveys.flatMap(survey => (survey.isNumeric && survey.mark) || []));
  const tableMark = marks.size === 1 ? [...marks][0] : null;
  return surveys.map((survey, column) => {
    if (survey.isBoolean) return readBoolean;
    if (!survey.isNumeric) return readText;
    const {ambiguous, withComma, needs} = survey;
    // Beside decimal points, "1,2" is as likely a list. Semicolons speak for decimal commas.
    const mayBeList =
      marks.has('.') && needs['.'] === 0 && delimiter !== ';' && decimalSeparator !== ',';
    const mark = decimalSeparator ?? survey.mark ?? tableMark ?? guessMark(ambiguous, delimiter);
    if (mark && !(mayBeList && withComma)) return cell => readNumber(cell, mark);
    onDoubt(column, withComma ?? ambiguous ?? '');
    return readText;
  });
}

/** With no other sign, a point is decimal; so is a comma where semicolons had to part the cells. */
function guessMark(ambiguous: string | null, delimiter: string): Mark | null {
  if (!ambiguous?.includes(',')) return '.';
  return delimiter === ';' ? ',' : null;
}

function readText(cell: string): Cell {
  if (cell === '') return null;
  return cell.startsWith('=') ? cell.replace(TEXT_FORMULA, '$1') : cell;
}

function readBoolean(cell: string): Cell {
  if (isMissing(cell)) return null;
  return BOOLEAN.test(cell) ? cell.toLowerCase() === 'true' : cell;
}

/** A column that was typed by hand may have both marks. */
function readNumber(cell: string, mark: Mark): Cell {
  if (PLAIN_INTEGER.test(cell) || PLAIN_FRACTION.test(cell)) return Number(cell);
  let value = toNumber(cell, mark);
  if (Number.isNaN(value)) value = toNumber(cell, mark === '.' ? ',' : '.');
  if (Number.isFinite(value)) return value;
  return isMissing(cell) ? null : cell;
}
