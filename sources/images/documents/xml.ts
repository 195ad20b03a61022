import {Parser} from 'htmlparser2';
import {XmlReader, type XmlElement as Element} from '../../../src/request/xml/xml-reader.ts';

export type {Element};
export {rootName} from '../../../src/request/xml/syntax.ts';

const MAX_DEPTH = 100;

/** The root of a service's document. What it throws is worded to follow a subject. */
export function parseXml(text: string): Element {
  const reader = new XmlReader({
    onOpen(_, ancestors) {
      if (ancestors.length >= MAX_DEPTH) {
        throw new Error(`is nested more than ${MAX_DEPTH} levels deep`);
      }
    }
  });
  reader.write(text);
  return reader.end()[0];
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
