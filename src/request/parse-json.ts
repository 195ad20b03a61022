import {messageOf} from '../describe.ts';
import {placeIn} from './text-format.ts';

/** Parses JSON; one document on each line, or after each record separator, gives an array. A failure says where it is. */
export function parseJson(text: string, maxDepth = Infinity): unknown {
  if (maxDepth < Infinity) isLeftOpen(text, maxDepth);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const documents = parseLines(text) ?? parseWithNaN(text);
    if (documents) return documents;
    const message = messageOf(cause);
    const offset = Number(/position (\d+)/.exec(message)?.[1]);
    const end = text.trimEnd().length;
    if (
      (isSeries(text) || (!(offset < end) && !/token/.test(message))) &&
      isLeftOpen(text, maxDepth)
    ) {
      const place = placeIn(text, end);
      throw new SyntaxError(`is cut short: the JSON ends at ${place}. Get the whole file`, {cause});
    }
    const place = offset >= 0 ? ` at ${placeIn(text, offset)}` : '';
    throw new SyntaxError(`is not JSON${place}: ${message}`, {cause});
  }
}

function parseLines(text: string): unknown[] | null {
  const isSequence = text.startsWith('\x1e');
  const lines = text.split(isSequence ? '\x1e' : /[\r\n]+/).filter(line => line.trim() !== '');
  try {
    return isSequence || lines.length > 1 ? lines.map(line => JSON.parse(line) as unknown) : null;
  } catch {
    return null;
  }
}

/** Whether there is a document on each line. JSON.parse then faults the second, whatever is wrong. */
function isSeries(text: string): boolean {
  return text.startsWith('\x1e') || /^\{.*\}[\r\n]+\{/.test(text);
}

/** Python writes NaN and Infinity, which JSON does not have. They become null. */
function parseWithNaN(text: string): unknown {
  if (!/NaN|Infinity/.test(text)) return null;
  try {
    const stringOrWord = /"[^"\\]*(?:\\[^][^"\\]*)*"?|NaN|-?Infinity/g;
    return JSON.parse(text.replace(stringOrWord, found => (found[0] === '"' ? found : 'null')));
  } catch {
    return null;
  }
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Follows the brackets. It throws where they nest too deep, and tells if some never close. */
function isLeftOpen(text: string, maxDepth: number): boolean {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) isInString = !isInString;
    else if (isInString) at += code === BACKSLASH ? 1 : 0;
    else if (code === 0x5d || code === 0x7d) depth--;
    else if ((code === 0x5b || code === 0x7b) && ++depth > maxDepth) {
      throw tooDeep(maxDepth, placeIn(text, at));
    }
  }
  return depth > 0;
}

export function tooDeep(maxDepth: number, place: string): RangeError {
  return new RangeError(`nests more than ${maxDepth} deep at ${place}: raise maxDepth to read it`);
}
