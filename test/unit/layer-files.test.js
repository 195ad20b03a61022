// @vitest-environment node
import {CSVLoader} from '@loaders.gl/csv';
import {CompositeLayer, MapRoot} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {bytesOf} from '../support/files.js';

const CSV = 'zip;lon;lat\n00501;-72,6;40,9\n';

/** Starts a layer's load, and resolves with its rows or its failure. */
function load(props, Class = ScatterplotLayer) {
  return new Promise(resolve => {
    new Class({getPosition: [0, 0], onDataLoad: resolve, onError: resolve, ...props}).getBounds();
  });
}

const serve = (body, headers) => vi.stubGlobal('fetch', async () => new Response(body, {headers}));

/** A reply that the test writes piece by piece. */
function serveSlowly() {
  const reply = {isCancelled: false};
  const stream = new ReadableStream({
    start: controller => Object.assign(reply, {controller}),
    cancel: () => (reply.isCancelled = true)
  });
  serve(stream, {'Content-Length': CSV.length});
  reply.controller.enqueue(bytesOf(CSV.slice(0, 10)));
  return reply;
}

test("a CSV file gives typed rows to a layer, also to a user's own", async () => {
  class OwnLayer extends CompositeLayer {
    renderLayers() {
      return [new ScatterplotLayer(this.props)];
    }
  }
  const rows = [{zip: '00501', lon: -72.6, lat: 40.9}];
  serve(CSV);
  expect(await load({data: 'x.csv'})).toEqual(rows);
  expect(await load({data: '/api/rows?as=json'}, OwnLayer)).toEqual(rows);
  expect(await load({data: new File([CSV], 'x.csv')})).toEqual(rows);
  expect(await load({data: bytesOf(CSV)})).toEqual(rows);
});

test('JSON and GeoJSON may be in UTF-16', async () => {
  serve(Buffer.from('\ufeff{"type": "FeatureCollection", "features": [{"id": "é"}]}', 'utf16le'));
  expect(await load({data: 'x.geojson'})).toEqual([{id: 'é'}]);
});

test.for([
  ['x.json', '[{"a": 1}', 'x.json is cut short: the JSON ends at line 1, column 10'],
  ['x.json', 'a,b\n1,2', 'x.json is not JSON'],
  ['x', 'Not found', 'x is not JSON'],
  ['x.csv', '<!DOCTYPE html><p>', 'x.csv is not JSON or CSV, but a web page'],
  ['x.kml', '<kml/>', 'GeoFileLayer shows KML']
])('%s with %j in it fails with the cause', async ([data, body, message]) => {
  serve(body);
  expect((await load({data})).message).toContain(message);
});

test('loaders read the files that are theirs, with their options, and leave JSON alone', async () => {
  const warn = vi.spyOn(console, 'warn');
  const loadOptions = {csv: {dynamicTyping: false}, maxBytes: 1000};
  const other = {
    id: 'x',
    name: 'X',
    extensions: ['x'],
    mimeTypes: [],
    options: {},
    parse: expect.unreachable
  };
  serve(Buffer.from('\ufeffa,b\n1,é\n', 'utf16le'));
  expect(await load({data: 'x.csv?v=1', loaders: [other, CSVLoader], loadOptions})).toEqual([
    {a: '1', b: 'é'}
  ]);
  expect(await load({data: 'rows', loaders: [CSVLoader]})).toEqual([{a: 1, b: 'é'}]);
  const parse = async () => ({shape: 'columnar-table', data: {a: Int8Array.of(1, 2)}});
  expect(await load({data: 'x.x', loaders: [{...other, parse}]})).toEqual([{a: 1}, {a: 2}]);
  serve('[{"a": 1}]');
  expect(await load({data: 'x.json', loaders: [CSVLoader]})).toEqual([{a: 1}]);
  expect(warn.mock.calls).toEqual([]);
});

test("a binary loader's mesh becomes typed columns, and its failure names it", async () => {
  const loader = {
    id: 'xy',
    name: 'XY',
    extensions: ['xy'],
    mimeTypes: [],
    options: {},
    binary: true
  };
  const value = Float32Array.of(1, 2, 3, 4);
  const parse = async buffer => ({
    attributes: {POSITION: {value: new Float32Array(buffer), size: 2}}
  });
  serve(value);
  expect(await load({data: 'a.xy', loaders: [{...loader, parse}]})).toMatchObject({
    length: 2,
    attributes: {getPosition: {value, size: 2}}
  });
  const failure = await load({
    data: 'a.xy',
    loaders: [{...loader, parse: () => Promise.reject(new Error('odd'))}]
  });
  expect(failure.message).toContain('a.xy could not be read by the XY loader: odd');
});

test('loadOptions.fetch gives headers, or stands in for fetch', async () => {
  vi.stubGlobal('fetch', async (_url, {headers}) => Response.json([headers]));
  expect(await load({data: 'x', loadOptions: {fetch: {headers: {key: 'k'}}}})).toEqual([
    {key: 'k'}
  ]);
  expect(await load({data: 'x', loadOptions: {fetch: async url => Response.json([url])}})).toEqual([
    'x'
  ]);
});

test('a load reports its progress', async () => {
  const {controller} = serveSlowly();
  const onProgress = vi.fn();
  const layer = new ScatterplotLayer({
    data: 'x.csv',
    getPosition: row => [row.lon, row.lat],
    onProgress
  });
  const announced = [];
  new MapRoot()
    .add(layer)
    .addEventListener('nodechange', () => announced.push(layer.progress?.loaded));
  expect(layer.progress).toBeNull();
  layer.getBounds();
  await vi.waitFor(() => expect(layer.progress).toEqual({loaded: 10, total: CSV.length}));
  controller.enqueue(bytesOf(CSV.slice(10)));
  controller.close();
  await vi.waitFor(() => expect(layer.isLoaded).toBe(true), 60_000);
  expect(onProgress.mock.calls.map(([{loaded}]) => loaded)).toEqual([0, 10, CSV.length]);
  expect(layer.progress).toBeNull();
  expect(announced).toContain(10);
  expect(layer.getBounds()[0]).toBeCloseTo(-72.6);
});

test.for([
  ['other data', layer => layer.setProps({data: []})],
  ['dispose', layer => layer.dispose()],
  ['a signal', (_layer, controller) => controller.abort()]
])('%s ends a load quietly', async ([, abort]) => {
  const reply = serveSlowly();
  const controller = new AbortController();
  const heard = vi.fn();
  const layer = new ScatterplotLayer({
    data: 'x.csv',
    loadOptions: {signal: controller.signal},
    onError: heard,
    onDataLoad: heard
  });
  layer.getBounds();
  await vi.waitFor(() => expect(layer.progress.loaded).toBe(10));
  abort(layer, controller);
  await vi.waitFor(() => expect([reply.isCancelled, layer.isLoaded]).toEqual([true, true]));
  expect([layer.progress, layer.error, heard.mock.calls]).toEqual([null, null, []]);
});

test('a signal that times out fails the load', async () => {
  serveSlowly();
  const failure = await load({data: 'x.csv', loadOptions: {signal: AbortSignal.timeout(5)}});
  expect(failure.cause.name).toBe('TimeoutError');
});
