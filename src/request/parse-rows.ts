import {Lazy} from '../lazy.ts';
import {decodeText} from './decode-text.ts';
import type {RowsRequest} from './load-options.ts';
import {parseJson} from './parse-json.ts';
import type {FileBytes} from './read-bytes.ts';
import {formatOf} from './text-format.ts';

const tables = /* @__PURE__ */ new Lazy('read tables', () => import('./table/read-table.ts'));
const cells = /* @__PURE__ */ new Lazy('read tables', () => import('./table/type-cells.ts'));

/** Reads JSON or CSV, however it was saved. Its errors are worded to follow the file's name. */
export async function parseRows(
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

  const [{readTable}, {typeCells}] = await Promise.all([tables.load(), cells.load()]);
  const table = readTable(text, options.csv);
  // Any text, such as a server's "Not found", is a table of one column.
  if (table.headers.length < 2 && !isCalledTable) return parseJson(text);
  return typeCells(table, options.csv ?? {}, warn);
}
