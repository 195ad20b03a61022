import {tooDeep} from '../../../src/request/parse-json.ts';
import {XmlReader, type XmlElement} from '../../../src/request/xml/xml-reader.ts';

export type {XmlElement};

/** Elements that hold text, even where it has markup in it that was not escaped. */
const TEXTUAL = new Set(['description', 'name', 'value', 'SimpleData', 'text', 'Snippet']);

/** The root of a file's XML. `checkRoot` may refuse the document early. */
export function parseXml(
  source: string,
  maxDepth: number,
  checkRoot: (name: string) => void
): XmlElement {
  const reader: XmlReader = new XmlReader({
    textual: TEXTUAL,
    endsBefore: (open, name) => open === 'Placemark' && /^(Placemark|Folder)$/.test(name),
    onOpen({name}, ancestors) {
      if (ancestors.length >= maxDepth) throw tooDeep(maxDepth, reader.place());
      if (ancestors.length === 0) checkRoot(name);
    }
  });
  reader.write(source);
  const [root, ...more] = reader.end();
  if (more.length > 0) throw new SyntaxError(`has more XML after its </${root.name}>`);
  return root;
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
