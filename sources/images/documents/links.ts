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
