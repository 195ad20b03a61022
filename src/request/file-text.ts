import {
  decodeChunks,
  decodeText,
  findEncoding,
  type Chunk,
  type DecodeOptions
} from './decode-text.ts';
import {MAX_TABLE_BYTES, START_BYTES} from './read-bytes.ts';
import type {Steps} from './slices.ts';
import {formatOf, LineCounter, type TextFormat} from './text-format.ts';

/** The text of a file. It is decoded again for each pass over it, and so is never whole in memory. */
export interface FileText {
  /** In bytes. */
  size: number;
  format: TextFormat;
  /** True if Windows-1252 was assumed. */
  isGuess: boolean;
  chunks(): Iterable<Chunk>;
}

type TextOptions = DecodeOptions & {maxBytes?: number | undefined};

/** Features take up to ten times their table and five times their KML, and a tab has 2 to 4 GB. */
const MAX_TEXT_BYTES: Partial<Record<TextFormat, number>> = {
  table: MAX_TABLE_BYTES,
  xml: 300_000_000
};

/** Finds a file's encoding, and warns of letters that may be wrong. */
export function* openText(
  bytes: Uint8Array,
  options: TextOptions,
  warn: (warning: string) => void
): Steps<FileText> {
  checkSizeByStart(bytes.subarray(0, START_BYTES), bytes.length, options);
  const {encoding, isGuess} = yield* findEncoding(bytes, options);
  const chunks = (): Iterable<Chunk> => decodeChunks(bytes, encoding);
  let start = '';
  let damage = -1;
  let length = 0;
  for (const {text} of chunks()) {
    if (start.length < 1024) start = (start + text).trimStart();
    if (damage < 0 && text.includes('\ufffd')) damage = length + text.indexOf('\ufffd');
    length += text.length;
    yield;
  }
  const file = {size: bytes.length, format: formatOf(start), isGuess, chunks};
  if (file.format === 'binary') return file;
  if (damage >= 0) {
    const place = yield* placeIn(file, damage);
    warn(`Some characters are damaged, and show as "\ufffd" (first: ${place}).`);
  }
  if (isGuess) {
    warn(
      'The text is not Unicode, and was read as Windows-1252. If letters look wrong, save the ' +
        'file as UTF-8, or set encoding.'
    );
  }
  return file;
}

/** Words an offset into a text as `line 3, column 14`. */
export function* placeIn(file: Pick<FileText, 'chunks'>, offset: number): Steps<string> {
  const counter = new LineCounter();
  let left = offset;
  for (const {text} of file.chunks()) {
    counter.add(text.slice(0, left));
    if ((left -= text.length) <= 0) break;
    yield;
  }
  return counter.placeAfter('');
}

/** Refuses a text whose rows or features may not fit in memory, unless `maxBytes` allows more. */
export function checkTextSize(format: TextFormat, size: number, maxBytes = 0): void {
  const limit = Math.max(MAX_TEXT_BYTES[format] ?? Infinity, maxBytes);
  if (size <= limit) return;
  throw new RangeError(
    `has more than ${limit} bytes of ${format === 'xml' ? 'XML' : format}, which may not fit in ` +
      'memory: split the file, or raise maxBytes to read it'
  );
}

/** Holds a text to the limit of the format that its first bytes show. */
export function checkSizeByStart(start: Uint8Array, size: number, options: TextOptions): void {
  checkTextSize(formatOf(decodeText(start, options).text), size, options.maxBytes);
}

/** A copy of a piece of text, which does not keep alive the whole chunk that it was cut from. */
export function detach(text: string): string {
  // V8 copies shorter pieces by itself.
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
