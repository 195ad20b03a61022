// A view state's camera, from the definitions alone: it shares no code with the engine, or three.
// "World" is Web Mercator in pixels at the view's zoom, relative to its centre: x east, y south, z up.

const RADIANS = Math.PI / 180;
const EQUATOR = 2 * Math.PI * 6378137;

export function oracleCamera({longitude, latitude, zoom, pitch = 0, bearing = 0}, {width, height}) {
  const size = 512 * 2 ** zoom;
  const mercatorY = lat => -Math.log(Math.tan(Math.PI / 4 + (lat * RADIANS) / 2)) / (2 * Math.PI);
  const distance = 1.5 * height;
  const [sinB, cosB] = [Math.sin(bearing * RADIANS), Math.cos(bearing * RADIANS)];
  const [sinP, cosP] = [Math.sin(pitch * RADIANS), Math.cos(pitch * RADIANS)];

  /** World pixels in a metre. */
  const meter = lat => size / (EQUATOR * Math.cos(lat * RADIANS));
  const toWorld = ([lng, lat, altitude = 0]) => [
    ((lng - longitude) / 360) * size,
    (mercatorY(lat) - mercatorY(latitude)) * size,
    altitude * meter(lat)
  ];
  const fromWorld = ([x, y]) => [
    longitude + (x / size) * 360,
    (2 * Math.atan(Math.exp(-2 * Math.PI * (y / size + mercatorY(latitude)))) - Math.PI / 2) /
      RADIANS
  ];
  /** `[x, y, scale]`, where scale is the screen pixels in a world pixel at that depth. */
  const worldToScreen = ([x, y, z = 0]) => {
    const right = x * cosB + y * sinB;
    const ahead = x * sinB - y * cosB;
    const scale = distance / (distance + ahead * sinP - z * cosP);
    return [width / 2 + right * scale, height / 2 - (ahead * cosP + z * sinP) * scale, scale];
  };
  const screenToWorld = ([x, y]) => {
    const up = height / 2 - y;
    const ahead = (up * distance) / (distance * cosP - up * sinP);
    const right = ((x - width / 2) * (distance + ahead * sinP)) / distance;
    return [right * cosB + ahead * sinB, right * sinB - ahead * cosB, 0];
  };
  return {
    width,
    height,
    meter,
    toWorld,
    fromWorld,
    worldToScreen,
    screenToWorld,
    project: position => worldToScreen(toWorld(position)).slice(0, 2),
    unproject: pixel => fromWorld(screenToWorld(pixel))
  };
}
