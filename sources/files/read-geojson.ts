import {describe} from '../../src/describe.ts';
import {Lazy} from '../../src/lazy.ts';
import type {Steps} from '../../src/request/slices.ts';
import type {GeoFeature} from './geo-file.ts';
import {BadGeometry, checkGeometry, isGeometryType, isObject, type JsonObject} from './geometry.ts';
import type {Reading} from './reading.ts';

const topoJson = /* @__PURE__ */ new Lazy('read TopoJSON', () => import('./join-arcs.ts'));
const esriJson = /* @__PURE__ */ new Lazy(
  'read Esri JSON',
  () => import('./esri/read-esri-json.ts')
);
const plainRows = /* @__PURE__ */ new Lazy('read rows of JSON', () => import('./csv/json-rows.ts'));

/** Reads parsed GeoJSON or TopoJSON, an array of GeoJSON objects, or plain rows. */
export async function readGeoJson(json: unknown, reading: Reading): Promise<void> {
  const {slices} = reading;
  let root = json;
  if (isObject(json) && json.type === 'Topology') {
    const {joinArcs} = await topoJson.load();
    root = {features: await slices.run(joinArcs(json, reading)), crs: json.crs};
  }
  const items = Array.isArray(root) ? (root as unknown[]) : [root];
  if (items.length > 0 && !items.some(isGeoJson)) {
    const {readJsonRows} = await plainRows.load();
    if (await slices.run(readJsonRows(json, reading))) return;
    throw new Error(`is JSON, but neither GeoJSON nor TopoJSON: ${describe(json)}`);
  }

  if (isObject(json)) checkArcGis(json, reading);
  if (isEsriJson(json)) return slices.run((await esriJson.load()).readEsriJson(json, reading));

  let number = 0;
  function* visit(members: unknown[], outerCrs: string | null): Steps {
    for (const item of members) {
      const crs = takeCrs(item) ?? outerCrs;
      if (isObject(item) && Array.isArray(item.features)) {
        yield* visit(item.features, crs);
        continue;
      }
      const feature = reading.attempt(++number, () => toFeature(item));
      if (feature) reading.entries.push({feature, number, crs: takeCrs(feature.geometry) ?? crs});
      yield;
    }
  }
  await slices.run(visit(items, null));
}

function checkArcGis(json: JsonObject, reading: Reading): void {
  if ([json, json.properties].some(part => isObject(part) && part.exceededTransferLimit === true)) {
    reading.warn('The server that wrote this file had more features than it would send at once.');
  }
}

function isEsriJson(json: unknown): json is JsonObject {
  if (!isObject(json) || !Array.isArray(json.features) || json.type === 'FeatureCollection')
    return false;
  const first: unknown = json.features[0];
  return 'geometryType' in json || (isObject(first) && 'attributes' in first && !first.type);
}

function isGeoJson(item: unknown): boolean {
  if (!isObject(item)) return false;
  return item.type === 'Feature' || isGeometry(item) || Array.isArray(item.features);
}

/** A plain row may have a column called "type" too. */
function isGeometry(item: JsonObject): boolean {
  return isGeometryType(item.type) && ('coordinates' in item || 'geometries' in item);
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
