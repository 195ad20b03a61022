import {describe} from '../../../src/describe.ts';
import {decodeChunks, findEncoding} from '../../../src/request/decode-text.ts';
import {detach} from '../../../src/request/file-text.ts';
import {portion, type Steps} from '../../../src/request/slices.ts';
import type {Archive} from '../kml/archive.ts';
import {xmlReaderFor, type XmlElement} from '../kml/xml.ts';
import type {Reading} from '../reading.ts';

export interface Sheet {
  name: string;
  path: string;
  visible: boolean;
}

/** What the number format of a cell makes of its value. */
export type NumberKind = 'date' | 'time' | {digits: number} | null;

/** Excel's own formats that show a date, and those that show only a time. */
const DATE_FORMATS = /^(1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/;
const TIME_FORMATS = /^(1[89]|2[01]|4[5-7])$/;
const EMPTY: XmlElement = {name: '', attributes: {}, children: [], text: ''};

/** The parts of a workbook that its sheets share. */
export class Workbook {
  readonly sheets: Sheet[] = [];
  readonly strings: string[] = [];
  /** By the number of a cell's style. */
  readonly kinds: NumberKind[] = [];
  /** Whether days count from 1904, as on old Macs. */
  is1904 = false;
  readonly #archive: Archive;
  readonly #reading: Reading;

  constructor(archive: Archive, reading: Reading) {
    this.#archive = archive;
    this.#reading = reading;
  }

  *open(): Steps {
    const paths = new Map<string | undefined, string>();
    yield* this.forEach('xl/_rels/workbook.xml.rels', /^Relationship$/, ({attributes}) => {
      const {Id, Type = '', Target = ''} = attributes;
      const [kind, path] = [
        Type.replace(/.*\//, ''),
        Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`
      ];
      paths.set(kind === 'worksheet' ? Id : kind, path);
    });
    yield* this.forEach('xl/workbook.xml', /^(sheet|workbookPr)$/, ({attributes}) => {
      const {id, name = '', state = 'visible', date1904 = ''} = attributes;
      const path = paths.get(id);
      if (path) this.sheets.push({name, path, visible: state === 'visible'});
      this.is1904 ||= /^(1|true)$/.test(date1904);
    });
    const [strings, styles] = [paths.get('sharedStrings'), paths.get('styles')];
    if (strings)
      yield* this.forEach(strings, /^si$/, item => this.strings.push(detach(richText(item))));
    const codes = new Map<string | undefined, string | undefined>();
    if (!styles) return;
    yield* this.forEach(styles, /^(numFmts|cellXfs)$/, ({name, children}) => {
      for (const {numFmtId = '0', formatCode} of children.map(child => child.attributes)) {
        if (name === 'numFmts') codes.set(numFmtId, formatCode);
        else this.kinds.push(kindOf(numFmtId, codes.get(numFmtId)));
      }
    });
  }

  /** Hands over each element of a part that has one of some names, and keeps none of them. */
  *forEach(path: string, names: RegExp, visit: (element: XmlElement) => void): Steps {
    const entry = this.#archive.find(path);
    if (!entry) throw new Error(`is a damaged workbook: it has no ${describe(path)}`);
    this.#reading.unpack(entry.size);
    const bytes = yield* portion(this.#archive.unpack(entry), 0, 0.1);
    const reader = xmlReaderFor(this.#reading, {
      onClose(element) {
        if (!names.test(element.name)) return element;
        visit(element);
        return EMPTY;
      }
    });
    const {encoding} = yield* findEncoding(bytes, {encoding: 'utf-8'});
    for (const {text, share} of decodeChunks(bytes, encoding)) {
      reader.write(text);
      yield share;
    }
    reader.end();
  }
}

/** The runs of a text, without the reading aids of Japanese, and with Excel's escapes undone. */
export function richText({children}: XmlElement): string {
  return children
    .flatMap(child => (child.name === 'r' ? child.children : child))
    .map(({name, text}) => (name === 't' ? text : ''))
    .join('')
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function kindOf(id: string, code: string | undefined): NumberKind {
  if (code === undefined)
    return DATE_FORMATS.test(id) ? 'date' : TIME_FORMATS.test(id) ? 'time' : null;
  // That is how a postcode keeps its zeros.
  if (/^0{2,30}$/.test(code)) return {digits: code.length};
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, '');
  if (/[dy]/i.test(symbols)) return 'date';
  return /[hs]/i.test(symbols) ? 'time' : /m/i.test(symbols) ? 'date' : null;
}
