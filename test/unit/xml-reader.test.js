// @vitest-environment node
import {expect, test} from 'vitest';
import {XmlReader} from '../../src/request/xml/xml-reader.ts';

/** An element as `name[attributes](text, children)`. */
const brief = ({name, attributes, text, children}) =>
  `${name}${Object.entries(attributes).map(pair => `[${pair.join('=')}]`)}` +
  `(${[text, ...children.map(brief)].filter(Boolean).join()})`;

function read(text, size) {
  const reader = new XmlReader({textual: new Set(['t']), endsBefore: (a, b) => a + b === 'pp'});
  for (let at = 0; at < text.length; at += size) reader.write(text.slice(at, at + size));
  return reader.end().map(brief).join(' ');
}

const WHOLE =
  '<?xml encoding="x" version="1"><!DOCTYPE a [<!ENTITY e "<b><c>">]><!-- > <d> -->\r\n' +
  '<k:a xmlns:k="u" k:id=\'1&amp;\'>&e;<!-- <x> --><![CDATA[<&amp;]]]>\r\n<b/></k:a>';

test.for([
  [WHOLE, 'a[id=1&](&e;<&amp;]\n,b())'],
  ['<a>B&B &#55356;&#57301; &#x41;&#146;&#9999999;</a>', 'a(B&B 🏕 A’&#9999999;)'],
  [
    '<a><t>1<br>2</p><t>3</t><i x="&lt;"/></t><b/></a>',
    'a(t(1<br>2</p><t>3</t><i x="&lt;"/>),b())'
  ],
  ['<a><t>depth <5 m, a < b, x<y z</t><b>1<2</b></a>', 'a(t(depth <5 m, a < b, x<y z),b(1<2))'],
  ['<a><b x=1><c></B></d><e/></a>', 'a(b[x=1](c()),e())'],
  ['<a><b x="1><c <d>2</d></c></b><t><i x="></t></a>', 'a(b(c(d(2))),t(<i x=">))'],
  ['<a><p>1<p>2</p></a>', 'a(p(1),p(2))'],
  ['<a>1</a>\n<?xml version="1.0"?><a>2</a>\0\0', 'a(1) a(2)']
])('document %# is the same in chunks of any size', ([text, expected]) => {
  for (let size = 1; size <= text.length; size++) expect(read(text, size)).toBe(expected);
});

test('a document that is cut anywhere is refused', () => {
  for (let end = 0; end < WHOLE.length; end++) {
    expect(() => read(WHOLE.slice(0, end), 7)).toThrow('is cut short');
  }
  expect(() => read('<a>\r\n<b>\rxy', 4)).toThrow('inside <b>: the XML ends at line 3, column 3');
});
