// What a service says of a place, as DOM. Nothing that it sends is taken for markup.
import type {AnyLayer, PointerInfo, Viewport} from '../../src/index.ts';
import {create} from '../dom/elements.ts';
import {createLink} from '../dom/url.ts';

interface Feature {
  layer?: string;
  id?: string | number;
  properties: Record<string, unknown>;
}

/** A layer that can be asked about a pixel, as a TileSourceLayer can. */
export type Queryable = AnyLayer & {
  getFeatureInfo(x: number, y: number, viewport: Viewport): Promise<Feature[]>;
  getFeatureInfoText?(x: number, y: number, viewport: Viewport): Promise<string | null>;
  metadata?: {title: string} | null;
  serviceLayers?: readonly unknown[];
};

export function isQueryable(layer: AnyLayer): layer is Queryable {
  return 'getFeatureInfo' in layer;
}

/** The layer's name or, if it was given none, its service's title. */
export function titleOf(layer: Queryable): string {
  const {layerName} = layer.constructor as {layerName?: string};
  return (layer.name === layerName && layer.metadata?.title) || layer.name;
}

/** A table for each feature. Where there are none to be read, the service's text, or else the failure. */
export async function askLayer(layer: Queryable, {x, y, viewport}: PointerInfo): Promise<Node[]> {
  try {
    const features = await layer.getFeatureInfo(x, y, viewport);
    const namesLayers =
      titleOf(layer) !== layer.name ||
      (layer.serviceLayers?.length ?? 0) > 1 ||
      new Set(features.map(feature => feature.layer)).size > 1;
    return features.map(feature => tableOf(feature, namesLayers));
  } catch (thrown) {
    const text = await layer.getFeatureInfoText?.(x, y, viewport).catch(() => null);
    if (typeof text === 'string') {
      const words = wordsOf(text);
      return words ? [create('div', '', {}, ...withLinks(words))] : [];
    }
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    return [create('div', 'feature-error', {}, message)];
  }
}

function tableOf({layer, id, properties}: Feature, namesLayer: boolean): HTMLElement {
  const rows = Object.entries(properties).map(([name, value]) =>
    create(
      'tr',
      '',
      {},
      create('th', '', {scope: 'row'}, name),
      create('td', '', {}, cellOf(value))
    )
  );
  const caption = [namesLayer ? layer : undefined, id].filter(part => part !== undefined).join(' ');
  const table = create('table', '', {}, create('tbody', '', {}, ...rows));
  if (caption) table.prepend(create('caption', 'note', {}, caption));
  return table;
}

function cellOf(value: unknown): Node | string {
  if (typeof value !== 'string') return value === null ? '' : (JSON.stringify(value) ?? '');
  return /^https?:\/\/\S+$/i.test(value) ? createLink(value, value) : value;
}

/** A text in which each address is a link, but for the quote or the full stop after it. */
function withLinks(text: string): (Node | string)[] {
  return text
    .split(/(https?:\/\/[^\s<>"]*[^\s<>"'.,;])/i)
    .map((part, at) => (at % 2 ? createLink(part, part) : part));
}

/** Some services answer in HTML alone. A parsed document runs nothing and loads nothing. */
function wordsOf(text: string): string {
  if (!/<(html|body|table)[\s>]/i.test(text)) return text.trim();
  const {body} = new DOMParser().parseFromString(text.replace(/\s+/g, ' '), 'text/html');
  for (const code of body.querySelectorAll('script, style')) code.remove();
  for (const link of body.querySelectorAll('a[href^="http" i], img[src^="http" i]')) {
    const url = (link.getAttribute('href') ?? link.getAttribute('src') ?? '').trim();
    if (link.textContent.trim() !== url) link.after(` ${url.replaceAll(' ', '%20')} `);
  }
  for (const cell of body.querySelectorAll('td + *, th + *')) cell.before(' · ');
  for (const line of body.querySelectorAll('tr, br, p, div, li, caption, h1, h2, h3, h4'))
    line.after('\n');
  return body.textContent
    .replace(/\s*\n\s*/g, '\n')
    .replace(/ +/g, ' ')
    .trim();
}
