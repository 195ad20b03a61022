import {MINUS, parseDecimal} from './cell-forms.ts';
import {abbreviateHemisphere, type Hemispheres} from './header-words.ts';
import {toNumber} from './type-cells.ts';

/** Degrees, then perhaps minutes and seconds, each with its sign or a separator after it. */
const SEXAGESIMAL = /^([-+]?) ?([\d.]+)(?:[°: -](?:([\d.]+)(?:[': -](?:([\d.]+)"?)?)?)?)?$/;
const MAX_LENGTH = 100;

/**
 * The number in a coordinate's cell, or NaN. A lone point or comma is the decimal mark whatever the
 * table's is: degrees have no thousands.
 */
export function parseCoordinate(cell: string, [forward, backward]: Hemispheres = ['', '']): number {
  const usual = parseDecimal(cell);
  if (!Number.isNaN(usual) || cell.length > MAX_LENGTH) return usual;
  const text = cell
    .replace(MINUS, '-')
    .replace(/[＋-９]+/g, wide => wide.normalize('NFKC'))
    // A spreadsheet's apostrophe keeps a minus from starting a formula.
    .replace(/^'(?=[-+\d])|[\u200b-\u200f\u202a-\u202e]/g, '')
    // Accountants' formats put the minus last, or brackets in its place.
    .replace(/^([\d.,]+)-$|^\(([\d.,]+)\)$/, '-$1$2')
    .replace(',', '.');
  const plain = parseDecimal(text);
  if (!Number.isNaN(plain)) return plain;
  // Projected coordinates can have both marks.
  if (/\.\d/.test(cell) && cell.includes(',')) {
    return toNumber(cell, cell.lastIndexOf('.') > cell.lastIndexOf(',') ? '.' : ',');
  }

  const signed = abbreviateHemisphere(withPlainSigns(text)).toUpperCase();
  const letter = [...forward, ...backward].find(
    side => signed.startsWith(side) || signed.endsWith(side)
  );
  const match = SEXAGESIMAL.exec(signed.replace(letter ?? '', '').trim());
  // With no hemisphere, 12-05-30 is a date.
  if (!match || (!letter && /\d-/.test(signed))) return NaN;
  const [, sign, ...fields] = match;
  const [degrees, minutes, seconds] = fields.map(field => parseDecimal(field ?? '0'));
  const isWhole = (fields[1] ? degrees % 1 : 0) + (fields[2] ? minutes % 1 : 0) === 0;
  const isBackward = letter !== undefined && backward.includes(letter);
  const isContradictory = sign === '-' && letter !== undefined && !isBackward;
  if (!isWhole || isContradictory || minutes >= 60 || seconds > 60) return NaN;
  const value = degrees + minutes / 60 + seconds / 3600;
  return sign === '-' || isBackward ? -value : value;
}

/** Spells degrees, minutes and seconds as °, ' and ", with no spaces around them. */
function withPlainSigns(text: string): string {
  return (
    text
      .replace(/\s+/g, ' ')
      // An "s" is seconds after an "m", unless it is a capital that ends a text in lower case.
      .replace(/(m(?:in)? ?[\d.]+ ?)s(ec)?/, '$1"')
      .replace(/(M ?[\d.]+ ?)S(?= ?\p{L})/u, '$1"')
      .replace(/(?<=\d) ?(deg(rees?)?|d(?= ?\d)|[º˚°度*])/i, '°')
      .replace(/(?<=\d) ?(min|m)|[′’‘´`ʹ分]/gi, "'")
      .replace(/''|[″”“ʺ秒]/g, '"')
      .replace(/ ?([°'":]) ?/g, '$1')
      .replace(/([東东西北南])[経经經纬緯]/, '$1')
  );
}
