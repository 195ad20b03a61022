import {describe} from '../describe.ts';
import {runAtOnce, type Steps} from './slices.ts';

export interface DecodeOptions {
  /** The encoding, where the user knows it. Only a byte order mark outranks it. */
  encoding?: string | undefined;
  /** The `Content-Type` that the bytes were served with, for its `charset`. */
  contentType?: string | null | undefined;
}

export interface DecodedText {
  text: string;
  /** True if nothing named the encoding and it is not Unicode, so Windows-1252 was assumed. */
  isGuess: boolean;
}

/** A piece of a text, and the share of the whole that ends with it. */
export interface Chunk {
  text: string;
  share: number;
}

const CHUNK_BYTES = 65_536;
const DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const CHARSET = /charset\s*=\s*["']?([^\s;"']+)/i;

/** Turns a file's bytes into text, with no byte order mark. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): DecodedText {
  const {encoding, isGuess} = runAtOnce(findEncoding(bytes, options));
  return {text: Array.from(decodeChunks(bytes, encoding), chunk => chunk.text).join(''), isGuess};
}

/**
 * Editors and servers often leave a wrong label on a file, so what the bytes show counts for more
 * than what they are said to be: text that is valid UTF-8 is next to never anything else.
 */
export function* findEncoding(
  bytes: Uint8Array,
  options: DecodeOptions
): Steps<{encoding: string; isGuess: boolean}> {
  const certain = markedEncoding(bytes) ?? options.encoding ?? unmarkedUtf16(bytes);
  if (certain) return {encoding: certain, isGuess: false};
  if (yield* isUtf8(bytes)) return {encoding: 'utf-8', isGuess: false};
  const named = [
    DECLARATION.exec(String.fromCharCode(...bytes.subarray(0, 256)))?.[1],
    CHARSET.exec(options.contentType ?? '')?.[1]
  ].find(label => label && !/^utf/i.test(label));
  if (named) return {encoding: named, isGuess: false};
  const isGuess = !(yield* isMostlyUtf8(bytes));
  return {encoding: isGuess ? 'windows-1252' : 'utf-8', isGuess};
}

export function* decodeChunks(
  bytes: Uint8Array,
  encoding: string,
  fatal = false
): Generator<Chunk> {
  const decoder = decoderFor(encoding, fatal);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const end = Math.min(at + CHUNK_BYTES, bytes.length);
    // Unless it streams, Node reads Windows-1252 as Latin-1, and loses the euro sign and quotes.
    const text = decoder.decode(bytes.subarray(at, end), {stream: true});
    yield {text: end < bytes.length ? text : text + decoder.decode(), share: end / bytes.length};
  }
}

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return 'utf-32be';
  if (first === 0xff && second === 0xfe) return third || fourth ? 'utf-16le' : 'utf-32le';
  return undefined;
}

/** In UTF-16, every other byte of digits and punctuation is zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (Math.max(even, odd) <= Math.max(sample.length / 8, 8 * Math.min(even, odd))) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function* isUtf8(bytes: Uint8Array): Steps<boolean> {
  try {
    const chunks = decodeChunks(bytes, 'utf-8', true);
    while (!chunks.next().done) yield;
    return true;
  } catch {
    return false;
  }
}

/** UTF-8 with a damaged character, such as one cut in half, has more good characters than bad. */
function* isMostlyUtf8(bytes: Uint8Array): Steps<boolean> {
  let balance = 0;
  for (const {text} of decodeChunks(bytes, 'utf-8')) {
    for (const character of text.match(/[\x80-\uffff]/g) ?? []) {
      balance += character === '\ufffd' ? -1 : 1;
    }
    yield;
  }
  return balance > 0;
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, {fatal});
  } catch (cause) {
    const problem = `is in an encoding that is not supported, ${describe(encoding)}`;
    throw new Error(`${problem}: save it as UTF-8`, {cause});
  }
}
