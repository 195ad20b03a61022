import type {AnyLayer, Color} from '../../src/index.ts';
import {create} from '../dom/elements.ts';
import {safeUrl} from '../dom/url.ts';
import {colorOf, propsOf, toCss} from '../map/nodes.ts';

/** A swatch, a ramp of colours with the texts below it, or a picture. */
export type LegendItem = {label: string} & (
  | {color: Color}
  | {colors: readonly Color[]; ticks?: readonly (string | number)[]}
  | {image: string}
);

interface WithLegends {
  getLegends?(): readonly {title: string; url: string}[];
}

/** What can be told from a layer itself: its service's legends, its ramp, or its one colour. */
export function itemsOf(layer: AnyLayer): LegendItem[] {
  const legends = (layer as WithLegends).getLegends?.();
  if (legends) return legends.map(({title, url}) => ({label: title, image: url}));
  if (layer.error) return [];
  const {colorRange, colorDomain} = propsOf(layer);
  const label = layer.name;
  if (Array.isArray(colorRange)) {
    return [{label, colors: colorRange as Color[], ticks: (colorDomain ?? []) as number[]}];
  }
  const color = colorOf(layer);
  return color ? [{label, color}] : [];
}

export function createItem(item: LegendItem): HTMLElement {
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
  const src = safeUrl(item.image, ['http', 'https', 'data', 'blob']);
  const image = create('img', 'legend-image', {alt: item.label, src});
  image.hidden = !src;
  image.addEventListener('error', () => (image.hidden = true));
  return create('li', '', {}, label, image);
}
