import type {Bounds} from '../../../src/geo/coordinates.ts';
import {plainLayer, type Capabilities} from '../capabilities.ts';
import {pageText} from './xml.ts';

/** As it may be, and not as it should: MBTiles servers pass on numbers as text. */
export type TileJson = Partial<Record<string, unknown>>;

export function readTileJson(document: TileJson): Capabilities {
  const textOf = (name: string): string | undefined =>
    typeof document[name] === 'string' ? document[name] : undefined;
  const numberOf = (name: string): number | undefined => {
    const number = parseFloat(String(document[name]));
    return number >= 0 ? number : undefined;
  };
  const templates = [document.tiles].flat().filter(one => typeof one === 'string');
  if (templates.length === 0) throw new Error('is a TileJSON with no tiles');
  if (/^(pbf|mvt)$/.test(textOf('format') ?? '') || /\.(pbf|mvt)(\?|$)/.test(templates[0])) {
    throw new Error('is a TileJSON of vector tiles, and not of images');
  }
  const title = textOf('name') ?? '';
  const abstract = textOf('description');
  const bounds = String(document.bounds).split(',').map(Number);
  // Bounds with no area, such as four zeros, would leave out every tile.
  const hasArea = bounds.length === 4 && bounds[0] !== bounds[2] && bounds[1] !== bounds[3];
  const credit = pageText(textOf('attribution') ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  const url = /href=["']?(https?:[^"'\s>]+)/i.exec(textOf('attribution') ?? '')?.[1];
  const layer = plainLayer({
    name: textOf('id') ?? (title || 'tiles'),
    title,
    abstract,
    crs: ['EPSG:3857'],
    bounds: hasArea && bounds.every(Number.isFinite) ? (bounds as Bounds) : null,
    attribution: credit ? {title: credit, url} : undefined
  });
  const row = document.scheme === 'tms' ? '{-y}' : '{y}';
  return {
    service: 'TileJSON',
    version: textOf('tilejson') ?? '',
    title,
    abstract,
    layers: [layer],
    operations: {},
    tileJson: {
      templates: templates.map(template => template.replace('{y}', row)),
      minZoom: numberOf('minzoom'),
      maxZoom: numberOf('maxzoom'),
      tileSize: numberOf('tileSize') || undefined
    }
  };
}
