import {create} from './elements.ts';

/** An address from data or a server, if it has one of the given schemes. No other is followed. */
export function safeUrl(url: string | undefined, schemes: readonly string[]): string | null {
  if (!url || !URL.canParse(url, document.baseURI)) return null;
  const {protocol, href} = new URL(url, document.baseURI);
  return schemes.includes(protocol.slice(0, -1)) ? href : null;
}

/** A text, which is a link if `url` is an HTTP or HTTPS address. */
export function createLink(title: string, url?: string): HTMLElement {
  const href = safeUrl(url, ['http', 'https']);
  const text = create('bdi', '', {}, title);
  return href ? create('a', '', {href, target: '_blank', rel: 'noopener noreferrer'}, text) : text;
}
