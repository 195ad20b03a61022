import {BadGeometry} from './geometry.ts';

/** The bytes of a binary file, or a stretch of them. A read beyond their end says that it is damaged. */
export class ByteView {
  readonly bytes: Uint8Array;
  readonly #view: DataView;
  readonly #kind: string | null;

  /** `kind` is such as `'a GeoPackage'`; null for one feature's bytes, whose damage costs no other. */
  constructor(bytes: Uint8Array, kind: string | null) {
    this.bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#kind = kind;
  }

  get length(): number {
    return this.bytes.length;
  }

  fail(problem: string): never {
    if (!this.#kind) throw new BadGeometry(problem);
    throw new Error(
      `is ${this.#kind} that is cut short or damaged: ${problem}. Get the whole file`
    );
  }

  subarray(at: number, size: number): Uint8Array {
    return this.bytes.subarray(this.#check(at, size), at + size);
  }

  part(at: number, size: number): ByteView {
    return new ByteView(this.subarray(at, size), this.#kind);
  }

  uint8(at: number): number {
    return this.bytes[this.#check(at, 1)];
  }

  uint16(at: number, isLittleEndian = true): number {
    return this.#view.getUint16(this.#check(at, 2), isLittleEndian);
  }

  uint32(at: number, isLittleEndian = true): number {
    return this.#view.getUint32(this.#check(at, 4), isLittleEndian);
  }

  uint64(at: number, isLittleEndian = true): bigint {
    return this.#view.getBigUint64(this.#check(at, 8), isLittleEndian);
  }

  float32(at: number): number {
    return this.#view.getFloat32(this.#check(at, 4), true);
  }

  float64(at: number, isLittleEndian = true): number {
    return this.#view.getFloat64(this.#check(at, 8), isLittleEndian);
  }

  /** Reads `count` items of `size` bytes each. A damaged count fails before it takes any memory. */
  list<Item>(start: number, count: number, size: number, read: (at: number) => Item): Item[] {
    this.#check(start, count * size);
    const items = new Array<Item>(count);
    for (let index = 0; index < count; index++) items[index] = read(start + index * size);
    return items;
  }

  #check(at: number, size: number): number {
    if (at >= 0 && size >= 0 && at + size <= this.bytes.length) return at;
    return this.fail('a record lies beyond its end');
  }
}
