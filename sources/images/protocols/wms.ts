import {Lazy} from '../../../src/lazy.ts';
import type {Parameters} from '../address.ts';
import {allLayers, type ServiceLayer} from '../capabilities.ts';
import {chooseSpace, isWgs84} from '../crs.ts';
import {imageAround, type ImageRequest, type InfoPoint, type Legend} from '../imagery.ts';
import {quadGrid} from '../tile-grid.ts';
import {
  bestFormat,
  bestInfoFormat,
  chooseLayers,
  formatTime,
  IMAGE_FORMATS,
  isOutOfScale,
  sharedCrs,
  type Choice,
  type Protocol
} from './protocol.ts';
import {asker, legendUrlOf, OF_A_REQUEST} from './wms-routes.ts';

const axisOrder = /* @__PURE__ */ new Lazy(
  'find the order of axes',
  () => import('../axis-order.ts')
);

export const wms: Protocol = {
  metadataUrl(address, options) {
    if (address.isDocument) return address.href;
    const VERSION = options.version ?? address.get('version') ?? '1.3.0';
    return address.request({SERVICE: 'WMS', REQUEST: 'GetCapabilities', VERSION}, OF_A_REQUEST);
  },

  select(choice) {
    const {address, options, metadata, plane} = choice;
    const pasted = (address.get('layers') ?? address.get('layer'))?.split(',').filter(Boolean);
    const {names: given, layers} = chooseLayers(options.layers ?? pasted, metadata);
    // A name with its workspace's prefix is the surer one.
    const names = given.map((name, at) => (name.includes(':') ? name : (layers[at]?.name ?? name)));
    if (names.length === 0) return null;
    const known = layers.filter(layer => layer !== undefined);
    const isDescribed = known.length === names.length;
    const pastedStyles = options.layers ? undefined : address.get('styles')?.split(',');
    const styles = names.map((_, at) => (options.styles ?? pastedStyles)?.at(at) ?? '');

    const pastedCrs = address.get('crs') ?? address.get('srs');
    const offered = known.length > 0 ? sharedCrs(known) : pastedCrs ? [pastedCrs] : [];
    const space = chooseSpace(options.srs ?? 'auto', plane, offered, known.at(0)?.bounds);
    const version = options.version ?? metadata?.version ?? address.get('version') ?? '1.3.0';
    const isModern = version >= '1.3';
    const isSwapped = async (): Promise<boolean> => {
      if (options.axisOrder) return options.axisOrder === 'yx';
      if (!isModern) return false;
      // Degrees and Web Mercator need no table.
      if (space.world) return isWgs84(space.code) && space.code.startsWith('EPSG');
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
    const dimensions = dimensionsOf(choice, known);
    const mapOf = ({bounds, width, height}: ImageRequest): Parameters => ({
      LAYERS: names,
      STYLES: styles.some(Boolean) ? styles : '',
      [isModern ? 'CRS' : 'SRS']: code,
      BBOX: isYX ? [1, 0, 3, 2].map(at => bounds[at]) : bounds,
      WIDTH: width,
      HEIGHT: height,
      FORMAT: format,
      TRANSPARENT: transparent ? 'TRUE' : 'FALSE',
      ...dimensions
    });
    const queried = names.filter((_, at) => layers[at]?.queryable ?? true);
    const infoUrl = (at: InfoPoint, want: 'text' | 'features', QUERY_LAYERS: string[]): string =>
      ask('GetFeatureInfo', {
        ...mapOf(imageAround(at)),
        QUERY_LAYERS,
        INFO_FORMAT:
          options.infoFormat ??
          bestInfoFormat(formatsOf('GetFeatureInfo'), want) ??
          (want === 'text' ? 'text/plain' : 'application/vnd.ogc.gml'),
        FEATURE_COUNT: 10,
        ...(isModern ? {I: 50, J: 50} : {X: 50, Y: 50}),
        ...options.vendorParameters
      });

    return {
      space,
      grid: options.tiled ? quadGrid(options, space, plane) : null,
      isElastic: true,
      prepare: async () => void (isYX = await isSwapped()),
      layers: known,
      legends: layers.flatMap((layer, at): Legend[] => {
        const url = layer && legendUrlOf(choice, layer, styles[at], ask);
        return url ? [{layer: names[at], title: layer.title, url}] : [];
      }),

      imageUrl(request) {
        if (isDescribed && isOutOfScale(known, request, space)) return null;
        return ask('GetMap', {
          ...mapOf(request),
          ...densityHints(request.pixelRatio, address.get('format_options')),
          ...options.vendorParameters
        });
      },

      infoUrl: (infoPoint, want) => (queried.length > 0 ? infoUrl(infoPoint, want, queried) : null),
      infoUrlsByLayer: infoPoint =>
        queried
          .flatMap(name => queryableLeaves(layers[names.indexOf(name)]) ?? name)
          .map(layer => ({layer, url: infoUrl(infoPoint, 'features', [layer])}))
    };
  }
};

/** The user's time and elevation, and a value for each dimension that the service has no default for. */
function dimensionsOf({address, options}: Choice, layers: ServiceLayer[]): Parameters {
  const values: Record<string, string | number | undefined> = {
    TIME: formatTime(options.time),
    ELEVATION: options.elevation
  };
  for (const dimension of layers.flatMap(layer => layer.dimensions)) {
    const key = dimension.name.toUpperCase().replace(/^(?!TIME$|ELEVATION$|DIM_)/, 'DIM_');
    if (dimension.fallback && !address.get(key)) values[key] ??= dimension.fallback;
  }
  return values;
}

/** The names of what can be asked about inside a group. Undefined for what is no group. */
function queryableLeaves(group: ServiceLayer | undefined): string[] | undefined {
  if (!group?.layers.length) return undefined;
  const leaves = allLayers(group.layers).filter(one => one.queryable && one.layers.length === 0);
  return leaves.flatMap(({name}) => name ?? []);
}

/** Keeps lines and labels at their size on a dense screen: for QGIS, MapServer and GeoServer. */
function densityHints(pixelRatio: number, pastedOptions: string | undefined): Parameters {
  if (pixelRatio === 1) return {};
  const [DPI, MAP_RESOLUTION, dpi] = [96, 72, 90.7].map(usual => Math.round(usual * pixelRatio));
  return {
    DPI,
    MAP_RESOLUTION,
    FORMAT_OPTIONS: [`dpi:${dpi}`, pastedOptions ?? []].flat().join(';')
  };
}
