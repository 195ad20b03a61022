import type {Position} from 'geojson';
import {describe} from '../../src/describe.ts';
import type {Steps} from '../../src/request/slices.ts';
import {converterFor, type Converter} from './converters.ts';
import type {GeoFeature} from './geo-file.ts';
import {forEachPosition} from './geometry.ts';
import type {Entry, Reading} from './reading.ts';

type Converters = Map<string | null, Converter | null>;

/** A smaller share of latitudes beyond the poles is taken for typing mistakes. */
const SWAPPED_SHARE = 0.05;

/** Gives the features in longitude and latitude, and refuses numbers that cannot be those. */
export async function toDegrees(reading: Reading): Promise<GeoFeature[]> {
  const converters: Converters = new Map([[null, null]]);
  for (const entry of reading.entries) {
    entry.crs = reading.options.crs ?? entry.crs;
    if (!converters.has(entry.crs))
      converters.set(entry.crs, await converterFor(entry.crs ?? '', reading));
  }
  return reading.slices.run(convertAll(converters, reading), undefined, 1);
}

function* convertAll(converters: Converters, reading: Reading): Steps<GeoFeature[]> {
  const {entries, options} = reading;
  const features: GeoFeature[] = [];
  const strays = new Map<Entry, Position>();
  /** The projections in which no coordinate has been too large for degrees. */
  const doubted = new Set([...converters.values()].filter(converter => converter?.isProjected));
  let fitSwapped = 0;
  for (const entry of entries) {
    const converter = converters.get(entry.crs);
    let fits = true;
    let stray: Position | undefined;
    forEachPosition(entry.feature.geometry, position => {
      if (options.swapCoordinates) [position[0], position[1]] = [position[1], position[0]];
      if (converter) {
        if (doubted.size > 0 && !isOnEarth(position[0], position[1])) doubted.delete(converter);
        const lngLat = converter.convert([position[0], position[1]]);
        position[0] = lngLat[0];
        position[1] = lngLat[1];
      }
      if (!isOnEarth(position[0], position[1])) stray ??= position;
      fits &&= isOnEarth(position[1], position[0]);
    });
    if (fits) fitSwapped++;
    if (converter) delete entry.feature.bbox;
    if (stray) strays.set(entry, stray);
    else features.push(entry.feature);
    yield features.length / entries.length;
  }

  for (const converter of doubted) {
    reading.warn(
      `The coordinates are said to be in ${converter?.name}, but look like degrees. If they are, set crs to "EPSG:4326".`
    );
  }
  if (strays.size > 0) refuseIfMisread(reading, strays, {fitSwapped, converters});
  for (const [{number, part}, position] of strays) {
    reading.leaveOut(number, `${describe(position)} is no longitude and latitude`, part);
  }
  return features;
}

/** Exports round the poles and the date line a hair too far, which is no mistake. */
export function isOnEarth(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= 360.001 && Math.abs(latitude) <= 90.001;
}

function refuseIfMisread(
  reading: Reading,
  strays: Map<Entry, Position>,
  {fitSwapped, converters}: {fitSwapped: number; converters: Converters}
): void {
  const {entries, options} = reading;
  const [[first, position]] = strays;
  const where = reading.placeOf(first);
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
    const crs = converters.get(first.crs)?.name;
    throw new Error(
      `has coordinates that ${crs ? `do not fit ${crs}` : 'look projected'}: ${describe(position)} ` +
        `(${where}) is no longitude and latitude. Export it in WGS 84 (EPSG:4326), or name its ` +
        "CRS in crs, such as 'EPSG:27700'"
    );
  }
}
