import {describe} from '../../src/describe.ts';
import {Lazy} from '../../src/lazy.ts';
import type {GeoFeature} from './geo-file.ts';
import {BadGeometry, checkGeometry, isGeometryType} from './geometry.ts';
import type {Reading} from './reading.ts';

const topoJson = /* @__PURE__ */ new Lazy('read TopoJSON', () => import('./join-arcs.ts'));

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads parsed GeoJSON or TopoJSON, or an array of GeoJSON objects. */
export async function readGeoJson(json: unknown, reading: Reading): Promise<void> {
  let root = json;
  if (isObject(json) && json.type === 'Topology') {
    const {joinArcs} = await topoJson.load();
    root = {features: joinArcs(json, reading), crs: json.crs};
  }
  const items = Array.isArray(root) ? (root as unknown[]) : [root];
  if (items.length > 0 && !items.some(isGeoJson)) {
    throw new Error(`is JSON, but neither GeoJSON nor TopoJSON: ${describe(json)}`);
  }

  if (isObject(json)) checkArcGis(json, reading);

  let number = 0;
  const visit = (item: unknown, outerCrs: string | null): void => {
    const crs = takeCrs(item) ?? outerCrs;
    if (isObject(item) && Array.isArray(item.features)) {
      for (const member of item.features) visit(member, crs);
      return;
    }
    const feature = reading.attempt(++number, () => toFeature(item));
    if (feature) reading.entries.push({feature, number, crs: takeCrs(feature.geometry) ?? crs});
  };
  for (const item of items) visit(item, null);
}

function checkArcGis(json: JsonObject, reading: Reading): void {
  if (typeof json.geometryType === 'string' && json.geometryType.startsWith('esriGeometry')) {
    throw new Error('is Esri JSON, not GeoJSON: export it as GeoJSON, or query with f=geojson');
  }
  if ([json, json.properties].some(part => isObject(part) && part.exceededTransferLimit === true)) {
    reading.warn('The server that wrote this file had more features than it would send at once.');
  }
}

function isGeoJson(item: unknown): boolean {
  if (!isObject(item)) return false;
  return item.type === 'Feature' || isGeometryType(item.type) || Array.isArray(item.features);
}

function toFeature(item: unknown): GeoFeature | null {
  if (item === null) return null;
  if (!isObject(item)) throw new BadGeometry(`${describe(item)} is no feature`);
  const members = isGeometryType(item.type) ? {geometry: item} : item;
  const geometry = checkGeometry(members.geometry);
  const properties = isObject(members.properties) ? members.properties : {};
  // The member of this name is ours, and what is drawn relies on its form.
  if ('placemark' in members) delete members.placemark;
  return geometry && Object.assign(members, {type: 'Feature' as const, geometry, properties});
}

/** Takes off the `crs` member of GeoJSON's first version, which will no longer be true. */
function takeCrs(item: unknown): string | null {
  if (!isObject(item) || !item.crs) return null;
  const {crs} = item;
  delete item.crs;
  const {name, code, href, urn} =
    isObject(crs) && isObject(crs.properties) ? crs.properties : ({name: crs} as JsonObject);
  const given = name ?? code ?? urn ?? href;
  return typeof given === 'string' || typeof given === 'number' ? String(given) : describe(crs);
}
