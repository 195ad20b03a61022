import {decodeText} from '../decode-text.ts';

const REFERENCE = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|[xX][\da-fA-F]{1,6}));/g;
const ENTITIES: Record<string, string> = {amp: '&', lt: '<', gt: '>', quot: '"', apos: "'"};

/** A name without its prefix: files bind a namespace to any, or to none. */
export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The name of a document's root, or '' if it does not start as XML or HTML does. */
export function rootName(text: string): string {
  const start = rootStart(text);
  return localName(/^<([\w:.-]+)/.exec(text.slice(start, start + 200))?.[1] ?? '');
}

/** Where the prolog ends. The values in a DTD may hold tags, which are not the document's. */
export function rootStart(text: string): number {
  const piece =
    /[\s\]>\ufeff]+|<\?[^>]*>|<!--.*?-->|<!(?!--)(?:"[^"]*"|'[^']*'|[^"'[>]){0,999}[[>]|%[\w.-]+;/sy;
  let at = 0;
  while (piece.test(text)) at = piece.lastIndex;
  return at;
}

/**
 * Replaces XML's own entities and character references; any other "&" stays as it is written. The
 * halves of an emoji, which Java and Android write as two references, join up again.
 */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(REFERENCE, (written, name: string | undefined, digits: string) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${digits}`);
    // Nobody means these control characters, but Windows-1252's quotes and dashes.
    if (code >= 0x80 && code < 0xa0) return decodeText(Uint8Array.of(code)).text;
    return code > 0x10ffff ? written : String.fromCodePoint(code);
  });
}
