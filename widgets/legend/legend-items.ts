import type {AnyLayer, Color} from '../../src/index.ts';
import {create} from '../dom/elements.ts';
import {safeUrl} from '../dom/url.ts';
import {colorOf, propsOf, toCss} from '../map/nodes.ts';

/** A swatch, a ramp of colours with the texts below it, a picture, or a small one beside its label. */
export type LegendItem = {label: string} & (
  | {color: Color}
  | {colors: readonly Color[]; ticks?: readonly (string | number)[]}
  | {image: string}
  | {symbol: string}
);

interface WithLegends {
  getLegends?(): readonly {title: string; url: string; label?: string}[];
  getLegendImage?(url: string): Promise<Blob>;
}

/** What can be told from a layer itself: its service's legends, its ramp, or its one colour. */
export function itemsOf(layer: AnyLayer): LegendItem[] {
  const legends = (layer as WithLegends).getLegends?.();
  if (legends) {
    return legends.map(({title, url, label}) =>
      label === undefined
        ? {label: title, image: url}
        : {label: label ? `${title}: ${label}` : title, symbol: url}
    );
  }
  if (layer.error) return [];
  const {colorRange, colorDomain} = propsOf(layer);
  const label = layer.name;
  if (Array.isArray(colorRange)) {
    return [{label, colors: colorRange as Color[], ticks: (colorDomain ?? []) as number[]}];
  }
  const color = colorOf(layer);
  return color ? [{label, color}] : [];
}

/** `layer` is the one that the item belongs to, if any. */
export function createItem(item: LegendItem, layer?: AnyLayer): HTMLElement {
  const label = create('span', '', {}, item.label);
  if ('color' in item) {
    const swatch = create('span', 'swatch');
    swatch.style.background = toCss(item.color);
    return create('li', 'legend-color', {}, swatch, label);
  }
  if ('colors' in item) {
    const ramp = create('div', 'swatch strata-legend-ramp');
    const stops = item.colors.map(toCss);
    ramp.style.background = `linear-gradient(to right, ${[...stops, ...(stops.length === 1 ? stops : [])].join()})`;
    const ticks = Array.from(item.ticks ?? [], tick =>
      create('span', '', {}, tick.toLocaleString())
    );
    return create(
      'li',
      '',
      {},
      label,
      ramp,
      create('div', 'note strata-legend-ticks', {dir: 'ltr'}, ...ticks)
    );
  }
  if ('image' in item)
    return create('li', '', {}, label, createImage(item.image, item.label, layer));
  return create('li', 'legend-symbol', {}, createImage(item.symbol, '', layer), label);
}

/** An `<img>` needs no CORS, so that is tried first. What it is refused, its layer may get with its headers. */
function createImage(url: string, alt: string, layer: AnyLayer | undefined): HTMLElement {
  const src = safeUrl(url, ['http', 'https', 'data', 'blob']);
  const image = create('img', 'legend-image', {alt, src});
  image.hidden = !src;
  const fetchAgain = async (): Promise<void> => {
    image.hidden = true;
    const service = layer as WithLegends | undefined;
    // Only the layer's own legends are for its credentials.
    if (!service?.getLegends?.().some(legend => legend.url === url)) return;
    const blob = await service.getLegendImage?.(url);
    if (!blob) return;
    image.src = URL.createObjectURL(blob);
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    image.hidden = false;
  };
  // A legend that can't be had in either way stays hidden.
  image.addEventListener('error', () => void fetchAgain().catch(() => {}), {once: true});
  return image;
}
