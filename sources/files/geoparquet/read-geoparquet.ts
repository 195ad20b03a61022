import type {Steps} from '../../../src/request/slices.ts';
import {blankRow, FileLayer, fromBigInt} from '../file-layer.ts';
import {isObject} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {findGeometryColumn} from './geometry-column.ts';
import {chunksOf, ParquetFile, unpackedSize} from './parquet-file.ts';

/** `progress` is how much of the whole reading is done at its end. */
export async function readGeoParquet(
  bytes: Uint8Array<ArrayBuffer>,
  reading: Reading,
  progress: number
): Promise<void> {
  const {slices} = reading;
  const file = new ParquetFile(bytes);
  const geometry = findGeometryColumn(file.metadata, file.columns, reading);
  const fields = file.columns.filter(({name}) => !geometry.columns.includes(name));
  const blank = blankRow(fields.map(({name}) => name));
  const layer = new FileLayer(reading, geometry.crs);
  const total = Number(file.metadata.num_rows);
  reading.expect(total);

  function* addRows(shapes: unknown[], columns: unknown[][]): Steps {
    for (const [row, shape] of shapes.entries()) {
      const properties = {...blank};
      fields.forEach(({name}, at) => (properties[name] = plain(columns[at][row])));
      layer.add(() => geometry.read(shape), properties);
      yield row / shapes.length;
    }
  }

  let done = 0;
  for (const group of file.metadata.row_groups) {
    reading.unpack(unpackedSize(chunksOf(group)));
    const shapes = await file.read(geometry.element, {group, isBinary: true}, slices);
    const columns: unknown[][] = [];
    for (const field of fields)
      columns.push(await file.read(field, {group, isBinary: false}, slices));
    done += Number(group.num_rows);
    await slices.run(addRows(shapes, columns), undefined, (progress * done) / total);
  }
}

/** A value that JSON could hold, but for bytes. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return fromBigInt(value);
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], plain);
  if (!isObject(value)) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}
