import {detach} from '../file-text.ts';
import {localName} from './syntax.ts';
import {XmlTokens, type Attributes} from './xml-tokens.ts';

/** An element. Its name, and those of its attributes, have no prefix. */
export interface XmlElement {
  name: string;
  attributes: Attributes;
  children: XmlElement[];
  /** Its own text, and not that of its children. */
  text: string;
}

/** What a format knows of its documents. `ancestors` starts at the root. */
export interface XmlRules {
  /** Elements that hold text, even where it has markup in it that was not escaped. */
  textual?: ReadonlySet<string>;
  /** Whether an `open` element can't hold one called `name`, and so has lost its closing tag. */
  endsBefore?: (open: string, name: string) => boolean;
  /** May refuse the document, for its root or its depth. */
  onOpen?: (element: XmlElement, ancestors: readonly XmlElement[]) => void;
  /** Gives what to keep of a finished element, so that a large document is never whole in memory. */
  onClose?: (element: XmlElement, ancestors: readonly XmlElement[]) => XmlElement;
  /** Receives a tag with no partner, such as `<Folder>` or `</Folder>`, which was closed or ignored. */
  onUnpaired?: (tag: string) => void;
}

/** A longer text is most of its chunk, or more. */
const MAX_COPIED = 30_000;

/**
 * Reads XML in chunks, as forgivingly as real files and services need, and with no DOM. A DTD is
 * skipped, so no entity of its is ever fetched or expanded. A document that is cut short is refused.
 * What it throws is worded to follow a subject.
 */
export class XmlReader {
  readonly #rules: XmlRules;
  readonly #tokens: XmlTokens;
  readonly #roots: XmlElement[] = [];
  readonly #open: XmlElement[] = [];
  /** Within a textual element, how many tags of each name are open. */
  readonly #markup = new Map<string, number>();

  constructor(rules: XmlRules = {}) {
    this.#rules = rules;
    this.#tokens = new XmlTokens({
      openTag: (name, attributes, isEmpty) => this.#openTag(name, attributes, isEmpty),
      closeTag: name => this.#closeTag(name),
      text: text => this.#addText(text),
      isInText: () => this.#isInText()
    });
  }

  /** Takes the next piece of the text, which may end anywhere. */
  write(chunk: string): void {
    this.#tokens.write(chunk);
  }

  /** The root, and any elements that follow it, as they do in files that were joined. */
  end(): XmlElement[] {
    const inner = this.#open.at(-1);
    if (!inner && this.#roots.length > 0) return this.#roots;
    const within = inner ? `, inside <${inner.name}>` : '';
    const place = this.#tokens.placeOfEnd();
    throw new SyntaxError(`is cut short${within}: the XML ends at ${place}. Get the whole file`);
  }

  /** For the rules' functions: where the tag is that they are called for. */
  place(): string {
    return this.#tokens.placeOfTag();
  }

  #openTag(tag: string, attributes: Attributes, isEmpty: boolean): void {
    const {endsBefore, onOpen} = this.#rules;
    const name = localName(tag);
    let depth = this.#open.length;
    while (depth > 0 && endsBefore?.(this.#open[depth - 1].name, name)) depth--;
    this.#closeUnclosed(depth);
    if (this.#isInText()) {
      if (!isEmpty) this.#markup.set(tag, (this.#markup.get(tag) ?? 0) + 1);
      return this.#addText(this.#tokens.tagAsWritten());
    }
    const element = {name, attributes, children: [], text: ''};
    onOpen?.(element, this.#open);
    this.#open.push(element);
    if (this.#markup.size > 0) this.#markup.clear();
    if (isEmpty) this.#close();
  }

  #closeTag(tag: string): void {
    const isInText = this.#isInText();
    const inner = (isInText && this.#markup.get(tag)) || 0;
    const depth = inner > 0 ? -1 : this.#depthOf(localName(tag));
    if (depth >= 0) {
      this.#closeUnclosed(depth + 1);
      this.#close();
    } else if (isInText) {
      if (inner > 0) this.#markup.set(tag, inner - 1);
      this.#addText(`</${tag}>`);
    } else this.#rules.onUnpaired?.(`</${tag.slice(0, 80)}>`);
  }

  /** Of the element that a closing tag means, in whatever letter case. -1 for a stray tag. */
  #depthOf(name: string): number {
    if (this.#open.at(-1)?.name === name) return this.#open.length - 1;
    return this.#open.findLastIndex(open => open.name.toLowerCase() === name.toLowerCase());
  }

  #closeUnclosed(depth: number): void {
    while (this.#open.length > depth) {
      this.#rules.onUnpaired?.(`<${this.#open[this.#open.length - 1].name}>`);
      this.#close();
    }
  }

  #close(): void {
    const element = this.#open.pop() as XmlElement;
    // What is kept must hold on to no spare room, and to no chunk of the text.
    if (element.children.length > 0) element.children = element.children.slice();
    if (element.text.length < MAX_COPIED) element.text = detach(element.text);
    const kept = this.#rules.onClose?.(element, this.#open) ?? element;
    (this.#open.at(-1)?.children ?? this.#roots).push(kept);
  }

  #addText(text: string): void {
    const element = this.#open.at(-1);
    // The indentation between a million children is of no use.
    if (element && (element.children.length === 0 || text.trim())) element.text += text;
  }

  #isInText(): boolean {
    return this.#rules.textual?.has(this.#open.at(-1)?.name ?? '') ?? false;
  }
}
