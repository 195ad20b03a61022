// @vitest-environment node
import {expect, test} from 'vitest';
import {decodeText} from '../../src/request/decode-text.ts';

const TEXT = 'name,price\nZürich,5 €\n';
const utf16 = text => Buffer.from(text, 'utf16le');
const bytes = text => Buffer.from(text, 'latin1');

test.for([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16BE', utf16(TEXT).swap16()]
])('reads %s', ([, input]) => {
  expect(decodeText(input)).toEqual({text: TEXT, isGuess: false});
});

test('falls back on Windows-1252, and says that it guessed', () => {
  expect(decodeText(bytes('Z\xfcrich \x80'))).toEqual({text: 'Zürich €', isGuess: true});
});

test('takes a legacy encoding from the user, the XML declaration or the server', () => {
  const declaration = '<?xml version="1.0" encoding="windows-1251"?>';
  const contentType = 'text/xml; charset=ISO-8859-7';
  expect(decodeText(bytes('\xe4'), {encoding: 'windows-1251', contentType}).text).toBe('д');
  expect(decodeText(bytes(`${declaration}\xe4`), {contentType}).text).toBe(`${declaration}д`);
  expect(decodeText(bytes('\xe4'), {contentType}).text).toBe('δ');
});

test('believes the bytes where the label is wrong', () => {
  for (const label of ['UTF-16', 'ISO-8859-1']) {
    const text = `<?xml version="1.0" encoding="${label}"?><a>ü</a>`;
    expect(decodeText(Buffer.from(text)).text).toBe(text);
  }
  const text = '<?xml version="1.0" encoding="UTF-8"?><a>ü</a>';
  expect(decodeText(bytes(text))).toEqual({text, isGuess: true});
});

test('keeps UTF-8 that has one damaged character', () => {
  expect(decodeText(Buffer.from('äöü').subarray(0, 5)).text).toBe('äö\ufffd');
});

test('names an encoding that it cannot read', () => {
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0))).toThrow('not supported, "utf-32le"');
});
