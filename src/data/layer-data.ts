import {describe} from '../describe.ts';
import type {Bounds} from '../geo/coordinates.ts';

/** The values of one accessor for all rows, one after another. */
export interface TypedColumn {
  value: ArrayLike<number>;
  /** Numbers in a value. Default: 1. */
  size?: number;
  /** Bytes before the first value, in an interleaved typed array. Default: 0. */
  offset?: number;
  /** Bytes from one value to the next. Default: no gaps. */
  stride?: number;
}

/** Data with no row objects. An entry of `attributes` takes the place of the accessor of its name. */
export interface TypedColumns {
  length: number;
  /** Keeps arrays, which have a length too, from passing for typed columns. */
  [Symbol.iterator]?: never;
  attributes?: Readonly<Record<string, TypedColumn | undefined>>;
  /** For paths and polygons: the first vertex of each row. Other columns may then be for each vertex too. */
  startIndices?: ArrayLike<number>;
}

/** GeoJSON, whose rows are its features. */
export interface GeoJsonData<Row> {
  type: string;
  features?: readonly Row[];
}

/** Data that is at hand. `Row` is not inferred from just any iterable, as a URL is one of strings. */
export type InlineData<Row> =
  | readonly Row[]
  | ReadonlySet<Row>
  | (Iterator<Row> & Iterable<NoInfer<Row>>)
  | Iterable<NoInfer<Row>>
  | TypedColumns
  | GeoJsonData<Row>;

/** What a `data` function is asked for. `signal` aborts once the answer is no longer wanted. */
export interface DataRequest {
  bounds: Bounds;
  zoom: number;
  signal: AbortSignal;
}

/**
 * Every form of a layer's `data`. A string is a URL, and a Blob or bytes are a file. To GeoFileLayer,
 * several Blobs are the files of a shapefile.
 */
export type LayerData<Row> =
  | InlineData<Row>
  | PromiseLike<InlineData<Row>>
  | string
  | URL
  | Blob
  | readonly Blob[]
  | ArrayBuffer
  | Uint8Array
  | ((request: DataRequest) => InlineData<Row> | PromiseLike<InlineData<Row>>);

/** Data that can be read by index. */
export type LoadedData<Row = unknown> = readonly Row[] | TypedColumns;

/** An accessor's second argument. The object is reused from row to row. */
export interface AccessorContext<Row = unknown> {
  index: number;
  data: LoadedData<Row>;
  /** An array to fill and return, to save making one for each row. */
  target: number[];
}

const GEOMETRY_TYPE = /^((Multi)?(Point|LineString|Polygon)|GeometryCollection)$/;

/** Arrays and typed columns come back as they are, never copied. */
export function toLoadedData(data: unknown): LoadedData {
  if (data === null || data === undefined) return [];
  if (Array.isArray(data)) return data as unknown[];
  if (typeof data === 'object') {
    if (Symbol.iterator in data) return Array.from(data as Iterable<unknown>);
    const {type, features, length} = data as {type?: unknown; features?: unknown; length?: number};
    if (Array.isArray(features)) return features as unknown[];
    if (type === 'Feature') return [data];
    if (typeof type === 'string' && GEOMETRY_TYPE.test(type)) {
      return [{type: 'Feature', geometry: data, properties: {}}];
    }
    if (Number.isInteger(length) && Number(length) >= 0) return data as TypedColumns;
  }
  throw new TypeError(
    `expected an array, an iterable, GeoJSON or {length, attributes}, not ${describe(data)}`
  );
}
