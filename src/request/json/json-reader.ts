import {findFault, JsonFault} from './find-fault.ts';

type Container = unknown[] | Record<string, unknown>;

/** An array or object that is not yet closed. Offsets count from the start of the file. */
interface Open {
  isArray: boolean;
  /** Of its opening bracket. */
  offset: number;
  /** Of the comma after its last whole member so far. */
  comma: number;
  /** What is parsed of it, once a chunk has ended within it. */
  value: Container | null;
  hasMembers: boolean;
}

const [QUOTE, COMMA, BACKSLASH] = [0x22, 0x2c, 0x5c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** A key of two code points that Unicode keeps out of all text. */
const STAND_IN = '\ufdd0\uffff';
const ORDINARY = {writable: true, enumerable: true, configurable: true};

/**
 * Reads JSON in chunks. It only follows the brackets and commas: at the end of each chunk, the
 * members that are whole go to JSON.parse, and are added to the arrays and objects around them.
 */
export class JsonReader {
  readonly #maxDepth: number;
  readonly #documents: unknown[] = [];
  readonly #open: Open[] = [];
  /** The text that is not yet parsed, and its offset. */
  #pending = '';
  #start = 0;
  /** The offset after the last character that is no space. */
  #contentEnd = 0;
  #isInString = false;
  #isEscaped = false;
  #isSequence = false;

  constructor(maxDepth: number) {
    this.#maxDepth = maxDepth;
  }

  write(chunk: string): void {
    const base = this.#start + this.#pending.length;
    const open = this.#open;
    this.#pending += chunk;
    let isInString = this.#isInString;
    let at = this.#isEscaped ? 1 : 0;
    for (; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code === QUOTE) isInString = !isInString;
      else if (isInString) at += code === BACKSLASH ? 1 : 0;
      else if (code === COMMA && open.length > 0) open[open.length - 1].comma = base + at;
      else if (code === OPEN_ARRAY || code === OPEN_OBJECT) this.#enter(code, base + at);
      else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) this.#leave(base + at);
    }
    this.#isInString = isInString;
    this.#isEscaped = at > chunk.length;
    if (chunk.trim()) this.#contentEnd = base + chunk.trimEnd().length;
    this.#parseWholeMembers();
  }

  end(): unknown {
    if (this.#open.length === 0) this.#parseScalars(this.#start + this.#pending.length);
    if (this.#open.length > 0 || this.#documents.length === 0) {
      throw new JsonFault('cut', this.#contentEnd);
    }
    return this.#documents.length > 1 || this.#isSequence ? this.#documents : this.#documents[0];
  }

  #enter(code: number, offset: number): void {
    if (this.#open.length >= this.#maxDepth) throw new JsonFault('deep', offset);
    if (this.#open.length === 0) this.#parseScalars(offset);
    const isArray = code === OPEN_ARRAY;
    this.#open.push({isArray, offset, comma: -1, value: null, hasMembers: false});
  }

  #leave(offset: number): void {
    const closed = this.#open.pop();
    if (closed?.value) this.#parseMembers(closed, offset + 1, '');
    else if (this.#open.length === 0) {
      const start = this.#start;
      this.#documents.push(parse('', this.#take(offset + 1), '', start));
    }
  }

  #parseWholeMembers(): void {
    // Those that have a value are the outermost, and only the last of them can have new members.
    const first = Math.max(
      0,
      this.#open.findLastIndex(open => open.value)
    );
    for (let depth = first; depth < this.#open.length; depth++) {
      const open = this.#open[depth];
      if (!open.value) this.#begin(open, this.#open[depth - 1]);
      if (open.comma >= this.#start) this.#parseMembers(open, open.comma, open.isArray ? ']' : '}');
    }
  }

  /** Puts an empty array or object in its place, for its members to be added to. */
  #begin(open: Open, parent: Open | undefined): void {
    const value = (open.value = open.isArray ? [] : {});
    if (parent) this.#parseMembers(parent, open.offset, parent.isArray ? '[]]' : '[]}', value);
    else this.#documents.push(value);
    this.#take(open.offset + 1);
  }

  /** With `inner`, the text ends before a value, and `inner` replaces the one in `ending`. */
  #parseMembers(open: Open, end: number, ending: string, inner?: Container): void {
    const {value, hasMembers} = open;
    const offset = this.#start;
    // A stand-in for the earlier members lets JSON.parse check the comma after them.
    if (Array.isArray(value)) {
      const items = parse(hasMembers ? '[[]' : '[', this.#take(end), ending, offset) as unknown[];
      for (let at = hasMembers ? 1 : 0; at < items.length; at++) value.push(inner ?? items[at]);
      open.hasMembers ||= items.length > 0;
      return;
    }
    const members = parse(hasMembers ? `{"${STAND_IN}":[]` : '{', this.#take(end), ending, offset);
    for (const [key, member] of Object.entries(members as object)) {
      if (key === STAND_IN) continue;
      // An assignment would take "__proto__" for the prototype.
      Object.defineProperty(value, key, {...ORDINARY, value: inner ?? member});
      open.hasMembers = true;
    }
  }

  /** Reads what stands between two documents: line ends, record separators, or a `null`. */
  #parseScalars(end: number): void {
    const offset = this.#start;
    const text = this.#take(end);
    this.#isSequence ||= text.includes('\x1e');
    for (const {0: line, index} of text.matchAll(/[!-\uffff].*/g)) {
      this.#documents.push(parse('', line, '', offset + index));
    }
  }

  #take(end: number): string {
    const text = this.#pending.slice(0, end - this.#start);
    this.#pending = this.#pending.slice(text.length);
    this.#start = end;
    return text;
  }
}

/** Parses a piece of the file, which is at `offset`, with what makes it whole. */
function parse(before: string, piece: string, after: string, offset: number): unknown {
  const text = before + piece + after;
  try {
    return JSON.parse(text);
  } catch {
    // Python writes NaN and Infinity, which JSON does not have. They become null.
    const stringOrWord = /"[^"\\]*(?:\\[^][^"\\]*)*"?|NaN|-?Infinity/g;
    try {
      return JSON.parse(text.replace(stringOrWord, found => (found[0] === '"' ? found : 'null')));
    } catch {
      throw findFault(text, offset - before.length);
    }
  }
}
