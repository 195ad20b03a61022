import type {Address, Parameters} from '../address.ts';
import {allLayers, type ServiceLayer} from '../capabilities.ts';
import {chooseSpace, isWgs84, normalizeCrs} from '../crs.ts';
import {imageAround, type InfoPoint, type Legend} from '../imagery.ts';
import {quadGrid, type TileMatrix} from '../tile-grid.ts';
import {chooseLayers, formatTime, isOutOfScale, type Choice, type Protocol} from './protocol.ts';

/** What belongs to a pasted request, and not to the service's address. */
const OF_A_REQUEST = /^(f|bbox|bboxsr|imagesr|size|dpi|format|transparent|layers)$/;
/** What changes a picture, and so can't be had from ready-made tiles. */
const OF_A_DRAWING = /^(time|layerdefs|dynamiclayers|renderingrule|mosaicrule|bandids)$/i;

interface LegendDocument {
  layers?: {
    layerId: number;
    layerName?: string;
    legend?: {label?: string; contentType?: string; imageData?: string}[];
  }[];
}

/** The REST interface of an ArcGIS MapServer or ImageServer. */
export const arcgis: Protocol = {
  metadataUrl: address => address.request({f: 'json'}, OF_A_REQUEST, rootOf(address)),

  select(choice) {
    const {address, options, metadata, plane} = choice;
    if (options.layers?.length === 0) return null;
    if (options.elevation !== undefined) {
      throw new Error(
        'ArcGIS takes no elevation: give its rangeValues or mosaicRule in vendorParameters'
      );
    }
    const root = rootOf(address);
    const isMap = !root.endsWith('ImageServer');
    const pasted =
      /^show:(.+)/.exec(address.get('layers') ?? '') ?? /Server\/(\d+)\/?$/.exec(address.path);
    const ids = options.layers ?? pasted?.[1].split(',');
    const layers = chooseLayers(ids, metadata).layers.filter(layer => layer !== undefined);
    const rest = {time: epochTimes(formatTime(options.time)), ...options.vendorParameters};
    const ask = (path: string, parameters: Parameters): string =>
      address.request({...parameters, ...rest}, OF_A_REQUEST, `${root}/${path}`);

    const cache = chooseCache(choice, isMap && ids !== undefined, rest);
    const space = chooseSpace(options.srs ?? 'auto', plane, cache ? [cache.crs] : []);
    const wkid = isWgs84(space.code) ? '4326' : /^(?:EPSG|ESRI):(\d+)$/.exec(space.code)?.[1];
    const identify = (infoPoint: InfoPoint): Parameters => {
      const {bounds, width, height} = imageAround(infoPoint);
      const [x, y] = infoPoint.point;
      // An ImageServer has no `sr`, and takes a bare point to be in its own system.
      const point = JSON.stringify({x, y, spatialReference: {wkid: Number(wkid)}});
      if (!isMap) return {geometry: wkid ? point : [x, y], returnCatalogItems: false};
      return {
        geometry: [x, y],
        sr: wkid,
        mapExtent: bounds,
        imageDisplay: [width, height, 96],
        tolerance: 3,
        layers: ids ? `all:${ids.join()}` : 'visible'
      };
    };
    return {
      space,
      grid: cache?.grid ?? (options.tiled ? quadGrid(options, space, plane) : null),
      isElastic: !cache,
      layers,
      legendsUrl: metadata ? ask('legend', {f: 'json'}) : undefined,
      legends: legendsOf(choice, ids && isMap && !cache ? layers : null),

      imageUrl(request) {
        const {bounds, width, height, pixelRatio, tile} = request;
        if (cache)
          return tile ? ask(`tile/${tile.matrix.id}/${tile.row}/${tile.column}`, {}) : null;
        // A service with a cache exports from it, at any scale.
        const isDescribed = layers.length === ids?.length && !metadata?.tileCache;
        if (isDescribed && isOutOfScale(layers, request, space)) return null;
        return ask(isMap ? 'export' : 'exportImage', {
          f: 'image',
          bbox: bounds,
          bboxSR: wkid,
          imageSR: wkid,
          size: [width, height],
          dpi: Math.round(96 * pixelRatio),
          format: options.format?.replace('image/', '').replace('jpeg', 'jpg') ?? 'png32',
          transparent: options.transparent ?? true,
          layers: ids ? `show:${ids.join()}` : address.get('layers')
        });
      },

      infoUrl(infoPoint) {
        if (cache?.isOnly) return null;
        const head = {f: 'json', geometryType: 'esriGeometryPoint', returnGeometry: false};
        return ask('identify', {...head, ...identify(infoPoint)});
      }
    };
  }
};

function rootOf({path}: Address): string {
  return path.replace(/(\/export(Image)?|(?<=Server)\/(\d+|tile))?\/?$/, '');
}

/** The service's ready-made tiles, if it has nothing else, or if `tiled` is set and they will do. */
function chooseCache(
  {address, options, metadata}: Choice,
  hasLayers: boolean,
  given: Parameters
): {crs: string; grid: TileMatrix[]; isOnly: boolean} | undefined {
  const cache = metadata?.tileCache;
  if (!cache) return undefined;
  const {srs, tiled} = options;
  const code = typeof srs === 'string' ? srs : srs?.code;
  const unmet = [
    ...Object.keys(address.parameters),
    ...Object.keys(given).filter(name => given[name] !== undefined)
  ].filter(name => OF_A_DRAWING.test(name));
  if (code && normalizeCrs(code) !== cache.crs) unmet.push(`srs ${code}`);
  if (!cache.isOnly) return tiled && !hasLayers && unmet.length === 0 ? cache : undefined;
  if (unmet.length === 0) return cache;
  throw new Error(`the service has only ready-made tiles, which can't follow ${unmet.join(', ')}`);
}

/** An instant or a range as ArcGIS wants it. A time with no zone is in UTC. */
function epochTimes(time: string | undefined): (number | string)[] | undefined {
  return time?.split('/').map(part => {
    const epoch = Date.parse(/T[\d:.]+$/.test(part) ? `${part}Z` : part);
    return Number.isNaN(epoch) || /^\d{5,}$/.test(part) ? part : epoch;
  });
}

/** One for each symbol of the chosen layers and those inside them, or with null, of all that show. */
function legendsOf({legendDocument, metadata}: Choice, chosen: ServiceLayer[] | null): Legend[] {
  const ids = chosen && allLayers(chosen).map(layer => layer.name);
  const isShown = (id: string): boolean =>
    ids?.includes(id) ?? !metadata?.hiddenLayers?.includes(id);
  const {layers = []} = (legendDocument ?? {}) as LegendDocument;
  return layers
    .filter(({layerId}) => isShown(String(layerId)))
    .flatMap(({layerId, layerName: title = '', legend = []}) =>
      legend.flatMap(({label = '', contentType = 'image/png', imageData}) => {
        const url = `data:${contentType};base64,${imageData}`;
        const isImage = imageData && /^image\/\w+$/.test(contentType);
        return isImage ? [{layer: String(layerId), title, url, label: label.trim()}] : [];
      })
    );
}
