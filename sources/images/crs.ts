import {describe} from '../../src/describe.ts';
import type {Bounds} from '../../src/geo/coordinates.ts';
import {crsCatalog, type Crs} from '../../src/geo/crs.ts';
import {EQUATOR, MERCATOR, type MapPlane, type Projection} from '../../src/geo/projection.ts';

/** The coordinates that images are asked for in. */
export interface ImageSpace {
  code: string;
  /** Null where they are those of the map's plane. */
  projection: Omit<Projection, 'code'> | null;
  /** The whole world, if it has edges. */
  world: Bounds | null;
  /** Whether meridians and parallels are straight, both here and on the map. */
  isCylindrical: boolean;
  /** Where it is known. For degrees, it is along the equator. */
  metersPerUnit?: number;
  /** In degrees, where the formulas hold, if not everywhere. East goes on beyond 180. */
  area?: Bounds;
}

/** Systems that are the same to within a metre or two. The first code is the best known. */
interface Family extends Omit<Projection, 'code'> {
  codes: readonly string[];
  world: Bounds;
  metersPerUnit: number;
}

const GEOGRAPHIC: Family = {
  // prettier-ignore
  codes: [
    'EPSG:4326', 'CRS:84', 'EPSG:4258', 'EPSG:4269', 'CRS:83', 'EPSG:4283', 'EPSG:7844',
    'EPSG:4167', 'EPSG:4171', 'EPSG:4617', 'EPSG:4674', 'EPSG:4612', 'EPSG:6668', 'EPSG:4490'
  ],
  world: [-180, -90, 180, 90],
  metersPerUnit: EQUATOR / 360,
  forward: lngLat => lngLat,
  inverse: lngLat => lngLat
};

export const WEB_MERCATOR: Family = {
  // prettier-ignore
  codes: [
    'EPSG:3857', 'EPSG:900913', 'EPSG:102100', 'EPSG:102113', 'EPSG:3785', 'ESRI:102100',
    'OSGEO:41001'
  ],
  world: [-EQUATOR / 2, -EQUATOR / 2, EQUATOR / 2, EQUATOR / 2],
  metersPerUnit: 1,
  forward(lngLat) {
    const point = {x: NaN, y: 0, z: NaN};
    MERCATOR.project(lngLat, point);
    return [point.x, -point.z];
  },
  inverse: ([x, y]) => MERCATOR.unproject({x, y: 0, z: -y}).slice(0, 2)
};

const FAMILIES = [GEOGRAPHIC, WEB_MERCATOR];

/** Degrees that images reach beyond what their system is meant for, as a country may use one zone. */
const AREA_MARGIN = 15;
/** Mercators have no place for a pole. */
const FAR_LATITUDE = 85.06;

let findCrs: ((code: string) => Crs | null) | undefined;

/** What `chooseSpace` throws for a system whose formulas are still to be loaded. */
export class CatalogNeeded extends Error {
  /** Once this has resolved, the choice can be made again. */
  async load(): Promise<void> {
    ({findCrs} = await crsCatalog.load());
  }
}

/** `'EPSG:4326'` for `epsg:4326`, `urn:ogc:def:crs:EPSG::4326`, and the like. */
export function normalizeCrs(name: string): string {
  const upper = name.trim().toUpperCase();
  if (/CRS:?84$/.test(upper)) return 'CRS:84';
  const number = /^(?:URN:|HTTPS?:).*EPSG.*?[:/#](\d+)$/.exec(upper)?.[1];
  return number ? `EPSG:${number}` : upper;
}

/** Whether a code is for longitudes and latitudes that are within two metres of WGS 84's. */
export function isWgs84(code: string): boolean {
  return GEOGRAPHIC.codes.includes(code);
}

/**
 * The space for an `srs` on a map. `offered` is empty where nobody knows what the service has.
 * `bounds` are the data's, in degrees.
 */
export function chooseSpace(
  srs: string | Projection,
  plane: MapPlane,
  offered: readonly string[],
  bounds?: Bounds | null
): ImageSpace {
  const own = normalizeCrs(plane.code);
  const ownFamily = familyOf(own);
  const named = typeof srs === 'string' ? srs : srs.code;
  const code = srs === 'auto' ? chooseCode(own, plane, offered) : normalizeCrs(named);
  const family = familyOf(code);
  if (!plane.geographic) return {code, projection: null, world: null, isCylindrical: false};

  const space = {
    code,
    world: family?.world ?? null,
    isCylindrical: Boolean(family && ownFamily),
    metersPerUnit: family?.metersPerUnit
  };
  if (code === own || (family && family === ownFamily)) return {...space, projection: null};
  const projection = typeof srs === 'string' ? family : srs;
  if (projection) return {...space, projection};

  if (!findCrs) throw new CatalogNeeded();
  let best: {space: ImageSpace; cover: number} | undefined;
  for (const candidate of srs === 'auto' ? offered.map(normalizeCrs) : [code]) {
    const crs = findCrs(candidate);
    if (!crs) continue;
    const {metersPerUnit} = crs;
    const area = areaOf(crs);
    const cover = bounds ? coverOf(area, bounds) : 1;
    if (best && cover <= best.cover) continue;
    best = {space: {...space, code: candidate, projection: crs, metersPerUnit, area}, cover};
    if (cover === 1) break;
  }
  if (best) return best.space;
  const problem =
    srs === 'auto'
      ? `the service offers only ${describe(offered)}, which`
      : `srs ${describe(code)}`;
  throw new Error(
    `${problem} can't be drawn on a map in ${own}, as there are no formulas for that code: ` +
      `give {code, forward, inverse} as srs, or as the map's projection`
  );
}

function areaOf({isGeographic, area: [west, south, east, north]}: Crs): Bounds {
  if (isGeographic) return GEOGRAPHIC.world;
  const {min, max} = Math;
  return [
    max(west - AREA_MARGIN, -180),
    max(south - AREA_MARGIN, min(south, -FAR_LATITUDE)),
    west > east ? east + 360 + AREA_MARGIN : min(east + AREA_MARGIN, 180),
    min(north + AREA_MARGIN, max(north, FAR_LATITUDE))
  ];
}

/** The share of some bounds that lies in an area. */
function coverOf(area: Bounds, [west, south, east, north]: Bounds): number {
  const share = (axis: number, from: number, to: number): number => {
    const length = Math.min(to, area[axis + 2]) - Math.max(from, area[axis]);
    return length < 0 ? 0 : to > from ? length / (to - from) : 1;
  };
  return share(0, west, east < west ? east + 360 : east) * share(1, south, north);
}

function chooseCode(own: string, plane: MapPlane, offered: readonly string[]): string {
  const codes = offered.map(normalizeCrs);
  const families = plane.geographic ? [familyOf(own), ...FAMILIES] : [];
  const liked = [own, ...families.flatMap(family => family?.codes ?? [])];
  return liked.find(code => codes.includes(code)) ?? codes.at(0) ?? own;
}

export function familyOf(code: string): Family | undefined {
  return FAMILIES.find(family => family.codes.includes(code));
}
