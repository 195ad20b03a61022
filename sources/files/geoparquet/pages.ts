import type {ColumnMetaData} from 'hyparquet';
import {parquetHeader} from 'hyparquet/src/column.js';

export interface Page {
  header: ReturnType<typeof parquetHeader>;
  /** Its content, still compressed. */
  packed: Uint8Array;
  /** Undefined for a page with no rows, such as the dictionary. */
  data: Page['header']['data_page_header' | 'data_page_header_v2'];
}

/** The pages of a column in one row group, up to the one with its last value. */
export function* pagesOf(file: Uint8Array, column: ColumnMetaData): Generator<Page> {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const bytes = file.subarray(start, start + Number(column.total_compressed_size));
  const reader = readerOf(bytes);
  for (let left = Number(column.num_values); left > 0 && reader.offset < bytes.length - 1;) {
    const header = parquetHeader(reader);
    const {type, data_page_header: v1, data_page_header_v2: v2} = header;
    const packed = bytes.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    const data = type === 'DATA_PAGE_V2' ? v2 : type === 'DATA_PAGE' ? v1 : undefined;
    left -= data?.num_values ?? 0;
    yield {header, packed, data};
  }
}

export function readerOf(bytes: Uint8Array): {view: DataView; offset: number} {
  return {view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0};
}
