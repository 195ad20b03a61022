import {
  plainLayer,
  type BoundingBox,
  type Capabilities,
  type ServiceLayer
} from '../capabilities.ts';
import {limitTo, type TileMatrix} from '../tile-grid.ts';
import {readTimeInfo, type TimeInfo} from './arcgis-time.ts';
import {toBox} from './bounds.ts';
import {unlessEmpty} from './lists.ts';

interface ArcGisLayer {
  id: number;
  name: string;
  parentLayerId?: number;
  defaultVisibility?: boolean;
  minScale?: number;
  maxScale?: number;
}

interface SpatialReference {
  wkid?: number;
  latestWkid?: number;
}

interface TileInfo {
  rows: number;
  cols: number;
  format?: string;
  origin: {x: number; y: number};
  spatialReference?: SpatialReference;
  lods?: {level: number; resolution: number}[];
}

export interface ArcGisService {
  currentVersion?: number;
  name?: string;
  mapName?: string;
  documentInfo?: {Title?: string; Keywords?: string};
  serviceDescription?: string;
  copyrightText?: string;
  capabilities?: string;
  fullExtent?: Record<'xmin' | 'ymin' | 'xmax' | 'ymax', number> & {
    spatialReference?: SpatialReference;
  };
  layers?: ArcGisLayer[];
  maxImageWidth?: number;
  maxImageHeight?: number;
  timeInfo?: TimeInfo | null;
  tileInfo?: TileInfo;
  /** The levels that have been made, of those in `tileInfo`. */
  minLOD?: number;
  maxLOD?: number;
}

/** Reads what a MapServer or an ImageServer answers to `?f=json`. */
export function readArcGis(service: ArcGisService): Capabilities {
  const {fullExtent, documentInfo, capabilities = ''} = service;
  if (!service.currentVersion && !fullExtent) {
    throw new Error('is neither a TileJSON nor the description of an ArcGIS service');
  }
  const title = documentInfo?.Title || service.mapName || service.name || '';
  const edges = [fullExtent?.xmin, fullExtent?.ymin, fullExtent?.xmax, fullExtent?.ymax];
  const boxes = toBox(codeOf(fullExtent?.spatialReference), edges, false);
  const tileCache = readCache(service, boxes.at(0));
  const shared = {
    boundingBoxes: unlessEmpty(boxes),
    attribution: service.copyrightText ? {title: service.copyrightText} : undefined,
    dimensions: tileCache?.isOnly ? [] : readTimeInfo(service.timeInfo),
    queryable: /Query|Image/.test(capabilities) && !tileCache?.isOnly
  };
  const layers: ServiceLayer[] = [];
  const hiddenLayers: string[] = [];
  // A parent comes before its children.
  const byId = new Map<number | undefined, ServiceLayer>();
  // Tiles show all layers as one.
  for (const given of (!tileCache?.isOnly && service.layers) || []) {
    const {id, parentLayerId, minScale, maxScale} = given;
    const layer = plainLayer({
      ...shared,
      name: String(id),
      title: given.name,
      // The least scale has the greatest denominator.
      minScaleDenominator: maxScale || undefined,
      maxScaleDenominator: minScale || undefined
    });
    (byId.get(parentLayerId)?.layers ?? layers).push(layer);
    byId.set(id, layer);
    if (given.defaultVisibility === false || hiddenLayers.includes(String(parentLayerId))) {
      hiddenLayers.push(String(id));
    }
  }
  return {
    service: 'ArcGIS',
    version: String(service.currentVersion ?? ''),
    title,
    abstract: service.serviceDescription,
    keywords: unlessEmpty(
      documentInfo?.Keywords?.split(',').flatMap(word => word.trim() || []) ?? []
    ),
    layers: layers.length > 0 ? layers : [plainLayer({...shared, name: '0', title})],
    operations: {},
    maxWidth: service.maxImageWidth || undefined,
    maxHeight: service.maxImageHeight || undefined,
    tileCache,
    hiddenLayers
  };
}

function readCache(
  service: ArcGisService,
  extent: BoundingBox | undefined
): Capabilities['tileCache'] {
  const {tileInfo, minLOD = 0, maxLOD = Infinity, capabilities = ''} = service;
  const isOnly = capabilities.includes('TilesOnly');
  // LERC tiles hold heights, which a service that can export draws as images.
  if (!tileInfo || (/lerc/i.test(tileInfo.format ?? '') && !isOnly)) return undefined;
  const {origin, cols: tileWidth, rows: tileHeight, lods = []} = tileInfo;
  const crs = codeOf(tileInfo.spatialReference);
  const grid = lods
    .filter(({level}) => level >= minLOD && level <= maxLOD)
    .map(({level, resolution}) => {
      const matrix: TileMatrix = {
        id: String(level),
        origin: [origin.x, origin.y],
        resolution,
        tileWidth,
        tileHeight,
        limits: [0, 0, Infinity, Infinity]
      };
      return extent?.crs === crs ? limitTo(matrix, extent.bounds) : matrix;
    })
    .sort((a, b) => b.resolution - a.resolution);
  return grid.length > 0 ? {crs, grid, isOnly} : undefined;
}

function codeOf({wkid, latestWkid = wkid}: SpatialReference = {}): string {
  if (!latestWkid) return '';
  if (latestWkid === 102100) return 'EPSG:3857';
  return `${latestWkid < 32768 ? 'EPSG' : 'ESRI'}:${latestWkid}`;
}
