/** What a file holds, as far as its first characters tell. */
export type TextFormat = 'json' | 'xml' | 'html' | 'table' | 'empty' | 'binary';

export function formatOf(text: string): TextFormat {
  const start = text.trimStart().slice(0, 1024);
  if (start === '') return 'empty';
  // A GeoJSON sequence has a record separator before each feature.
  if (start.startsWith('\x1e{')) return 'json';
  // A table's first header may be in brackets too.
  if (/^(\{|\[\s*([[\]{"\d-]|null|$))/.test(start)) return 'json';
  if (/^(<\?xml[^>]*>\s*)?<(!doctype )?html/i.test(start)) return 'html';
  if (/^<([?!a-z_]|$)/i.test(start)) return 'xml';
  // JSON under a comment or a code fence is faulty JSON, not a table.
  if (/^(\/[/*]|```).*[\r\n]+\s*[{[]/.test(start)) return 'json';
  // Fixed-width exports pad their cells with NUL, so that alone is no sign.
  const controls = Array.from(start).filter(character => character < '\t' && character !== '\0');
  return controls.length > start.length / 100 || start.startsWith('\0') ? 'binary' : 'table';
}

/** Words an offset into a text as `line 3, column 14`. */
export function placeIn(text: string, offset: number): string {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    start = lineEnd.lastIndex;
  }
  return `line ${line}, column ${offset - start + 1}`;
}
