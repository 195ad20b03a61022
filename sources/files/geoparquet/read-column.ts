// The library's own reader has no pause within a column. Asked for a part of one, it decodes the
// dictionary again, and converts whole pages, which can have a hundred thousand dates each.
import type {ColumnMetaData, DecodedArray, SchemaTree} from 'hyparquet';
import {assembleLists, assembleNested} from 'hyparquet/src/assemble.js';
import {convert} from 'hyparquet/src/convert.js';
import {decompressPage, readDataPage, readDataPageV2} from 'hyparquet/src/datapage.js';
import {readRleBitPackedHybrid} from 'hyparquet/src/encoding.js';
import {readPlain} from 'hyparquet/src/plain.js';
import {getMaxDefinitionLevel, getTreePath} from 'hyparquet/src/schema.js';
import type {Steps} from '../../../src/request/slices.ts';
import {pagesOf, readerOf, type Page} from './pages.ts';

type Decoder = Parameters<typeof convert>[1];
type Decoding = Pick<Decoder, 'parsers' | 'compressors' | 'utf8'> & {schema: SchemaTree};

const VALUES_PER_STEP = 2000;

/** A column's value for each row of a row group. One of records has a chunk for each field. */
export function* readColumn(
  file: Uint8Array,
  chunks: ColumnMetaData[],
  decoding: Decoding
): Steps<unknown[]> {
  const fields: [path: string, rows: unknown[]][] = [];
  for (const chunk of chunks) {
    fields.push([chunk.path_in_schema.join('.'), yield* readField(file, chunk, decoding)]);
  }
  const [, column] = getTreePath(decoding.schema, chunks[0].path_in_schema);
  const [[, first]] = fields;
  if (column.children.length === 0) return first;

  const total = chunks.reduce((sum, chunk) => sum + Number(chunk.num_values), 0);
  const step = Math.ceil((VALUES_PER_STEP * first.length) / total);
  const values: unknown[] = [];
  for (let at = 0; at < first.length; at += step) {
    const parts = new Map(fields.map(([path, rows]) => [path, rows.slice(at, at + step)]));
    assembleNested(parts, column, decoding.parsers);
    values.push(...(parts.get(column.element.name) ?? []));
    yield;
  }
  return values;
}

function* readField(file: Uint8Array, chunk: ColumnMetaData, decoding: Decoding): Steps<unknown[]> {
  const {type, codec, path_in_schema: pathInSchema} = chunk;
  const schemaPath = getTreePath(decoding.schema, pathInSchema);
  const {element} = schemaPath[schemaPath.length - 1];
  const decoder = {...decoding, type, codec, pathInSchema, schemaPath, element};
  const rows: unknown[] = [];
  let dictionary: unknown[] = [];
  for (const {header, packed, data} of pagesOf(file, chunk)) {
    const {data_page_header: v1, uncompressed_page_size: size} = header;
    const unpack = (): Uint8Array => decompressPage(packed, size, codec, decoder.compressors);
    if (header.type === 'DICTIONARY_PAGE') {
      const count = header.dictionary_page_header?.num_values ?? 0;
      const words = readPlain(readerOf(unpack()), type, count, element.type_length);
      dictionary = yield* convertInSteps(words, decoder);
      continue;
    }
    const page =
      header.type === 'DATA_PAGE' && v1
        ? readDataPage(unpack(), v1, decoder)
        : readDataPageV2(packed, recountNulls(header, packed, schemaPath), decoder);
    const values = data?.encoding.endsWith('_DICTIONARY')
      ? Array.from(page.dataPage as number[], index => dictionary[index])
      : yield* convertInSteps(page.dataPage, decoder);
    yield* addRows(rows, {...page, values}, schemaPath);
  }
  return rows;
}

/** Arrow's header can leave out some nulls of records within lists. The levels have them all. */
function recountNulls(
  header: Page['header'],
  packed: Uint8Array,
  schemaPath: SchemaTree[]
): Page['header'] {
  const v2 = header.data_page_header_v2;
  const full = getMaxDefinitionLevel(schemaPath);
  if (!v2 || full < 2) return header;
  const levels = new Array<number>(v2.num_values);
  const reader = readerOf(packed.subarray(v2.repetition_levels_byte_length));
  readRleBitPackedHybrid(reader, 32 - Math.clz32(full), levels, v2.definition_levels_byte_length);
  const num_nulls = levels.filter(level => level < full).length;
  return {...header, data_page_header_v2: {...v2, num_nulls}};
}

function* convertInSteps(raw: DecodedArray, decoder: Decoder): Steps<unknown[]> {
  const values: unknown[] = [];
  for (let at = 0; at < raw.length; at += VALUES_PER_STEP) {
    yield;
    values.push(...(convert(raw.slice(at, at + VALUES_PER_STEP), decoder) as unknown[]));
  }
  return values;
}

/** A page's levels tell where its nulls are and its lists end. With neither, it may have none. */
function* addRows(
  rows: unknown[],
  page: {definitionLevels: number[] | undefined; repetitionLevels: number[]; values: unknown[]},
  schemaPath: SchemaTree[]
): Steps {
  const {definitionLevels = [], repetitionLevels, values} = page;
  const full = getMaxDefinitionLevel(schemaPath);
  const length = definitionLevels.length || repetitionLevels.length || values.length;
  for (let start = 0, next = 0; start < length;) {
    let end = Math.min(start + VALUES_PER_STEP, length);
    while (repetitionLevels[end] > 0) end++;
    const levels = definitionLevels.slice(start, end);
    const count = end - start - levels.filter(level => level < full).length;
    const present = values.slice(next, (next += count));
    if (full === 0) rows.push(...present);
    else assembleLists(rows, levels, repetitionLevels.slice(start, end), present, schemaPath);
    start = end;
    yield;
  }
}
