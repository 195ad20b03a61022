import {describe, messageOf} from '../../../src/describe.ts';
import type {FileText} from '../../../src/request/file-text.ts';
import {portion, type Steps} from '../../../src/request/slices.ts';
import {readCsv} from '../csv/read-csv.ts';
import {addFolder, isoTime} from '../file-layer.ts';
import type {Archive} from '../kml/archive.ts';
import type {XmlElement} from '../kml/xml.ts';
import type {Reading} from '../reading.ts';
import {richText, Workbook, type Sheet} from './workbook.ts';

/** Excel's limits. */
const [MAX_ROWS, MAX_COLUMNS] = [1_048_576, 16_384];
/** The number of the day on which 1970 starts, counted from 1900 and from 1904. */
const [UNIX_DAY, UNIX_DAY_1904] = [25_569, 24_107];
const CHUNK_LENGTH = 65_536;

/** Reads each sheet as the table that saving it as CSV would give, but with every digit of its numbers. */
export function* readXlsx(archive: Archive, reading: Reading): Steps {
  const workbook = new Workbook(archive, reading);
  yield* portion(workbook.open(), 0, 0.1);
  const failures: {name: string; cause: unknown}[] = [];
  const {sheets} = workbook;
  for (const [at, sheet] of sheets.entries()) {
    const share = (done: number): number => 0.1 + (0.9 * (at + done)) / sheets.length;
    const text = yield* portion(textOf(sheet, workbook, reading), share(0), share(0.7));
    if (text.size === 0) continue;
    const {entries} = reading;
    const start = entries.length;
    const part = (reading.part = `sheet ${describe(sheet.name)}`);
    try {
      yield* portion(readCsv(text, reading, {delimiter: ','}), share(0.7), share(1));
    } catch (cause) {
      // A limit holds for the whole file. Notes and totals on a sheet of their own cost no other.
      if (cause instanceof RangeError) throw cause;
      entries.length = start;
      failures.push({name: describe(sheet.name), cause});
      continue;
    } finally {
      reading.part = undefined;
    }
    const placemark = addFolder(reading, sheet.name, {visible: sheet.visible});
    for (let next = start; next < entries.length; next++) {
      entries[next].feature.placemark = placemark;
      entries[next].part = part;
    }
  }
  if (reading.file.folders.length === 0 && failures.length > 0) {
    const [{name, cause}] = failures;
    throw new Error(`has no sheet that can be mapped: ${name} ${messageOf(cause)}`, {cause});
  }
  for (const {name, cause} of failures)
    reading.warn(`Left out the sheet ${name}: it ${messageOf(cause)}.`);
}

/** Each row is a line with as many cells as the widest, so that line numbers are row numbers. */
function* textOf({path}: Sheet, workbook: Workbook, reading: Reading): Steps<FileText> {
  const rows: {line: string; width: number; gap: number}[] = [];
  let [widest, number, written] = [0, 0, 0];
  const mark = reading.options.csv?.decimalSeparator ?? '.';
  yield* workbook.forEach(path, /^row$/, ({attributes, children}) => {
    number = Math.min(Math.max(Number(attributes.r) || 0, number + 1), MAX_ROWS);
    const cells: string[] = [];
    let column = -1;
    for (const cell of children) {
      column = Math.min(columnOf(cell.attributes.r) ?? column + 1, MAX_COLUMNS);
      const text = cellText(cell, workbook, mark);
      if (text) cells[column] = /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    }
    if (cells.length === 0) return;
    const line = cells.join(',');
    // One long shared string may stand in every cell.
    reading.unpack(line.length);
    rows.push({line, width: cells.length, gap: Math.max(0, number - written - 1)});
    widest = Math.max(widest, cells.length);
    written = number;
  });

  function* chunks(): Generator<{text: string; share: number}> {
    let text = '';
    for (const [at, {line, width, gap}] of rows.entries()) {
      text += `${'\n'.repeat(gap)}${line}${','.repeat(widest - width)}\n`;
      if (text.length < CHUNK_LENGTH && at < rows.length - 1) continue;
      yield {text, share: (at + 1) / rows.length};
      text = '';
    }
  }
  const size = rows.reduce((sum, {line, width}) => sum + line.length + widest - width + 1, 0);
  return {size, format: 'table', isGuess: false, chunks};
}

/** 27 for `AB12`. */
function columnOf(reference = ''): number | undefined {
  let number = 0;
  for (const letter of /^[A-Z]*/.exec(reference)?.[0] ?? '')
    number = 26 * number + letter.charCodeAt(0) - 64;
  return number > 0 ? number - 1 : undefined;
}

function cellText({attributes, children}: XmlElement, workbook: Workbook, mark: string): string {
  const {t: type = 'n', s: style = 0} = attributes;
  const inline = children.find(child => child.name === 'is');
  if (inline) return richText(inline);
  const value = children.find(child => child.name === 'v')?.text ?? '';
  if (value === '') return '';
  if (type === 's') return workbook.strings[Number(value)] ?? '';
  if (type === 'b') return String(value === '1');
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number)) return value;

  const kind = workbook.kinds[Number(style)];
  if (typeof kind === 'string') {
    const days = number - (workbook.is1904 ? UNIX_DAY_1904 : UNIX_DAY);
    // A sheet's times have no zone.
    const time = isoTime(Math.round(days * 86_400) * 1000)?.slice(0, -1) ?? value;
    if (kind === 'date') return time.replace('T00:00:00', '');
    if (number < 1) return time.slice(11);
  } else if (kind && Number.isInteger(number) && number >= 0) {
    return String(number).padStart(kind.digits, '0');
  }
  // With a fourth decimal, no mark can be taken for one of thousands.
  return String(number)
    .replace(/\.\d{3}$/, '$&0')
    .replace('.', mark);
}
