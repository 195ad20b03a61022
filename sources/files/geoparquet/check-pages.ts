// Parquet has no checksums as a rule, and the library believes every count in a page. One damaged
// byte can ask it for two billion values, which would hang the page and then exhaust its memory.
import type {ColumnMetaData, Compressors, SchemaTree} from 'hyparquet';
import {decompressPage} from 'hyparquet/src/datapage.js';
import {getMaxDefinitionLevel, getMaxRepetitionLevel, getTreePath} from 'hyparquet/src/schema.js';
import {readVarInt} from 'hyparquet/src/thrift.js';
import type {Steps} from '../../../src/request/slices.ts';
import {pagesOf, readerOf} from './pages.ts';

/** Writers pad the last run of a page to their size of block. */
const MAX_PADDING = 65_536;

/** Throws if a page of a column counts more values or bytes than it can have. */
export function* checkPages(
  file: Uint8Array,
  column: ColumnMetaData,
  {schema, compressors}: {schema: SchemaTree; compressors: Compressors}
): Steps {
  const path = getTreePath(schema, column.path_in_schema);
  const widths = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map(
    level => 32 - Math.clz32(level)
  );
  let valuesLeft = Number(column.num_values);

  for (const {header, packed, data} of pagesOf(file, column)) {
    const {data_page_header_v2: v2, uncompressed_page_size: size} = header;
    const count = (data ?? header.dictionary_page_header)?.num_values ?? 0;
    ensure(header.compressed_page_size >= 0 && size <= column.total_uncompressed_size);
    ensure(data ? count >= 0 && (valuesLeft -= count) >= 0 : count <= 8 * size);
    if (!data) continue;

    const unpack = (part: Uint8Array, length: number): Uint8Array =>
      decompressPage(part, length, column.codec, compressors);
    const hasRuns = /RLE|DICTIONARY/.test(data.encoding);
    // The levels come first. In version 2 they are not compressed, and the header has their lengths.
    const lengths =
      data === v2 ? [v2.repetition_levels_byte_length, v2.definition_levels_byte_length] : null;
    let rest = lengths ? packed : unpack(packed, size);
    widths.forEach((width, at) => {
      if (!lengths && width === 0) return;
      const end = lengths ? lengths[at] : 4 + readerOf(rest).view.getUint32(0, true);
      ensure(end >= 0 && end <= rest.length);
      if (width > 0) checkRuns(rest.subarray(lengths ? 0 : 4), width, count);
      rest = rest.subarray(end);
    });
    if (data === v2) {
      ensure(v2.num_nulls >= 0);
      const length = size - (packed.length - rest.length);
      if (hasRuns && v2.is_compressed && length > 0) rest = unpack(rest, length);
    }
    if (hasRuns && column.type === 'BOOLEAN') checkRuns(rest.subarray(4), 1, count);
    else if (hasRuns) checkRuns(rest.subarray(1), rest[0], count);
    yield;
  }
}

/** A run is one value and how often it repeats, or groups of eight values of `width` bits each. */
function checkRuns(bytes: Uint8Array, width: number, count: number): void {
  const reader = readerOf(bytes);
  for (let left = count; left > 0 && reader.offset < bytes.length;) {
    const header = readVarInt(reader);
    const [isPacked, length] = [(header & 1) === 1, header >>> 1];
    ensure((left -= isPacked ? 8 * length : length) >= -MAX_PADDING);
    reader.offset += isPacked ? length * width : (width + 7) >> 3;
  }
}

function ensure(isPossible: boolean): void {
  if (!isPossible) throw new Error('a page counts more than it can hold');
}
