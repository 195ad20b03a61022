import {findEncoding} from '../../../src/request/decode-text.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {nameColumns} from '../../../src/request/table/read-table.ts';
import {ByteView} from '../byte-view.ts';
import {blankRow, fromBigInt, type Properties} from '../file-layer.ts';
import {parseDecimal} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {decoderOf, namedEncoding} from './code-pages.ts';

const FIELD_SIZE = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const SPACE = 0x20;

export interface Dbf {
  length: number;
  /** Null for a row that is marked as deleted. */
  row(index: number): Properties | null;
}

/** Opens a dBASE table. `cpg` is the text of the file that names its encoding. */
export function* openDbf(bytes: Uint8Array, cpg: string | undefined, reading: Reading): Steps<Dbf> {
  const file = new ByteView(bytes, 'a shapefile');
  if (file.length < FIELD_SIZE) file.fail('its .dbf file has no header');
  const [length, start, rowSize] = [file.uint32(4), file.uint16(8), file.uint16(10)];
  const end = start + length * rowSize;
  if (end > file.length) file.fail(`its .dbf file has ${file.length} of ${end} bytes`);

  const fields: {label: Uint8Array; type: string; offset: number; size: number}[] = [];
  let offset = 1;
  for (
    let at = FIELD_SIZE;
    at + FIELD_SIZE <= start && bytes[at] !== END_OF_FIELDS;
    at += FIELD_SIZE
  ) {
    const [label, size] = [file.subarray(at, 11), bytes[at + 16]];
    fields.push({label, type: String.fromCharCode(bytes[at + 11]), offset, size});
    offset += size;
  }
  if (offset > rowSize || fields.length > rowSize) {
    file.fail('the fields of its .dbf file do not fit its rows');
  }

  const named = namedEncoding(cpg, bytes[29]);
  const {encoding, isGuess} = yield* findEncoding(bytes.subarray(start, end), {
    encoding: reading.options.encoding ?? (cpg?.trim() ? named : undefined),
    contentType: named && `charset=${named}`
  });
  if (isGuess) {
    reading.warn(
      'The table is not Unicode and has no .cpg file, so it was read as Windows-1252. If letters ' +
        'look wrong, add that file, or set encoding.'
    );
  }
  const decode = decoderOf(encoding);
  const textOf = (cell: Uint8Array): string => {
    let size = cell.includes(0) ? cell.indexOf(0) : cell.length;
    while (size > 0 && cell[size - 1] === SPACE) size--;
    let text = '';
    for (let at = 0; at < size; at++) {
      if (cell[at] > 127) return decode(cell.subarray(0, size));
      text += String.fromCharCode(cell[at]);
    }
    return text;
  };
  const names = nameColumns(fields.map(({label}) => textOf(label)));
  const blank = blankRow(names);

  const row = (index: number): Properties | null => {
    const at = start + index * rowSize;
    if (bytes[at] === DELETED) return null;
    const properties = {...blank};
    fields.forEach(({type, offset, size}, column) => {
      const text = textOf(bytes.subarray(at + offset, at + offset + size)).trimStart();
      if (text) properties[names[column]] = valueOf(text, type);
    });
    return properties;
  };
  return {length, row};
}

function valueOf(text: string, type: string): unknown {
  switch (type) {
    case 'N':
    case 'F': {
      if (/^-?\d{16,}$/.test(text)) return fromBigInt(BigInt(text));
      // A null is a row of asterisks.
      const number = parseDecimal(text.replace(',', '.'));
      return Number.isNaN(number) ? null : number;
    }
    case 'L':
      return /^[TY]/i.test(text) || (/^[FN]/i.test(text) ? false : null);
    case 'D':
      return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    default:
      return text;
  }
}
