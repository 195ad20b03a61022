import {counted} from '../../../src/describe.ts';
import {tooDeep} from '../../../src/request/parse-json.ts';
import {XmlReader, type XmlElement, type XmlRules} from '../../../src/request/xml/xml-reader.ts';
import type {Reading} from '../reading.ts';

export type {XmlElement};

/** A reader for a file's XML, which holds it to `maxDepth`, and warns of tags with no partner. */
export function xmlReaderFor(reading: Reading, rules: XmlRules): XmlReader {
  const {maxDepth} = reading;
  const reader: XmlReader = new XmlReader({
    ...rules,
    onOpen(element, ancestors) {
      if (ancestors.length >= maxDepth) throw tooDeep(maxDepth, reader.place());
      rules.onOpen?.(element, ancestors);
    },
    onUnpaired(tag) {
      const first = `${tag}, noticed at ${reader.place()}`;
      reading.tally(
        'unpaired',
        count =>
          `Found ${counted(count, 'XML tag')} with no partner, so something may be missing (first: ${first}).`
      );
    }
  });
  return reader;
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
