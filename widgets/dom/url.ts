/** An address from data or a server, if it has one of the given schemes. No other is followed. */
export function safeUrl(url: string | undefined, schemes: readonly string[]): string | null {
  if (!url || !URL.canParse(url, document.baseURI)) return null;
  const {protocol, href} = new URL(url, document.baseURI);
  return schemes.includes(protocol.slice(0, -1)) ? href : null;
}
