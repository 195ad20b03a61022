import {Parser} from 'htmlparser2';

/** An element. Names have no prefix, and those of attributes are as they were written. */
export interface Element {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: Element[];
  /** Its own text, and not that of its children. */
  text: string;
}

const MAX_DEPTH = 100;

/**
 * Reads XML as forgivingly as real services need. A DTD is skipped, so no entity of its is ever
 * fetched or expanded. What it throws is worded to follow a subject.
 */
export function parseXml(text: string): Element {
  const top: Element = {name: '', attributes: {}, children: [], text: ''};
  const open = [top];
  const parser = new Parser(
    {
      onopentag(name, given) {
        if (open.length > MAX_DEPTH)
          throw new Error(`is nested more than ${MAX_DEPTH} levels deep`);
        const pairs = Object.entries(given).filter(([key]) => !/^xmlns(:|$)/.test(key));
        const attributes = Object.fromEntries(pairs.map(([key, value]) => [local(key), value]));
        const element = {name: local(name), attributes, children: [], text: ''};
        open[open.length - 1].children.push(element);
        open.push(element);
      },
      ontext: piece => (open[open.length - 1].text += piece),
      onclosetag: () => open.pop()
    },
    {xmlMode: true}
  );
  parser.write(text.slice(rootStart(text)));
  if (open.length > 1) throw new Error(`is cut short, inside <${open[open.length - 1].name}>`);
  if (top.children.length === 0) throw new Error('is not XML');
  return top.children[0];
}

/** The name of a document's root, or '' if it does not start as XML or HTML does. */
export function rootName(text: string): string {
  const start = rootStart(text);
  return local(/^<([\w:.-]+)/.exec(text.slice(start, start + 200))?.[1] ?? '');
}

/** Where the prolog ends. The values in a DTD may hold tags, which are not the document's. */
function rootStart(text: string): number {
  const piece =
    /[\s\]>\ufeff]+|<\?[^>]*>|<!--.*?-->|<!(?:"[^"]*"|'[^']*'|[^"'[>]){0,999}[[>]|%[\w.-]+;/sy;
  let at = 0;
  while (piece.test(text)) at = piece.lastIndex;
  return at;
}

/** The words of an HTML page. */
export function pageText(html: string): string {
  let text = '';
  let isHidden = false;
  const onTag = (name: string, isOpen: boolean): void => {
    isHidden = isOpen && (name === 'script' || name === 'style');
    text += ' ';
  };
  new Parser({
    onopentag: name => onTag(name, true),
    onclosetag: name => onTag(name, false),
    ontext: piece => (text += isHidden ? '' : piece)
  }).end(html);
  return text;
}

/** The elements at a path of names, such as `'Capability/Layer'`. */
export function all(element: Element | undefined, path: string): Element[] {
  return path
    .split('/')
    .reduce(
      (found, name) => found.flatMap(({children}) => children.filter(child => child.name === name)),
      element ? [element] : []
    );
}

export function first(element: Element | undefined, path: string): Element | undefined {
  return all(element, path).at(0);
}

export function textsAt(element: Element | undefined, path: string): string[] {
  return all(element, path).flatMap(({text}) => text.trim() || []);
}

export function textAt(element: Element | undefined, path: string): string | undefined {
  return textsAt(element, path).at(0);
}

/** Undefined for anything but a finite number. A comma is taken for a decimal point. */
export function toNumber(text: string | undefined): number | undefined {
  const number = text?.trim() ? Number(text.replace(',', '.')) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** An element's link, unless it is broken or not for a page to follow, as `javascript:` is not. */
export function linkOf(element: Element | undefined, attribute = 'href'): string | undefined {
  const link = element?.attributes[attribute]?.trim();
  const base = 'http://relative.invalid/';
  const isUsable =
    link && URL.canParse(link, base) && /^https?:$/.test(new URL(link, base).protocol);
  return isUsable ? link : undefined;
}

function local(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
