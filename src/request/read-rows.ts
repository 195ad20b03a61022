import {messageOf} from '../describe.ts';
import {Lazy} from '../lazy.ts';
import type {RowsRequest} from './load-options.ts';
import {nameOf, readBytes, type FileBytes, type FileInput, type SizeCheck} from './read-bytes.ts';

const loading = /* @__PURE__ */ new Lazy('use loaders', () => import('./use-loaders.ts'));
const parsing = /* @__PURE__ */ new Lazy(
  'read CSV and unusual JSON',
  () => import('./parse-rows.ts')
);

/** Larger JSON is parsed in slices. */
const MAX_PLAIN_BYTES = 2_000_000;

/** Reads a layer's `data` from JSON, from CSV or with a loader. Every failure names the file. */
export async function readRows(input: FileInput, request: RowsRequest): Promise<unknown> {
  const {options, loaders} = request;
  const name = nameOf(input);
  const checkLarge: SizeCheck = async (start, size) =>
    (await parsing.load()).checkSizeByStart(start, size, options);
  try {
    if (loaders.length === 0) {
      return await parseText(await readBytes(input, {...options, checkLarge}), name, request);
    }
    const file = await readBytes(input, options);
    const {chooseLoader, parseWith} = await loading.load();
    const loader = chooseLoader(file, name, request);
    return await (loader ? parseWith(loader, file, request) : parseText(file, name, request));
  } catch (cause) {
    throw new Error(`${name} ${messageOf(cause)}`, {cause});
  }
}

async function parseText(file: FileBytes, name: string, request: RowsRequest): Promise<unknown> {
  const isPlain = !request.options.encoding && file.bytes.length <= MAX_PLAIN_BYTES;
  const rows = isPlain ? parsePlainJson(file.bytes) : null;
  return rows ?? (await parsing.load()).parseRows(file, name, request);
}

/** The usual file, small and sound JSON in UTF-8, needs no more code. Null for all else. */
function parsePlainJson(bytes: Uint8Array): unknown {
  if (!/^\s*[[{]/.test(new TextDecoder().decode(bytes.subarray(0, 64)))) return null;
  try {
    return JSON.parse(new TextDecoder('utf-8', {fatal: true}).decode(bytes));
  } catch {
    return null;
  }
}
