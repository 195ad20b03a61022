// What a layer shows of services that are wrong, incomplete or changing.
import proj4 from 'proj4';
import {createLayerTree, TileSourceLayer} from 'three-strata/layers';
import {WMSSource} from 'three-strata/sources';
import {LegendWidget, TimelineWidget} from 'three-strata/widgets';
import {describe, expect, test, vi} from 'vitest';
import {
  colorsOf,
  expectBoard,
  getMaps,
  imageReply,
  plainReply,
  queryOf,
  show
} from '../support/images.js';
import {boardColor, fromMercator} from '../support/services/board.js';
import {
  arcGis,
  DAYS,
  HALF,
  resource,
  style,
  TILE_INFO,
  wms,
  wmts
} from '../support/services/documents.js';
import {createViewer, readPicture} from '../support/stage.js';
import {find, settle, textsOf} from '../support/widgets.js';

const [RED, GREEN, BLUE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255]
];
const only = color => [`${color},255`];
const viewState = {longitude: 10, latitude: 52, zoom: 3};
const SOON = {timeout: 20_000};
const missing = () => new Response('Not found', {status: 404});
const messagesOf = ({errors}) => errors.map(error => error.message);
const board = at => boardColor(fromMercator(at));

/** A `fetch` that gives a document, or what a function makes of one, and else `draw`'s images. */
const serve =
  (document, draw = () => plainReply(RED)) =>
  async (url, init) =>
    /GetCapabilities|\.xml|\.json|Server\?f=json/.test(url)
      ? new Response(document.call?.() ?? document)
      : draw(url, init);

function boardTile(z, x, y, size = 256) {
  const span = (2 * HALF) / 2 ** z;
  const [west, north] = [x * span - HALF, HALF - y * span];
  return imageReply([west, north - span, west + span, north], size, size, board);
}
const indexOf = url => /(\d+)\/(\d+)\/(\d+)(@2x)?$/.exec(url).slice(1, 4).map(Number);

test('a forbidden tile shows its parent, is reported once, and is asked for again', async () => {
  let [deepest, id] = [1, 0];
  const fetch = async url =>
    indexOf(url)[0] > deepest
      ? new Response(`<Error>Access Denied<RequestId>${id++}</RequestId></Error>`, {status: 403})
      : plainReply(indexOf(url)[0] > 1 ? GREEN : RED);
  const viewer = await show({data: '/{z}/{x}/{y}', fetch}, {viewState});
  expect(colorsOf(viewer)).toEqual(only(RED));
  expect(messagesOf(viewer)).toEqual([expect.stringContaining('HTTP 403: Access Denied')]);
  deepest = 24;
  viewer.jumpTo({longitude: 10.1});
  await viewer.whenIdle();
  expect([colorsOf(viewer), viewer.layer.error]).toEqual([only(GREEN), null]);
});

test('every tile of a GIBS layer is of the chosen day', async () => {
  const templates = ['/a/{Time}', '/a', '/a/default'].map(resource).join('');
  const fetch = serve(wmts(DAYS + templates), url =>
    plainReply(url.includes('03-01') ? RED : BLUE)
  );
  const viewer = await show({data: '/caps.xml', time: '2024-03-01', fetch}, {viewState: {zoom: 2}});
  expect([colorsOf(viewer), viewer.requests.length]).toEqual([only(RED), 5]);
});

test("GeoServer's preview shows, with its prefix, its system and its ScaleHint", async () => {
  const data =
    '/geoserver/town/wms?service=WMS&version=1.1.0&request=GetMap&layers=town%3Aroads&bbox=0,0,1,1&width=768&height=500&srs=EPSG%3A27700&styles=&format=application/openlayers';
  const roads = '<Layer><Name>roads</Name><ScaleHint min="4000.0" max="75000.0"/></Layer>';
  const viewer = await show(
    {data, fetch: serve(wms(roads, {version: '1.1.1'}))},
    {viewState: {zoom: 13}}
  );
  expect([colorsOf(viewer), viewer.errors]).toEqual([only(RED), []]);
  expect(getMaps(viewer)).toMatchObject([
    {SRS: 'EPSG:3857', LAYERS: 'town:roads', FORMAT: 'image/png'}
  ]);
});

test('a layer that has never been within its scales says so, once; so do impossible bounds', async () => {
  const document =
    wms(`<Layer><Name>a</Name><MaxScaleDenominator>50000</MaxScaleDenominator></Layer>
    <Layer><Name>b</Name><LatLonBoundingBox minx="20" miny="60" maxx="30" maxy="14420.4"/></Layer>`);
  const props = {data: '/wms', fetch: serve(document)};
  const [far, near] = [await show(props, {viewState}), await show(props, {viewState: {zoom: 14}})];
  for (const viewer of [far, near]) viewer.jumpTo({zoom: 5});
  await Promise.all([far.whenIdle(), near.whenIdle()]);
  expect(messagesOf(far)).toEqual([
    expect.stringMatching(/nothing shows at this scale.*"a" only up to 1:50,000$/)
  ]);
  expect([far.layer.error, near.errors]).toEqual([null, []]);
  near.layer.setProps({layers: ['b']});
  await near.whenIdle();
  expect(near.layer.getBounds()).toEqual([20, 60, 30, 90]);
  expect(messagesOf(near)).toEqual([expect.stringContaining('14420.4 are not on Earth')]);
});

test('tiles that are too fine for any view so far say so, whichever service has them', async () => {
  const tileInfo = {...TILE_INFO, lods: [{level: 14, resolution: HALF / 128 / 2 ** 14}]};
  const fetch = serve(arcGis({capabilities: 'TilesOnly', tileInfo}));
  const viewer = await show({data: '/{z}/{x}/{y}', minZoom: 12, fetch}, {viewState});
  for (const zoom of [11, 3]) {
    viewer.jumpTo({zoom});
    await viewer.whenIdle();
  }
  viewer.layer.setProps({data: '/MapServer'});
  await viewer.whenIdle();
  expect(messagesOf(viewer)).toEqual(
    [12, 14].map(level => expect.stringContaining(`coarsest level, ${level}: zoom in`))
  );
  expect(viewer.layer.error).toBe(null);
});

test('of two national systems, the one for the layer is taken; the other says why it is blank', async () => {
  const box = '<LatLonBoundingBox minx="6" miny="47" maxx="15" maxy="55"/>';
  const fetch = serve(wms(`<Name>a</Name>${box}`, {crs: 'EPSG:2193 EPSG:25832'}));
  const viewer = await show(
    {data: '/wms', fetch},
    {viewState: {longitude: 170, latitude: -40, zoom: 5}}
  );
  viewer.jumpTo({...viewState, zoom: 5});
  await viewer.whenIdle();
  expect([colorsOf(viewer), viewer.errors]).toEqual([only(RED), []]);
  viewer.layer.setProps({srs: 'EPSG:2193'});
  await viewer.whenIdle();
  expect(messagesOf(viewer)).toEqual([expect.stringContaining('area that EPSG:2193 is meant')]);
});

test("the bounds of a plan are in the plan's units", async () => {
  const boxes = `<Name>a</Name><LatLonBoundingBox minx="-1" miny="51" maxx="0" maxy="52"/>
    <BoundingBox CRS="EPSG:27700" minx="470000" miny="120000" maxx="540000" maxy="235000"/>`;
  const fetch = serve(wms(boxes, {crs: 'EPSG:27700'}));
  const {layer} = await show({data: '/wms', fetch}, {projection: 'cartesian'});
  expect(layer.getBounds()).toEqual([470000, 120000, 540000, 235000]);
});

test.for([
  [
    'a WMTS with its corner swapped and its scales at 96 dpi',
    '/caps.xml',
    serve(wmts(resource('/a'), {corner: [HALF, -HALF], scale: 591658710.9}), url =>
      boardTile(...indexOf(url))
    )
  ],
  [
    'a TileJSON',
    '/a.json',
    serve('{"tiles": ["a/{z}/{x}/{y}"]}', url => boardTile(...indexOf(url)))
  ],
  [
    'ArcGIS with only tiles',
    '/town/MapServer',
    serve(arcGis({capabilities: 'Map,TilesOnly', tileInfo: TILE_INFO}), url => {
      const [z, y, x] = indexOf(url);
      return boardTile(z, x, y);
    })
  ],
  [
    'an ArcGIS export of a fixed size',
    '/town/MapServer/export?bbox={bbox-epsg-3857}&size=256,256&f=image',
    url => {
      // It widens the box to the shape of the size.
      const [west, south, east, north] = queryOf(url).bbox.split(',').map(Number);
      const [x, y, half] = [west + east, south + north, Math.max(east - west, north - south)].map(
        v => v / 2
      );
      return imageReply([x - half, y - half, x + half, y + half], 256, 256, board);
    }
  ]
])('%s is drawn in its place', async ([, data, fetch]) => {
  expectBoard(await show({data, fetch}, {viewState}));
});

test.for([
  ['EPSG:3338', -150, 62, '+proj=aea +lat_0=50 +lon_0=-154 +lat_1=55 +lat_2=65 +ellps=GRS80'],
  ['EPSG:3413', -40, 72, '+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +ellps=WGS84'],
  ['EPSG:25832', 10, 52, '+proj=utm +zone=32 +ellps=GRS80']
])(
  'a WMS that offers only %s is drawn, near and far',
  async ([code, longitude, latitude, definition]) => {
    const {inverse} = proj4(definition);
    const fetch = serve(wms('<Name>a</Name>', {crs: `EPSG:1 ${code}`}), url => {
      const {BBOX, WIDTH, HEIGHT} = queryOf(url);
      return imageReply(BBOX.split(',').map(Number), +WIDTH, +HEIGHT, at =>
        boardColor(inverse(at))
      );
    });
    const place = {longitude, latitude, zoom: 2.5};
    const viewer = await show({data: '/wms', fetch}, {viewState: place, width: 120, height: 100});
    expectBoard(viewer);
    viewer.jumpTo({zoom: -1});
    await viewer.whenIdle();
    const middle = [longitude + 2.5, 5 * Math.floor(latitude / 5) + 2.5];
    expect(readPicture(viewer).at(...viewer.viewport.project(middle))[3]).toBe(255);
    expect(getMaps(viewer).map(({CRS}) => CRS)).toEqual([code, code]);
  }
);

test('a WMTS in feet has its scales reckoned in them', async () => {
  // New York's grid, with pixels of 1,000 feet from its false origin at 74° west.
  const options = {crs: 'EPSG:2263', corner: [984250, 256000], scale: 304.8006096 / 0.00028};
  const place = {longitude: -73.9, latitude: 40.8, zoom: 12};
  const viewer = await show(
    {data: '/caps.xml', fetch: serve(wmts(resource('/a'), options))},
    {viewState: place}
  );
  // That is 27,700 feet east of the corner and 25,300 south, and a pixel is 47 feet long.
  expect(viewer.requests[1]).toMatch(/\/a\/4\/1\/1$/);
});

test('{r} asks a dense screen for the same tiles with twice the pixels', async () => {
  const fetch = url => boardTile(...indexOf(url), url.endsWith('@2x') ? 512 : 256);
  const props = {data: '/{z}/{x}/{y}{r}', fetch};
  const plain = await show(props, {viewState});
  const dense = await show(props, {viewState, pixelRatio: 2});
  expect(dense.requests).toEqual(plain.requests.map(url => `${url}@2x`));
  expectBoard(dense, {tolerance: 0.75});
});

describe('a missing tile', () => {
  test('shows its nearest ancestor, once, beside the tiles that are there', async () => {
    // Only the north-west of the view has tiles at level 4, and none of it at level 3.
    const fetch = async url => {
      const [z, x, y] = indexOf(url);
      if (z === 2) return plainReply([0, 0, 255, 128]);
      return z === 4 && x === 7 && y === 7 ? plainReply([255, 0, 0, 128]) : missing();
    };
    const viewer = await show({data: '/{z}/{x}/{y}', fetch}, {viewState: {zoom: 3}});
    const picture = readPicture(viewer);
    const near = color => color.map(value => expect.closeTo(value, -0.5));
    expect(picture.at(60, 40)).toEqual(near([128, 0, 0, 128]));
    for (const pixel of [
      [180, 40],
      [60, 120],
      [180, 120]
    ]) {
      expect(picture.at(...pixel)).toEqual(near([0, 0, 128, 128]));
    }
    viewer.jumpTo({longitude: 1});
    await viewer.whenIdle();
    expect([viewer.requests.length, viewer.errors, viewer.layer.error]).toEqual([10, [], null]);
  });

  test('with no ancestor is an error', async () => {
    const viewer = await show({data: '/{z}/{x}/{y}', fetch: missing}, {viewState});
    expect(messagesOf(viewer)).toEqual([expect.stringContaining('HTTP 404: Not found')]);
  });
});

test('a long Retry-After rests the whole service', async () => {
  const fetch = async () =>
    new Response('Slow down', {status: 429, headers: {'Retry-After': '600'}});
  const viewer = await show({data: '/{z}/{x}/{y}', tileSize: 32, fetch}, {viewState});
  viewer.jumpTo({zoom: 6});
  await viewer.whenIdle();
  expect(viewer.requests).toHaveLength(4);
  expect(viewer.layer.error.message).toContain('HTTP 429: Slow down');
});

test("refresh() gets past the browser's cache, also for what comes into view later", async () => {
  let color = RED;
  const kept = new Map();
  const fetch = (url, {cache}) => {
    if (!kept.has(url) || cache === 'no-cache') kept.set(url, color);
    return plainReply(kept.get(url));
  };
  const viewer = await show({data: '/{z}/{x}/{y}', fetch}, {viewState});
  const visit = async zoom => (viewer.jumpTo({zoom}), await viewer.whenIdle(), colorsOf(viewer));
  await visit(5);
  color = GREEN;
  viewer.layer.refresh();
  expect([await visit(5), await visit(3)]).toEqual([only(GREEN), only(GREEN)]);
});

test('a loaders.gl source is given the time, the elevation and vendor parameters', async () => {
  const getImage = vi.fn(async () => null);
  await show({source: {getImage}, time: '2020', elevation: 0, vendorParameters: {filter: 'a'}});
  expect(getImage.mock.calls).toMatchObject([[{time: '2020', elevation: 0, filter: 'a'}]]);
});

test('ArcGIS has its first layer on top, and a legend of symbols for each', async () => {
  const layers = [
    {id: 0, name: 'Wells'},
    {id: 1, name: 'Parcels', defaultVisibility: false}
  ];
  const bytes = await (await plainReply(GREEN)).bytes();
  const symbol = label => ({
    label,
    contentType: 'image/png',
    imageData: btoa(String.fromCharCode(...bytes))
  });
  const legends = [
    {layerId: 0, layerName: 'Wells', legend: [symbol('Dry'), symbol('Wet')]},
    {layerId: 1, layerName: 'Parcels', legend: [symbol('')]}
  ];
  const fetch = vi.fn(
    serve(arcGis({layers}), url =>
      url.includes('/legend')
        ? Response.json({layers: legends})
        : plainReply(queryOf(url).layers === 'show:1' ? BLUE : RED)
    )
  );
  const source = new WMSSource({data: '/town/MapServer', fetch});
  const viewer = createViewer({viewState, widgets: [new LegendWidget({collapsed: false})]});
  viewer.map.add(
    createLayerTree(await source.getMetadata(), {source, visible: true, fadeDuration: 0})
  );
  await expect
    .poll(() => textsOf('.strata-legend li'), SOON)
    .toEqual(['Wells: Dry', 'Wells: Wet', 'Parcels']);
  await settle(viewer);
  expect([colorsOf(viewer), find('.strata-legend img').naturalWidth]).toEqual([only(RED), 4]);
  const {layer} = await show({source});
  expect(layer.getLegends().map(({label}) => label)).toEqual(['Dry', 'Wet']);
  expect(fetch.mock.calls.filter(([url]) => url.includes('/legend'))).toHaveLength(1);
});

test("ArcGIS's times reach the timeline as periods, and whenIdle() waits for its legends", async () => {
  const DAY = 86_400_000;
  const timeInfo = {
    timeExtent: [0, 2.5 * DAY],
    defaultTimeInterval: 1,
    defaultTimeIntervalUnits: 'esriTimeUnitsDays'
  };
  const legend = {layers: [{layerId: 0, legend: [{label: 'Quake', imageData: 'AAAA'}]}]};
  const fetch = serve(arcGis({timeInfo}), url =>
    url.includes('/legend') ? Response.json(legend) : plainReply(RED)
  );
  const timeline = new TimelineWidget();
  const viewer = await show({data: '/MapServer', fetch}, {widgets: [timeline]});
  await settle(viewer);
  for (const [day, end] of [
    [1, 2 * DAY - 1],
    [2, 2.5 * DAY]
  ]) {
    timeline.seek(day * DAY);
    await settle(viewer);
    expect(queryOf(viewer.requests.at(-1)).time).toBe(`${day * DAY},${end}`);
    expect(textsOf('.strata-time')).toEqual([`1970-01-0${day + 1}`]);
  }
  viewer.layer.getLegends();
  await viewer.whenIdle();
  expect(viewer.layer.getLegends()).toMatchObject([{label: 'Quake'}]);
});

test("the legend widget shows a legend that needs the layer's headers", async () => {
  const fetch = serve(wms(`<Name>a</Name>${style('s', '/locked/legend.png')}`), (url, {headers}) =>
    headers['X-Key'] ? plainReply(RED) : missing()
  );
  await show(
    {data: '/wms', headers: {'X-Key': 'k'}, fetch},
    {widgets: [new LegendWidget({collapsed: false})]}
  );
  await expect.poll(() => find('.strata-legend img:not([hidden])')?.naturalWidth, SOON).toBe(4);
});

describe('a live series', () => {
  const hours = last =>
    wms(`<Name>town:rain</Name><Dimension name="time" default="2024-01-01T0${last}:00:00Z">
      2024-01-01T00:00:00Z/2024-01-01T0${last}:00:00Z/PT1H</Dimension>`);
  const hourOf = url => Number(queryOf(url).TIME?.[12] ?? NaN);

  test('gains times in all layers of its source, and keeps them if a reading fails', async () => {
    let [document, color] = [hours(2), RED];
    const fetch = vi.fn(
      serve(
        () => document,
        () => plainReply(color)
      )
    );
    const source = new WMSSource({data: '/wms', fetch});
    const onMetadataLoad = vi.fn();
    const viewer = await show(
      {source, layers: ['rain'], onMetadataLoad},
      {widgets: [new TimelineWidget()]}
    );
    await settle(viewer);
    expect(find('[type=range]').max).toBe('2');

    [document, color] = [hours(3), GREEN];
    await Promise.all([source.refreshMetadata(), source.refreshMetadata()]);
    await settle(viewer);
    expect([find('[type=range]').max, colorsOf(viewer)]).toEqual(['3', only(GREEN)]);
    expect(fetch.mock.calls.map(([, {cache}]) => cache)).toEqual([
      undefined,
      undefined,
      'no-cache',
      'no-cache'
    ]);

    for (const next of [hours(4), 'Down for repairs']) {
      document = next;
      viewer.layer.refresh({metadata: true});
      await settle(viewer);
      expect([find('[type=range]').max, colorsOf(viewer)]).toEqual(['4', only(GREEN)]);
    }
    expect(onMetadataLoad).toHaveBeenCalledTimes(3);
    expect(messagesOf(viewer)).toEqual([expect.stringContaining('Down for repairs')]);
  });

  test('has its next frames loaded while it plays, and shows them with no request', async () => {
    const fetch = serve(hours(4), url => plainReply([hourOf(url) * 50 || 0, 0, 0]));
    const timeline = new TimelineWidget({playInterval: 1e6});
    const viewer = await show(
      {data: '/wms', time: '2024-01-01T03:00:00Z', fetch},
      {widgets: [timeline]}
    );
    const asked = () => viewer.requests.slice(1).map(hourOf);
    await settle(viewer);
    expect(asked()).toEqual([3]);
    timeline.play();
    await expect.poll(asked, SOON).toEqual([3, 4, 0]);
    expect(colorsOf(viewer)).toEqual(only([150, 0, 0]));
    timeline.seek(Date.UTC(2024, 0, 1, 4));
    expect(colorsOf(viewer)).toEqual(only([200, 0, 0]));
    await expect.poll(asked, SOON).toEqual([3, 4, 0, 1]);
    timeline.pause();
    viewer.jumpTo({zoom: 4});
    await viewer.whenIdle();
    expect(asked()).toEqual([3, 4, 0, 1, 4]);
  });

  test('is loaded without waiting for the frames ahead', async () => {
    const fetch = url => (url.endsWith('late') ? new Promise(() => {}) : plainReply(RED));
    const viewer = createViewer();
    const layer = new TileSourceLayer({
      data: '/{bbox}/{time}',
      time: 'now',
      preloadTimes: ['late'],
      fetch
    });
    viewer.map.add(layer);
    await viewer.whenIdle();
    expect(colorsOf(viewer)).toEqual(only(RED));
  });
});
