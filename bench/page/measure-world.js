// Paths, polygons and labels, on real data with the whole world in view.
import {feature} from 'topojson-client';
import countriesUrl from 'world-atlas/countries-10m.json?url';
import {seeded} from '../../testing/random.ts';
import {startEngine} from '../engines/index.js';
import {timeFirstFrame, timeFrames, timePicks} from './steps.js';

const VIEW = {longitude: 0, latitude: 20, zoom: 1};
/** Madrid, Brasília, Niamey, Delhi, Denver. */
// prettier-ignore
const INLAND = [[-3.7, 40.4], [-47.9, -15.8], [2.1, 13.5], [77.2, 28.6], [-105, 39.7]];

const fetchJson = async url => (await fetch(url)).json();

async function polygons() {
  const topology = await fetchJson(countriesUrl);
  return feature(topology, topology.objects.countries).features.flatMap(({geometry}) =>
    geometry?.type === 'Polygon' ? [geometry.coordinates] : (geometry?.coordinates ?? [])
  );
}

const isWellInView = ([longitude, latitude]) =>
  Math.abs(longitude) < 150 && Math.abs(latitude) < 55;

/** Each gives its rows, a few to warm up with, and places where a pick must find something. */
const WORKLOADS = {
  async paths() {
    const rows = (await polygons()).flat().map(path => ({path}));
    const targets = rows
      .filter(({path}) => path.length > 2000)
      .map(({path}) => path[0])
      .filter(isWellInView);
    return {rows, targets, warmRows: [{path: [targets[0], [0, 0], [9, 0]]}]};
  },
  async polygons() {
    // prettier-ignore
    const warmRows = [{polygon: [[[-20, 30], [10, 30], [0, 55], [-20, 30]]]}];
    return {rows: (await polygons()).map(polygon => ({polygon})), targets: INLAND, warmRows};
  },
  async labels() {
    const cities = (await fetchJson('/data/cities.json')).slice(0, 20_000);
    const rows = cities.map(({name, position}) => ({text: name, position}));
    const targets = rows
      .slice(0, 50)
      .map(row => row.position)
      .filter(isWellInView);
    return {rows, targets, warmRows: [{text: 'Warm', position: targets[0]}]};
  }
};

export async function measureWorld(name, kind) {
  const {rows, targets, warmRows} = await WORKLOADS[kind]();
  const random = seeded(1);
  for (const row of [...rows, ...warmRows])
    row.color = [0, 0, 0].map(() => Math.floor(random.between(0, 256)));

  const engine = await startEngine(name, VIEW);
  const first = await timeFirstFrame(engine, kind, [rows], {
    view: VIEW,
    warmRows,
    warmAt: targets[0]
  });
  const frame = await timeFrames(engine, VIEW);
  return {first, frame, ...(await timePicks(engine, VIEW, targets))};
}
