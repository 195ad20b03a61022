import type {Bounds} from '../../../src/geo/coordinates.ts';
import type {Attribution, Capabilities, Dimension, ServiceLayer} from '../capabilities.ts';
import {all, first, linkOf, textAt, textsAt, toNumber, type Element} from './xml.ts';

/** A ScaleHint is a pixel's diagonal in metres, and the standard's pixel is 0.28 mm wide. */
const SCALE_PER_HINT = 1 / (Math.SQRT2 * 0.00028);

export function readWms(root: Element): Capabilities {
  const operations = first(root, 'Capability/Request')?.children ?? [];
  return {
    service: 'WMS',
    version: root.attributes.version ?? (root.name === 'WMS_Capabilities' ? '1.3.0' : '1.1.1'),
    title: textAt(root, 'Service/Title') ?? '',
    abstract: textAt(root, 'Service/Abstract'),
    layers: all(root, 'Capability/Layer').map(layer => readLayer(layer, undefined)),
    operations: Object.fromEntries(
      operations.map(operation => [
        operation.name,
        {
          url: linkOf(first(operation, 'DCPType/HTTP/Get/OnlineResource')),
          formats: textsAt(operation, 'Format')
        }
      ])
    ),
    maxWidth: positive(textAt(root, 'Service/MaxWidth')),
    maxHeight: positive(textAt(root, 'Service/MaxHeight'))
  };
}

/** Systems and styles add to the parent's; all else that is inherited replaces the parent's. */
function readLayer(element: Element, parent: ServiceLayer | undefined): ServiceLayer {
  const name = textAt(element, 'Name');
  const inherited = parent?.crs ?? [];
  const codes = [...textsAt(element, 'CRS'), ...textsAt(element, 'SRS')].flatMap(list =>
    list.toUpperCase().split(/\s+/)
  );
  const styles = all(element, 'Style').map(style => ({
    name: textAt(style, 'Name') ?? '',
    title: textAt(style, 'Title') ?? textAt(style, 'Name') ?? '',
    legendUrl: linkOf(first(style, 'LegendURL/OnlineResource'))
  }));
  const {queryable} = element.attributes;
  const layer: ServiceLayer = {
    ...(name !== undefined && {name}),
    title: textAt(element, 'Title') ?? name ?? '',
    abstract: textAt(element, 'Abstract'),
    // GeoServer lists thousands at the root, which its layers then share.
    crs: codes.every(code => inherited.includes(code))
      ? inherited
      : [...new Set([...inherited, ...codes])],
    bounds: readBounds(element) ?? parent?.bounds ?? null,
    styles: withInherited(styles, parent?.styles),
    dimensions: withInherited(readDimensions(element, parent), parent?.dimensions),
    queryable: queryable ? /^(1|true)$/i.test(queryable) : (parent?.queryable ?? false),
    attribution: readAttribution(first(element, 'Attribution')) ?? parent?.attribution,
    minScaleDenominator: readScale(element, 'Min') ?? parent?.minScaleDenominator,
    maxScaleDenominator: readScale(element, 'Max') ?? parent?.maxScaleDenominator,
    layers: []
  };
  layer.layers = all(element, 'Layer').map(child => readLayer(child, layer));
  return layer;
}

function withInherited<Item extends {name: string}>(own: Item[], inherited: Item[] = []): Item[] {
  const names = new Set(own.map(item => item.name));
  return own.length > 0 ? [...own, ...inherited.filter(item => !names.has(item.name))] : inherited;
}

function readBounds(layer: Element): Bounds | undefined {
  const modern = first(layer, 'EX_GeographicBoundingBox');
  const sides = [
    'westBoundLongitude',
    'southBoundLatitude',
    'eastBoundLongitude',
    'northBoundLatitude'
  ];
  const old =
    first(layer, 'LatLonBoundingBox') ??
    all(layer, 'BoundingBox').find(box => box.attributes.CRS === 'CRS:84');
  const edges = modern
    ? sides.map(side => toNumber(textAt(modern, side)))
    : ['minx', 'miny', 'maxx', 'maxy'].map(side => toNumber(old?.attributes[side]));
  return edges.includes(undefined) ? undefined : (edges as Bounds);
}

/** WMS 1.1.1 declares a dimension in one element, maybe a parent's, and has its values in another. */
function readDimensions(layer: Element, parent: ServiceLayer | undefined): Dimension[] {
  const dimensions = new Map<string, Dimension>();
  for (const {attributes, text} of [...all(layer, 'Dimension'), ...all(layer, 'Extent')]) {
    const name = attributes.name?.toLowerCase() ?? '';
    const before = dimensions.get(name) ?? parent?.dimensions.find(other => other.name === name);
    const values = text.split(',').flatMap(value => value.trim() || []);
    dimensions.set(name, {
      name,
      units: attributes.units ?? before?.units,
      default: attributes.default ?? (values.length > 0 ? undefined : before?.default),
      values: values.length > 0 ? values : (before?.values ?? [])
    });
  }
  return [...dimensions.values()];
}

function readAttribution(element: Element | undefined): Attribution | undefined {
  const title = textAt(element, 'Title');
  return title ? {title, url: linkOf(first(element, 'OnlineResource'))} : undefined;
}

function readScale(layer: Element, end: 'Min' | 'Max'): number | undefined {
  const hint = positive(first(layer, 'ScaleHint')?.attributes[end.toLowerCase()]);
  return positive(textAt(layer, `${end}ScaleDenominator`)) ?? (hint && hint * SCALE_PER_HINT);
}

/** Servers write 0 for no limit. */
function positive(text: string | undefined): number | undefined {
  const number = toNumber(text) ?? 0;
  return number > 0 ? number : undefined;
}
