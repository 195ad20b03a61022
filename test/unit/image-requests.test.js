// The addresses that a source asks for.
import fc from 'fast-check';
import {MapRoot} from 'three-strata';
import {WMSSource} from 'three-strata/sources';
import {expect, test} from 'vitest';

const HOST = 'http://maps.invalid';
const REQUEST = {bounds: [1, 2, 3, 4], width: 5, height: 6, pixelRatio: 1};
const planeOf = code =>
  new MapRoot({projection: {code, forward: at => at.map(v => v * 111e3), inverse: at => at}}).plane;

/** A source whose service gives `capabilities`, and no images. */
async function connect(options, capabilities) {
  const urls = [];
  const fetch = async url => {
    urls.push(url);
    const body = /GetCapabilities|\.xml/.test(url) ? capabilities?.(url) : undefined;
    return new Response(body, {status: body ? 200 : 204});
  };
  const source = new WMSSource({data: `${HOST}/wms`, fetch, ...options});
  if (capabilities) await source.getMetadata();
  const urlOf = async (imagery, request) => {
    await imagery.getImage(request, {
      signal: new AbortController().signal,
      rank: () => 0,
      start() {}
    });
    return urls.at(-1);
  };
  return {source, urls, urlOf};
}

async function queryFor(options, {plane = new MapRoot().plane, request = REQUEST} = {}) {
  const {source, urlOf} = await connect({layers: ['a'], ...options});
  return new URL(await urlOf(source.select({}, plane), request)).searchParams;
}

test.for([
  ['EPSG:4326', {}, '2,1,4,3'],
  ['epsg:4258', {}, '2,1,4,3'],
  ['urn:ogc:def:crs:EPSG::3035', {}, '2,1,4,3'],
  ['EPSG:31467', {}, '2,1,4,3'],
  ['EPSG:2180', {}, '2,1,4,3'],
  ['crs:84', {}, '1,2,3,4'],
  ['EPSG:27700', {}, '1,2,3,4'],
  ['EPSG:25832', {}, '1,2,3,4'],
  ['EPSG:4326', {version: '1.1.1'}, '1,2,3,4'],
  ['EPSG:4326', {axisOrder: 'xy'}, '1,2,3,4'],
  ['EPSG:27700', {axisOrder: 'yx'}, '2,1,4,3']
])('%s with %o has the box %s', async ([code, options, box]) => {
  expect((await queryFor(options, {plane: planeOf(code)})).get('BBOX')).toBe(box);
});

test('any name and value arrives as it is, and numbers have no exponent', async () => {
  const text = fc.string({unit: 'grapheme', minLength: 1});
  const property = fc.asyncProperty(
    text,
    text,
    fc.double({min: -1e8, max: 1e8, noNaN: true}),
    async (name, value, west) => {
      const request = {...REQUEST, bounds: [west, 0, 2e8, 1e-7]};
      const query = await queryFor(
        {layers: [name], vendorParameters: {cql_filter: value}},
        {request}
      );
      expect([query.get('LAYERS'), query.get('cql_filter')]).toEqual([name, value]);
      expect(query.get('BBOX')).toMatch(/^-?\d[\d.]*,0,200000000,0.0000001$/);
      expect(Number(query.get('BBOX').split(',')[0])).toBeCloseTo(west, 15);
    }
  );
  await fc.assert(property, {seed: 4, numRuns: 60});
});

test('no parameter is sent twice, whatever its letter case', async () => {
  const data = `${HOST}/ows?map=/a b.map&amp;service=wms&bbox=0,0,1,1&srs=EPSG:3857&Time=1&key=1#top`;
  const query = await queryFor({
    data,
    time: '2',
    elevation: 0,
    vendorParameters: {KEY: 3, format: 'image/gif'}
  });
  const names = [...query.keys()].map(name => name.toLowerCase());
  expect(names).toEqual([...new Set(names)]);
  expect(Object.fromEntries(query)).toMatchObject({
    map: '/a b.map',
    TIME: '2',
    ELEVATION: '0',
    KEY: '3',
    format: 'image/gif'
  });
  expect(names).not.toContain('srs');
});

test.for([
  ['/geoserver/wms', 'wms'],
  ['/x?SERVICE=WMS', 'wms'],
  ['/arcgis/services/A/MapServer/WMSServer', 'wms'],
  ['/arcgis/rest/services/A/MapServer/', 'arcgis'],
  ['/arcgis/rest/services/A/ImageServer/exportImage?f=image', 'arcgis'],
  ['/arcgis/rest/services/A/MapServer/3', 'arcgis'],
  ['/arcgis/rest/services/A/MapServer/WMTS', 'wmts'],
  ['/arcgis/rest/services/A/MapServer/tile/{z}/{y}/{x}', 'xyz'],
  ['/tiles/%7Bz%7D/%7Bx%7D/%7By%7D.png', 'xyz'],
  ['/1.0.0/WMTSCapabilities.xml', 'wmts'],
  ['/wms?service=WMS&bbox={bbox-epsg-3857}', 'template'],
  ['/cgi-bin/mapserv', 'auto']
])('%s is %s', ([path, serviceType]) => {
  expect(new WMSSource({data: path}).serviceType).toBe(serviceType);
});

test.for([
  ['/${z}/${x}/${y}.png', '/3/4/1.png'],
  ['/{zoom}/{x}/{-y}.png', '/3/4/6.png'],
  ['/{a-c}/{z}/{x}/{y}', '/c/3/4/1'],
  ['/{1-4}/{z}/{x}/{y}', '/2/3/4/1']
])('the tiles %s of another program are %s', async ([path, expected]) => {
  const {source, urlOf} = await connect({data: HOST + path}, true);
  const imagery = source.select({}, new MapRoot().plane);
  const tile = {matrix: imagery.grid[3], column: 4, row: 1};
  expect(await urlOf(imagery, {...REQUEST, tile})).toBe(HOST + expected);
});

test("a legend's address gives its layer, and another axis order other images", async () => {
  const data = `${HOST}/wms?REQUEST=GetLegendGraphic&LAYER=roads`;
  expect((await queryFor({data, layers: undefined})).get('LAYERS')).toBe('roads');
  const {source} = await connect({data});
  const keyOf = options => source.select(options, planeOf('EPSG:4326')).key;
  expect(keyOf({axisOrder: 'xy'})).not.toBe(keyOf({}));
});

const matrix = (
  id,
  scale
) => `<TileMatrix><Identifier>${id}</Identifier><ScaleDenominator>${scale}</ScaleDenominator>
  <TopLeftCorner>90 -180</TopLeftCorner><TileWidth>256</TileWidth><TileHeight>256</TileHeight>
  <MatrixWidth>8</MatrixWidth><MatrixHeight>4</MatrixHeight></TileMatrix>`;
const WMTS = `<Capabilities xmlns="http://www.opengis.net/wmts/1.0"><Contents><Layer><Identifier>ns:río grande</Identifier>
  <Style><Identifier>odd</Identifier></Style><Style isDefault="true"><Identifier>usual</Identifier></Style>
  <Dimension><Identifier>Time</Identifier><Default>2020</Default></Dimension>
  <TileMatrixSetLink><TileMatrixSet>world</TileMatrixSet><TileMatrixSetLimits><TileMatrixLimits><TileMatrix>w:2</TileMatrix>
    <MinTileRow>1</MinTileRow><MaxTileRow>2</MaxTileRow><MinTileCol>3</MinTileCol><MaxTileCol>99</MaxTileCol>
  </TileMatrixLimits></TileMatrixSetLimits></TileMatrixSetLink>
  <ResourceURL resourceType="tile" format="image/png" template="/t/{Layer}/{style}/{Time}/{TileMatrix}/{TileRow}/{TileCol}"/></Layer>
  <TileMatrixSet><Identifier>world</Identifier><SupportedCRS>urn:ogc:def:crs:EPSG:6.18:4326</SupportedCRS>
  ${matrix('w:1', 139770566.00717944)}${matrix('w:2', 69885283.00358972)}</TileMatrixSet></Contents></Capabilities>`;

test('an address that gives nothing away is found to be a WMTS, with its ids and limits', async () => {
  const refusal =
    '<ExceptionReport><Exception exceptionCode="InvalidParameterValue"/></ExceptionReport>';
  const {source, urlOf} = await connect({data: `${HOST}/ows`}, url =>
    url.includes('WMTS') ? WMTS : refusal
  );
  expect(source.serviceType).toBe('wmts');
  const {plane} = new MapRoot();
  const imagery = source.select({}, plane);
  expect(imagery.grid).toMatchObject([
    {id: 'w:2', origin: [-180, 90], resolution: expect.closeTo(45 / 256, 12), limits: [3, 1, 7, 2]}
  ]);
  const request = {...REQUEST, tile: {matrix: imagery.grid[0], column: 4, row: 2}};
  expect(await urlOf(imagery, request)).toBe(`${HOST}/t/ns:r%C3%ADo%20grande/usual/2020/w:2/2/4`);
  expect(await urlOf(source.select({time: '2021'}, plane), request)).toContain('/usual/2021/');
  expect(() => source.select({layers: ['x']}, plane)).toThrow(
    'has no layer "x", only ["ns:río grande"]'
  );
  expect(() => source.select({srs: 'EPSG:3857'}, plane)).toThrow('no tile matrix set in EPSG:3857');
});

test('headers and fetch apply to metadata, images, feature info and legends', async () => {
  const seen = [];
  const fetch = async (url, {headers}) => {
    seen.push([new URL(url).searchParams.get('REQUEST'), headers['X-Key']]);
    if (!url.includes('GetCapabilities')) return new Response(null, {status: 204});
    return new Response(`<WMS_Capabilities><Capability><Request><GetLegendGraphic/></Request>
      <Layer queryable="1"><Name>a</Name></Layer><Layer><Name>mute</Name></Layer></Capability></WMS_Capabilities>`);
  };
  const {source, urlOf} = await connect({fetch, headers: {'X-Key': 'k'}}, true);
  const {plane} = new MapRoot();
  const imagery = source.select({}, plane);
  const probe = {point: [0, 0], resolution: 1};
  await urlOf(imagery, REQUEST);
  await imagery.getInfoText(probe);
  await source.getLegendImage(imagery.legends[0].url);
  expect(await source.select({layers: ['mute']}, plane).getInfoText(probe)).toBeNull();
  expect(seen).toEqual(
    ['GetCapabilities', 'GetMap', 'GetFeatureInfo', 'GetLegendGraphic'].map(name => [name, 'k'])
  );
});

test.for([
  ['EPSG:4326 EPSG:900913', 'EPSG:900913'],
  ['EPSG:27700 CRS:84', 'CRS:84'],
  ['EPSG:4326 EPSG:3857', 'EPSG:3857']
])('a Mercator map takes, of %s, %s', async ([offered, code]) => {
  const capabilities = `<WMS_Capabilities version="1.3.0"><Capability><Request><GetMap><Format>image/jpeg</Format>
    <DCPType><HTTP><Get><OnlineResource href="http://inside.invalid/wms?"/></Get></HTTP></DCPType></GetMap></Request>
    <Layer><CRS>${offered}</CRS><Layer><Name>first</Name></Layer></Layer></Capability></WMS_Capabilities>`;
  const {source, urlOf} = await connect({}, () => capabilities);
  const url = new URL(await urlOf(source.select({}, new MapRoot().plane), REQUEST));
  expect(url.origin).toBe(HOST);
  expect(Object.fromEntries(url.searchParams)).toMatchObject({
    CRS: code,
    LAYERS: 'first',
    FORMAT: 'image/jpeg',
    TRANSPARENT: 'FALSE'
  });
});
