import type {ViewState} from '../src/index.ts';

/** Coordinates as plain arrays: a position, a pixel, or a point of the oracle's world. */
export type Point = readonly number[];

const RADIANS = Math.PI / 180;
const EQUATOR = 2 * Math.PI * 6378137;

/**
 * A view state's camera, from the definitions alone: it shares no code with the engine, or with
 * three. Its "world" is Web Mercator in pixels at the view's zoom, from the view's centre, with
 * x east, y south and z up.
 */
export interface OracleCamera {
  width: number;
  height: number;
  /** World pixels in a metre, at a latitude. */
  meter(latitude: number): number;
  toWorld(position: Point): number[];
  fromWorld(world: Point): number[];
  /** `[x, y, scale]`, where scale is the screen pixels in a world pixel at that depth. */
  worldToScreen(world: Point): number[];
  screenToWorld(pixel: Point): number[];
  project(position: Point): number[];
  unproject(pixel: Point): number[];
}

export function oracleCamera(
  {longitude = 0, latitude = 0, zoom = 0, pitch = 0, bearing = 0}: Partial<ViewState>,
  {width, height}: {width: number; height: number}
): OracleCamera {
  const size = 512 * 2 ** zoom;
  const distance = 1.5 * height;
  const [sinB, cosB] = [Math.sin(bearing * RADIANS), Math.cos(bearing * RADIANS)];
  const [sinP, cosP] = [Math.sin(pitch * RADIANS), Math.cos(pitch * RADIANS)];
  const southing = (lat: number): number =>
    -Math.log(Math.tan((45 + lat / 2) * RADIANS)) / (2 * Math.PI);

  const camera: OracleCamera = {
    width,
    height,
    meter: lat => size / (EQUATOR * Math.cos(lat * RADIANS)),
    toWorld: ([lng, lat, altitude = 0]) => [
      ((lng - longitude) / 360) * size,
      (southing(lat) - southing(latitude)) * size,
      altitude * camera.meter(lat)
    ],
    fromWorld: ([x, y]) => [
      longitude + (x / size) * 360,
      (2 * Math.atan(Math.exp(-2 * Math.PI * (y / size + southing(latitude))))) / RADIANS - 90
    ],
    worldToScreen: ([x, y, z = 0]) => {
      const right = x * cosB + y * sinB;
      const ahead = x * sinB - y * cosB;
      const scale = distance / (distance + ahead * sinP - z * cosP);
      return [width / 2 + right * scale, height / 2 - (ahead * cosP + z * sinP) * scale, scale];
    },
    screenToWorld: ([x, y]) => {
      const up = height / 2 - y;
      const ahead = (up * distance) / (distance * cosP - up * sinP);
      const right = ((x - width / 2) * (distance + ahead * sinP)) / distance;
      return [right * cosB + ahead * sinB, right * sinB - ahead * cosB, 0];
    },
    project: position => camera.worldToScreen(camera.toWorld(position)).slice(0, 2),
    unproject: pixel => camera.fromWorld(camera.screenToWorld(pixel))
  };
  return camera;
}
