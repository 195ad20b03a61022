import {Tokenizer} from 'htmlparser2';
import {LineCounter, lineEndUnifier} from '../text-format.ts';
import {localName, rootStart, unescapeXml} from './syntax.ts';

export type Attributes = Partial<Record<string, string>>;

/** Receives a document's tags and text, in order. Names are as they are written. */
export interface TokenHandler {
  openTag(name: string, attributes: Attributes, isEmpty: boolean): void;
  closeTag(name: string): void;
  text(text: string): void;
  /** Whether a tag here that lacks its end is more likely text. */
  isInText(): boolean;
}

export const NO_ATTRIBUTES: Attributes = /* @__PURE__ */ Object.freeze({});
const NAME = /^[a-z_\u00c0-\uffff][^<]*/i;
/** How much text may be held back in wait for the end of the prolog. */
const MAX_PROLOG = 1_000_000;

/**
 * Splits XML that comes in chunks into tags and text, and holds no more of it than the token that
 * is unfinished. htmlparser2's own Parser is not used, as it hides what it mends.
 */
export class XmlTokens {
  readonly #handler: TokenHandler;
  readonly #tokenizer: Tokenizer;
  /** What is not yet handed over. Offsets count from where the tokenizer last started. */
  #source = '';
  #sourceStart = 0;
  #textStart = 0;
  #textEnd = 0;
  #tagStart = 0;
  #tagEnd = 0;
  #name = '';
  #attributes = NO_ATTRIBUTES;
  #key = '';
  #value = '';
  #isInProlog = true;
  readonly #unifyLineEnds = lineEndUnifier();
  /** Of all before `#source`. */
  readonly #lines = new LineCounter();

  constructor(handler: TokenHandler) {
    this.#handler = handler;
    const skip = (): void => this.#flushText();
    const ignore = (): void => {};
    this.#tokenizer = new Tokenizer(
      {xmlMode: true, decodeEntities: false},
      {
        ontext: (start, end) => {
          if (this.#textStart === this.#textEnd) this.#textStart = start;
          this.#textEnd = end;
        },
        oncdata: (start, end, closing) => {
          this.#flushText();
          handler.text(this.#slice(start, end - closing));
          this.#textStart = this.#textEnd = end;
        },
        onopentagname: (start, end) => {
          this.#flushText();
          this.#textStart = this.#textEnd = this.#tagStart = start - 1;
          this.#name = this.#slice(start, end);
          this.#attributes = NO_ATTRIBUTES;
          if (!NAME.test(this.#name) || this.#name.includes('<')) this.#tokenizer.pause();
        },
        onattribname: (start, end) => {
          this.#key = this.#slice(start, end);
          this.#value = '';
          if (this.#key.includes('<')) this.#tokenizer.pause();
        },
        onattribdata: (start, end) => {
          this.#value += this.#slice(start, end);
          if (this.#value.includes('</')) this.#tokenizer.pause();
        },
        onattribend: () => this.#addAttribute(),
        onopentagend: end => this.#openTag(end, false),
        onselfclosingtag: end => this.#openTag(end, true),
        onclosetag: (start, end) => {
          this.#flushText();
          this.#textStart = this.#textEnd = this.#tagStart = start - 2;
          handler.closeTag(this.#slice(start, end));
        },
        oncomment: skip,
        ondeclaration: skip,
        onprocessinginstruction: skip,
        onattribentity: ignore,
        ontextentity: ignore,
        onend: ignore
      }
    );
  }

  write(chunk: string): void {
    const text = this.#unifyLineEnds(chunk);
    this.#source += text;
    if (!this.#isInProlog) return this.#tokenize(text);
    const start = rootStart(this.#source);
    const isUnfinished = /^(<[!?]|<?$|%)/.test(this.#source.slice(start, start + 2));
    if (isUnfinished && this.#source.length < MAX_PROLOG) return;
    this.#isInProlog = false;
    this.#tokenize(this.#restartAt(start));
  }

  /** The opening tag that is being handed over. */
  tagAsWritten(): string {
    return this.#slice(this.#tagStart, this.#tagEnd);
  }

  /** Where the tag that is being handed over starts, as `line 3, column 14`. */
  placeOfTag(): string {
    return this.#lines.placeAfter(this.#slice(this.#sourceStart, this.#tagStart));
  }

  placeOfEnd(): string {
    return this.#lines.placeAfter(this.#source);
  }

  #tokenize(text: string): void {
    this.#tokenizer.write(text);
    while (!this.#tokenizer.running) this.#tokenizer.write(this.#restartAt(this.#mendTag()));
    this.#forget(this.#textStart);
  }

  /**
   * The tokenizer was paused at a "<" that starts no tag, as in "depth <5 m", or at a tag that lacks
   * its ">" or a quote, and would swallow the next ones. Returns where to go on.
   */
  #mendTag(): number {
    const name = NAME.exec(this.#name)?.[0];
    if (!name || this.#handler.isInText()) {
      this.#handler.text('<');
      return this.#tagStart + 1;
    }
    this.#handler.openTag(name, this.#attributes, false);
    return this.#sourceStart + this.#source.indexOf('<', this.#tagStart - this.#sourceStart + 1);
  }

  #restartAt(offset: number): string {
    this.#forget(offset);
    this.#tokenizer.reset();
    this.#sourceStart = this.#textStart = this.#textEnd = 0;
    return this.#source;
  }

  #addAttribute(): void {
    if (!this.#tokenizer.running || /^xmlns(:|$)/.test(this.#key)) return;
    if (this.#attributes === NO_ATTRIBUTES) this.#attributes = {};
    this.#attributes[localName(this.#key)] = unescapeXml(this.#value);
  }

  #openTag(end: number, isEmpty: boolean): void {
    if (!this.#tokenizer.running) return;
    this.#tagEnd = end + 1;
    this.#handler.openTag(this.#name, this.#attributes, isEmpty);
  }

  /** Text waits for the markup after it, since a chunk may end within a reference. */
  #flushText(): void {
    if (this.#textStart === this.#textEnd) return;
    this.#handler.text(unescapeXml(this.#slice(this.#textStart, this.#textEnd)));
    this.#textStart = this.#textEnd;
  }

  #slice(start: number, end: number): string {
    return this.#source.slice(start - this.#sourceStart, end - this.#sourceStart);
  }

  #forget(offset: number): void {
    const length = offset - this.#sourceStart;
    if (length <= 0) return;
    this.#lines.add(this.#source.slice(0, length));
    this.#source = this.#source.slice(length);
    this.#sourceStart = offset;
  }
}
