import {parse, selectLoaderSync, type LoaderOptions} from '@loaders.gl/core';
import {messageOf} from '../describe.ts';
import {decodeText} from './decode-text.ts';
import type {DataFileLoader, RowsRequest} from './load-options.ts';
import type {FileBytes} from './read-bytes.ts';
import {formatOf} from './text-format.ts';

type Loader = NonNullable<ReturnType<typeof selectLoaderSync>>;

/** The loader that claims a file by its name, type or first bytes; else the first, unless it is JSON. */
export function chooseLoader(
  file: FileBytes,
  name: string,
  {loaders}: RowsRequest
): DataFileLoader | null {
  const head = file.bytes.slice(0, 1024);
  const headers = {'Content-Type': file.contentType ?? ''};
  const response = Object.defineProperty(new Response(null, {headers}), 'url', {value: name});
  const options = {core: {nothrow: true, ignoreRegisteredLoaders: true}};
  const claimant =
    selectLoaderSync(response, loaders as Loader[], options) ??
    selectLoaderSync(head.buffer, loaders as Loader[], options);
  return claimant ?? (formatOf(decodeText(head).text) === 'json' ? null : loaders[0]);
}

/** Parses with a loaders.gl loader, and gives its table or mesh in a form that layers take. */
export async function parseWith(
  loader: DataFileLoader,
  {bytes, contentType, url}: FileBytes,
  {options}: RowsRequest
): Promise<unknown> {
  // A layer's own options would draw warnings from loaders.gl.
  const theirs = Object.entries(options).filter(
    ([name]) => !/^(signal|onProgress|maxBytes|encoding|fetch|worker)$/.test(name)
  );
  // Workers are fetched from a CDN, which is for the user to ask for.
  const core = {worker: options.worker ?? false, fetch: options.fetch, ...(options.core as object)};
  const isText = loader.text && !loader.binary;
  const body = isText ? decodeText(bytes, {encoding: options.encoding, contentType}).text : bytes;
  // The address is what a file's own relative links start from.
  const response = Object.defineProperty(new Response(body), 'url', {value: url ?? ''});
  try {
    return toRows(
      await parse(
        response,
        loader as Loader,
        {...Object.fromEntries(theirs), core} as LoaderOptions
      )
    );
  } catch (cause) {
    throw new Error(`could not be read by the ${loader.name} loader: ${messageOf(cause)}`, {cause});
  }
}

interface Parsed {
  shape?: string;
  data?: unknown;
  attributes?: {POSITION?: {value: ArrayLike<number>; size: number}};
}

function toRows(parsed: unknown): unknown {
  const {shape, data, attributes} = (parsed ?? {}) as Parsed;
  if (attributes?.POSITION) {
    const {value, size} = attributes.POSITION;
    return {length: value.length / size, attributes: {...attributes, getPosition: {value, size}}};
  }
  if (shape === 'columnar-table') {
    const columns = Object.entries(data as Record<string, ArrayLike<unknown>>);
    return Array.from({length: columns[0]?.[1].length ?? 0}, (_, row) =>
      Object.fromEntries(columns.map(([name, values]) => [name, values[row]]))
    );
  }
  return shape?.endsWith('-table') && data ? data : parsed;
}
