import {describe} from '../describe.ts';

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

const DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const CHARSET = /charset\s*=\s*["']?([^\s;"']+)/i;

/**
 * Turns a file's bytes into text, with no byte order mark. Editors and servers often leave a wrong
 * label on a file, so what the bytes show counts for more than what they are said to be: text that
 * is valid UTF-8 is next to never anything else.
 */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): DecodedText {
  const certain = markedEncoding(bytes) ?? options.encoding ?? unmarkedUtf16(bytes);
  if (certain) return {text: decode(bytes, certain), isGuess: false};
  try {
    return {text: new TextDecoder('utf-8', {fatal: true}).decode(bytes), isGuess: false};
  } catch {
    const named = [
      DECLARATION.exec(decode(bytes.subarray(0, 256), 'windows-1252'))?.[1],
      CHARSET.exec(options.contentType ?? '')?.[1]
    ].find(label => label && !/^utf/i.test(label));
    if (named) return {text: decode(bytes, named), isGuess: false};
    const text = decode(bytes, 'utf-8');
    if (isMostlyUtf8(text)) return {text, isGuess: false};
    return {text: decode(bytes, 'windows-1252'), isGuess: true};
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

/** UTF-8 with a damaged character, such as one cut in half, has more good characters than bad. */
function isMostlyUtf8(text: string): boolean {
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance > 0;
}

function decode(bytes: Uint8Array, encoding: string): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch (cause) {
    throw new Error(
      `is in an encoding that is not supported, ${describe(encoding)}: save it as UTF-8`,
      {
        cause
      }
    );
  }
  // Unless it streams, Node reads Windows-1252 as Latin-1, and loses the euro sign and quotes.
  return decoder.decode(bytes, {stream: true}) + decoder.decode();
}
