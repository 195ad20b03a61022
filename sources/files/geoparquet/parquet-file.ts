import {
  parquetMetadata,
  parquetSchema,
  type ColumnMetaData,
  type Compressors,
  type FileMetaData,
  type ParquetParsers,
  type RowGroup,
  type SchemaElement,
  type SchemaTree
} from 'hyparquet';
import {DEFAULT_PARSERS} from 'hyparquet/src/convert.js';
import {messageOf} from '../../../src/describe.ts';
import type {Slices, Steps} from '../../../src/request/slices.ts';
import {isoTime} from '../file-layer.ts';
import {checkPages} from './check-pages.ts';
import {decompressorsFor} from './decompressors.ts';
import {readColumn} from './read-column.ts';

/** Dates become text, as in every other format, and geometries stay bytes for our own reader. */
const PARSERS: ParquetParsers = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: time => isoTime(Number(time)),
  timestampFromMicroseconds: time => isoTime(Number(time / 1000n)),
  timestampFromNanoseconds: time => isoTime(Number(time / 1_000_000n)),
  dateFromDays: days => isoTime(days * 86_400_000)?.replace(/T.*/, '') ?? null,
  geometryFromBytes: bytes => bytes,
  geographyFromBytes: bytes => bytes
};

/** A Parquet file, whose columns are read with pauses. Its errors are worded to follow its name. */
export class ParquetFile {
  readonly metadata: FileMetaData;
  readonly columns: SchemaElement[];
  readonly #bytes: Uint8Array;
  readonly #schema: SchemaTree;
  #compressors: Compressors | undefined;

  constructor(bytes: Uint8Array<ArrayBuffer>) {
    this.#bytes = bytes;
    const {buffer} = bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
    try {
      this.metadata = parquetMetadata(buffer, {parsers: PARSERS, geoparquet: false});
      this.#schema = parquetSchema(this.metadata);
      this.columns = this.#schema.children.map(({element}) => element);
      checkMetadata(this.metadata, this.#schema, bytes.length);
    } catch (cause) {
      throw damaged(cause);
    }
  }

  /** The values of a column in a row group. */
  async read(
    {name}: SchemaElement,
    {group, isBinary}: {group: RowGroup; isBinary: boolean},
    slices: Slices
  ): Promise<unknown[]> {
    const compressors = (this.#compressors ??= await decompressorsFor(this.metadata));
    const chunks = chunksOf(group, name);
    const decoding = {schema: this.#schema, compressors, parsers: PARSERS, utf8: !isBinary};
    for (const chunk of chunks)
      await slices.run(orDamaged(checkPages(this.#bytes, chunk, decoding)));
    const values = await slices.run(orDamaged(readColumn(this.#bytes, chunks, decoding)));
    const count = Number(group.num_rows);
    if (values.length < count) throw damaged(`a column has ${values.length} of ${count} values`);
    return values;
  }
}

/** All of a row group's columns, or one with its fields. */
export function chunksOf({columns}: RowGroup, name?: string): ColumnMetaData[] {
  const chunks = columns.flatMap(({meta_data}) => meta_data ?? []);
  return name === undefined ? chunks : chunks.filter(chunk => chunk.path_in_schema[0] === name);
}

/** The bytes of some columns once they are decompressed, and one for each value, as a run takes none. */
export function unpackedSize(chunks: ColumnMetaData[]): number {
  return chunks.reduce(
    (sum, chunk) => sum + Number(chunk.total_uncompressed_size) + Number(chunk.num_values),
    0
  );
}

/** The library trusts all this, and would set aside memory for any size. */
function checkMetadata(
  {num_rows, row_groups}: FileMetaData,
  schema: SchemaTree,
  size: number
): void {
  const counts = row_groups.map(group => Number(group.num_rows));
  if (
    counts.some(count => !(count >= 0)) ||
    counts.reduce((a, b) => a + b, 0) !== Number(num_rows)
  ) {
    throw new Error('its counts of rows disagree');
  }
  const leavesOf = (node: SchemaTree): string[][] =>
    node.children.length > 0 ? node.children.flatMap(leavesOf) : [node.path];
  const paths = JSON.stringify(leavesOf(schema));
  for (const group of row_groups) {
    const chunks = chunksOf(group);
    if (JSON.stringify(chunks.map(chunk => chunk.path_in_schema)) !== paths) {
      throw new Error('its columns are not those of its schema');
    }
    const fits = (chunk: ColumnMetaData): boolean =>
      chunk.total_compressed_size <= size &&
      chunk.total_uncompressed_size >= 0 &&
      chunk.num_values >= 0;
    if (!chunks.every(fits)) {
      throw new Error('a column does not fit in the file');
    }
  }
}

function* orDamaged<Result>(steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (cause) {
    throw damaged(cause);
  }
}

function damaged(cause: unknown): Error {
  const problem = 'is a Parquet file that is cut short or damaged, or of a kind that is not read';
  return new Error(`${problem}: ${messageOf(cause)}`, {cause});
}
