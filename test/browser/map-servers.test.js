// Pixels from a real MapServer and a real MapProxy, against the board that they were given to draw.
import {createDataSource} from '@loaders.gl/core';
import {WMSSource as LoadersWMSSource} from '@loaders.gl/wms';
import {createLayerTree, TileSourceLayer} from 'three-strata/layers';
import {WMSSource} from 'three-strata/sources';
import {afterAll, describe, expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {colorsOf, expectBoard, getMaps, LAEA, oracleOf, queryOf, show} from '../support/images.js';
import {boardColor, cellAt, COLORS} from '../support/services/board.js';
import {createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const servers = await commands.startMapServers();
afterAll(() => commands.stopServices());

const WMS = `${servers?.mapServer}/wms`;
const PROXY = servers?.mapProxy;
const FLAT = {longitude: 10, latitude: 52, zoom: 3.3, pitch: 0, bearing: 0};
const PITCHED = {...FLAT, zoom: 4, pitch: 55, bearing: 35};
const opaque = color => [[...color, 255].join()];

async function change(viewer, props, viewState = {}) {
  viewer.requests.length = 0;
  viewer.layer.setProps(props);
  viewer.jumpTo(viewState);
  await viewer.whenIdle();
}

/** Tiles are shown at up to 1.4 times their size, and far ground is coarser by design. */
async function expectFlatAndPitched(props, options, tolerance = 1) {
  const viewer = await show(props, {viewState: FLAT, ...options});
  expectBoard(viewer, {tolerance});
  viewer.jumpTo(PITCHED);
  await viewer.whenIdle();
  expectBoard(viewer, {tolerance: tolerance + 1});
  return viewer;
}

describe.skipIf(!servers)('MapServer (skipped where it is not installed)', () => {
  const systems = [
    ['EPSG:3857', undefined],
    ['EPSG:4326', undefined],
    ['epsg:4258', 'equirectangular'],
    ['CRS:84', undefined],
    ['auto', LAEA],
    ['auto', 'equirectangular'],
    ['EPSG:3857', 'equirectangular'],
    ['EPSG:4326', LAEA],
    [LAEA, undefined],
    ['EPSG:3035', undefined]
  ].map(([srs, projection]) => ({
    srs,
    projection,
    title: `${srs.code ?? srs} on ${projection?.code ?? projection ?? 'mercator'}`
  }));

  describe.for(['1.3.0', '1.1.1'])('WMS %s', version => {
    // A warp does not depend on the version.
    test.for(version === '1.3.0' ? systems : systems.slice(0, 5))(
      '$title',
      async ({srs, projection}) => {
        const props = {data: WMS, layers: ['board'], version, srs};
        const viewer = await expectFlatAndPitched(props, {projection});
        const named = srs === 'auto' ? viewer.map.plane.code : (srs.code ?? srs.toUpperCase());
        const code = named === 'CRS:84' && version === '1.1.1' ? 'EPSG:4326' : named;
        for (const query of getMaps(viewer)) {
          expect(query).toMatchObject({
            VERSION: version,
            [version === '1.3.0' ? 'CRS' : 'SRS']: code
          });
        }
      }
    );
  });

  test('the whole world is warped to within a pixel, in both directions', async () => {
    const props = {data: WMS, layers: ['board']};
    const viewState = {longitude: 120, latitude: 75, zoom: 1.5};
    expectBoard(await show({...props, srs: 'EPSG:4326'}, {viewState}), {minShare: 0.2});
    const reverse = {viewState: {...viewState, latitude: 60}, projection: 'equirectangular'};
    expectBoard(await show({...props, srs: 'EPSG:3857'}, reverse), {minShare: 0.2});
  });

  test.for([false, true])('covers all ground at a pitch of 75, tiled: %s', async tiled => {
    const viewState = {longitude: 10, latitude: 20, zoom: 4.5, pitch: 75, bearing: -140};
    const viewer = await show({data: WMS, layers: ['board'], tiled, gutter: 8}, {viewState});
    await saveScreenshot(viewer, `wms-pitched-${tiled ? 'tiled' : 'whole'}`);
    expectBoard(viewer, {tolerance: 3});
    expect(getMaps(viewer).length).toBeLessThanOrEqual(tiled ? 40 : 8);
  });

  test("a flat view is one request at the screen's ratio, split only for MaxWidth", async () => {
    const props = {data: WMS, layers: ['board']};
    const small = await show(props, {viewState: FLAT, pixelRatio: 2});
    expect(getMaps(small)).toMatchObject([{WIDTH: '480', HEIGHT: '320', MAP_RESOLUTION: '144'}]);
    const wide = await show(props, {viewState: FLAT, pixelRatio: 2, width: 600, height: 60});
    expect(getMaps(wide).map(({WIDTH, HEIGHT}) => `${WIDTH}x${HEIGHT}`)).toEqual([
      '600x120',
      '600x120'
    ]);
    expectBoard(wide, {tolerance: 0.75});
  });

  test('a national grid with another datum is in its place, at any zoom', async () => {
    // Four cells meet here. Without the datum's shift, they would be 100 pixels off.
    const close = {longitude: 0, latitude: 55, zoom: 15};
    const viewer = await show(
      {data: WMS, layers: ['board'], srs: 'EPSG:27700'},
      {viewState: close}
    );
    expectBoard(viewer, {tolerance: 3});
    await change(viewer, {}, {zoom: 0, longitude: 40, latitude: 40});
    const pixel = viewer.viewport.project([-7.5, 52.5]);
    expect(readPicture(viewer).at(...pixel)).toEqual([...boardColor([-7.5, 52.5]), 255]);
  });

  test('a size that WMS 1.1.1 refuses is halved, and remembered', async () => {
    const options = {viewState: FLAT, pixelRatio: 2, width: 600, height: 60};
    const viewer = await show({data: `${WMS}?VERSION=1.1.1`, layers: ['board']}, options);
    const widths = () => getMaps(viewer).map(({WIDTH}) => WIDTH);
    expect(widths()).toEqual(['1200', '600', '600']);
    expectBoard(viewer, {tolerance: 0.75});
    await change(viewer, {}, {zoom: 4});
    expect(widths()).toEqual(['600', '600']);
  });

  test('{bbox} has the latitude first under WMS 1.3.0', async () => {
    const data = `${WMS}?SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=board&STYLES=&FORMAT=image/png&CRS=EPSG:4326&BBOX={bbox}&WIDTH={width}&HEIGHT={height}`;
    expectBoard(await show({data}, {viewState: FLAT}));
  });

  test('feature info has the features of several layers, and of a group', async () => {
    const viewer = await show({data: WMS, layers: ['board', 'days']}, {viewState: FLAT});
    const {name} = cellAt(oracleOf(viewer)([30, 120]));
    for (const layers of [['board', 'days'], ['world']]) {
      await change(viewer, {layers});
      const features = await viewer.layer.getFeatureInfo(30, 120);
      expect(
        features.map(({layer, properties}) => [layer, properties.name ?? properties.day])
      ).toEqual([
        ['board', name],
        ['days', '2020-01-01'],
        ['days', '2021-01-01']
      ]);
    }
  });

  test("a layer with no style of its own does not get the whole map's legend", async () => {
    const {layer} = await show({data: WMS, layers: ['unclassed']});
    expect(
      layer.getLegends().map(({url}) => new URL(url.toLowerCase()).searchParams.get('layer'))
    ).toEqual(['unclassed']);
  });

  test('odd layer names reach the server, and come back, as they are', async () => {
    const names = ['007', 'a+b', 'r&d', 'ns:río grande', 'no#1'];
    const viewer = await show({data: WMS, layers: []}, {viewState: {zoom: 4}});
    for (const [at, name] of names.entries()) {
      await change(viewer, {layers: [name]});
      expect(colorsOf(viewer)).toEqual(opaque(COLORS[at]));
      expect(viewer.layer.serviceLayers).toMatchObject([{name}]);
    }
  });

  test('styles, formats, transparency, TIME and ELEVATION', async () => {
    const viewer = await show({data: WMS, layers: ['styled']}, {viewState: {zoom: 4}});
    const [red, green, blue, , pink] = COLORS;
    expect(colorsOf(viewer)).toEqual(opaque(green));
    for (const [props, color] of [
      [{styles: ['pink']}, pink],
      [{layers: ['007', 'styled'], styles: ['', 'pink']}, pink],
      [{layers: ['dated'], styles: null}, red],
      [{time: '2021-01-01'}, blue],
      [{layers: ['levels'], time: null}, blue],
      [{elevation: 0}, red],
      [{elevation: null, vendorParameters: {elevation: 100}}, blue]
    ]) {
      await change(viewer, props);
      expect(colorsOf(viewer), JSON.stringify(props)).toEqual(opaque(color));
    }
    await change(viewer, {}, {longitude: 120});
    expect(colorsOf(viewer)).toEqual(['0,0,0,0']);
    for (const props of [{transparent: false}, {transparent: null, format: 'image/jpeg'}]) {
      await change(viewer, props);
      expect(getMaps(viewer)).toMatchObject([{FORMAT: props.format ?? 'image/png'}]);
      expect(colorsOf(viewer)).toEqual(opaque([255, 255, 255]));
    }
    expect(viewer.errors).toEqual([]);
  });

  test.for(['1.3.0', '1.1.1'])(
    'WMS %s asks for nothing outside a range of scales',
    async version => {
      const viewer = await show({data: WMS, layers: ['scaled'], version}, {viewState: {zoom: 6}});
      expect(colorsOf(viewer)).toEqual(opaque(COLORS[5]));
      for (const zoom of [4, 17]) {
        await change(viewer, {}, {zoom});
        expect(viewer.requests).toEqual([]);
        expect(colorsOf(viewer)).toEqual(['0,0,0,0']);
      }
    }
  );

  test.for([
    '/mapserv?map=world',
    '/wms?service=WMS&request=GetCapabilities&version=1.1.1',
    '/mapserv?map=world&SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=board&STYLES=&CRS=EPSG:4326&BBOX=0,0,1,1&WIDTH=9&HEIGHT=9&FORMAT=image%2Fpng'
  ])('a pasted %s works', async path => {
    const layers = path.includes('LAYERS') ? undefined : ['board'];
    const source = new WMSSource({data: ` ${servers.mapServer}${path}\n`, layers});
    const viewer = await show({source}, {viewState: FLAT});
    expectBoard(viewer);
    expect(source.serviceType).toBe('wms');
  });

  test('a template is filled in the units of srs', async () => {
    const data = `${WMS}?SERVICE=WMS&VERSION=1.1.1&REQUEST=GetMap&STYLES=&FORMAT=image/png&SRS=EPSG:4326&BBOX={west},{south},{east},{north}&WIDTH={width}&HEIGHT={height}&LAYERS={layers}`;
    const onMetadataLoad = vi.fn();
    const viewer = await expectFlatAndPitched({data, layers: ['board'], onMetadataLoad});
    expect(getMaps(viewer)).toHaveLength(viewer.requests.length);
    expect(onMetadataLoad).not.toHaveBeenCalled();
  });

  test("a loaders.gl source draws, and gives its service's layers", async () => {
    const source = createDataSource(WMS, [LoadersWMSSource], {});
    const viewer = await expectFlatAndPitched({source, layers: ['board']});
    expect(viewer.layer.serviceLayers).toMatchObject([{title: 'Board'}]);
  });

  test.for(['1.3.0', '1.1.1'])(
    'WMS %s gives the feature under a pixel, under pitch',
    async version => {
      const props = {data: WMS, layers: ['board', 'styled'], version, srs: 'EPSG:4326'};
      const viewer = await show(props, {viewState: {...PITCHED, pitch: 75, zoom: 5.5}});
      const {layer} = viewer;
      const nameAt = pixel => cellAt(oracleOf(viewer)(pixel)).name;
      // prettier-ignore
      for (const pixel of [[20, 150], [230, 140], [60, 50]]) {
      const [feature] = await layer.getFeatureInfo(...pixel);
      expect(feature).toMatchObject({properties: {name: nameAt(pixel)}, geometry: {type: 'Polygon'}});
    }
      expect(await layer.getFeatureInfoText(20, 150)).toContain(`name = '${nameAt([20, 150])}'`);
      layer.setProps({infoFormat: 'application/vnd.ogc.gml'});
      await viewer.whenIdle();
      expect(await layer.getFeatureInfo(20, 150)).toMatchObject([
        {layer: 'board', properties: {name: nameAt([20, 150])}, geometry: null}
      ]);
      expect(await layer.getFeatureInfoText(120, 2)).toBeNull();
      expect(await layer.getFeatureInfo(120, 2)).toEqual([]);
    }
  );

  test('metadata gives legends, credits and bounds', async () => {
    const onMetadataLoad = vi.fn();
    const source = new WMSSource({data: WMS, layers: ['board', 'styled'], styles: ['', 'pink']});
    const {layer} = await show({source, onMetadataLoad});
    expect(onMetadataLoad.mock.calls).toMatchObject([
      [{title: 'Test world, café', maxWidth: 1024}]
    ]);
    expect(layer.getAttributions()).toEqual([{title: 'The board makers'}]);
    expect(layer.getBounds()).toEqual([-180, -90, 180, 90]);
    const legends = layer.getLegends();
    expect(legends.map(({url}) => queryOf(url).STYLE)).toEqual(['default', 'pink']);
    const image = await createImageBitmap(await source.getLegendImage(legends[0].url));
    expect(image.height).toBeGreaterThan(7 * 10);
  });

  test("an unknown layer and a missing map end in the server's words", async () => {
    const viewer = await show({data: WMS, layers: ['nothing']});
    expect(viewer.errors).toMatchObject([{cause: {status: 200, code: 'LayerNotDefined'}}]);
    expect(viewer.layer.error.message).toContain('Invalid layer(s) given in the LAYERS parameter');
    await change(viewer, {data: `${servers.mapServer}/mapserv`});
    expect(viewer.errors[1].message).toMatch(/metadata failed.*CGI variable "map" is not set/);
    await change(viewer, {data: WMS, layers: ['board'], format: 'image/tiff'});
    expect(viewer.layer.error.message).toMatch(/no image that a browser can show: image.tiff$/);
    await change(viewer, {format: null});
    expect(viewer.layer.error).toBeNull();
  });

  test('the capabilities become groups, whose layers load only when they are switched on', async () => {
    const fetchSpy = vi.fn((url, init) => fetch(url, init));
    const source = new WMSSource({data: WMS, fetch: fetchSpy});
    const tree = createLayerTree(await source.getMetadata(), {source, fadeDuration: 0});
    const viewer = createViewer({viewState: {zoom: 4}});
    viewer.map.add(tree);
    await viewer.whenIdle();
    expect(readPicture(viewer).isBlank()).toBe(true);
    const styled = tree.getObjectByName('themes').getObjectByName('plain').children[0];
    expect(styled).toBeInstanceOf(TileSourceLayer);
    expect(styled.getBounds()).toEqual([-60, -60, 60, 60]);
    styled.visible = true;
    await viewer.whenIdle();
    expect(colorsOf(viewer)).toEqual(opaque(COLORS[1]));
    expect(fetchSpy.mock.calls.map(([url]) => queryOf(url).REQUEST)).toEqual([
      'GetCapabilities',
      'GetMap'
    ]);
  });
});

describe.skipIf(!servers)('MapProxy (skipped where it is not installed)', () => {
  const REST = `${PROXY}/wmts/1.0.0/WMTSCapabilities.xml`;
  const KVP = `${PROXY}/service?SERVICE=WMTS&REQUEST=GetCapabilities`;

  test.for([
    ['WMTS by path', {data: REST}, undefined, '/wmts/board/webmercator/0'],
    ['WMTS by its root', {data: `${PROXY}/wmts`, maxRetries: 0}, undefined, '/wmts/board/'],
    ['WMTS by query', {data: KVP}, undefined, 'TileMatrixSet=webmercator&TileMatrix=0'],
    ['WMTS in degrees', {data: REST}, 'equirectangular', '/geodetic/'],
    ['WMTS in degrees, warped', {data: KVP, tileMatrixSet: 'geodetic'}, undefined, '=geodetic'],
    ['WMTS on a national grid', {data: REST}, LAEA, '/laea/'],
    ['WMTS on a national grid, warped', {data: REST, tileMatrixSet: 'laea'}, undefined, '/laea/'],
    ['XYZ', {data: `${PROXY}/tiles/board/webmercator/{z}/{x}/{y}.png`}, undefined, '/tiles/'],
    ['XYZ, warped', {data: `${PROXY}/tiles/board/webmercator/{z}/{x}/{y}.png`}, LAEA, '/tiles/'],
    [
      'rows from the south',
      {data: `${PROXY}/tiles/board/webmercator/{z}/{x}/{-y}.png?origin=sw`},
      undefined,
      '=sw'
    ],
    ['a WMS that has no Mercator', {data: `${PROXY}/service`}, undefined, 'CRS=EPSG:4326']
  ])('%s', async ([, props, projection, expected]) => {
    const {requests} = await expectFlatAndPitched(
      {layers: ['board'], ...props},
      {projection},
      1.75
    );
    expect(requests.at(-1)).toContain(expected);
  });

  test('XYZ beyond the finest level shows the tiles that there are', async () => {
    const data = `${PROXY}/tiles/board/webmercator/{z}/{x}/{y}.png`;
    const viewer = await show({data}, {viewState: {longitude: 10, latitude: 50, zoom: 12}});
    expectBoard(viewer, {tolerance: 5});
  });

  test('WMTS enlarges its finest level, keeps odd names, and gives feature info', async () => {
    const viewer = await show(
      {data: KVP, layers: ['r&d']},
      {viewState: {longitude: 3, latitude: 3, zoom: 16}}
    );
    expect(queryOf(viewer.requests.at(-1)).TileMatrix).toBe('11');
    expect(colorsOf(viewer)).toEqual(opaque(COLORS[2]));
    for (const data of [KVP, REST]) {
      await change(viewer, {data, layers: ['board']}, FLAT);
      const [feature] = await viewer.layer.getFeatureInfo(30, 130);
      expect(feature.properties.name).toBe(cellAt(oracleOf(viewer)([30, 130])).name);
    }
  });
});
