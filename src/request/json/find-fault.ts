import {describe} from '../../describe.ts';

/** What is wrong with JSON, and at which offset. */
export class JsonFault extends Error {
  readonly kind: 'syntax' | 'cut' | 'deep';
  readonly offset: number;

  constructor(kind: JsonFault['kind'], offset: number, message = '') {
    super(message);
    this.kind = kind;
    this.offset = offset;
  }
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|true|false|null|NaN|-?Infinity/y;
const STRING_PART = /[ !#-[\]-\uffff]+|\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Finds the fault in a text that JSON.parse has refused, since no engine always says where it is.
 * The text starts at `offset` in its file.
 */
export function findFault(text: string, offset: number): JsonFault {
  let at = 0;
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    return pattern.test(text) && (at = pattern.lastIndex) >= 0;
  };
  const accept = (character: string): boolean => skip(SPACE) && text[at] === character && ++at > 0;
  const acceptString = (): boolean => {
    if (!accept('"')) return false;
    while (skip(STRING_PART));
    return text[at] === '"' && ++at > 0;
  };

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === '}' && !(acceptString() && accept(':'))) break;
    const closer = accept('[') ? ']' : accept('{') ? '}' : null;
    if (closer && !accept(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && !(text[at] === '"' ? acceptString() : skip(SCALAR))) break;
    while (closers.length > 0 && accept(closers[closers.length - 1])) closers.pop();
    if (closers.length === 0 || !accept(',')) break;
  }
  return new JsonFault('syntax', offset + at, problemAt(text, at));
}

function problemAt(text: string, at: number): string {
  const rest = text.slice(at, at + 20);
  const found = describe(/^(\w+|[^]?)/.exec(rest)?.[0]);
  if (/^\/[/*]/.test(rest)) return 'remove the comment';
  if (rest.startsWith('```')) return 'remove the code fence';
  const isAfterComma = /^[\]}]/.test(rest) && text.slice(0, at).trimEnd().endsWith(',');
  return isAfterComma ? `remove the comma before ${found}` : `there is an unexpected ${found}`;
}
