import {Parser} from 'htmlparser2';
import {allLayers, type Capabilities} from '../capabilities.ts';

/** Makes a document's relative addresses absolute. `base` is where it came from, after redirects. */
export function resolveLinks(metadata: Capabilities, base: string): void {
  const resolve = (link: string): string =>
    /^https?:/i.test(link) ? link : new URL(link, base).href.replace(/%7B([\w-]+)%7D/g, '{$1}');
  const layers = allLayers(metadata.layers);
  const links = layers.flatMap(layer => [layer.attribution, ...(layer.metadataUrls ?? [])]);
  for (const link of [...Object.values(metadata.operations), ...links]) {
    if (link?.url) link.url = resolve(link.url);
  }
  for (const {styles, tiles} of layers) {
    for (const style of styles) style.legendUrl &&= resolve(style.legendUrl);
    for (const resource of tiles?.templates ?? []) resource.template = resolve(resource.template);
  }
  if (metadata.tileJson) metadata.tileJson.templates = metadata.tileJson.templates.map(resolve);
}

/** An HTML page whose relative `href` and `src` are absolute, and that is otherwise as it was. */
export function resolvePageLinks(html: string, address: string): string {
  let base = address;
  let tag = '';
  let resolved = '';
  let copied = 0;
  const parser: Parser = new Parser({
    onopentagname: name => (tag = name),
    onattribute(name, link) {
      // A link to the page itself would spell out the request, with its key.
      if (!/^(href|src)$/.test(name) || /^\s*(#|$)/.test(link) || !URL.canParse(link, base)) return;
      const {href} = new URL(link, base);
      if (tag === 'base') base = href;
      if (URL.canParse(link)) return;
      const value = href.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
      resolved += `${html.slice(copied, parser.startIndex)}${name}="${value}"`;
      copied = parser.endIndex;
    }
  });
  parser.end(html);
  return resolved + html.slice(copied);
}
