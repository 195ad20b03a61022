import type {Position} from 'geojson';
import {describe, messageOf} from '../../src/describe.ts';
import {MERCATOR} from '../../src/geo/projection.ts';
import type {GeoFeature} from './geo-file.ts';
import {forEachPosition} from './geometry.ts';
import type {Entry, Reading} from './reading.ts';

type Converter = (xy: [number, number]) => ArrayLike<number>;

/** WGS 84, and the national datums that are within two metres of it. */
const DEGREES = /^(CRS84|EPSG:(4326|4979|4269|6318|4258|4283|7844|4167|4171|4617|4674|6668))$/;
const WEB_MERCATOR = /^EPSG:(3857|3785|900913|102100|102113)$/;
/** A smaller share of latitudes beyond the poles is taken for typing mistakes. */
const SWAPPED_SHARE = 0.05;

/** Gives the features in longitude and latitude, and refuses numbers that cannot be those. */
export function toDegrees(reading: Reading): GeoFeature[] {
  const {entries, options} = reading;
  const converters = new Map<string | null, Converter | null>([[null, null]]);
  const strays = new Map<Entry, Position>();
  let fitSwapped = 0;
  for (const entry of entries) {
    const crs = options.crs ?? entry.crs;
    if (!converters.has(crs)) converters.set(crs, converterFor(shortName(crs ?? ''), reading));
    const convert = converters.get(crs);
    let fits = true;
    forEachPosition(entry.feature.geometry, position => {
      if (options.swapCoordinates) [position[0], position[1]] = [position[1], position[0]];
      if (convert) {
        const lngLat = convert([position[0], position[1]]);
        position[0] = lngLat[0];
        position[1] = lngLat[1];
      }
      if (!isOnEarth(position[0], position[1]) && !strays.has(entry)) strays.set(entry, position);
      fits &&= isOnEarth(position[1], position[0]);
    });
    if (fits) fitSwapped++;
    if (convert) delete entry.feature.bbox;
  }

  if (strays.size > 0) refuseIfMisread(reading, strays, fitSwapped);
  for (const [{number}, position] of strays) {
    reading.leaveOut(number, `${describe(position)} is no longitude and latitude`);
  }
  return entries.filter(entry => !strays.has(entry)).map(entry => entry.feature);
}

/** Exports round the poles and the date line a hair too far, which is no mistake. */
export function isOnEarth(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= 360.001 && Math.abs(latitude) <= 90.001;
}

function refuseIfMisread(reading: Reading, strays: Map<Entry, Position>, fitSwapped: number): void {
  const {entries, options, words} = reading;
  const [[first, position]] = strays;
  const where = `${words.place} ${first.number}`;
  const mendable = [...strays.values()].filter(([x, y]) => isOnEarth(y, x));
  const looksSwapped =
    fitSwapped > entries.length - strays.size && mendable.length >= SWAPPED_SHARE * entries.length;
  if (looksSwapped && options.swapCoordinates === undefined) {
    const [example] = mendable;
    throw new Error(
      `has latitudes beyond the poles, such as ${example[1]}: latitude and longitude look ` +
        `swapped (first at ${where}). Swap them in the file, or set swapCoordinates`
    );
  }
  if (strays.size > entries.length / 2 && !looksSwapped) {
    throw new Error(
      `has coordinates that look projected: ${describe(position)} (${where}) is no longitude and ` +
        'latitude. Export it in WGS 84 (EPSG:4326), or name its CRS in crs and, unless that is ' +
        'EPSG:3857, pass toLngLat'
    );
  }
}

/** `EPSG:28356` for any of the ways to write it. */
function shortName(crs: string): string {
  if (/CRS:?84|^WGS ?84$/i.test(crs)) return 'CRS84';
  const code = /^\d+$/.exec(crs)?.[0] ?? /(?:EPSG|ESRI).{0,40}?\b(\d+)\/?$/i.exec(crs)?.[1];
  if (!code) return crs;
  return `${/ESRI/i.test(crs) && !WEB_MERCATOR.test(`EPSG:${code}`) ? 'ESRI' : 'EPSG'}:${code}`;
}

function converterFor(crs: string, reading: Reading): Converter | null {
  const {toLngLat} = reading.options;
  if (DEGREES.test(crs)) return null;
  if (WEB_MERCATOR.test(crs)) {
    if (reading.entries.every(looksLikeDegrees)) {
      reading.warn(
        `The coordinates are said to be in ${crs}, but look like degrees. If they are, set crs to "EPSG:4326".`
      );
    }
    return ([x, y]) => MERCATOR.unproject({x, y: 0, z: -y});
  }
  if (!toLngLat) {
    throw new Error(
      `has its coordinates in ${describe(crs)}. Export it in WGS 84 (EPSG:4326), or pass a ` +
        'toLngLat function that converts them'
    );
  }
  return xy => {
    try {
      const lngLat = toLngLat(xy, crs);
      return [lngLat[0], lngLat[1]];
    } catch (cause) {
      throw new Error(`could not be converted from ${crs}: toLngLat failed: ${messageOf(cause)}`, {
        cause
      });
    }
  };
}

function looksLikeDegrees({feature}: Entry): boolean {
  let isSmall = true;
  forEachPosition(feature.geometry, ([x, y]) => (isSmall &&= isOnEarth(x, y)));
  return isSmall;
}
