import {describe} from '../describe.ts';
import type {TypedColumn, TypedColumns} from './layer-data.ts';

/**
 * Reads a typed column as its accessor would have returned it: a number, or an array that is reused.
 * With `perVertex` and `startIndices`, a row's value is a new list of those.
 */
export function typedColumnReader(
  data: TypedColumns,
  name: string,
  column: TypedColumn,
  perVertex: boolean
): (row: number) => unknown {
  const {value, size = 1} = column as Partial<TypedColumn>;
  if (typeof value?.length !== 'number' || !Number.isInteger(size) || size < 1) {
    throw new TypeError(`data.attributes.${name} must be {value, size}, not ${describe(column)}`);
  }
  const bytes = (value as Partial<Float32Array>).BYTES_PER_ELEMENT ?? 1;
  const offset = (column.offset ?? 0) / bytes;
  const stride = column.stride ? column.stride / bytes : size;
  const available = Math.max(0, Math.floor((value.length - offset - size) / stride) + 1);

  const read = (index: number, target: number[]): number | number[] => {
    const start = offset + index * stride;
    if (size === 1) return value[start];
    for (let at = 0; at < size; at++) target[at] = value[start + at];
    return target;
  };

  const starts = data.startIndices;
  if (starts && perVertex) {
    return row => {
      const end = row + 1 < starts.length ? starts[row + 1] : available;
      return Array.from({length: end - starts[row]}, (_, at) => read(starts[row] + at, []));
    };
  }
  if (available < data.length) {
    throw new RangeError(
      `data.attributes.${name} has ${available} values of size ${size}, ` +
        `but data.length is ${data.length}`
    );
  }
  const reused: number[] = [];
  return row => read(row, perVertex ? [] : reused);
}
