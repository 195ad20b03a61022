import type {Bounds} from '../../src/geo/coordinates.ts';

/** What a service says of itself. */
export interface Capabilities {
  service: 'WMS' | 'WMTS' | 'ArcGIS' | 'loaders.gl';
  version: string;
  title: string;
  abstract?: string;
  /** The top layers. */
  layers: ServiceLayer[];
  /** By name, such as `GetMap`. */
  operations: Partial<Record<string, Operation>>;
  /** The largest image, in pixels. */
  maxWidth?: number;
  maxHeight?: number;
  /** The grids of a WMTS. */
  tileMatrixSets?: TileMatrixSet[];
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
  /** Codes in upper case, such as `'EPSG:4326'`. */
  crs: string[];
  /** In longitudes and latitudes. West is beyond east where it crosses the date line. */
  bounds: Bounds | null;
  /** The default comes first. */
  styles: LayerStyle[];
  dimensions: Dimension[];
  queryable: boolean;
  attribution?: Attribution;
  minScaleDenominator?: number;
  maxScaleDenominator?: number;
  /** Where a WMTS has its tiles. */
  tiles?: LayerTiles;
  layers: ServiceLayer[];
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
  /** Each is a value, or `start/end/step`. */
  values: string[];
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
