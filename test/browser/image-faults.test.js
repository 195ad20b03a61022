// ArcGIS, and services that fail, over real connections to a small server.
import {TileSourceLayer} from 'three-strata/layers';
import {ServiceError} from 'three-strata/sources';
import {afterAll, expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {colorsOf, expectBoard, oracleOf, plainReply, queryOf, show} from '../support/images.js';
import {cellAt} from '../support/services/board.js';
import {createViewer} from '../support/stage.js';

const [server, other] = [await commands.startSmallServer(), await commands.startSmallServer()];
afterAll(() => commands.stopServices());

const GREEN = ['0,255,0,255'];
const viewState = {longitude: 10, latitude: 52, zoom: 3.3};
const templateAt = (path, origin = server) => `${origin}/${path}?key=secret&box={west}`;
const logOf = async (path, origin = server) =>
  (await (await fetch(`${origin}/log`)).json()).filter(entry => entry.path.startsWith(`/${path}`));

test.for([undefined, 'equirectangular'])('ArcGIS export and identify, on %s', async projection => {
  const data = `${server}/arcgis/rest/services/Board/MapServer/export?token=open&f=html&bbox=1,2,3,4`;
  const viewer = await show({data, layers: ['1'], time: '2020-01-01'}, {viewState, projection});
  expectBoard(viewer);
  expect(queryOf(viewer.requests[1])).toMatchObject({layers: 'show:1', time: '1577836800000'});
  viewer.jumpTo({pitch: 55, bearing: 35, zoom: 4});
  await viewer.whenIdle();
  expectBoard(viewer, {tolerance: 2});
  const {layer} = viewer;
  expect(layer.metadata.layers).toMatchObject([{title: 'Group', layers: [{name: '1'}]}]);
  expect(layer.getAttributions()).toEqual([{title: 'The board makers'}]);
  expect(await layer.getFeatureInfo(30, 120)).toMatchObject([
    {layer: 'Cells', properties: cellAt(oracleOf(viewer)([30, 120]))}
  ]);
});

test('the address of an ArcGIS layer shows that layer', async () => {
  const {requests, errors} = await show({data: `${server}/arcgis/Board/MapServer/1?token=open`});
  expect(requests.map(url => new URL(url).pathname)).toEqual([
    '/arcgis/Board/MapServer',
    '/arcgis/Board/MapServer/export'
  ]);
  expect([queryOf(requests[1]).layers, errors]).toEqual(['show:1', []]);
});

test("ArcGIS's errors with HTTP 200 are errors", async () => {
  const {errors} = await show({data: `${server}/arcgis/rest/services/Board/MapServer`});
  expect(errors.map(error => error.cause.code)).toEqual(['499', '499']);
  for (const {message} of errors) expect(message).toContain('Token Required');
});

test.for([
  ['exception', 200, /HTTP 200 .*: Couche inconnue: forêt$/, 1],
  ['page', 200, /HTTP 200 .*: Please log in first$/, 1],
  ['locked', 401, /HTTP 401: Your key has expired$/, 1],
  ['half-png', 200, /HTTP 200.* cut short/, 1],
  ['half-jpeg', 200, /HTTP 200.* cut short/, 1],
  ['dropped', 200, /HTTP 200.* cut short/, 1],
  ['hang', 0, /timed out after 500 ms/, 2],
  ['stall', 200, /HTTP 200.* timed out/, 2],
  ['down', 503, /HTTP 503: Back at noon$/, 2],
  ['closed', 503, /HTTP 503: Back tomorrow$/, 1]
])('%s ends in an error, and the map goes idle', async ([path, status, message, tries]) => {
  const [onImageLoadStart, onImageLoad, onImageLoadError] = [vi.fn(), vi.fn(), vi.fn()];
  const timeout = /hang|stall/.test(path) ? 500 : undefined;
  const callbacks = {onImageLoadStart, onImageLoad, onImageLoadError};
  const viewer = await show({data: templateAt(path), timeout, maxRetries: 1, ...callbacks});
  const [[requestId, error], ...more] = onImageLoadError.mock.calls;
  expect(error).toBeInstanceOf(ServiceError);
  expect(error.status).toBe(status);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('secret');
  expect(onImageLoadStart.mock.calls).toEqual([[requestId]]);
  expect([more, onImageLoad.mock.calls, viewer.errors]).toEqual([[], [], []]);
  expect(viewer.requests).toHaveLength(tries);
});

test('a refused connection is told once for all tiles, on the console if nobody listens', async () => {
  const data = `${await commands.stoppedServer()}/{z}/{x}/{y}.png`;
  const viewer = createViewer({viewState: {zoom: 3}, onError: null});
  const logged = vi.mocked(console.error).mockImplementation(() => {});
  viewer.map.add(new TileSourceLayer({id: 'Base', data}));
  await viewer.whenIdle();
  expect(logged.mock.calls).toMatchObject([[{cause: {status: 0, code: 'network'}}]]);
  expect(logged.mock.calls[0][0].message).toMatch(
    /^TileSourceLayer "Base": .*could not be reached/
  );
  logged.mockClear();
});

test('an image counts whatever its label, and HTTP 204 is an empty one', async () => {
  const viewer = await show({data: templateAt('mislabelled')}, {viewState});
  expect(colorsOf(viewer)).toEqual(GREEN);
  viewer.layer.setProps({data: templateAt('empty')});
  await viewer.whenIdle();
  expect([colorsOf(viewer), viewer.errors]).toEqual([['0,0,0,0'], []]);
});

test.for([
  ['flaky', [290, 590]],
  ['busy', [990]],
  ['sleepy', [290]]
])('%s is tried again after a rest', async ([path, rests]) => {
  const viewer = await show({data: templateAt(path), timeout: 2000}, {viewState});
  expect([colorsOf(viewer), viewer.errors]).toEqual([GREEN, []]);
  const times = (await logOf(path)).map(entry => entry.time);
  expect(times).toHaveLength(rests.length + 1);
  rests.forEach((rest, at) => expect(times[at + 1] - times[at]).toBeGreaterThan(rest));
});

test('a hung service starves no other, even on its own host', async () => {
  const viewer = createViewer({viewState});
  const hung = new TileSourceLayer({data: `${server}/hang/many/{z}/{x}/{y}`, tileSize: 32});
  viewer.map.add(hung);
  await expect.poll(() => logOf('hang/many'), {timeout: 10_000}).toHaveLength(4);
  viewer.map.add(new TileSourceLayer({data: templateAt('fine')}));
  await expect.poll(() => colorsOf(viewer), {timeout: 10_000}).toEqual(GREEN);
  expect(hung.isLoaded).toBe(false);
});

test('the tiles that wait for a hung service fail with the first', async () => {
  const props = {data: `${server}/hang/{z}/{x}/{y}`, tileSize: 32, timeout: 300, maxRetries: 0};
  const onImageLoadError = vi.fn();
  const {requests} = await show({...props, onImageLoadError}, {viewState});
  expect(requests).toHaveLength(4);
  expect(onImageLoadError.mock.calls.length).toBeGreaterThan(20);
});

test.for(['locked', 'hang'])('a map shows although its capabilities end in %s', async path => {
  const onMetadataLoadError = vi.fn();
  const shown = [];
  const props = {data: '/wms', layers: ['a'], timeout: 4000, maxRetries: 0, onMetadataLoadError};
  const send = (url, init) => fetch(`${server}/${/GetMap/.test(url) ? 'fine' : path}`, init);
  const onImageLoad = () => shown.push(onMetadataLoadError.mock.calls.length);
  const viewer = await show({...props, fetch: send, onImageLoad}, {viewState});
  expect([colorsOf(viewer), viewer.errors]).toEqual([GREEN, []]);
  expect(onMetadataLoadError).toHaveBeenCalledOnce();
  // The image does not wait for a hang to end.
  expect(shown).toEqual([path === 'hang' ? 0 : 1]);
});

test.for([
  ['its own origin', () => server, true],
  ['another origin', () => other, false]
])('credentials and tiles that capabilities put on %s', async ([, origin, isTrusted]) => {
  const capabilities = `<Capabilities xmlns="http://www.opengis.net/wmts/1.0"><Contents>
    <Layer><Identifier>a</Identifier><TileMatrixSetLink><TileMatrixSet>s</TileMatrixSet></TileMatrixSetLink>
      <ResourceURL resourceType="tile" format="image/png" template="${origin()}/fine/wmts/{TileRow}"/></Layer>
    <TileMatrixSet><Identifier>s</Identifier><SupportedCRS>EPSG:3857</SupportedCRS><TileMatrix>
      <Identifier>0</Identifier><ScaleDenominator>559082264</ScaleDenominator>
      <TopLeftCorner>-20037508 20037508</TopLeftCorner><TileWidth>256</TileWidth><TileHeight>256</TileHeight>
      <MatrixWidth>1</MatrixWidth><MatrixHeight>1</MatrixHeight></TileMatrix></TileMatrixSet>
    </Contents></Capabilities>`;
  const props = {
    data: `${server.replace('//', '//ann:p%40ss@')}/caps.xml?key=secret`,
    headers: {'X-Key': 'secret'},
    fetch: async (url, {headers, signal}) =>
      url.includes('.xml')
        ? new Response(capabilities)
        : fetch(url, {signal, headers: {...headers, 'X-Added': 'secret'}})
  };
  expect(colorsOf(await show(props, {viewState}))).toEqual(GREEN);
  const [{query, headers}] = await logOf('fine/wmts', origin());
  expect([query.key, headers['x-key'], headers['x-added'], headers.authorization]).toEqual(
    isTrusted
      ? ['secret', 'secret', 'secret', `Basic ${btoa('ann:p@ss')}`]
      : Array(4).fill(undefined)
  );
});

test('a failed image of the same map leaves the old one, and is tried again', async () => {
  let isDown = false;
  const send = async () => (isDown ? new Response('', {status: 404}) : plainReply([0, 255, 0]));
  const viewer = await show({data: '/map?{west}&{layers}', fetch: send}, {viewState});
  isDown = true;
  viewer.jumpTo({zoom: 5});
  await viewer.whenIdle();
  expect([colorsOf(viewer), viewer.errors.length]).toEqual([GREEN, 1]);
  // Another layer's picture must not pass for this one.
  viewer.layer.setProps({layers: ['other']});
  await viewer.whenIdle();
  expect([colorsOf(viewer), viewer.errors.length]).toEqual([['0,0,0,0'], 2]);
  isDown = false;
  viewer.layer.refresh();
  await viewer.whenIdle();
  expect([colorsOf(viewer), viewer.layer.error]).toEqual([GREEN, null]);
});
