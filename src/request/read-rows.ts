import {messageOf} from '../describe.ts';
import {decodeText} from './decode-text.ts';
import type {RowsRequest} from './load-options.ts';
import {parseJson} from './parse-json.ts';
import {nameOf, readBytes, type FileBytes, type FileInput} from './read-bytes.ts';
import {formatOf} from './text-format.ts';

/** Reads a layer's `data` from JSON, from CSV or with a loader. Every failure names the file. */
export async function readRows(input: FileInput, request: RowsRequest): Promise<unknown> {
  const {options, loaders} = request;
  const name = nameOf(input);
  try {
    const file = await readBytes(input, options);
    if (loaders.length === 0) return await parseText(file, name, request);
    const {chooseLoader, parseWith} = await import('./use-loaders.ts');
    const loader = chooseLoader(file, name, request);
    return await (loader ? parseWith(loader, file, request) : parseText(file, name, request));
  } catch (cause) {
    throw new Error(`${name} ${messageOf(cause)}`, {cause});
  }
}

async function parseText(
  file: FileBytes,
  name: string,
  {options, warn}: RowsRequest
): Promise<unknown> {
  const {contentType} = file;
  const {text} = decodeText(file.bytes, {encoding: options.encoding, contentType});
  const format = formatOf(text);
  if (format === 'empty') throw new Error('is empty');
  if (format === 'html') throw new Error('is not JSON or CSV, but a web page');
  if (format === 'xml' || format === 'binary') {
    throw new Error(
      `is not JSON or CSV, but ${format === 'xml' ? 'XML' : format}. GeoFileLayer shows KML and KMZ, and loaders read other formats`
    );
  }
  const label = `${name.replace(/[?#].*/, '')} ${contentType}`;
  const isCalledTable = /\.[ct]sv |text\/(csv|tab-)/i.test(label);
  if (format === 'json' || (/json\b/i.test(label) && !isCalledTable)) return parseJson(text);

  const [{readTable}, {typeCells}] = await Promise.all([
    import('./csv/read-table.ts'),
    import('./csv/type-cells.ts')
  ]);
  const table = readTable(text, options.csv);
  // Any text, such as a server's "Not found", is a table of one column.
  if (table.headers.length < 2 && !isCalledTable) return parseJson(text);
  return typeCells(table, options.csv ?? {}, warn);
}
