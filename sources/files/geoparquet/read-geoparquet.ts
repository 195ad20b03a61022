import type {Geometry} from 'geojson';
import {parquetMetadata, parquetRead, parquetSchema, type FileMetaData, type ParquetParsers} from 'hyparquet';
import {messageOf} from '../../../src/describe.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {blankRow, FileLayer, fromBigInt, isoTime} from '../file-layer.ts';
import {isObject} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {decompressorsFor} from './decompressors.ts';
import {findGeometryColumn} from './geometry-column.ts';

/** Dates become text, as in every other format, and geometries stay bytes for our own reader. */
const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: time => isoTime(Number(time)),
  timestampFromMicroseconds: time => isoTime(Number(time / 1000n)),
  timestampFromNanoseconds: time => isoTime(Number(time / 1_000_000n)),
  dateFromDays: days => isoTime(days * 86_400_000)?.replace(/T.*/, '') ?? null,
  geometryFromBytes: bytes => bytes,
  geographyFromBytes: bytes => bytes
};

/** Reads one column of one row group at a stretch, which is the least that the library decodes. */
export async function readGeoParquet(bytes: Uint8Array<ArrayBuffer>, reading: Reading): Promise<void> {
  const {slices} = reading;
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  const file = isWhole ? bytes.buffer : new Uint8Array(bytes).buffer;
  const {metadata, all} = await orDamaged(() => {
    const metadata = parquetMetadata(file, {parsers: PARSERS, geoparquet: false});
    checkSizes(metadata, file.byteLength);
    return {metadata, all: parquetSchema(metadata).children.map(({element}) => element)};
  });
  const geometry = findGeometryColumn(metadata, all, reading);
  const names = all.map(({name}) => name).filter(name => !geometry.columns.includes(name));
  const blank = blankRow(names);
  const layer = new FileLayer(reading, geometry.crs);
  const compressors = await decompressorsFor(metadata);
  const total = Number(metadata.num_rows);
  reading.expect(total);
  // A file of highly repeated values can be a millionth of them.
  reading.unpack(total * all.length);

  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const count = Number(group.num_rows);
    reading.unpack(group.columns.reduce((sum, {meta_data}) => sum + Number(meta_data?.total_uncompressed_size), 0));
    const rowEnd = rowStart + count;
    const columns: unknown[][] = [];
    for (const name of [geometry.name, ...names]) {
      const values: unknown[] = [];
      await orDamaged(async () => {
        await parquetRead({
          ...{file, metadata, compressors, rowStart, rowEnd, columns: [name], parsers: PARSERS},
          utf8: name !== geometry.name,
          onChunk({columnData}) {
            for (const value of columnData) values.push(value);
          }
        });
        if (values.length !== count) throw new Error(`a column has ${values.length} of ${count} values`);
      });
      columns.push(values);
      if (slices.isDue) await slices.pause();
    }
    const addRows = function* (): Steps {
      for (let row = 0; row < count; row++) {
        const properties = {...blank};
        names.forEach((name, at) => (properties[name] = plain(columns[at + 1][row])));
        layer.add((): Geometry | null => geometry.read(columns[0][row]), properties);
        yield row / count;
      }
    };
    await slices.run(addRows(), rowStart / total, (0.95 * rowEnd) / total);
    rowStart = rowEnd;
  }
}

/** The library trusts these numbers, and would set aside memory for them. */
function checkSizes({num_rows, row_groups}: FileMetaData, size: number): void {
  const counts = row_groups.map(group => Number(group.num_rows));
  if (counts.some(count => !(count >= 0)) || counts.reduce((a, b) => a + b, 0) !== Number(num_rows)) {
    throw new Error('its counts of rows disagree');
  }
  for (const {meta_data: column} of row_groups.flatMap(group => group.columns)) {
    if (!column || column.total_compressed_size > size || !(column.total_uncompressed_size >= 0)) {
      throw new Error('a column does not fit in the file');
    }
  }
}

async function orDamaged<Result>(read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (cause) {
    const problem = 'is a Parquet file that is cut short or damaged, or of a kind that is not read';
    throw new Error(`${problem}: ${messageOf(cause)}`, {cause});
  }
}

/** A value that JSON could hold, but for bytes. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return fromBigInt(value);
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], plain);
  if (!isObject(value)) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}
