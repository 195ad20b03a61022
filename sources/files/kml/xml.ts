import {SaxesParser} from 'saxes';
import {tooDeep} from '../../../src/request/parse-json.ts';
import {placeIn} from '../../../src/request/text-format.ts';

export interface XmlElement {
  /** With no prefix: files bind KML's namespaces to any, or to none. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
}

/** Elements that hold text, even where it has markup in it that was not escaped. */
const TEXTUAL = new Set(['description', 'name', 'value', 'SimpleData', 'text', 'Snippet']);
/** Faults that leave no doubt about the content. An unknown entity stays as it is written. */
const HARMLESS = /undefined entity|disallowed character\.|XML declaration must be at the start/;
const BARE_AMPERSAND = /<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!#?\w{1,32};)/g;

/**
 * Parses XML the same way in browsers, workers and Node, none of which need have a DOM. It reads no
 * DTD, so entities neither multiply nor reach other files. `checkRoot` may refuse the document early.
 */
export function parseXml(
  source: string,
  maxDepth: number,
  checkRoot: (name: string) => void
): XmlElement {
  // Addresses and names that were pasted in often have an "&" as it is.
  const text = source.includes('&')
    ? source.replace(BARE_AMPERSAND, found => (found === '&' ? '&amp;' : found))
    : source;
  const parser = new SaxesParser();
  const document: XmlElement = {name: '', attributes: {}, children: [], text: ''};
  const open = [document];
  let current = document;
  let isAtEnd = false;
  const place = (): string => `line ${parser.line}, column ${parser.column}`;

  const tagAsWritten = (): string =>
    text.slice(text.lastIndexOf('<', parser.position - 1), parser.position);

  parser.on('opentag', ({name: tag, attributes}) => {
    if (open.length > maxDepth) throw tooDeep(maxDepth, place());
    const name = tag.slice(tag.indexOf(':') + 1);
    if (current === document) checkRoot(name);
    if (TEXTUAL.has(current.name)) current.text += tagAsWritten();
    else {
      const element = {name, attributes, children: [], text: ''};
      current.children.push(element);
      current = element;
    }
    open.push(current);
  });
  parser.on('closetag', ({isSelfClosing}) => {
    const isMarkup = open.pop() === open[open.length - 1];
    if (isMarkup && !isSelfClosing) current.text += tagAsWritten();
    current = open[open.length - 1];
  });
  const addText = (part: string): void => {
    if (current.children.length === 0) current.text += part;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', cause => {
    if (HARMLESS.test(cause.message)) return;
    const within = current === document ? '' : `, inside <${current.name}>`;
    const problem = isAtEnd
      ? `is cut short: the XML ends at ${placeIn(source, source.length)}${within}. Get the whole file`
      : `is not well-formed XML at ${place()}: ${cause.message.replace(/^\d+:\d+: |\.$/g, '')}`;
    throw new SyntaxError(problem, {cause});
  });

  // Devices that set a file's size beforehand leave the rest of it zero.
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  parser.write(text.slice(0, end));
  isAtEnd = true;
  parser.close();
  return document.children[0];
}

export function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find(child => child.name === name);
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter(child => child.name === name) ?? [];
}

/** The trimmed text of a child. */
export function textOf(parent: XmlElement | undefined, name: string): string | undefined {
  return childOf(parent, name)?.text.trim();
}

export function numberOf(parent: XmlElement | undefined, name: string): number | undefined {
  const value = Number(textOf(parent, name)?.replace(',', '.') || NaN);
  return Number.isFinite(value) ? value : undefined;
}

export function flagOf(parent: XmlElement | undefined, name: string): boolean | undefined {
  const text = textOf(parent, name);
  return text ? !/^(0|false)$/i.test(text) : undefined;
}

/** Every element below one, in the document's order. */
export function forEachBelow(parent: XmlElement, visit: (element: XmlElement) => void): void {
  for (const child of parent.children) {
    visit(child);
    forEachBelow(child, visit);
  }
}
