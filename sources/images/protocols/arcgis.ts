import type {Address} from '../address.ts';
import {chooseSpace, isInDegrees} from '../crs.ts';
import {imageAround} from '../imagery.ts';
import {quadGrid} from '../tile-grid.ts';
import {chooseLayers, formatTime, type Protocol} from './protocol.ts';

/** What belongs to a pasted request, and not to the service's address. */
const OF_A_REQUEST = /^(f|bbox|bboxsr|imagesr|size|dpi|format|transparent|layers)$/;

/** The REST interface of an ArcGIS MapServer or ImageServer. */
export const arcgis: Protocol = {
  metadataUrl: address => address.request({f: 'json'}, OF_A_REQUEST, rootOf(address)),

  select({address, options, metadata, plane}) {
    if (options.layers?.length === 0) return null;
    const root = rootOf(address);
    const isMap = !root.endsWith('ImageServer');
    const space = chooseSpace(options.srs ?? 'auto', plane, []);
    const wkid = isInDegrees(space.code) ? '4326' : /^(?:EPSG|ESRI):(\d+)$/.exec(space.code)?.[1];
    const pasted =
      /^show:(.+)/.exec(address.get('layers') ?? '') ?? /Server\/(\d+)\/?$/.exec(address.path);
    const ids = options.layers ?? pasted?.[1].split(',');
    const {layers} = chooseLayers(ids, metadata);
    const time = formatTime(options.time)
      ?.split('/')
      .map(part => Date.parse(part) || part);
    const rest = {time, ...options.vendorParameters};
    return {
      space,
      grid: options.tiled ? quadGrid(options, space, plane) : null,
      isElastic: true,
      layers: layers.filter(layer => layer !== undefined),

      imageUrl({bounds, width, height, pixelRatio}) {
        const parameters = {
          f: 'image',
          bbox: bounds,
          bboxSR: wkid,
          imageSR: wkid,
          size: [width, height],
          dpi: Math.round(96 * pixelRatio),
          format: options.format?.replace('image/', '').replace('jpeg', 'jpg') ?? 'png32',
          transparent: options.transparent ?? true,
          layers: ids ? `show:${ids.join()}` : address.get('layers'),
          ...rest
        };
        return address.request(parameters, OF_A_REQUEST, `${root}/export${isMap ? '' : 'Image'}`);
      },

      infoUrl(infoPoint) {
        const {bounds, width, height} = imageAround(infoPoint);
        const parameters = {
          f: 'json',
          geometry: infoPoint.point,
          geometryType: 'esriGeometryPoint',
          sr: wkid,
          mapExtent: bounds,
          imageDisplay: [width, height, 96],
          tolerance: 3,
          returnGeometry: false,
          layers: ids ? `all:${ids.join()}` : 'visible',
          ...rest
        };
        return isMap ? address.request(parameters, OF_A_REQUEST, `${root}/identify`) : null;
      }
    };
  }
};

function rootOf({path}: Address): string {
  return path.replace(/(\/export(Image)?|(?<=Server)\/\d+)?\/?$/, '');
}
