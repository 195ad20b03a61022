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

/** Follows the lines of a text that comes in pieces. */
export class LineCounter {
  #line = 1;
  #column = 1;
  #endsWithReturn = false;

  add(text: string): void {
    [this.#line, this.#column] = this.#after(text);
    if (text) this.#endsWithReturn = text.endsWith('\r');
  }

  /** Where the text would end with one more piece, as `line 3, column 14`. */
  placeAfter(text: string): string {
    const [line, column] = this.#after(text);
    return `line ${line}, column ${column}`;
  }

  #after(text: string): [line: number, column: number] {
    const lineEnd = /\r\n?|\n/g;
    let line = this.#endsWithReturn && text.startsWith('\n') ? this.#line - 1 : this.#line;
    let start = 1 - this.#column;
    while (lineEnd.test(text)) {
      line++;
      start = lineEnd.lastIndex;
    }
    return [line, text.length - start + 1];
  }
}

/** Makes a function that turns the line ends in each next piece of a text into "\n". */
export function lineEndUnifier(): (piece: string) => string {
  let endsWithReturn = false;
  return piece => {
    const fresh = endsWithReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    if (piece) endsWithReturn = piece.endsWith('\r');
    return fresh.replace(/\r\n?/g, '\n');
  };
}
