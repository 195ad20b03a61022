import {describe} from '../../src/describe.ts';
import type {Bounds} from '../../src/geo/coordinates.ts';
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
}

/** Systems that are the same to within a metre or two. The first code is the best known. */
interface Family extends Omit<Projection, 'code'> {
  codes: readonly string[];
  world: Bounds;
}

const GEOGRAPHIC: Family = {
  // prettier-ignore
  codes: [
    'EPSG:4326', 'CRS:84', 'EPSG:4258', 'EPSG:4269', 'CRS:83', 'EPSG:4283', 'EPSG:7844',
    'EPSG:4167', 'EPSG:4171', 'EPSG:4617', 'EPSG:4674', 'EPSG:4612', 'EPSG:6668', 'EPSG:4490'
  ],
  world: [-180, -90, 180, 90],
  forward: lngLat => lngLat,
  inverse: lngLat => lngLat
};

const WEB_MERCATOR: Family = {
  // prettier-ignore
  codes: [
    'EPSG:3857', 'EPSG:900913', 'EPSG:102100', 'EPSG:102113', 'EPSG:3785', 'ESRI:102100',
    'OSGEO:41001'
  ],
  world: [-EQUATOR / 2, -EQUATOR / 2, EQUATOR / 2, EQUATOR / 2],
  forward(lngLat) {
    const point = {x: NaN, y: 0, z: NaN};
    MERCATOR.project(lngLat, point);
    return [point.x, -point.z];
  },
  inverse: ([x, y]) => MERCATOR.unproject({x, y: 0, z: -y}).slice(0, 2)
};

const FAMILIES = [GEOGRAPHIC, WEB_MERCATOR];

/** `'EPSG:4326'` for `epsg:4326`, `urn:ogc:def:crs:EPSG::4326`, and the like. */
export function normalizeCrs(name: string): string {
  const upper = name.trim().toUpperCase();
  if (/CRS:?84$/.test(upper)) return 'CRS:84';
  const number = /^(?:URN:|HTTPS?:).*EPSG.*?[:/#](\d+)$/.exec(upper)?.[1];
  return number ? `EPSG:${number}` : upper;
}

export function isInDegrees(code: string): boolean {
  return GEOGRAPHIC.codes.includes(code);
}

/** The space for an `srs` on a map. `offered` is empty where nobody knows what the service has. */
export function chooseSpace(
  srs: string | Projection,
  plane: MapPlane,
  offered: readonly string[]
): ImageSpace {
  const own = normalizeCrs(plane.code);
  const ownFamily = familyOf(own);
  const named = typeof srs === 'string' ? srs : srs.code;
  const code = srs === 'auto' ? chooseCode(own, plane, offered) : normalizeCrs(named);
  const family = familyOf(code);
  if (!plane.geographic) return {code, projection: null, world: null, isCylindrical: false};

  const space = {code, world: family?.world ?? null, isCylindrical: Boolean(family && ownFamily)};
  if (code === own || (family && family === ownFamily)) return {...space, projection: null};
  const projection = typeof srs === 'string' ? family : srs;
  if (projection) return {...space, projection};
  const problem =
    srs === 'auto'
      ? `the service offers only ${describe(offered)}, which`
      : `srs ${describe(code)}`;
  throw new Error(
    `${problem} can't be drawn on a map in ${own}: give {code, forward, inverse} as srs, ` +
      `or as the map's projection`
  );
}

function chooseCode(own: string, plane: MapPlane, offered: readonly string[]): string {
  const codes = offered.map(normalizeCrs);
  const families = plane.geographic ? [familyOf(own), ...FAMILIES] : [];
  const liked = [own, ...families.flatMap(family => family?.codes ?? [])];
  return liked.find(code => codes.includes(code)) ?? codes.at(0) ?? own;
}

function familyOf(code: string): Family | undefined {
  return FAMILIES.find(family => family.codes.includes(code));
}
