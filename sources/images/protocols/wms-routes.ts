// Where the requests to a WMS go.
import type {Parameters} from '../address.ts';
import type {ServiceLayer} from '../capabilities.ts';
import {findNamed, type Choice} from './protocol.ts';

type Ask = (operation: string, parameters: Parameters) => string;

/** What belongs to a pasted request, and not to the service's address. */
export const OF_A_REQUEST =
  /^(service|request|version|bbox|width|height|[cs]rs|layers?|styles?|format|transparent|exceptions|query_layers|info_format|feature_count|[ijxy])$/i;

/** Requests go where the user said: behind a proxy, servers often advertise an address of no use. */
export function asker({address, metadata}: Choice, VERSION: string): Ask {
  return (REQUEST, parameters) => {
    const advertised = address.isDocument && metadata?.operations[REQUEST]?.url;
    const target = advertised ? address.follow(advertised, OF_A_REQUEST) : address;
    return target.request({SERVICE: 'WMS', VERSION, REQUEST, ...parameters}, OF_A_REQUEST);
  };
}

/** A legend that the service itself draws is asked for where its maps are, and with the same key. */
export function legendUrlOf(
  {address, metadata, options: {vendorParameters}}: Choice,
  layer: ServiceLayer,
  style: string,
  ask: Ask
): string | undefined {
  const {GetMap, GetLegendGraphic} = metadata?.operations ?? {};
  const {legendUrl} = (style ? findNamed(layer.styles, style) : layer.styles.at(0)) ?? {};
  if (!legendUrl) {
    const parameters = {LAYER: layer.name, STYLE: style, FORMAT: 'image/png', SLD_VERSION: '1.1.0'};
    return GetLegendGraphic && ask('GetLegendGraphic', {...vendorParameters, ...parameters});
  }
  const legend = address.follow(legendUrl, OF_A_REQUEST);
  const maps = address.follow(GetMap?.url ?? address.href, OF_A_REQUEST);
  const isDrawn = /^GetLegend/i.test(legend.get('request') ?? '') && legend.origin === maps.origin;
  if (!isDrawn) return legend.href;

  // GeoServer has its legends at /ows, beside its maps at /wms. Both of them draw either.
  const isAtMaps = legend.path === maps.path || maps.origin !== address.origin;
  const target = isAtMaps && !address.isDocument ? address : legend;
  const own = Object.entries(legend.parameters).filter(
    ([name]) => OF_A_REQUEST.test(name) || maps.get(name) === undefined
  );
  return target.request({...vendorParameters, ...Object.fromEntries(own)}, OF_A_REQUEST);
}
