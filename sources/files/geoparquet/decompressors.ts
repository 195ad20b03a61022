import {gunzipSync} from 'fflate';
import {decompress} from 'fzstd';
import type {Compressors, FileMetaData} from 'hyparquet';
import {Lazy} from '../../../src/lazy.ts';

/** It has Brotli's large dictionary, and compiles WebAssembly, which a strict page forbids. */
const rare = /* @__PURE__ */ new Lazy(
  'unpack Brotli and LZ4',
  () => import('hyparquet-compressors')
);

/** Snappy is built in. */
export async function decompressorsFor({row_groups}: FileMetaData): Promise<Compressors> {
  const codecs = row_groups.flatMap(group => group.columns.map(column => column.meta_data?.codec));
  const needsRare = codecs.some(codec => /BROTLI|LZ4/.test(codec ?? ''));
  const {BROTLI, LZ4, LZ4_RAW} = needsRare ? (await rare.load()).compressors : ({} as Compressors);
  return {
    BROTLI,
    LZ4,
    // The library refuses the empty dictionary of a column of nulls.
    LZ4_RAW: (bytes, size) => (size > 0 && LZ4_RAW ? LZ4_RAW(bytes, size) : new Uint8Array()),
    GZIP: (bytes, size) => gunzipSync(bytes, {out: new Uint8Array(size)}),
    ZSTD: bytes => decompress(bytes)
  };
}
