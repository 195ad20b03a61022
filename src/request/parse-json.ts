import {placeIn, type FileText} from './file-text.ts';
import {JsonFault} from './json/find-fault.ts';
import {JsonReader} from './json/json-reader.ts';
import {runAtOnce, type Steps} from './slices.ts';

/** Parses JSON; a series of documents, as on one line each, gives an array. A failure says where it is. */
export function* readJson(file: Pick<FileText, 'chunks'>, maxDepth = Infinity): Steps<unknown> {
  const reader = new JsonReader(maxDepth);
  try {
    for (const {text, share} of file.chunks()) {
      reader.write(text);
      yield share;
    }
    return reader.end();
  } catch (cause) {
    if (!(cause instanceof JsonFault)) throw cause;
    const place = yield* placeIn(file, cause.offset);
    if (cause.kind === 'deep') throw tooDeep(maxDepth, place);
    const problem =
      cause.kind === 'cut'
        ? `is cut short: the JSON ends at ${place}. Get the whole file`
        : `is not JSON at ${place}: ${cause.message}`;
    throw new SyntaxError(problem, {cause});
  }
}

/** `readJson`, for a small text. */
export function parseJson(text: string, maxDepth = Infinity): unknown {
  return runAtOnce(readJson({chunks: () => [{text, share: 1}]}, maxDepth));
}

export function tooDeep(maxDepth: number, place: string): RangeError {
  return new RangeError(`nests more than ${maxDepth} deep at ${place}: raise maxDepth to read it`);
}
