import {EQUATOR} from '../../../src/geo/projection.ts';
import {Lazy} from '../../../src/lazy.ts';
import type {Parameters} from '../address.ts';
import type {ServiceLayer} from '../capabilities.ts';
import {chooseSpace, isInDegrees} from '../crs.ts';
import {imageAround, type ImageRequest, type Legend} from '../imagery.ts';
import {quadGrid} from '../tile-grid.ts';
import {
  bestFormat,
  chooseLayers,
  formatTime,
  IMAGE_FORMATS,
  INFO_FORMATS,
  PIXEL,
  sharedCrs,
  type Choice,
  type Protocol
} from './protocol.ts';

const axisOrder = /* @__PURE__ */ new Lazy(
  'find the order of axes',
  () => import('../axis-order.ts')
);

/** What belongs to a pasted request, and not to the service's address. */
const OF_A_REQUEST =
  /^(service|request|version|bbox|width|height|[cs]rs|layers?|styles?|format|transparent|exceptions|query_layers|info_format|feature_count|[ijxy])$/;

/** Servers reckon scales at anything from 72 to 96 pixels to the inch. */
const SCALE_SLACK = 1.35;

export const wms: Protocol = {
  metadataUrl(address, options) {
    if (address.isDocument) return address.href;
    const VERSION = options.version ?? address.get('version') ?? '1.3.0';
    return address.request({SERVICE: 'WMS', REQUEST: 'GetCapabilities', VERSION}, OF_A_REQUEST);
  },

  select(choice) {
    const {address, options, metadata, plane} = choice;
    const pasted = (address.get('layers') ?? address.get('layer'))?.split(',').filter(Boolean);
    const {names, layers} = chooseLayers(options.layers ?? pasted, metadata);
    if (names.length === 0) return null;
    const known = layers.filter(layer => layer !== undefined);
    const isDescribed = known.length === names.length;
    const pastedStyles = options.layers ? undefined : address.get('styles')?.split(',');
    const styles = names.map((_, at) => (options.styles ?? pastedStyles)?.at(at) ?? '');

    const pastedCrs = address.get('crs') ?? address.get('srs');
    const offered = known.length > 0 ? sharedCrs(known) : pastedCrs ? [pastedCrs] : [];
    const space = chooseSpace(options.srs ?? 'auto', plane, offered);
    const version = options.version ?? metadata?.version ?? address.get('version') ?? '1.3.0';
    const isModern = version >= '1.3';
    const isSwapped = async (): Promise<boolean> => {
      if (options.axisOrder) return options.axisOrder === 'yx';
      if (!isModern) return false;
      // Degrees and Web Mercator need no table.
      if (space.world) return isInDegrees(space.code) && space.code.startsWith('EPSG');
      return (await axisOrder.load()).isNorthFirst(space.code);
    };
    let isYX = false;
    // CRS:84 came with WMS 1.3.0. Before that, EPSG:4326 meant the same.
    const has4326 = offered.length === 0 || offered.includes('EPSG:4326');
    const code = !isModern && space.code === 'CRS:84' && has4326 ? 'EPSG:4326' : space.code;
    const formatsOf = (operation: string): string[] =>
      metadata?.operations[operation]?.formats ?? [];
    const format =
      options.format ??
      address.get('format')?.match(/^image\/.*/)?.[0] ??
      bestFormat(formatsOf('GetMap'), IMAGE_FORMATS) ??
      'image/png';
    const {
      transparent = !/false/i.test(address.get('transparent') ?? '') && format !== 'image/jpeg'
    } = options;

    const ask = asker(choice, version);
    const mapOf = ({bounds, width, height}: ImageRequest): Parameters => ({
      LAYERS: names,
      STYLES: styles.some(Boolean) ? styles : '',
      [isModern ? 'CRS' : 'SRS']: code,
      BBOX: isYX ? [1, 0, 3, 2].map(at => bounds[at]) : bounds,
      WIDTH: width,
      HEIGHT: height,
      FORMAT: format,
      TRANSPARENT: transparent ? 'TRUE' : 'FALSE',
      TIME: formatTime(options.time),
      ELEVATION: options.elevation
    });
    // The units of other systems are not known, so their scales are left to the server.
    const meters = isInDegrees(space.code) ? EQUATOR / 360 : space.world ? 1 : NaN;

    return {
      space,
      grid: options.tiled ? quadGrid(options, space, plane) : null,
      isElastic: true,
      prepare: async () => void (isYX = await isSwapped()),
      layers: known,
      legends: known.flatMap((layer): Legend[] => {
        const name = layer.name ?? '';
        const style = styles[names.indexOf(name)];
        const {legendUrl} = layer.styles.find(other => !style || other.name === style) ?? {};
        const parameters = {LAYER: name, STYLE: style, FORMAT: 'image/png', SLD_VERSION: '1.1.0'};
        const url = legendUrl
          ? address.follow(legendUrl, OF_A_REQUEST).href
          : metadata?.operations.GetLegendGraphic && ask('GetLegendGraphic', parameters);
        return url ? [{layer: name, title: layer.title, url}] : [];
      }),

      imageUrl(request) {
        const {bounds, width, pixelRatio} = request;
        const scale = (meters * (bounds[2] - bounds[0])) / width / PIXEL;
        if (isDescribed && known.every(layer => isOutOfScale(layer, scale, pixelRatio)))
          return null;
        return ask('GetMap', {
          ...mapOf(request),
          ...densityHints(pixelRatio),
          ...options.vendorParameters
        });
      },

      infoUrl(infoPoint, want) {
        const queried = names.filter((_, at) => layers[at]?.queryable ?? true);
        if (queried.length === 0) return null;
        const usual = want === 'text' ? 'text/plain' : 'application/vnd.ogc.gml';
        return ask('GetFeatureInfo', {
          ...mapOf(imageAround(infoPoint)),
          QUERY_LAYERS: queried,
          INFO_FORMAT:
            options.infoFormat ??
            bestFormat(formatsOf('GetFeatureInfo'), INFO_FORMATS[want]) ??
            usual,
          FEATURE_COUNT: 10,
          ...(isModern ? {I: 50, J: 50} : {X: 50, Y: 50}),
          ...options.vendorParameters
        });
      }
    };
  }
};

/** Requests go where the user said: behind a proxy, servers often advertise an address of no use. */
function asker({address, metadata}: Choice, VERSION: string) {
  return (REQUEST: string, parameters: Parameters): string => {
    const advertised = address.isDocument && metadata?.operations[REQUEST]?.url;
    const target = advertised ? address.follow(advertised, OF_A_REQUEST) : address;
    return target.request({SERVICE: 'WMS', VERSION, REQUEST, ...parameters}, OF_A_REQUEST);
  };
}

/** True only where no server would draw the layer, whether or not it heeds the density hints. */
function isOutOfScale(layer: ServiceLayer, scale: number, pixelRatio: number): boolean {
  const {minScaleDenominator: min = 0, maxScaleDenominator: max = Infinity} = layer;
  const scales = [scale, scale * pixelRatio];
  const isOut = Math.max(...scales) * SCALE_SLACK < min || Math.min(...scales) > max * SCALE_SLACK;
  // The layers inside may have ranges of their own.
  return isOut && layer.layers.every(inner => isOutOfScale(inner, scale, pixelRatio));
}

/** Keeps lines and labels at their size on a dense screen: for QGIS, MapServer and GeoServer. */
function densityHints(pixelRatio: number): Parameters {
  if (pixelRatio === 1) return {};
  const [DPI, MAP_RESOLUTION, dpi] = [96, 72, 90.7].map(usual => Math.round(usual * pixelRatio));
  return {DPI, MAP_RESOLUTION, FORMAT_OPTIONS: `dpi:${dpi}`};
}
