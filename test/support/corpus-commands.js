// Lets browser tests read the public files in CORPUS_DIR.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';

export const corpusCommands = {
  /** A file's text, or null where there is no corpus. */
  readCorpus: (_context, path, encoding = 'utf8') =>
    process.env.CORPUS_DIR ? readFileSync(join(process.env.CORPUS_DIR, path), encoding) : null
};
