// Natural Earth's countries (public domain), from world-atlas, as outlines that can be painted.
import {createRequire} from 'node:module';
import {feature, mesh} from 'topojson-client';

const require = createRequire(import.meta.url);
const scales = new Map();

/** `{land, borders}` at '110m', '50m' or '10m'. Each is a list of `{points, bounds}`. */
export function worldAt(scale) {
  if (!scales.has(scale)) {
    const topology = require(`world-atlas/countries-${scale}.json`);
    const {countries} = topology.objects;
    const land = feature(topology, countries).features.flatMap(({id, properties, geometry}) => {
      const country = {name: properties.name, code: id};
      const rings =
        geometry?.type === 'Polygon' ? geometry.coordinates : (geometry?.coordinates.flat() ?? []);
      return rings
        .flatMap(ring => place(closeAtPole(unwrap(ring))))
        .map(outline => ({...outline, country}));
    });
    const lines = mesh(topology, countries, (a, b) => a !== b).coordinates;
    scales.set(scale, {
      land,
      borders: lines.flatMap(line => place(unwrap(line)))
    });
  }
  return scales.get(scale);
}

/** `{name, code}` of the country at a position, or undefined at sea. The code is ISO 3166's number. */
export function countryAt([lng, lat]) {
  const crosses = (from, to) =>
    from[1] > lat !== to[1] > lat &&
    lng < from[0] + ((lat - from[1]) / (to[1] - from[1])) * (to[0] - from[0]);
  const around = worldAt('50m').land.filter(
    ({points}) => points.filter((to, at) => crosses(points.at(at - 1), to)).length % 2
  );
  // A country is around an enclave twice: with its outline and with the hole.
  const countries = around.map(({country}) => country);
  return countries.find(country => countries.indexOf(country) === countries.lastIndexOf(country));
}

/** Lets longitudes run on past ±180, where they would jump. */
function unwrap(points) {
  let last = points[0][0];
  return points.map(([lng, lat]) => [(last = lng + 360 * Math.round((last - lng) / 360)), lat]);
}

/** A ring that has gone once around the world encloses a pole. */
function closeAtPole(ring) {
  const [first, last] = [ring[0], ring.at(-1)];
  if (Math.abs(first[0] - last[0]) < 180) return ring;
  const pole = Math.sign(first[1]) * 90;
  return [...ring, [last[0], pole], [first[0], pole]];
}

/** The copies of an outline, a world apart, that reach into ±180. */
function place(points) {
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [lng, lat] of points) {
    bounds[0] = Math.min(bounds[0], lng);
    bounds[1] = Math.min(bounds[1], lat);
    bounds[2] = Math.max(bounds[2], lng);
    bounds[3] = Math.max(bounds[3], lat);
  }
  return [-360, 0, 360]
    .filter(shift => bounds[0] + shift < 180 && bounds[2] + shift > -180)
    .map(shift => ({
      points: points.map(([lng, lat]) => [lng + shift, lat]),
      bounds: bounds.map((edge, at) => (at % 2 ? edge : edge + shift))
    }));
}
