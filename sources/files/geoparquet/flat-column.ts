// The library's own reader has no pause within a column. Asked for a part of one, it decodes the
// dictionary again, and converts whole pages, which can have a hundred thousand dates each.
import type {ColumnMetaData, DecodedArray} from 'hyparquet';
import {convert} from 'hyparquet/src/convert.js';
import {decompressPage, readDataPage, readDataPageV2} from 'hyparquet/src/datapage.js';
import {readPlain} from 'hyparquet/src/plain.js';
import type {Steps} from '../../../src/request/slices.ts';
import {pagesOf, readerOf} from './pages.ts';

type ColumnDecoder = Parameters<typeof convert>[1];

const VALUES_PER_STEP = 2000;

/** The values of a column that has neither lists nor records, in one row group. */
export function* readFlatColumn(
  file: Uint8Array,
  column: ColumnMetaData,
  decoder: ColumnDecoder
): Steps<unknown[]> {
  const values: unknown[] = [];
  let dictionary: unknown[] = [];
  for (const {header, packed, data} of pagesOf(file, column)) {
    const {data_page_header: v1, uncompressed_page_size: size} = header;
    const unpack = (): Uint8Array =>
      decompressPage(packed, size, column.codec, decoder.compressors);
    if (header.type === 'DICTIONARY_PAGE') {
      const count = header.dictionary_page_header?.num_values ?? 0;
      const words = readPlain(readerOf(unpack()), column.type, count, decoder.element.type_length);
      dictionary = yield* convertInSteps(words, decoder);
      continue;
    }
    const {definitionLevels: levels, dataPage} =
      header.type === 'DATA_PAGE' && v1
        ? readDataPage(unpack(), v1, decoder)
        : readDataPageV2(packed, header, decoder);
    const present = data?.encoding.endsWith('_DICTIONARY')
      ? Array.from(dataPage as number[], index => dictionary[index])
      : yield* convertInSteps(dataPage, decoder);
    // A page with no nulls may have no levels.
    for (let row = 0, next = 0; row < (levels?.length || present.length); row++) {
      values.push(levels?.[row] === 0 ? null : present[next++]);
    }
    yield;
  }
  return values;
}

function* convertInSteps(raw: DecodedArray, decoder: ColumnDecoder): Steps<unknown[]> {
  const values: unknown[] = [];
  for (let at = 0; at < raw.length; at += VALUES_PER_STEP) {
    yield;
    values.push(...(convert(raw.slice(at, at + VALUES_PER_STEP), decoder) as unknown[]));
  }
  return values;
}
