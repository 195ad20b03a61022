// From the CRS that a file names or spells out, to longitude and latitude.
import {describe, messageOf} from '../../src/describe.ts';
import {crsCatalog} from '../../src/geo/crs.ts';
import {epsgNumber} from '../../src/geo/epsg-number.ts';
import {MERCATOR} from '../../src/geo/projection.ts';
import {Lazy} from '../../src/lazy.ts';
import type {Reading} from './reading.ts';

export interface Converter {
  /** What messages call the CRS. */
  name: string;
  /** Whether it is known to be in lengths, not angles. */
  isProjected: boolean;
  convert(xy: [number, number]): ArrayLike<number>;
}

const definitions = /* @__PURE__ */ new Lazy(
  'convert between coordinate systems',
  () => import('../../src/geo/crs-definition.ts')
);

/** WGS 84, and the national datums that are within two metres of it. */
const DEGREES = /^(CRS84|EPSG:(4326|4979|4269|6318|4258|4283|7844|4167|4171|4617|4674|6668))$/;
const WEB_MERCATOR = /^EPSG:(3857|3785|900913|102100|102113)$/;

/** Null where the coordinates are degrees already. */
export async function converterFor(given: string, reading: Reading): Promise<Converter | null> {
  const crs = shortName(given.trim());
  const {toLngLat} = reading.options;
  if (DEGREES.test(crs)) return null;
  if (WEB_MERCATOR.test(crs)) {
    return {
      name: crs,
      isProjected: true,
      convert: ([x, y]) => MERCATOR.unproject({x, y: 0, z: -y})
    };
  }
  const name = /^(?:\w+\[|\{.*?"name":)\s*"([^"]+)/s.exec(crs)?.[1] ?? crs;
  if (toLngLat) {
    const convert: Converter['convert'] = xy => {
      try {
        const lngLat = toLngLat(xy, crs);
        return [lngLat[0], lngLat[1]];
      } catch (cause) {
        throw new Error(
          `could not be converted from ${name}: toLngLat failed: ${messageOf(cause)}`,
          {cause}
        );
      }
    };
    return {name, isProjected: false, convert};
  }

  const found = epsgNumber(crs) !== null && (await crsCatalog.load()).findCrs(crs);
  if (found) return {name, isProjected: !found.isGeographic, convert: xy => found.inverse(xy)};
  const defined =
    /^\s*(\w+\s*\[|[{+])/.test(given) && (await definitions.load()).defineCrs(given.trim());
  if (!defined) {
    throw new Error(
      `has its coordinates in ${describe(name)}, for which there are no formulas. Export it in ` +
        'WGS 84 (EPSG:4326), name its EPSG code in crs, or pass a toLngLat function that converts them'
    );
  }
  if (!defined.isDatumKnown) {
    reading.warn(
      `The datum of ${describe(name)} is not known, so places may be hundreds of metres off.`
    );
  }
  return {name, isProjected: /^PROJ/i.test(crs), convert: xy => defined.inverse(xy)};
}

/** `EPSG:28356` for any of the ways to write it, and for a definition that has that code. */
function shortName(crs: string): string {
  if (/^[^[{]*CRS:?84|^WGS ?84$/i.test(crs)) return 'CRS84';
  const name = codeWithin(crs) ?? crs;
  const code = epsgNumber(name);
  if (code === null) return name;
  return `${/ESRI/i.test(name) && !WEB_MERCATOR.test(`EPSG:${code}`) ? 'ESRI' : 'EPSG'}:${code}`;
}

/** A definition's own code comes last. Esri's WKT has none, so its commonest are known by sight. */
function codeWithin(definition: string): string | undefined {
  const end = definition.slice(-200).replace(/\s/g, '');
  const [, authority, code] =
    /(?:AUTHORITY|ID)\["(EPSG|ESRI|OGC)","?(\w+)"?\]\]$/.exec(end) ??
    /"id":\{"authority":"(EPSG|ESRI|OGC)","code":"?(\w+)"?\}\}$/.exec(end) ??
    [];
  if (code) return `${authority}:${code}`;
  if (/^GEOGCS\["GCS_WGS_1984",.*"Greenwich".*"Degree"/i.test(definition)) return 'EPSG:4326';
  return /^PROJCS\["WGS_1984_Web_Mercator/.test(definition) ? 'EPSG:3857' : undefined;
}
