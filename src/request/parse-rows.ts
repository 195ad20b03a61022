import {Lazy} from '../lazy.ts';
import {openText} from './file-text.ts';
import type {RowsRequest} from './load-options.ts';
import {readJson} from './parse-json.ts';
import type {FileBytes} from './read-bytes.ts';
import {Slices} from './slices.ts';

export {checkSizeByStart} from './file-text.ts';

const tables = /* @__PURE__ */ new Lazy('read tables', () => import('./table/table-rows.ts'));

/** Reads JSON or CSV, however it was saved. Its errors are worded to follow the file's name. */
export async function parseRows(
  file: FileBytes,
  name: string,
  request: RowsRequest
): Promise<unknown> {
  const slices = new Slices(file.bytes.length, request.options);
  // A file that is refused needs no warnings.
  const warnings: string[] = [];
  const warn = (warning: string): void => void warnings.push(warning);
  const rows = await parseIn(slices, file, name, {...request, warn});
  slices.finish();
  for (const warning of warnings) request.warn(warning);
  return rows;
}

async function parseIn(
  slices: Slices,
  {bytes, contentType}: FileBytes,
  name: string,
  request: RowsRequest
): Promise<unknown> {
  const {options, warn} = request;
  const text = await slices.run(openText(bytes, {...options, contentType}, warn));
  const {format} = text;
  if (format === 'empty') throw new Error('is empty');
  if (format === 'html') throw new Error('is not JSON or CSV, but a web page');
  if (format === 'xml' || format === 'binary') {
    throw new Error(
      `is not JSON or CSV, but ${format === 'xml' ? 'XML' : format}. GeoFileLayer shows KML and KMZ, and loaders read other formats`
    );
  }
  const label = `${name.replace(/[?#].*/, '')} ${contentType}`;
  const isCalledTable = /\.[ct]sv |text\/(csv|tab-)/i.test(label);
  if (format !== 'json' && (isCalledTable || !/json\b/i.test(label))) {
    const {tableRows} = await tables.load();
    // Any text, such as a server's "Not found", is a table of one column.
    const rows = await slices.run(tableRows(text, isCalledTable ? 0 : 2, request), 0, 1);
    if (rows) return rows;
  }
  return slices.run(readJson(text), 0, 1);
}
