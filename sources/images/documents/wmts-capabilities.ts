import type {Bounds} from '../../../src/geo/coordinates.ts';
import {isNorthFirst} from '../axis-order.ts';
import type {
  Capabilities,
  LayerTiles,
  Operation,
  ServiceLayer,
  TileMatrixSet
} from '../capabilities.ts';
import {normalizeCrs} from '../crs.ts';
import {toBox} from './bounds.ts';
import {unlessEmpty} from './lists.ts';
import {all, first, linkOf, textAt, textsAt, toNumber, type Element} from './xml.ts';

export function readWmts(root: Element): Capabilities {
  const sets = all(root, 'Contents/TileMatrixSet').map(readMatrixSet);
  const provider = textAt(root, 'ServiceProvider/ProviderName');
  const url = linkOf(first(root, 'ServiceProvider/ProviderSite'));
  return {
    service: 'WMTS',
    version: root.attributes.version ?? '1.0.0',
    title: textAt(root, 'ServiceIdentification/Title') ?? '',
    abstract: textAt(root, 'ServiceIdentification/Abstract'),
    keywords: unlessEmpty(textsAt(root, 'ServiceIdentification/Keywords/Keyword')),
    layers: all(root, 'Contents/Layer').map(layer => ({
      ...readLayer(layer, sets),
      attribution: provider ? {title: provider, url} : undefined
    })),
    operations: Object.fromEntries(
      all(root, 'OperationsMetadata/Operation').map(operation => [
        operation.attributes.name ?? '',
        readOperation(operation)
      ])
    ),
    tileMatrixSets: sets
  };
}

/** Its `url` is the one that takes a query. */
function readOperation(operation: Element): Operation {
  const get = all(operation, 'DCP/HTTP/Get').find(link => {
    const encodings = textsAt(link, 'Constraint/AllowedValues/Value');
    return encodings.length === 0 || encodings.includes('KVP');
  });
  return {url: linkOf(get), formats: []};
}

function readLayer(layer: Element, sets: TileMatrixSet[]): ServiceLayer {
  const name = textAt(layer, 'Identifier') ?? '';
  const tiles = readTiles(layer);
  const linked = sets.filter(set => tiles.matrixSets.some(link => link.id === set.id));
  const corners = cornersOf(first(layer, 'WGS84BoundingBox'));
  const boxes = all(layer, 'BoundingBox').flatMap(box => {
    const crs = normalizeCrs(box.attributes.crs ?? '');
    return toBox(crs, cornersOf(box), isNorthFirst(crs));
  });
  const isDefault = (style: Element): number => Number(style.attributes.isDefault === 'true');
  return {
    name,
    title: textAt(layer, 'Title') ?? name,
    abstract: textAt(layer, 'Abstract'),
    keywords: unlessEmpty(textsAt(layer, 'Keywords/Keyword')),
    metadataUrls: unlessEmpty(
      all(layer, 'Metadata').flatMap(link => {
        const url = linkOf(link);
        return url ? [{url}] : [];
      })
    ),
    crs: [...new Set(linked.map(set => set.crs))],
    bounds: corners.length === 4 ? (corners as Bounds) : null,
    boundingBoxes: unlessEmpty(boxes),
    styles: all(layer, 'Style')
      .sort((a, b) => isDefault(b) - isDefault(a))
      .map(style => ({
        name: textAt(style, 'Identifier') ?? '',
        title: textAt(style, 'Title') ?? textAt(style, 'Identifier') ?? '',
        legendUrl: linkOf(first(style, 'LegendURL'))
      })),
    dimensions: all(layer, 'Dimension').map(dimension => ({
      name: textAt(dimension, 'Identifier') ?? '',
      units: textAt(dimension, 'UOM'),
      default: textAt(dimension, 'Default'),
      values: textsAt(dimension, 'Value')
    })),
    queryable: tiles.infoFormats.length > 0,
    tiles,
    layers: []
  };
}

function readTiles(layer: Element): LayerTiles {
  const templates = all(layer, 'ResourceURL').flatMap(resource => {
    const {resourceType: type = '', format = ''} = resource.attributes;
    const template = linkOf(resource, 'template');
    return template ? [{type, format, template}] : [];
  });
  const formatsOf = (name: string, type: string): string[] => [
    ...new Set([
      ...textsAt(layer, name),
      ...templates.flatMap(other => (other.type === type ? other.format : []))
    ])
  ];
  return {
    formats: formatsOf('Format', 'tile'),
    infoFormats: formatsOf('InfoFormat', 'FeatureInfo'),
    templates,
    matrixSets: all(layer, 'TileMatrixSetLink').map(link => ({
      id: textAt(link, 'TileMatrixSet') ?? '',
      limits: new Map(
        all(link, 'TileMatrixSetLimits/TileMatrixLimits').map(limits => [
          textAt(limits, 'TileMatrix') ?? '',
          ['MinTileCol', 'MinTileRow', 'MaxTileCol', 'MaxTileRow'].map(
            (name, at) => toNumber(textAt(limits, name)) ?? (at < 2 ? 0 : Infinity)
          ) as Bounds
        ])
      )
    }))
  };
}

function readMatrixSet(set: Element): TileMatrixSet {
  const box = cornersOf(first(set, 'BoundingBox'));
  return {
    id: textAt(set, 'Identifier') ?? '',
    crs: normalizeCrs(textAt(set, 'SupportedCRS') ?? ''),
    ...(box.length === 4 && {sides: [box[2] - box[0], box[3] - box[1]]}),
    matrices: all(set, 'TileMatrix').flatMap(matrix => {
      const numberAt = (name: string): number => toNumber(textAt(matrix, name)) ?? 0;
      const corner = numbersAt(matrix, 'TopLeftCorner');
      const sizes = {
        scaleDenominator: numberAt('ScaleDenominator'),
        tileWidth: numberAt('TileWidth'),
        tileHeight: numberAt('TileHeight'),
        matrixWidth: numberAt('MatrixWidth'),
        matrixHeight: numberAt('MatrixHeight')
      };
      if (corner.length !== 2 || !Object.values(sizes).every(size => size > 0)) return [];
      const topLeftCorner = corner as [number, number];
      return [{id: textAt(matrix, 'Identifier') ?? '', topLeftCorner, ...sizes}];
    })
  };
}

function cornersOf(box: Element | undefined): number[] {
  return [...numbersAt(box, 'LowerCorner'), ...numbersAt(box, 'UpperCorner')];
}

function numbersAt(element: Element | undefined, path: string): number[] {
  return (textAt(element, path) ?? '').split(/\s+/).flatMap(word => toNumber(word) ?? []);
}
