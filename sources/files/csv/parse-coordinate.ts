import {toNumber} from '../../../src/request/table/type-cells.ts';
import {parseDecimal} from '../geometry.ts';

/** Degrees, then perhaps minutes and seconds, each with its sign or a space or colon after it. */
const SEXAGESIMAL =
  /^([-+]?)([\d.]+)(?:[°º˚: ] ?(?:([\d.]+)(?:['′’: ] ?(?:([\d.]+)(?:["″”]|'')?)?)?)?)?$/;

/**
 * The number in a coordinate's cell, or NaN. `hemispheres` is `'NS'` or `'EW'`. A lone point or
 * comma is the decimal mark whatever the table's is: degrees have no thousands.
 */
export function parseCoordinate(cell: string, hemispheres: string): number {
  const usual = parseDecimal(cell);
  if (!Number.isNaN(usual)) return usual;
  const text = cell
    .replace(/[＋-９]+/g, wide => wide.normalize('NFKC'))
    .replace('−', '-')
    .replace(/ ?deg\b/i, '°')
    .replace(/^([\d.,]+)-$/, '-$1')
    .replace(',', '.');
  const plain = parseDecimal(text);
  if (!Number.isNaN(plain)) return plain;
  // Projected coordinates can have both marks.
  if (cell.includes('.') && cell.includes(',')) {
    return toNumber(cell, cell.lastIndexOf('.') > cell.lastIndexOf(',') ? '.' : ',');
  }

  const upper = text.toUpperCase();
  const letter = [...hemispheres].find(side => upper.startsWith(side) || upper.endsWith(side));
  const match = SEXAGESIMAL.exec(upper.replace(letter ?? '', '').trim());
  if (!match) return NaN;
  const [, sign, ...fields] = match;
  const [degrees, minutes, seconds] = fields.map(field => parseDecimal(field ?? '0'));
  const isWhole = (fields[1] ? degrees % 1 : 0) + (fields[2] ? minutes % 1 : 0) === 0;
  const isContradictory = sign === '-' && letter === hemispheres[0];
  if (!isWhole || isContradictory || minutes >= 60 || seconds > 60) return NaN;
  const value = degrees + minutes / 60 + seconds / 3600;
  return sign === '-' || letter === hemispheres[1] ? -value : value;
}
