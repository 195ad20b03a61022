import {Inflate} from 'fflate';
import {describe} from '../../../src/describe.ts';
import {decodeText} from '../../../src/request/decode-text.ts';
import {runAtOnce, type Steps} from '../../../src/request/slices.ts';

export interface ArchiveEntry {
  name: string;
  size: number;
  packedSize: number;
  offset: number;
  method: number;
  checksum: number;
  isEncrypted: boolean;
}

const END_RECORD = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const ENTRY_RECORD = 0x02014b50;
/** Stands for a number that is in the entry's Zip64 field. */
const ELSEWHERE = 0xffffffff;
/** Deflate makes at most about a thousand times this of one slice. */
const SLICE = 4096;

/**
 * A zip file. fflate's own reader trusts the sizes that a file states and skips its checksums, so
 * this one reads the directory itself, and inflates no more than an entry claims to hold.
 */
export class Archive {
  readonly entries: ArchiveEntry[];
  /** Tells the names of its entries from those of another archive's. */
  readonly prefix: string;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #byName: Map<string, ArchiveEntry>;

  constructor(bytes: Uint8Array, prefix = '') {
    this.prefix = prefix;
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    try {
      this.entries = this.#readDirectory();
    } catch (cause) {
      const problem = `its directory is not in its ${bytes.length} bytes. Get the whole file`;
      throw new Error(`is a zip file that is cut short or damaged: ${problem}`, {cause});
    }
    this.#byName = new Map([
      ...this.entries.map(entry => [fold(entry.name), entry] as const),
      ...this.entries.map(entry => [entry.name, entry] as const)
    ]);
  }

  /** Files made on Windows and macOS are loose about letter case and accents. */
  find(path: string): ArchiveEntry | undefined {
    return this.#byName.get(path) ?? this.#byName.get(fold(path));
  }

  /** `unpack`, for a small entry. */
  read(entry: ArchiveEntry): Uint8Array<ArrayBuffer> {
    return runAtOnce(this.unpack(entry));
  }

  *unpack(entry: ArchiveEntry): Steps<Uint8Array<ArrayBuffer>> {
    const name = describe(entry.name);
    if (entry.isEncrypted) throw new Error(`has ${name} under a password: unzip it first`);
    if (entry.method !== 0 && entry.method !== 8) {
      throw new Error(`has ${name} packed by method ${entry.method}, not deflate: unzip it first`);
    }
    try {
      return yield* this.#inflate(entry);
    } catch (cause) {
      throw new Error(`is a damaged zip file: ${name} does not unpack as stated`, {cause});
    }
  }

  *#inflate(entry: ArchiveEntry): Steps<Uint8Array<ArrayBuffer>> {
    const {offset, packedSize, size, method} = entry;
    const start = offset + 30 + this.#short(offset + 26) + this.#short(offset + 28);
    const packed = this.#bytes.subarray(start, start + packedSize);
    const content = new Uint8Array(size);
    let length = 0;
    let checksum = 0;
    // `set` throws as soon as there is more than was claimed.
    const add = (part: Uint8Array): void => {
      content.set(part, length);
      length += part.length;
      checksum = crc32(part, checksum);
    };
    const inflate = method === 0 ? {push: add} : new Inflate(add);
    for (let at = 0; at < packed.length; at += SLICE) {
      inflate.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
      yield at / packed.length;
    }
    if (length < size || checksum !== entry.checksum) throw new Error('The checksum is wrong');
    return content;
  }

  #readDirectory(): ArchiveEntry[] {
    let end = this.#bytes.length - 22;
    while (this.#long(end) !== END_RECORD) end--;
    const isZip64 = end >= 20 && this.#long(end - 20) === ZIP64_LOCATOR;
    let at = isZip64 ? this.#huge(this.#huge(end - 12) + 48) : this.#long(end + 16);
    const entries: ArchiveEntry[] = [];
    while (this.#long(at) === ENTRY_RECORD) {
      const extra = at + 46 + this.#short(at + 28);
      const name = decodeText(this.#bytes.subarray(at + 46, extra)).text.replaceAll('\\', '/');
      const [size, packedSize, offset] = this.#widen(
        [24, 20, 42].map(field => this.#long(at + field)),
        extra
      );
      const isEncrypted = (this.#short(at + 8) & 1) === 1;
      const method = this.#short(at + 10);
      entries.push({
        name,
        size,
        packedSize,
        offset,
        method,
        isEncrypted,
        checksum: this.#long(at + 16)
      });
      at = extra + this.#short(at + 30) + this.#short(at + 32);
    }
    if (entries.length < this.#short(end + 10) && !isZip64) throw new Error('Entries are missing');
    return entries;
  }

  #widen(values: number[], extra: number): number[] {
    if (!values.includes(ELSEWHERE)) return values;
    let at = extra;
    while (this.#short(at) !== 1 && at < extra + 0xffff) at += 4 + this.#short(at + 2);
    at -= 4;
    return values.map(value => (value === ELSEWHERE ? this.#huge((at += 8)) : value));
  }

  #short(at: number): number {
    return this.#view.getUint16(at, true);
  }

  #long(at: number): number {
    return this.#view.getUint32(at, true);
  }

  #huge(at: number): number {
    return Number(this.#view.getBigUint64(at, true));
  }
}

function fold(path: string): string {
  return path.normalize().toLowerCase();
}

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({length: 256}, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

/** Goes on from the checksum of the bytes before these. */
function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
