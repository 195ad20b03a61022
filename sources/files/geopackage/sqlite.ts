import {ByteView} from '../byte-view.ts';
import {fromBigInt} from '../file-layer.ts';

const FILE_HEADER_SIZE = 100;
const INTERIOR_PAGE = 5;
const LEAF_PAGE = 13;
/** The bytes of a value, by the serial types below those of text and blobs. */
const SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];
const [INT64, FLOAT, ZERO, ONE] = [6, 7, 8, 9];

export type SqlValue = null | number | string | Uint8Array;

export interface SqlRow {
  rowId: number;
  values: SqlValue[];
}

/**
 * Walks the tables of an SQLite file. That is all a GeoPackage needs, and unlike SQLite itself it
 * takes no WebAssembly, and no second copy of the file.
 */
export class SqliteFile {
  readonly #file: ByteView;
  readonly #pageSize: number;
  /** Less what extensions reserve. */
  readonly #usableSize: number;
  readonly #decoder: TextDecoder;
  /** Each page has one place, so that to come to it again is to go in a circle. */
  readonly #visited = new Set<number>();

  constructor(bytes: Uint8Array) {
    const file = (this.#file = new ByteView(bytes, 'a GeoPackage'));
    const size = file.uint16(16, false);
    this.#pageSize = size === 1 ? 65_536 : size;
    this.#usableSize = this.#pageSize - file.uint8(20);
    if (this.#usableSize < 480) file.fail('its pages are too small');
    if (file.length % this.#pageSize !== 0) file.fail('it ends within a page');
    const encoding = ['utf-8', 'utf-16le', 'utf-16be'][file.uint32(56, false) - 1];
    this.#decoder = new TextDecoder(encoding, {ignoreBOM: true});
  }

  /** The share of the file that has been read. */
  get progress(): number {
    return (this.#visited.size * this.#pageSize) / this.#file.length;
  }

  /** The rows of the table that starts at a page, in the order of their ids. A table is read once. */
  *rows(rootPage: number): Generator<SqlRow> {
    const pending = [rootPage];
    for (let number; (number = pending.pop()) !== undefined;) {
      const page = this.#page(number);
      const start = number === 1 ? FILE_HEADER_SIZE : 0;
      const type = page.uint8(start);
      if (type !== LEAF_PAGE && type !== INTERIOR_PAGE) page.fail(`page ${number} is of no table`);
      const count = page.uint16(start + 3, false);
      const pointers = start + (type === LEAF_PAGE ? 8 : 12);
      const cells = page.list(pointers, count, 2, at => page.uint16(at, false));
      if (type === LEAF_PAGE) for (const at of cells) yield this.#row(page, at);
      else pending.push(...[...cells, start + 8].map(at => page.uint32(at, false)).reverse());
    }
  }

  #page(number: number): ByteView {
    if (this.#visited.has(number)) this.#file.fail(`page ${number} is used twice`);
    this.#visited.add(number);
    return this.#file.part((number - 1) * this.#pageSize, this.#usableSize);
  }

  #row(page: ByteView, at: number): SqlRow {
    const cursor = {at};
    const size = readVarint(page, cursor);
    const rowId = readVarint(page, cursor);
    const record = this.#payload(page, cursor.at, size);
    cursor.at = 0;
    const headerSize = readVarint(record, cursor);
    const values: SqlValue[] = [];
    for (let start = headerSize; cursor.at < headerSize;) {
      const type = readVarint(record, cursor);
      const length = SIZES[type] ?? Math.floor((type - 12) / 2);
      values.push(this.#value(record, start, length, type));
      start += length;
    }
    return {rowId, values};
  }

  /** What does not fit in its page goes on in a chain of others. */
  #payload(page: ByteView, at: number, size: number): ByteView {
    const usable = this.#usableSize;
    if (size <= usable - 35) return page.part(at, size);
    if (size > this.#file.length) page.fail('a row is larger than the file');
    const least = Math.floor(((usable - 12) * 32) / 255) - 23;
    const even = least + ((size - least) % (usable - 4));
    const local = even <= usable - 35 ? even : least;
    const bytes = new Uint8Array(size);
    bytes.set(page.subarray(at, local));
    let next = page.uint32(at + local, false);
    for (let filled = local; filled < size; filled += usable - 4) {
      const overflow = this.#page(next);
      bytes.set(overflow.subarray(4, Math.min(usable - 4, size - filled)), filled);
      next = overflow.uint32(0, false);
    }
    return new ByteView(bytes, 'a GeoPackage');
  }

  #value(record: ByteView, at: number, length: number, type: number): SqlValue {
    if (type === FLOAT) return record.float64(at, false);
    if (type === INT64) return fromBigInt(BigInt.asIntN(64, record.uint64(at, false)));
    if (type === ZERO || type === ONE) return type - ZERO;
    const bytes = record.subarray(at, length);
    if (type >= SIZES.length) return type % 2 === 1 ? this.#decoder.decode(bytes) : bytes;
    if (length === 0) return null;
    return bytes.reduce((value, byte) => value * 256 + byte, bytes[0] > 127 ? -1 : 0);
  }
}

/** Seven bits to a byte, but eight in the ninth, which a negative row id has. */
function readVarint(view: ByteView, cursor: {at: number}): number {
  const start = cursor.at;
  let value = 0;
  while (cursor.at < start + 8) {
    const byte = view.uint8(cursor.at++);
    value = value * 128 + (byte & 127);
    if (byte < 128) return value;
  }
  const high = view.subarray(start, 8).reduce((sum, byte) => (sum << 7n) | BigInt(byte & 127), 0n);
  return Number(BigInt.asIntN(64, (high << 8n) | BigInt(view.uint8(cursor.at++))));
}
