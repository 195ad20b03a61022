import type {Geometry} from 'geojson';
import type {FileMetaData, SchemaElement} from 'hyparquet';
import {describe} from '../../../src/describe.ts';
import {BadGeometry, checkGeometry, isObject, type JsonObject} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {parseWkb} from '../wkb.ts';

export interface GeometryColumn {
  element: SchemaElement;
  crs: string | null;
  /** All that are no properties: this one, further geometries, and their boxes. */
  columns: string[];
  read(value: unknown): Geometry | null;
}

/** The encodings of GeoArrow, in which a geometry is lists of `{x, y, z}`. */
const TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];

/** By GeoParquet's metadata, by Parquet's own geometry types, or else by the usual names. */
export function findGeometryColumn(
  metadata: FileMetaData,
  elements: SchemaElement[],
  reading: Reading
): GeometryColumn {
  const geo = parseGeo(valueOf(metadata, 'geo'));
  const described = isObject(geo.columns) ? geo.columns : {};
  const shapes = elements.filter(
    ({name, logical_type}) => isObject(described[name]) || /^GEO/.test(logical_type?.type ?? '')
  );
  const element =
    shapes.find(({name}) => name === geo.primary_column) ??
    shapes.at(0) ??
    elements.find(
      ({name, type, converted_type}) =>
        type === 'BYTE_ARRAY' && !converted_type && /^(wkb_|the_)?geom(etry)?$|^wkb$/i.test(name)
    );
  if (!element) {
    const names = describe(elements.map(({name}) => name));
    throw new Error(
      `is Parquet with no geometry among its columns, ${names}: export it as GeoParquet, or as CSV`
    );
  }
  const {name} = element;
  for (const other of shapes) {
    if (other !== element)
      reading.warn(`Left out the further geometry in the column ${describe(other.name)}.`);
  }
  const {
    encoding = 'WKB',
    crs,
    covering
  } = isObject(described[name]) ? described[name] : ({} as JsonObject);
  const box =
    isObject(covering) && isObject(covering.bbox) ? String(covering.bbox.xmin).split(',', 1) : [];
  return {
    element,
    crs: isObject(crs)
      ? JSON.stringify(crs)
      : typeof crs === 'string'
        ? crs
        : crsOfType(element, metadata),
    columns: [name, ...shapes.map(shape => shape.name), ...box],
    read: readerOf(encoding, reading.maxDepth)
  };
}

function valueOf({key_value_metadata: entries}: FileMetaData, key: string): string | undefined {
  return entries?.find(entry => entry.key === key)?.value;
}

/** Parquet's own geometry types name a CRS, or the key of the metadata that has it. */
function crsOfType({logical_type: type}: SchemaElement, metadata: FileMetaData): string | null {
  const crs = type && 'crs' in type && type.crs;
  if (!crs) return null;
  return valueOf(metadata, crs.replace(/^projjson:/, '')) ?? crs.replace(/^srid:/, '');
}

function parseGeo(text = '{}'): JsonObject {
  try {
    const geo: unknown = JSON.parse(text);
    return isObject(geo) ? geo : {};
  } catch (cause) {
    throw new Error('is a damaged GeoParquet file: its "geo" metadata is no JSON', {cause});
  }
}

function readerOf(encoding: unknown, maxDepth: number): GeometryColumn['read'] {
  if (encoding === 'WKB') {
    return value => {
      if (value instanceof Uint8Array) return parseWkb(value, maxDepth)?.geometry ?? null;
      if (value === null || value === undefined) return null;
      throw new BadGeometry(`${describe(value)} is no WKB`);
    };
  }
  const type = TYPES.find(candidate => candidate.toLowerCase() === encoding);
  if (!type) throw new Error(`has its geometry in the unknown encoding ${describe(encoding)}`);
  return value => checkGeometry({type, coordinates: coordinatesOf(value)});
}

function coordinatesOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(coordinatesOf);
  if (!isObject(value) || Number.isNaN(value.x)) return [];
  return Number.isFinite(value.z) ? [value.x, value.y, value.z] : [value.x, value.y];
}
