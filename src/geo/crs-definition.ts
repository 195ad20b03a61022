import proj4, {type ProjectionDefinition} from 'proj4';
import {formulasOf, lookUp, parseDefinition, type Formulas} from './crs-catalog.ts';
import {DATUM_NAMES} from './epsg-table.ts';

const RADIANS = Math.PI / 180;
/** Of the sphere with the area of WGS 84. */
const AUTHALIC_RADIUS = 6371007.181;

/** The formulas of a CRS that is spelled out, and has no code. */
export interface DefinedCrs extends Formulas {
  /** False if nothing tells how its datum lies to WGS 84, and it may be far from that. */
  isDatumKnown: boolean;
}

/** From WKT in any dialect, PROJJSON or a PROJ string. Null if proj4 can't compute it. */
export function defineCrs(text: string): DefinedCrs | null {
  try {
    if (text.startsWith('+')) return {...formulasOf(parseDefinition(text), 1), isDatumKnown: true};
    const given = parseOnly(text);
    if (given.projName === 'identity') return null;
    const datum = /\bTOWGS84\[|BOUNDCRS/i.test(text) ? undefined : datumOf(text);
    // Files have x first, whatever order their CRS defines.
    const axis = given.axis === 'neu' || /stere/i.test(given.projName ?? '') ? 'enu' : given.axis;
    const definition = parseDefinition({...given, datum, axis, ...correctionsOf(given)});
    const isNearWgs84 = Math.abs((definition.a ?? 0) - 6378137) < 1 || definition.sphere === true;
    return {
      ...formulasOf(definition, degreesPerUnit(given)),
      isDatumKnown: isNearWgs84 || 'datum_params' in (definition.datum ?? {})
    };
  } catch {
    return null;
  }
}

/** A definition can be corrected only before it is set up, and only proj4's registry gives it so. */
function parseOnly(text: string): ProjectionDefinition {
  const name = 'three-strata';
  proj4.defs(name, text.startsWith('{') ? (JSON.parse(text) as ProjectionDefinition) : text);
  const definition = proj4.defs(name);
  proj4.defs(name, undefined as never);
  return definition;
}

/** What proj4 misses in Esri's WKT. It keeps the parameters under the names that they have there. */
function correctionsOf(given: ProjectionDefinition): Partial<ProjectionDefinition> {
  const parameters = given as unknown as Partial<Record<string, number>>;
  switch (given.projName) {
    case 'Mercator':
    case 'Mercator_2SP':
      return {lat0: 0, lat_ts: given.lat1};
    case 'Stereographic_North_Pole':
      return {projName: 'stere', lat0: Math.PI / 2, lat_ts: given.lat1};
    case 'New_Zealand_Map_Grid':
      return {long0: given.long0 ?? (parameters.Longitude_Of_Origin ?? 0) * RADIANS};
    case 'Krovak':
      return parameters.XY_Plane_Rotation === 0 ? {axis: 'swu'} : {};
    case 'Plate_Carree':
    case 'Equidistant_Cylindrical':
      return {b: given.a, rf: undefined};
    case 'Miller_Cylindrical':
    case 'Van_der_Grinten_I':
      return given.rf ? {a: AUTHALIC_RADIUS, b: AUTHALIC_RADIUS, rf: undefined} : {};
    default:
      return {};
  }
}

/** Esri's WKT has no shift, and proj4 knows few datums by their names. */
function datumOf(text: string): ProjectionDefinition['datum'] {
  const name = /(?:\bDATUM\[|"datum":[^{]*\{[^{]*?"name":)\s*"([^"]*)/.exec(text)?.[1] ?? '';
  const folded = name.toLowerCase().replace(/^d_|[^a-z\d]/g, '');
  const entry = lookUp(Number(new RegExp(`^${folded},(.*)`, 'm').exec(DATUM_NAMES)?.[1]));
  return entry ? parseDefinition(entry.definition).datum : undefined;
}

/** proj4 gives the unit of a geographic CRS as its length along the equator. */
function degreesPerUnit({projName, to_meter: length, a}: ProjectionDefinition): number {
  const degrees = projName === 'longlat' && length && a ? length / a / RADIANS : 1;
  return Math.abs(degrees - 0.9) < 1e-6 ? 0.9 : 1;
}
