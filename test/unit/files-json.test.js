// @vitest-environment node
import {readGeoFile} from 'three-strata/sources';
import {expect, test} from 'vitest';
import {bytesOf} from '../support/files.js';

const read = (json, options) =>
  readGeoFile(bytesOf(typeof json === 'string' ? json : JSON.stringify(json)), options);
const geometry = {type: 'Point', coordinates: [10, 20]};
const feature = {type: 'Feature', geometry, properties: {}};
const collection = (...geometries) => ({
  type: 'FeatureCollection',
  features: geometries.map(geometry => ({type: 'Feature', geometry, properties: null}))
});
const named = name => ({type: 'name', properties: {name}});

test.for([
  ['a bare geometry', geometry],
  ['a Feature', feature],
  ['an array of features', [feature]],
  ['numbers as text', collection({type: 'Point', coordinates: ['10', '20', null]})],
  ['CRS84', {...collection(geometry), crs: named('urn:ogc:def:crs:OGC:1.3:CRS84')}],
  ['EPSG:4326', {...collection(geometry), crs: named('urn:ogc:def:crs:EPSG:6.6:4326')}],
  ['TopoJSON', {type: 'Topology', objects: {a: geometry}}]
])('reads %s', async ([, json]) => {
  expect(await read(json)).toMatchObject({features: [feature], folders: [], warnings: []});
});

test.for(['', '\x1e'])('reads a feature on each line, after %j', async mark => {
  const text = `${mark}${JSON.stringify(feature)}\n`.repeat(2);
  expect((await read(text)).features).toEqual([feature, feature]);
  await expect(read(text.slice(0, -9))).rejects.toThrow('cut short: the JSON ends at line 2');
});

test('warns where ArcGIS has held features back', async () => {
  const json = {...collection(geometry), properties: {exceededTransferLimit: true}};
  expect((await read(json)).warnings).toEqual([expect.stringContaining('had more features')]);
});

test("reads Python's NaN as null", async () => {
  const text = JSON.stringify(feature).replace('{}', '{"a": NaN, "b": "\\"NaN", "c": -Infinity}');
  expect((await read(text)).features[0].properties).toEqual({a: null, b: '"NaN', c: null});
});

test('counts what has no geometry apart from what has a bad one', async () => {
  const {features, warnings} = await read(
    collection(
      {type: 'GeometryCollection', geometries: [{type: 'Polygon', coordinates: [[]]}, geometry]},
      null,
      {type: 'GeometryCollection', geometries: []},
      {type: 'Point', coordinates: [null, 5]},
      {type: 'Polygon', coordinates: [[1, 2]]},
      {type: 'Circle'}
    )
  );
  expect(features.map(feature => feature.geometry.geometries)).toEqual([[geometry]]);
  expect(warnings).toEqual([
    'Left out 2 features with no geometry (first: feature 2).',
    'Left out 3 features with bad coordinates (first: feature 4: [null, 5] is no position).'
  ]);
});

test.for([
  named('EPSG:3857'),
  named('urn:ogc:def:crs:EPSG::900913'),
  named('http://www.opengis.net/def/crs/EPSG/0/3857'),
  {type: 'EPSG', properties: {code: 102100}}
])('converts Web Mercator named by %j', async crs => {
  const projected = {type: 'Point', coordinates: [1113194.9079327357, 2273030.926987689, 7]};
  for (const json of [{...collection(projected), crs}, collection({...projected, crs})]) {
    expect((await read(json)).features[0].geometry).toEqual({
      type: 'Point',
      coordinates: [expect.closeTo(10, 9), expect.closeTo(20, 9), 7]
    });
  }
});

test('warns of degrees that are called Web Mercator', async () => {
  const json = {...geometry, crs: named('EPSG:3857')};
  expect((await read(json)).warnings).toEqual([expect.stringContaining('look like degrees')]);
  expect((await read(json, {crs: 'EPSG:4326'})).features).toEqual([feature]);
});

test("names a CRS that it does not know, and converts it with the user's function", async () => {
  const json = {...geometry, crs: named('urn:ogc:def:crs:EPSG::99700')};
  await expect(read(json)).rejects.toThrow(/"EPSG:99700".*toLngLat/);
  const toLngLat = ([x, y], crs) => [x + Number(crs.slice(-3)) / 100, y];
  expect((await read(json, {toLngLat})).features[0].geometry.coordinates).toEqual([17, 20]);
  await expect(read(json, {toLngLat() {}})).rejects.toThrow('toLngLat failed');
});

test.for([
  ['{"type": "Point",\r\n "coordinates": [1,', 'cut short: the JSON ends at line 2, column 20'],
  ['{"type": "Poi', 'cut short: the JSON ends at line 1, column 14'],
  ['{"type": "Point"\n "coordinates": []}', 'is not JSON at line 2, column 2'],
  ['// Places\n{"type": "Point"}', 'is not JSON'],
  ['{"error": "Forbidden"}', 'neither GeoJSON nor TopoJSON: {error: "Forbidden"}'],
  [{geometryType: 'esriGeometryPoint', transform: {}, features: []}, 'quantized coordinates'],
  [{type: 'Point', coordinates: [37.8, -122.4]}, 'look swapped'],
  [{type: 'Point', coordinates: [542876, 6898697]}, 'look projected'],
  [
    {type: 'Topology', objects: {a: {type: 'LineString', arcs: [3]}}},
    'damaged TopoJSON object, "a"'
  ],
  ['['.repeat(100_000), 'nests more than 200 deep at line 1, column 201: raise maxDepth']
])('explains bad file %#', ([json, message]) => expect(read(json)).rejects.toThrow(message));

test('limits what TopoJSON grows to', async () => {
  const arcs = [Array(1000).fill([0, 0])];
  const json = {
    type: 'Topology',
    arcs,
    objects: {a: {type: 'LineString', arcs: Array(40_000).fill(0)}}
  };
  await expect(read(json)).rejects.toThrow('raise maxUnzippedBytes');
});
