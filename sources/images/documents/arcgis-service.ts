import {MERCATOR} from '../../../src/geo/projection.ts';
import {plainLayer, type Capabilities, type ServiceLayer} from '../capabilities.ts';

interface ArcGisLayer {
  id: number;
  name: string;
  parentLayerId?: number;
  minScale?: number;
  maxScale?: number;
}

interface Extent {
  xmin: number;
  ymin: number;
  xmax: number;
  ymax: number;
  spatialReference?: {wkid?: number};
}

export interface ArcGisService {
  currentVersion?: number;
  name?: string;
  mapName?: string;
  documentInfo?: {Title?: string};
  serviceDescription?: string;
  copyrightText?: string;
  capabilities?: string;
  fullExtent?: Extent;
  layers?: ArcGisLayer[];
  maxImageWidth?: number;
  maxImageHeight?: number;
}

/** Reads what a MapServer or an ImageServer answers to `?f=json`. */
export function readArcGis(service: ArcGisService): Capabilities {
  if (!service.currentVersion && !service.fullExtent)
    throw new Error('describes no ArcGIS service');
  const title = service.documentInfo?.Title || service.mapName || service.name || '';
  const shared = {
    bounds: service.fullExtent ? boundsOf(service.fullExtent) : null,
    attribution: service.copyrightText ? {title: service.copyrightText} : undefined,
    queryable: /Query/.test(service.capabilities ?? '')
  };
  const layers: ServiceLayer[] = [];
  // A parent comes before its children.
  const byId = new Map<number | undefined, ServiceLayer>();
  for (const {id, name, parentLayerId, minScale, maxScale} of service.layers ?? []) {
    const layer = plainLayer({
      ...shared,
      name: String(id),
      title: name,
      // The least scale has the greatest denominator.
      minScaleDenominator: maxScale || undefined,
      maxScaleDenominator: minScale || undefined
    });
    (byId.get(parentLayerId)?.layers ?? layers).push(layer);
    byId.set(id, layer);
  }
  return {
    service: 'ArcGIS',
    version: String(service.currentVersion ?? ''),
    title,
    abstract: service.serviceDescription,
    layers: layers.length > 0 ? layers : [plainLayer({...shared, name: '0', title})],
    operations: {},
    maxWidth: service.maxImageWidth || undefined,
    maxHeight: service.maxImageHeight || undefined
  };
}

function boundsOf({xmin, ymin, xmax, ymax, spatialReference}: Extent): ServiceLayer['bounds'] {
  const wkid = spatialReference?.wkid ?? 0;
  if ([4326, 4269, 4258].includes(wkid)) return [xmin, ymin, xmax, ymax];
  if (![3857, 102100].includes(wkid)) return null;
  const [west, south] = MERCATOR.unproject({x: xmin, y: 0, z: -ymin});
  const [east, north] = MERCATOR.unproject({x: xmax, y: 0, z: -ymax});
  return [west, south, east, north];
}
