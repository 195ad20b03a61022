import {describe} from '../describe.ts';
import type {TypedColumn, TypedColumns} from './layer-data.ts';

/** What an accessor gives for a row with many vertices: a value for each, one for all, or either. */
export type VertexValues = 'each' | 'one' | 'either';

/** The columns that say how many vertices there are. */
const GEOMETRIES = ['getPath', 'getPolygon'];

const warned = new WeakSet<TypedColumn>();

/** Where a column's values are, in numbers from its start. */
interface Layout {
  size: number;
  offset: number;
  stride: number;
  count: number;
}

/**
 * Reads a typed column as its accessor would have returned it: a number, or an array that is reused.
 * With `startIndices`, a column may have a value for each vertex, and a row's is then a new list.
 */
export function typedColumnReader(
  data: TypedColumns,
  name: string,
  column: TypedColumn,
  takes: VertexValues
): (row: number) => unknown {
  const layout = layoutOf(name, column);
  const {size, offset, stride, count} = layout;
  const {value} = column;
  const scale = name.endsWith('Color') && isUnitColor(value, layout) ? 255 : 1;
  const read = (index: number, target: number[]): number | number[] => {
    const start = offset + index * stride;
    if (size === 1) return value[start];
    for (let at = 0; at < size; at++) target[at] = value[start + at] * scale;
    return target;
  };
  const reused: number[] = [];

  const starts = data.startIndices;
  if (starts && (takes === 'each' || (count > data.length && countsVertices(data, count)))) {
    const endOf = (row: number): number => (row + 1 < starts.length ? starts[row + 1] : count);
    return row => {
      const [start, end] = [starts[row], endOf(row)];
      let isEven = takes !== 'each';
      for (let at = 0; isEven && at < (end - start) * size; at++) {
        const [vertex, part] = [Math.floor(at / size), offset + (at % size)];
        isEven = value[part + (start + vertex) * stride] === value[part + start * stride];
      }
      if (!isEven && takes !== 'one')
        return Array.from({length: end - start}, (_, at) => read(start + at, []));
      if (!isEven && !warned.has(column)) {
        warned.add(column);
        console.warn(
          `data.attributes.${name} differs between the vertices of row ${row}. ` +
            `This layer takes one for a row, that of its first vertex.`
        );
      }
      // A last row with no vertices starts beyond the values.
      return read(Math.min(start, count - 1), reused);
    };
  }
  if (count < data.length) {
    throw new RangeError(
      `data.attributes.${name} has ${count} values of size ${size}, ` +
        `but data.length is ${data.length}`
    );
  }
  return row => read(row, takes === 'each' ? [] : reused);
}

function layoutOf(name: string, column: TypedColumn): Layout {
  const {value, size = 1} = column as Partial<TypedColumn>;
  if (typeof value?.length !== 'number' || !Number.isInteger(size) || size < 1) {
    throw new TypeError(`data.attributes.${name} must be {value, size}, not ${describe(column)}`);
  }
  const bytes = (value as Partial<Float32Array>).BYTES_PER_ELEMENT ?? 1;
  const offset = (column.offset ?? 0) / bytes;
  const stride = column.stride ? column.stride / bytes : size;
  const count = Math.max(0, Math.floor((value.length - offset - size) / stride) + 1);
  return {size, offset, stride, count};
}

function countsVertices({length, startIndices, attributes}: TypedColumns, count: number): boolean {
  return (
    startIndices?.[length] === count ||
    GEOMETRIES.some(name => attributes?.[name] && layoutOf(name, attributes[name]).count === count)
  );
}

/** deck.gl reads float colours from 0 to 1. Floats of which any is larger are from 0 to 255. */
function isUnitColor(value: ArrayLike<number>, {size, offset, stride, count}: Layout): boolean {
  if (!(value instanceof Float32Array || value instanceof Float64Array)) return false;
  for (let start = offset; start < offset + count * stride; start += stride) {
    // Arithmetic may leave a hair more than 1.
    for (let at = 0; at < size; at++) if (value[start + at] > 1.001) return false;
  }
  return true;
}
