import type {ByteView} from '../byte-view.ts';

const decoder = /* @__PURE__ */ new TextDecoder();

/** A table of a FlatBuffers message, whose fields go by their numbers. Every read is checked. */
export class FlatTable {
  readonly view: ByteView;
  readonly #at: number;

  /** `pointer` is where the offset of the table stands, which for a message's root is its start. */
  constructor(view: ByteView, pointer = 0) {
    this.view = view;
    this.#at = pointer + view.uint32(pointer);
  }

  /** A field of a fixed size, or undefined if it has its default. */
  scalar<Value>(field: number, read: (at: number) => Value): Value | undefined {
    const {view} = this;
    const offsets = this.#at - (view.uint32(this.#at) | 0);
    const slot = 4 + 2 * field;
    const offset = slot < view.uint16(offsets) ? view.uint16(offsets + slot) : 0;
    return offset === 0 ? undefined : read(this.#at + offset);
  }

  byte(field: number): number {
    return this.scalar(field, at => this.view.uint8(at)) ?? 0;
  }

  table(field: number): FlatTable | undefined {
    return this.scalar(field, at => new FlatTable(this.view, at));
  }

  tables(field: number): FlatTable[] {
    return this.list(field, 4, at => new FlatTable(this.view, at));
  }

  list<Item>(field: number, size: number, read: (at: number) => Item): Item[] {
    const {length} = this.vector(field, size);
    return length === 0 ? [] : this.view.list(this.#startOf(field), length / size, size, read);
  }

  /** The bytes of a vector whose items have a size. */
  vector(field: number, size = 1): ByteView {
    const start = this.#startOf(field);
    return this.view.part(start, start && size * this.view.uint32(start - 4));
  }

  text(field: number): string {
    return decoder.decode(this.vector(field).bytes);
  }

  #startOf(field: number): number {
    return this.scalar(field, at => at + this.view.uint32(at) + 4) ?? 0;
  }
}
