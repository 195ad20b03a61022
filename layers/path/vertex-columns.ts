// Columns of rows that take one value, or a list of them for the vertices of a path.
import {ColorColumn, NumberColumn, type MapPlane} from '../../src/index.ts';

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** @internal The rows that were given a list. Lists are copies, as an accessor may reuse its arrays. */
export class RowLists extends Map<number, Float32Array | Uint8Array> {
  #isConstant = false;

  of(row: number): Float32Array | Uint8Array | undefined {
    return this.get(this.#isConstant ? 0 : row);
  }

  reset(count: number | 'shared'): void {
    this.clear();
    this.#isConstant = count === 'shared';
  }
}

/** @internal A list is of colours, or of their channels with four for each. */
export class VertexColorColumn extends ColorColumn {
  override readonly takesLists = true;
  readonly lists = new RowLists();

  override set(row: number, value: unknown): boolean {
    if (this.lists.size > 0) this.lists.delete(row);
    const colors = isList(value) && colorsIn(value as ArrayLike<unknown>);
    if (!colors) return super.set(row, value);
    const bytes = new Uint8Array(4 * colors.length);
    for (let at = 0; at < colors.length; at++) {
      if (!super.set(row, colors[at])) return false;
      for (let channel = 0; channel < 4; channel++) bytes[4 * at + channel] = this.at(row, channel);
    }
    this.lists.set(row, bytes);
    return true;
  }

  override reset(count: number | 'shared', plane: MapPlane): void {
    super.reset(count, plane);
    this.lists.reset(count);
  }

  /** A list takes no transition. */
  override write(row: number, numbers: Float64Array): void {
    if (!this.lists.of(row)) super.write(row, numbers);
  }
}

/** @internal The row's own value is the greatest of its list. */
export class VertexNumberColumn extends NumberColumn {
  override readonly takesLists = true;
  readonly lists = new RowLists();

  override set(row: number, value: unknown): boolean {
    if (this.lists.size > 0) this.lists.delete(row);
    if (!isList(value)) return super.set(row, value);
    const numbers = Array.from(value as ArrayLike<number>);
    if (!numbers.every(number => super.set(row, number))) return false;
    this.lists.set(row, Float32Array.from(numbers));
    return super.set(
      row,
      numbers.reduce((most, number) => Math.max(most, number), 0)
    );
  }

  override reset(count: number | 'shared', plane: MapPlane): void {
    super.reset(count, plane);
    this.lists.reset(count);
  }

  override write(row: number, numbers: Float64Array): void {
    if (!this.lists.of(row)) super.write(row, numbers);
  }
}

/** Null for the channels of one colour. */
function colorsIn(list: ArrayLike<unknown>): ArrayLike<unknown> | null {
  if (typeof list[0] !== 'number') return list.length > 0 ? list : null;
  if (list.length < 8 || list.length % 4 !== 0) return null;
  return Array.from({length: list.length / 4}, (_, at) =>
    [0, 1, 2, 3].map(channel => list[4 * at + channel])
  );
}
