// Polygons for the area layers' tests, and what they cover, worked out with none of the layers' code.
import {randomColor} from './conformance.js';

/** A star around a site's pixel, open or closed and of either winding, with radii in pixels. */
export function randomRing({pixel, camera, random}, [least, most], altitude = 0) {
  const [x, y] = camera.screenToWorld(pixel);
  const count = random.oneOf([6, 7, 9]);
  const ring = Array.from({length: count}, (_, at) => {
    const [angle, radius] = [(2 * Math.PI * at) / count, random.between(least, most)];
    const world = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    return [...camera.fromWorld(world), altitude];
  });
  if (random.oneOf([true, false])) ring.reverse();
  return random.oneOf([true, false]) ? [...ring, ring[0]] : ring;
}

/** A row with one or two `polygons`, with or without a hole, and `polygon` in the shortest form. */
export function randomArea(site) {
  const {pixel, random, metersPerPixel} = site;
  const altitude = random.oneOf([0, 8 * metersPerPixel]);
  const rings = [randomRing(site, [13, 24], altitude)];
  if (random.oneOf([true, false])) rings.push(randomRing(site, [6, 10], altitude));
  const island = [randomRing({...site, pixel: [pixel[0] + 34, pixel[1]]}, [4, 7])];
  const polygons = random.oneOf([[rings], [rings], [rings, island]]);
  return {
    polygons,
    polygon: polygons.length > 1 ? polygons : rings.length > 1 ? rings : rings[0],
    elevation: random.between(4, 14) * metersPerPixel,
    color: randomColor(random)
  };
}

export const flatRegions = (polygons, camera) =>
  polygons.map(rings => rings.map(ring => ring.map(camera.project)));

/** The roofs and walls of polygons that are `meters` high. */
export function bodyRegions(polygons, meters, camera) {
  const raise = ([lng, lat, altitude = 0]) => [lng, lat, altitude + meters];
  const walls = polygons.flat().flatMap(ring =>
    ring.map((from, at) => {
      const to = ring[(at + 1) % ring.length];
      return [[[from, to, raise(to), raise(from)]]];
    })
  );
  const roofs = polygons.map(rings => rings.map(ring => ring.map(raise)));
  return flatRegions([...roofs, ...walls.flat()], camera);
}

export function oddPolygons({pixel, camera}) {
  const [a, b, c] = [0, 6, 12].map(step => camera.unproject([pixel[0] + step, pixel[1] + step]));
  return [[], [[]], [[[]]], [a], [a, b], [a, a, a, a], [a, b, c], [[], [a, b, c]], [a, null, c], 7];
}

export const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north]
];

/**
 * For one meridian, whether a latitude is inside rings whose edges take the short way, by counting
 * the edges between it and the north pole.
 */
export function meridianTest(rings, longitude, hasNorthPole = false) {
  const turn = degrees => degrees - 360 * Math.round(degrees / 360);
  const crossings = [];
  for (const ring of rings) {
    ring.forEach((from, at) => {
      const to = ring[(at + 1) % ring.length];
      const share = turn(longitude - from[0]) / turn(to[0] - from[0]);
      if (share >= 0 && share < 1) crossings.push(from[1] + share * (to[1] - from[1]));
    });
  }
  return latitude => (crossings.filter(at => at > latitude).length % 2 === 1) !== hasNorthPole;
}
