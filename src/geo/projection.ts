import {describe} from '../describe.ts';
import type {Position} from './coordinates.ts';

/** A map projection. Its coordinates grow to the east and to the north. */
export interface Projection {
  /** The name that image services know it by, such as `'EPSG:27700'`. */
  readonly code: string;
  forward(lngLat: [number, number]): ArrayLike<number>;
  inverse(xy: [number, number]): ArrayLike<number>;
}

/** What a map takes as its `projection`. With a code, it is ready once the definition has loaded. */
export type ProjectionOption =
  'mercator' | 'equirectangular' | 'cartesian' | `${'EPSG' | 'ESRI'}:${number}` | Projection;

const EARTH_RADIUS = 6378137;
export const EQUATOR = 2 * Math.PI * EARTH_RADIUS;
const RADIANS = Math.PI / 180;
const METERS_PER_DEGREE = EQUATOR / 360;
/** Where the square Web Mercator world ends. */
const MERCATOR_LATITUDE = 85.0511287798066;

interface Point3 {
  x: number;
  y: number;
  z: number;
}

/**
 * The space that layers keep their data in: x east, y up and z south, in the units of a projection.
 * It does not depend on a map's origin, so precision does not either.
 */
export abstract class MapPlane {
  /** The name that image services know the projection by. */
  abstract readonly code: string;
  /** Whether positions are longitudes and latitudes. */
  readonly geographic: boolean = true;
  /** Positions nearer to a pole than this are drawn at this latitude. */
  readonly maxLatitude: number = 90;
  /** The length that is 512 pixels long at zoom 0. */
  readonly worldSize: number = EQUATOR;
  /** @internal Whether x is longitude alone, with `worldSize` to a turn, so that the world can repeat. */
  readonly isCylindrical: boolean = false;
  /** @internal A metre is `scale * cosh(z * stretch)` units long; shaders use the same two numbers. */
  readonly scale: number = 1;
  /** @internal */
  readonly stretch: number = 0;

  protected abstract forward(longitude: number, latitude: number, target: Point3): void;
  protected abstract inverse(x: number, z: number): [number, number];

  /** The length of a metre on the ground, at `z`. */
  unitsPerMeter(z: number): number {
    return this.scale * Math.cosh(z * this.stretch);
  }

  /** Writes a position to `target`. Returns false for anything that is no place on this map. */
  project(position: unknown, target: Point3): boolean {
    if (typeof position !== 'object' || position === null) return false;
    const longitude = (position as Position)[0];
    const latitude = (position as Position)[1];
    const altitude = (position as Partial<Position>)[2] ?? 0;
    if (!Number.isFinite(longitude) || !Number.isFinite(latitude)) return false;
    if (!Number.isFinite(altitude)) return false;
    // Exports round the poles and the date line a hair too far, which is no mistake.
    if (this.geographic && (Math.abs(longitude) > 360.001 || Math.abs(latitude) > 90.001)) {
      return false;
    }
    this.forward(longitude, latitude, target);
    target.y = altitude === 0 ? 0 : altitude * this.unitsPerMeter(target.z);
    return Number.isFinite(target.x + target.z);
  }

  /** The `[longitude, latitude, metres]` of a point. */
  unproject({x, y, z}: Point3): [number, number, number] {
    return [...this.inverse(x, z), y / this.unitsPerMeter(z)];
  }
}

class MercatorPlane extends MapPlane {
  readonly code = 'EPSG:3857';
  override readonly maxLatitude = MERCATOR_LATITUDE;
  /** @internal */
  override readonly isCylindrical = true;
  /** @internal */
  override readonly stretch = 1 / EARTH_RADIUS;

  protected forward(longitude: number, latitude: number, target: Point3): void {
    const clamped = Math.max(-MERCATOR_LATITUDE, Math.min(MERCATOR_LATITUDE, latitude));
    const sine = Math.sin(clamped * RADIANS);
    target.x = longitude * METERS_PER_DEGREE;
    target.z = (EARTH_RADIUS / 2) * Math.log((1 - sine) / (1 + sine));
  }

  protected inverse(x: number, z: number): [number, number] {
    return [x / METERS_PER_DEGREE, Math.atan(Math.sinh((0 - z) / EARTH_RADIUS)) / RADIANS];
  }
}

/** Positions are plane coordinates as they stand. */
abstract class IdentityPlane extends MapPlane {
  protected forward(x: number, y: number, target: Point3): void {
    target.x = x;
    target.z = 0 - y;
  }

  protected inverse(x: number, z: number): [number, number] {
    return [x, 0 - z];
  }
}

class EquirectangularPlane extends IdentityPlane {
  readonly code = 'EPSG:4326';
  override readonly worldSize = 360;
  /** @internal */
  override readonly isCylindrical = true;
  /** @internal */
  override readonly scale = 1 / METERS_PER_DEGREE;
}

class CartesianPlane extends IdentityPlane {
  readonly code = 'CRS:1';
  override readonly geographic = false;
  override readonly worldSize = 512;
}

class CustomPlane extends MapPlane {
  readonly code: string;
  override readonly worldSize: number;
  /** @internal */
  override readonly scale: number;
  readonly #projection: Projection;

  constructor(projection: Projection, origin: Position) {
    super();
    this.code = projection.code;
    this.#projection = projection;
    // The grid may be in feet or anything else, so measure a short step towards the equator.
    const step = origin[1] > 0 ? -1e-4 : 1e-4;
    const from = this.#apply('forward', origin[0], origin[1]);
    const to = this.#apply('forward', origin[0], origin[1] + step);
    this.scale = Math.hypot(to[0] - from[0], to[1] - from[1]) / (1e-4 * meridianDegree(origin[1]));
    this.worldSize = EQUATOR * this.scale;
    if (!(this.scale > 0 && this.scale < Infinity)) {
      throw new RangeError(
        `projection ${describe(this.code)} has no place for the origin ${describe(origin)}`
      );
    }
  }

  protected forward(longitude: number, latitude: number, target: Point3): void {
    const xy = this.#apply('forward', longitude, latitude);
    target.x = xy[0];
    target.z = -xy[1];
  }

  protected inverse(x: number, z: number): [number, number] {
    const lngLat = this.#apply('inverse', x, -z);
    return [lngLat[0], lngLat[1]];
  }

  /** For a place that it does not reach, proj4 may give NaN or null, or throw. */
  #apply(way: 'forward' | 'inverse', first: number, second: number): ArrayLike<number> {
    try {
      return this.#projection[way]([first, second]) ?? [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  }
}

/** Metres in a degree of latitude on the WGS 84 ellipsoid. */
function meridianDegree(latitude: number): number {
  const eccentricity2 = 0.00669437999014;
  const bulge = 1 - eccentricity2 * Math.sin(latitude * RADIANS) ** 2;
  return (METERS_PER_DEGREE * (1 - eccentricity2)) / bulge ** 1.5;
}

export const MERCATOR: MapPlane = /* @__PURE__ */ new MercatorPlane();
export const EQUIRECTANGULAR: MapPlane = /* @__PURE__ */ new EquirectangularPlane();

const NAMED_PLANES: Partial<Record<string, MapPlane>> = {
  mercator: MERCATOR,
  equirectangular: EQUIRECTANGULAR,
  cartesian: /* @__PURE__ */ new CartesianPlane(),
  'EPSG:3857': MERCATOR,
  'EPSG:4326': EQUIRECTANGULAR
};

export function isProjection(value: unknown): value is Projection {
  const {code, forward, inverse} = (value ?? {}) as Partial<Projection>;
  return typeof code === 'string' && typeof forward === 'function' && typeof inverse === 'function';
}

/** Whether a map's `projection` is a code whose definition has to be loaded. */
export function needsDefinition(option: unknown): option is string {
  return typeof option === 'string' && /^(EPSG|ESRI):\d+$/i.test(option) && !NAMED_PLANES[option];
}

export function createPlane(option: ProjectionOption, origin: Position): MapPlane {
  if (typeof option === 'string') {
    const plane = NAMED_PLANES[option];
    if (plane instanceof MapPlane) return plane;
  } else if (isProjection(option)) {
    return new CustomPlane(option, origin);
  }
  throw new TypeError(
    `projection must be 'mercator', 'equirectangular', 'cartesian', a code such as ` +
      `'EPSG:27700', or {code, forward, inverse}, not ${describe(option)}`
  );
}
