import type {Bounds} from '../../../src/geo/coordinates.ts';
import type {
  Attribution,
  BoundingBox,
  Capabilities,
  Dimension,
  LayerStyle,
  ServiceLayer
} from '../capabilities.ts';
import {isNorthFirst} from '../axis-order.ts';
import {normalizeCrs} from '../crs.ts';
import {toBox} from './bounds.ts';
import {unlessEmpty} from './lists.ts';
import {all, first, linkOf, textAt, textsAt, toNumber, type Element} from './xml.ts';

/** A ScaleHint is a pixel's diagonal in metres, and the standard's pixel is 0.28 mm wide. */
const SCALE_PER_HINT = 1 / (Math.SQRT2 * 0.00028);

const SIDES = ['minx', 'miny', 'maxx', 'maxy'];

export function readWms(root: Element): Capabilities {
  const operations = first(root, 'Capability/Request')?.children ?? [];
  const marks = [
    ...textsAt(root, 'Capability/Request/GetMap/Format'),
    linkOf(first(root, 'Capability/Request/GetMap/DCPType/HTTP/Get/OnlineResource'))
  ];
  const isGeoServer = /openlayers|geoserver/i.test(marks.join());
  return {
    service: 'WMS',
    version: root.attributes.version ?? (root.name === 'WMS_Capabilities' ? '1.3.0' : '1.1.1'),
    title: textAt(root, 'Service/Title') ?? '',
    abstract: textAt(root, 'Service/Abstract'),
    keywords: unlessEmpty(textsAt(root, 'Service/KeywordList/Keyword')),
    layers: all(root, 'Capability/Layer').map(layer => readLayer(layer, undefined, isGeoServer)),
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
function readLayer(
  element: Element,
  parent: ServiceLayer | undefined,
  isGeoServer: boolean
): ServiceLayer {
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
  const [minScale, maxScale] = readScales(element, isGeoServer);
  const boxes = readBoxes(element);
  const layer: ServiceLayer = {
    ...(name !== undefined && {name}),
    title: textAt(element, 'Title') ?? name ?? '',
    abstract: textAt(element, 'Abstract'),
    keywords: unlessEmpty(textsAt(element, 'KeywordList/Keyword')),
    metadataUrls: unlessEmpty(
      all(element, 'MetadataURL').flatMap(link => {
        const url = linkOf(first(link, 'OnlineResource'));
        return url ? [{url, type: link.attributes.type, format: textAt(link, 'Format')}] : [];
      })
    ),
    // GeoServer lists thousands at the root, which its layers then share.
    crs: codes.every(code => inherited.includes(code))
      ? inherited
      : [...new Set([...inherited, ...codes])],
    bounds: readBounds(element) ?? parent?.bounds ?? null,
    // A layer with boxes of its own is not where its parent's other boxes say.
    boundingBoxes: unlessEmpty(boxes) ?? parent?.boundingBoxes,
    styles: withInherited(styles, parent?.styles.map(withoutOwnLegend)),
    dimensions: withInherited(readDimensions(element, parent), parent?.dimensions),
    queryable: queryable ? /^(1|true)$/i.test(queryable) : (parent?.queryable ?? false),
    attribution: readAttribution(first(element, 'Attribution')) ?? parent?.attribution,
    minScaleDenominator: minScale ?? parent?.minScaleDenominator,
    maxScaleDenominator: maxScale ?? parent?.maxScaleDenominator,
    layers: []
  };
  layer.layers = all(element, 'Layer').map(child => readLayer(child, layer, isGeoServer));
  return layer;
}

function withInherited<Item extends {name: string}>(own: Item[], inherited: Item[] = []): Item[] {
  const names = new Set(own.map(item => item.name));
  return own.length > 0 ? [...own, ...inherited.filter(item => !names.has(item.name))] : inherited;
}

/** A style is inherited, but a legend that is drawn for one layer shows nothing of another. */
function withoutOwnLegend(style: LayerStyle): LayerStyle {
  return /[?&]layer=/i.test(style.legendUrl ?? '') ? {...style, legendUrl: undefined} : style;
}

function readBoxes(layer: Element): BoundingBox[] {
  return all(layer, 'BoundingBox').flatMap(({attributes}) => {
    const crs = normalizeCrs(attributes.CRS ?? attributes.SRS ?? '');
    const edges = SIDES.map(side => toNumber(attributes[side]));
    // Only WMS 1.3.0, which says CRS, follows the system's own order of axes.
    return toBox(crs, edges, attributes.CRS !== undefined && isNorthFirst(crs));
  });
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
    : SIDES.map(side => toNumber(old?.attributes[side]));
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

/**
 * The least and the greatest denominator. GeoServer writes these themselves into a ScaleHint, unless it
 * is told not to. They are mostly whole, as diagonals seldom are. In doubt the range is the wider one.
 */
function readScales(layer: Element, isGeoServer: boolean): (number | undefined)[] {
  const hint = first(layer, 'ScaleHint')?.attributes;
  const [least, most] = inOrder(positive(hint?.min), positive(hint?.max));
  const isLeastScale = isGeoServer || Number.isInteger(least);
  const isMostScale = isGeoServer && Number.isInteger(most);
  return inOrder(
    positive(textAt(layer, 'MinScaleDenominator')) ??
      (least && least * (isLeastScale ? 1 : SCALE_PER_HINT)),
    positive(textAt(layer, 'MaxScaleDenominator')) ??
      (most && most * (isMostScale ? 1 : SCALE_PER_HINT))
  );
}

function inOrder(min: number | undefined, max: number | undefined): (number | undefined)[] {
  return min && max && min > max ? [max, min] : [min, max];
}

/** Servers write 0 for no limit. */
function positive(text: string | undefined): number | undefined {
  const number = toNumber(text) ?? 0;
  return number > 0 ? number : undefined;
}
