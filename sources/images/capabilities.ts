import type {Bounds} from '../../src/geo/coordinates.ts';
import type {TileMatrix} from './tile-grid.ts';

/** What a service says of itself. */
export interface Capabilities {
  service: 'WMS' | 'WMTS' | 'ArcGIS' | 'TileJSON' | 'loaders.gl';
  version: string;
  title: string;
  abstract?: string;
  keywords?: string[];
  /** The top layers. */
  layers: ServiceLayer[];
  /** By name, such as `GetMap`. */
  operations: Partial<Record<string, Operation>>;
  /** The largest image, in pixels. */
  maxWidth?: number;
  maxHeight?: number;
  /** The grids of a WMTS. */
  tileMatrixSets?: TileMatrixSet[];
  /** @internal The ready-made tiles of an ArcGIS service. With `isOnly`, it draws nothing else. */
  tileCache?: {crs: string; grid: TileMatrix[]; isOnly: boolean};
  /** @internal The ids of the layers that ArcGIS draws only when they are asked for. */
  hiddenLayers?: string[];
  /** @internal */
  tileJson?: {templates: string[]; minZoom?: number; maxZoom?: number; tileSize?: number};
}

export interface Operation {
  url?: string;
  formats: string[];
}

/** A layer of a service, with all that it inherits from those above it. */
export interface ServiceLayer {
  /** What to put in `layers`. A layer with none is only a heading. */
  name?: string;
  title: string;
  abstract?: string;
  keywords?: string[];
  /** Records about the data, such as in a catalogue. */
  metadataUrls?: MetadataUrl[];
  /** Codes in upper case, such as `'EPSG:4326'`. */
  crs: string[];
  /** In longitudes and latitudes. West is beyond east where it crosses the date line. */
  bounds: Bounds | null;
  /** The bounds in the service's own systems, with the easting first in all of them. */
  boundingBoxes?: BoundingBox[];
  /** The default comes first. */
  styles: LayerStyle[];
  dimensions: Dimension[];
  queryable: boolean;
  attribution?: Attribution;
  minScaleDenominator?: number;
  maxScaleDenominator?: number;
  /** Where a WMTS has its tiles. */
  tiles?: LayerTiles;
  /** What the service got wrong about it, and could not be repaired for certain. */
  warnings?: string[];
  layers: ServiceLayer[];
}

export interface MetadataUrl {
  url: string;
  /** The standard that the record follows, such as `'ISO19115:2003'`. */
  type?: string;
  /** A media type. */
  format?: string;
}

export interface BoundingBox {
  crs: string;
  bounds: Bounds;
}

export interface LayerStyle {
  name: string;
  title: string;
  legendUrl?: string;
}

export interface Dimension {
  /** In lower case for a WMS, such as `'time'`. */
  name: string;
  units?: string;
  default?: string;
  /** @internal What is asked for where there is no default. */
  fallback?: string;
  /** Each is a value, or `start/end/step`. */
  values: string[];
  /** @internal Its data may lie anywhere between two steps, so a step is asked for as a range. */
  hasPeriods?: boolean;
}

export interface Attribution {
  /** Plain text. */
  title: string;
  url?: string;
}

export interface LayerTiles {
  formats: string[];
  infoFormats: string[];
  templates: {type: string; format: string; template: string}[];
  /** `limits` has, by the id of a matrix, its first column and row and its last. */
  matrixSets: {id: string; limits: Map<string, Bounds>}[];
}

export interface TileMatrixSet {
  id: string;
  crs: string;
  /** @internal The two sides of its bounding box. */
  sides?: number[];
  matrices: {
    id: string;
    scaleDenominator: number;
    /** In the document's own axis order. */
    topLeftCorner: [number, number];
    tileWidth: number;
    tileHeight: number;
    matrixWidth: number;
    matrixHeight: number;
  }[];
}

/** All layers of a tree, in the document's order. */
export function allLayers(layers: readonly ServiceLayer[]): ServiceLayer[] {
  return layers.flatMap(layer => [layer, ...allLayers(layer.layers)]);
}

/** A layer that inherits nothing. */
export function plainLayer(fields: Partial<ServiceLayer> & {title: string}): ServiceLayer {
  return {
    crs: [],
    bounds: null,
    styles: [],
    dimensions: [],
    queryable: false,
    layers: [],
    ...fields
  };
}
