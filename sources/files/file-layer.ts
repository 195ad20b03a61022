import type {Geometry} from 'geojson';
import {describe} from '../../src/describe.ts';
import type {GeoFeature, Placemark, PlacemarkStyle} from './geo-file.ts';
import type {Reading} from './reading.ts';

export type Properties = Record<string, unknown>;

/** A table of a million names is no set of labels. */
const UNLABELLED: PlacemarkStyle = {labelScale: 0};

/** Adds a folder at a file's top. Gives the `placemark` that all the features in it share. */
export function addFolder(
  {file}: Reading,
  name: string,
  {visible = true, style = UNLABELLED} = {}
): Placemark {
  const index = file.folders.push({name, visible, folders: []}) - 1;
  return {folder: [index], visible: true, style, parts: []};
}

/** Takes the features of a layer, which have one CRS and one folder, if any. */
export class FileLayer {
  readonly #reading: Reading;
  readonly #crs: string | null;
  readonly #placemark: Placemark | undefined;
  readonly #part: string | undefined;
  #number = 0;

  constructor(reading: Reading, crs: string | null, placemark?: Placemark) {
    this.#reading = reading;
    this.#crs = crs;
    this.#placemark = placemark;
    this.#part = placemark && `layer ${describe(reading.file.folders[placemark.folder[0]].name)}`;
  }

  /** `readGeometry` gives a checked geometry. Without one, the feature is left out with a warning. */
  add(readGeometry: () => Geometry | null, properties: Properties, id?: unknown): void {
    const number = ++this.#number;
    const geometry = this.#reading.attempt(number, readGeometry, this.#part);
    if (!geometry) return;
    const feature: GeoFeature = {type: 'Feature', geometry, properties};
    if (typeof id === 'number' || typeof id === 'string') feature.id = id;
    if (this.#placemark) feature.placemark = this.#placemark;
    this.#reading.entries.push({feature, number, crs: this.#crs, part: this.#part});
  }
}

/** A row of nulls to copy. A copy can be assigned to under any of the names, even `__proto__`. */
export function blankRow(names: readonly string[]): Properties {
  return Object.fromEntries(names.map(name => [name, null]));
}

/** A number, or its digits where a number would change them. */
export function fromBigInt(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** ISO 8601 in UTC, with no fraction for a whole second. Null for what is beyond all dates. */
export function isoTime(milliseconds: number): string | null {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? null : date.toISOString().replace('.000Z', 'Z');
}
