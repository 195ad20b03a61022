import type {CsvOptions} from './table/read-table.ts';
import type {ReadOptions} from './read-bytes.ts';

/** A loaders.gl loader, such as `CSVLoader`. */
export interface DataFileLoader {
  name: string;
  extensions: readonly string[];
  text?: boolean;
  binary?: boolean;
}

/** How a layer reads a file. Loaders are given all of it, so theirs can be added. */
export interface LoadOptions extends Omit<ReadOptions, 'onProgress'> {
  /** Default: told from the bytes, and Windows-1252 where they are not Unicode. */
  encoding?: string | undefined;
  /** Default: all is told from the content. */
  csv?: (CsvOptions & Record<string, unknown>) | undefined;
  [name: string]: unknown;
}

/** What the reader of a layer's file is given. */
export interface RowsRequest {
  options: LoadOptions & ReadOptions;
  loaders: readonly DataFileLoader[];
  /** Hears of a doubt that leaves the rows usable. */
  warn: (warning: string) => void;
}
