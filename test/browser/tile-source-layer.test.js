// What the layer asks for and shows, with replies that the tests stage.
import proj4 from 'proj4';
import {PerspectiveCamera} from 'three';
import {LayerGroup, Viewport} from 'three-strata';
import {TileSourceLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {
  colorCounts,
  colorsOf,
  EQUATOR,
  expectBoard,
  imageReply,
  LAEA,
  oracleOf,
  painter,
  plainReply,
  readTemplate,
  show,
  stagedFetch,
  TEMPLATE
} from '../support/images.js';
import {boardColor, fromMercator, paint} from '../support/services/board.js';
import {createViewer, dots, nextFrame, readCanvas, readPicture, sleep} from '../support/stage.js';

const viewState = {longitude: 10, latitude: 52, zoom: 3.3};
const [RED, BLUE] = [
  [255, 0, 0],
  [0, 0, 255]
];
const until = check => vi.waitFor(check, {timeout: 20_000, interval: 10});

/** A layer whose requests wait to be answered. */
function stage(props, options = {viewState}) {
  const viewer = createViewer(options);
  const fetch = stagedFetch();
  const layer = new TileSourceLayer({data: TEMPLATE, fadeDuration: 0, fetch, ...props});
  const group = new LayerGroup().add(layer);
  viewer.map.add(group);
  const call = async at => (
    await until(() => expect(fetch.calls[at]).toBeDefined()),
    fetch.calls[at]
  );
  return {viewer, layer, group, calls: fetch.calls, call};
}

test.for([
  [1, 3.3],
  [2, 3.3],
  [1.5, 24]
])('each pixel is the image’s own, at ratio %d and zoom %d', async ([pixelRatio, zoom]) => {
  const shade = (x, y) => [(37 * x) % 256, (91 * y) % 256, 255 * ((x + y) % 2), 255];
  const fetch = url => {
    const {width, height} = readTemplate(url);
    return imageReply([0, height, width, 0], width, height, at => shade(...at.map(Math.floor)));
  };
  const place = {longitude: 150.3, latitude: -41.3, zoom};
  const viewer = await show({data: TEMPLATE, fetch}, {viewState: place, pixelRatio});
  expect(viewer.requests).toHaveLength(1);
  const picture = readPicture(viewer);
  let worst = 0;
  for (let y = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      const color = picture.device(x, y);
      worst = Math.max(worst, ...shade(x, y).map((value, at) => Math.abs(value - color[at])));
    }
  }
  expect(worst).toBeLessThanOrEqual(4);
});

test.for([false, true])(
  'images keep their place at street zoom under pitch, tiled: %s',
  async tiled => {
    // Four cells of the board meet at the centre.
    const close = {longitude: 170, latitude: -45, zoom: 22, pitch: 60, bearing: 20};
    const viewer = await show({data: TEMPLATE, fetch: painter(), tiled}, {viewState: close});
    expectBoard(viewer, {tolerance: 2});
  }
);

test('a tile of the whole world is still in place at zoom 20', async () => {
  const fetch = () => imageReply([-1, -1, 1, 1], 2, 2, ([x]) => (x < 0 ? RED : BLUE));
  const props = {data: '/{z}/{x}/{y}', maxZoom: 0, fetch};
  const viewer = await show(props, {
    viewState: {longitude: -120, latitude: 40, zoom: 20, pitch: 60}
  });
  expect([viewer.requests, colorsOf(viewer)]).toEqual([
    [`${location.origin}/0/0/0`],
    ['255,0,0,255']
  ]);
});

test.for([
  {tiled: false},
  {tiled: true, tileSize: 128},
  {tiled: true, srs: 'EPSG:4326', gutter: 5},
  {maxImageSize: 200}
])('a transparent image is blended once everywhere, at all times: %o', async props => {
  const fetch = async () => plainReply([255, 0, 0, 128]);
  const start = {...viewState, latitude: 30, zoom: 5, pitch: 60, bearing: 25};
  const viewer = await show(
    {data: TEMPLATE, fetch, ...props, fadeDuration: 150},
    {viewState: start}
  );
  const expectEven = () => {
    for (const color of colorsOf(viewer)) expect(color).toMatch(/^12[789],0,0,12[789]$/);
  };
  expectEven();
  viewer.jumpTo({zoom: 6.2});
  viewer.layer.setProps({layers: ['next']});
  let isIdle = false;
  viewer.whenIdle().then(() => (isIdle = true));
  while (!isIdle) {
    expectEven();
    await nextFrame();
  }
});

test('a new time fades in over the old, which stays until then', async () => {
  const {viewer, layer, call} = stage({
    data: '/map?{west}&{time}',
    time: '2020',
    fadeDuration: 1500
  });
  (await call(0)).answer(RED);
  await viewer.whenIdle();
  layer.setProps({time: new Date('2021-03-04T05:00Z')});
  const next = await call(1);
  expect(next.url).toMatch(/&2021-03-04T05:00:00Z$/);
  expect([colorsOf(viewer), layer.isLoaded]).toEqual([['255,0,0,255'], false]);
  next.answer(BLUE);
  const seen = [];
  while (seen.at(-1)?.[2] !== 255) seen.push((await nextFrame(), readPicture(viewer).at(9, 9)));
  for (const [red, , blue, alpha] of seen) {
    expect(alpha).toBe(255);
    expect(Math.abs(red + blue - 255)).toBeLessThanOrEqual(1);
  }
  expect(seen.some(([red]) => red > 20 && red < 235)).toBe(true);
});

test('a stale request is aborted, and its late reply replaces nothing', async () => {
  const onImageLoad = vi.fn();
  const {viewer, call} = stage({onImageLoad});
  const stale = await call(0);
  viewer.jumpTo({zoom: 4});
  (await call(1)).answer(BLUE);
  await viewer.whenIdle();
  expect(stale.signal.aborted).toBe(true);
  stale.answer(RED);
  await sleep(100);
  expect([colorsOf(viewer), viewer.errors]).toEqual([['0,0,255,255'], []]);
  expect(onImageLoad).toHaveBeenCalledOnce();
});

test('many quick moves cost one request, and a camera that never rests still gets images', async () => {
  const viewer = await show({data: TEMPLATE, fetch: () => plainReply(RED)}, {viewState});
  for (let step = 1; step <= 10; step++) {
    viewer.jumpTo({longitude: 10 + step});
    viewer.redraw();
  }
  await viewer.whenIdle();
  expect(viewer.requests).toHaveLength(2);
  for (const end = performance.now() + 2300; performance.now() < end; await nextFrame()) {
    viewer.jumpTo({longitude: viewer.viewState.longitude + 0.01});
  }
  expect(viewer.requests.length).toBeGreaterThan(2);
});

test('tiles load from the centre out, four at a time, and are not asked for twice', async () => {
  const {viewer, calls, call} = stage(
    {data: '/{z}/{x}/{y}', tileSize: 64},
    {viewState: {longitude: 4, latitude: -4, zoom: 2}}
  );
  await call(3);
  await sleep(50);
  expect(calls).toHaveLength(4);
  // The world is 32 tiles across, and the view touches five columns and three rows.
  for (let at = 0; at < 15; at++) (await call(at)).answer(RED);
  await viewer.whenIdle();
  const tiles = calls.map(({url}) => url.split('/').slice(-3).map(Number));
  expect(tiles[0]).toEqual([5, 16, 16]);
  const rings = tiles.map(([, x, y]) => Math.max(Math.abs(x - 16), Math.abs(y - 16)));
  expect(rings).toEqual([...rings].sort());
  viewer.jumpTo({longitude: 4.5});
  await viewer.whenIdle();
  expect(calls).toHaveLength(15);
});

test('XYZ fills in its fields, and keeps to its zoom range and extent', async () => {
  const data = 'https://{s}.tiles.invalid/{z}/{x}/{y}/{-y}/{quadkey}{r}.png';
  const props = {
    data,
    subdomains: ['one', 'two'],
    minZoom: 3,
    maxZoom: 4,
    fetch: () => plainReply(RED)
  };
  const viewer = await show(props, {viewState: {...viewState, zoom: 12}});
  expect(viewer.requests).toEqual(['https://two.tiles.invalid/4/8/5/10/1202.png']);
  viewer.layer.setProps({extent: [5, 45, 15, 55]});
  viewer.jumpTo({zoom: 0});
  await viewer.whenIdle();
  expect(viewer.requests.slice(1)).toEqual(['https://one.tiles.invalid/3/4/2/5/120.png']);
  // 10 degrees are 14.2 pixels across and, at this latitude, 22.2 up.
  expect(Math.abs(colorCounts(viewer)['255,0,0,255'] - 14.2 * 22.2)).toBeLessThan(25);
});

test('a gutter is asked for, and not drawn', async () => {
  const fetch = url => {
    const {width, height} = readTemplate(url);
    const isGutter = at => Math.min(...at, width - at[0], height - at[1]) < 8;
    return imageReply([0, 0, width, height], width, height, at => (isGutter(at) ? BLUE : RED));
  };
  const viewer = await show(
    {data: TEMPLATE, tiled: true, gutter: 10, fetch},
    {viewState: {zoom: 3}}
  );
  expect(colorsOf(viewer)).toEqual(['255,0,0,255']);
  for (const {bounds, width} of viewer.requests.map(readTemplate)) {
    expect(width).toBe(276);
    expect((bounds[2] - bounds[0]) / (EQUATOR / 16)).toBeCloseTo(276 / 256, 9);
  }
});

test.for([false, true])(
  'under pitch, near is sharp, far is coarse, and requests are few, tiled: %s',
  async tiled => {
    const steep = {...viewState, zoom: 14, pitch: 75, bearing: 45};
    const options = {viewState: steep, width: 1000, height: 700};
    const viewer = await show({data: TEMPLATE, tiled, fetch: () => plainReply(RED)}, options);
    const images = viewer.requests.map(readTemplate);
    expect(images.length).toBeLessThanOrEqual(tiled ? 130 : 6);
    expect(images.reduce((sum, {width, height}) => sum + width * height, 0)).toBeLessThan(12e6);
    const positionAt = oracleOf(viewer);
    const pixelAt = (x, y) => {
      const [lng, lat] = positionAt([x, y]);
      const over = images.filter(({bounds}) => {
        const [[west, south], [east, north]] = [bounds.slice(0, 2), bounds.slice(2)].map(
          fromMercator
        );
        return lng >= west && lng <= east && lat >= south && lat <= north;
      });
      return Math.min(...over.map(({bounds, width}) => (bounds[2] - bounds[0]) / width));
    };
    const [a, b] = [positionAt([500, 699]), positionAt([501, 699])];
    const screenPixel = (Math.abs(b[0] - a[0]) / 360) * EQUATOR * Math.SQRT2;
    expect(pixelAt(500, 699) / screenPixel).toBeLessThan(tiled ? 1.42 : 1.01);
    expect(pixelAt(500, 90) / screenPixel).toBeGreaterThan(16);
    const picture = readPicture(viewer);
    const rows = Array.from({length: 700}, (_, y) => y).filter(y => positionAt([0, y]));
    expect(rows.filter(y => [0, 500, 999].some(x => picture.at(x, y)[3] !== 255))).toEqual([]);
  }
);

test('a hidden layer requests nothing, and hiding aborts what it had asked for', async () => {
  const {viewer, layer, group, calls, call} = stage({
    data: '/{z}/{x}/{y}',
    tileSize: 64,
    visible: false
  });
  await viewer.whenIdle();
  expect(calls).toEqual([]);
  layer.visible = true;
  await call(3);
  group.visible = false;
  viewer.jumpTo({zoom: 5});
  await viewer.whenIdle();
  await sleep(200);
  expect(calls.map(({signal}) => signal.aborted)).toEqual([true, true, true, true]);
  layer.setProps({fetch: () => plainReply(RED)});
  group.visible = true;
  await viewer.whenIdle();
  expect(colorsOf(viewer)).toEqual(['255,0,0,255']);
});

test('the cache is bounded in bytes, and eviction and disposal free textures', async () => {
  const bitmaps = [];
  const decode = createImageBitmap;
  vi.stubGlobal(
    'createImageBitmap',
    async (...given) => bitmaps[bitmaps.push(await decode(...given)) - 1]
  );
  // An image of the view, with its mipmaps, is 204,800 bytes.
  const props = {data: TEMPLATE, fetch: painter(() => RED), maxCacheByteSize: 650_000};
  const viewer = await show(props, {viewState: {zoom: 6}});
  const visit = longitude => (viewer.jumpTo({longitude}), viewer.whenIdle());
  const {memory} = viewer.renderer.info;
  for (const longitude of [10, 20, 30]) await visit(longitude);
  const {textures} = memory;
  for (const longitude of [40, 50, 60, 50]) await visit(longitude);
  expect(memory.textures).toBe(textures);
  expect(bitmaps.map(({width}) => width)).toEqual([0, 0, 0, 0, 240, 240, 240]);
  viewer.layer.dispose();
  expect(bitmaps.filter(({width}) => width > 0)).toEqual([]);
  expect(memory.textures).toBe(0);
});

test('each viewport gets images of its own', async () => {
  const fetch = url => plainReply(readTemplate(url).bounds[2] < 1e5 ? BLUE : RED);
  const viewer = await show({data: TEMPLATE, fetch, pickable: true}, {viewState: {zoom: 3}});
  const {map, renderer, scene, layer} = viewer;
  const camera = new PerspectiveCamera(40, 1.5, 10, 1e5);
  camera.position.y = 5000;
  camera.rotation.x = -Math.PI / 2;
  const close = new Viewport({map, renderer, camera, id: 'close'});
  const drawClose = () => (
    close.update(),
    renderer.render(scene, camera),
    readCanvas(renderer).at(120, 80)
  );
  await until(() => expect(drawClose()).toEqual([...BLUE, 255]));
  expect((await viewer.viewport.pickObject({x: 5, y: 5}))?.layer).toBe(layer);
  expect(colorsOf(viewer)).toEqual(['255,0,0,255']);
  expect(drawClose()).toEqual([...BLUE, 255]);
  expect(viewer.requests).toHaveLength(2);
  close.dispose();
  viewer.redraw();
  expect(layer.children).toHaveLength(1);
});

test.for(['gpu', 'cpu'])('it is picked once, as an area that yields to marks: %s', async method => {
  const props = {
    data: TEMPLATE,
    tiled: true,
    tileSize: 64,
    fetch: () => plainReply(RED),
    extent: [-10, -10, 10, 10]
  };
  const viewer = await show({...props, pickable: true}, {viewState: {zoom: 2}});
  const {viewport, layer} = viewer;
  const marks = dots({data: [{position: [0, 0]}]});
  viewer.map.add(marks);
  const pick = async (x, radius) => (await viewport.pickObject({x, y: 80, radius, method}))?.layer;
  expect(await pick(130, 0)).toBe(layer);
  expect(await pick(130, 10)).toBe(marks);
  expect(await pick(10, 0)).toBeUndefined();
  const hits = await viewport.pickObjects({x: 0, y: 0, width: 240, height: 160, layers: [layer]});
  expect(hits.map(hit => hit.index)).toEqual([0]);
});

test('a new srs keeps the old picture until the new is whole; opacity applies once', async () => {
  const {viewer, layer, call} = stage({opacity: 0.5});
  (await call(0)).answer(RED);
  await viewer.whenIdle();
  layer.setProps({srs: 'EPSG:4326'});
  const next = await call(1);
  expect(colorsOf(viewer)).toEqual([expect.stringMatching(/^12[78],0,0,12[78]$/)]);
  next.answer(BLUE);
  await viewer.whenIdle();
  expect(colorsOf(viewer)).toEqual([expect.stringMatching(/^0,0,12[78],12[78]$/)]);
});

test('a plan is drawn in its own units, as one image or as tiles', async () => {
  const options = {
    projection: 'cartesian',
    viewState: {longitude: 31, latitude: 42, zoom: 3, bearing: 30}
  };
  const viewer = await show({data: TEMPLATE, fetch: painter(boardColor)}, options);
  expectBoard(viewer);
  viewer.layer.setProps({tiled: true, tileExtent: [0, 0, 100, 70]});
  await viewer.whenIdle();
  expectBoard(viewer, {tolerance: 1.75});
});

const arctic = proj4('+proj=stere +lat_0=90 +lon_0=-45 +ellps=WGS84');
const POLAR = {code: 'LOCAL:POLAR', forward: arctic.forward, inverse: arctic.inverse};

test.for([false, true])(
  'degrees are warped around a pole and over the date line, tiled: %s',
  async tiled => {
    const props = {data: TEMPLATE, srs: 'EPSG:4326', tiled, fetch: painter(boardColor)};
    const options = {projection: POLAR, viewState: {longitude: 170, latitude: 88, zoom: 3}};
    expectBoard(await show(props, options), {tolerance: 1.75, maxLatitude: 89.5, minShare: 0.05});
  }
);

test.for([
  ['mercator', -6],
  ['mercator', 0],
  ['equirectangular', 0],
  [LAEA, -1]
])('on %o at zoom %d, no request leaves the world', async ([projection, zoom]) => {
  const props = {data: TEMPLATE, srs: 'EPSG:4326', fetch: () => plainReply(RED)};
  const size = {width: 640, height: 720, minZoom: -8};
  const viewer = await show(props, {projection, viewState: {...viewState, zoom}, ...size});
  const [{bounds, width}, ...more] = viewer.requests.map(readTemplate);
  const pixel = (bounds[2] - bounds[0]) / width;
  bounds.forEach((edge, at) =>
    expect(Math.abs(edge)).toBeLessThanOrEqual((at % 2 ? 90 : 180) + pixel / 500)
  );
  expect([more, viewer.errors]).toEqual([[], []]);
  const side = 512 * 2 ** zoom;
  // The equal-area disc has the Earth's area.
  const area =
    projection === LAEA
      ? side ** 2 / Math.PI
      : projection === 'mercator'
        ? side ** 2
        : side ** 2 / 2;
  const drawn = colorCounts(viewer)['255,0,0,255'];
  expect(Math.abs(drawn / area - 1)).toBeLessThan(0.05);
});

test('a tile source of loaders.gl’s shape is drawn within its zoom range', async () => {
  const getImageTile = vi.fn(async ({x, y, z}) => {
    const edge = (index, sign) => sign * EQUATOR * (index / 2 ** z - 0.5);
    const bounds = [edge(x, 1), edge(y + 1, -1), edge(x + 1, 1), edge(y, -1)];
    return {
      data: paint(bounds, 512, 512, at => boardColor(fromMercator(at))),
      width: 512,
      height: 512
    };
  });
  const getMetadata = async () => ({name: 'Board', maxZoom: 3, attributions: ['The makers']});
  const viewer = await show({source: {getMetadata, getImageTile}}, {viewState});
  expectBoard(viewer, {tolerance: 1.75});
  expect(new Set(getImageTile.mock.calls.map(([{z}]) => z))).toEqual(new Set([3]));
  expect(viewer.layer.getAttributions()).toEqual([{title: 'The makers'}]);
});

test('bad props are told once each, and the layer recovers', async () => {
  const viewer = await show({data: TEMPLATE, fetch: () => plainReply(RED)}, {viewState});
  const {layer, errors} = viewer;
  for (const [props, message] of [
    [{layers: 'roads'}, 'layers must be an array of strings, not "roads"'],
    [
      {serviceType: 'wfs'},
      'serviceType must be one of auto, wms, template, wmts, xyz, arcgis, not "wfs"'
    ],
    [{srs: 'EPSG:1'}, `srs "EPSG:1" can't be drawn on a map in EPSG:3857`],
    [{extent: [3, 2, 1, 0]}, 'extent must be [west, south, east, north], not [3, 2, 1, 0]'],
    [{time: new Date(NaN)}, 'time must be a string or a Date'],
    [{data: 'http://'}, '"http://" is no address'],
    [{data: '/{z}/{x}/{y}?key={apiKey}'}, 'the address has {apiKey}, which has no value'],
    [{source: {url: 'x'}}, 'source must be a WMSSource'],
    [{onImageLoad: () => [].no.such, layers: ['new']}, 'onImageLoad threw']
  ]) {
    const before = Object.fromEntries(Object.keys(props).map(name => [name, layer.props[name]]));
    layer.setProps(props);
    await viewer.whenIdle();
    layer.setProps({pickable: !layer.props.pickable});
    await viewer.whenIdle();
    expect(errors.splice(0).map(error => error.message)).toEqual([
      expect.stringContaining(message)
    ]);
    layer.setProps(before);
    await viewer.whenIdle();
    expect([colorsOf(viewer), layer.error]).toEqual([['255,0,0,255'], null]);
  }
});
