import type {Geometry, Position} from 'geojson';
import {describe} from '../../../src/describe.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {FileLayer, isoTime} from '../file-layer.ts';
import {BadGeometry, checkGeometry, isObject, type JsonObject} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {groupLines, groupRings} from './group-parts.ts';

/** Reads a feature set, as ArcGIS answers a query with `f=json`. */
export function* readEsriJson(set: JsonObject, reading: Reading): Steps {
  const features = objectsIn(set.features);
  const fields = objectsIn(set.fields);
  const namesOf = (type: string): string[] =>
    fields.filter(field => field.type === type).map(field => String(field.name));
  const dates = namesOf('esriFieldTypeDate');
  const [id = String(set.objectIdFieldName)] = namesOf('esriFieldTypeOID');
  if (set.transform) {
    throw new Error(
      'is Esri JSON with quantized coordinates: query with no quantizationParameters'
    );
  }
  const first = features.find(feature => isObject(feature.geometry))?.geometry as
    JsonObject | undefined;
  const layer = new FileLayer(reading, crsOf(set.spatialReference ?? first?.spatialReference));
  for (const [at, {attributes, geometry}] of features.entries()) {
    const properties = isObject(attributes) ? attributes : {};
    for (const name of dates) {
      if (typeof properties[name] === 'number') properties[name] = isoTime(properties[name]);
    }
    const read = (): Geometry | null =>
      isObject(geometry) ? checkGeometry(toGeometry(geometry, set)) : null;
    layer.add(read, properties, properties[id]);
    yield at / features.length;
  }
}

function objectsIn(list: unknown): JsonObject[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

function crsOf(reference: unknown): string | null {
  if (!isObject(reference)) return null;
  const code = reference.latestWkid ?? reference.wkid;
  if (typeof code === 'number') return `${code < 32768 ? 'EPSG' : 'ESRI'}:${code}`;
  return typeof reference.wkt === 'string' ? reference.wkt : null;
}

function toGeometry(shape: JsonObject, set: JsonObject): object | null {
  // The third number is a measure where there is one, and no height.
  const size = (shape.hasM ?? set.hasM) && !(shape.hasZ ?? set.hasZ) ? 2 : 3;
  const positions = (list: unknown): Position[] =>
    arraysIn(list).map(position => position.slice(0, size) as Position);
  if ('x' in shape) {
    const isEmpty = shape.x === null || shape.x === 'NaN';
    return isEmpty ? null : {type: 'Point', coordinates: [shape.x, shape.y, shape.z ?? null]};
  }
  if (shape.points) return {type: 'MultiPoint', coordinates: positions(shape.points)};
  if (shape.paths) return groupLines(arraysIn(shape.paths).map(positions));
  if (shape.rings) return groupRings(arraysIn(shape.rings).map(positions));
  if ('xmin' in shape) {
    const {xmin, ymin, xmax, ymax} = shape;
    // prettier-ignore
    return {type: 'Polygon', coordinates: [[[xmin, ymin], [xmax, ymin], [xmax, ymax], [xmin, ymax], [xmin, ymin]]]};
  }
  if (shape.curvePaths ?? shape.curveRings) {
    throw new BadGeometry('it has curves; query with returnTrueCurves=false');
  }
  return null;
}

function arraysIn(list: unknown): unknown[][] {
  if (Array.isArray(list) && list.every(Array.isArray)) return list as unknown[][];
  throw new BadGeometry(`${describe(list)} stands where arrays should`);
}
