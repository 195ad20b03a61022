import type {ServiceLayer} from 'three-strata/sources';

/** What the capabilities say of some layers, as the terms and descriptions of a list. */
export function describeLayers(layers: readonly ServiceLayer[]): HTMLElement[] {
  return layers.flatMap(({title, abstract, keywords, metadataUrls = [], boundingBoxes = []}) => [
    create('dt', title),
    ...(abstract ? [create('dd', abstract)] : []),
    ...(keywords ? [create('dd', `Keywords: ${keywords.join(', ')}`)] : []),
    ...boundingBoxes.map(({crs, bounds}) => create('dd', `In ${crs}: ${bounds.join(', ')}`)),
    ...metadataUrls.map(({url, type}) =>
      create(
        'dd',
        Object.assign(create('a', `Metadata ${type ?? ''}`), {href: url, target: '_blank'})
      )
    )
  ]);
}

function create(tag: string, content: string | Node): HTMLElement {
  const element = document.createElement(tag);
  element.append(content);
  return element;
}
