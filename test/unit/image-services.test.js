// @vitest-environment node
// What a source makes of the documents and replies of real kinds of server.
import {MapRoot} from 'three-strata';
import {parseCapabilities, WMSSource} from 'three-strata/sources';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {
  arcGis,
  DAYS,
  HALF,
  link,
  report,
  resource,
  style,
  TILE_INFO,
  wms,
  wmts
} from '../support/services/documents.js';

const HOST = 'http://maps.invalid';
const {plane} = new MapRoot();
const HERE = {point: [10, 20], resolution: 1};
const queryOf = url => Object.fromEntries(new URL(url).searchParams);
const ticket = () => ({signal: new AbortController().signal, rank: () => 0, start() {}});

/** A source whose first request gets `document`, and whose others get `answer`, or an empty image. */
async function connect(path, document, {answer = () => null, ...options} = {}) {
  const urls = [];
  const fetch = async url => {
    const body = urls.push(url) === 1 && document ? document : answer(url);
    return body instanceof Response ? body : new Response(body, {status: body ? 200 : 204});
  };
  const source = new WMSSource({data: HOST + path, fetch, ...options});
  await source.getMetadata();
  const select = (choice = {}) => source.select(choice, plane);
  /** The address of a tile of the third level, or of an image. */
  const urlOf = async (choice, {column = 1, ...request} = {}) => {
    const imagery = select(choice);
    const tile = imagery.grid && {matrix: imagery.grid[2], column, row: 3};
    const whole = {bounds: [1, 2, 3, 4], width: 5, height: 5, pixelRatio: 1, tile, ...request};
    await imagery.getImage(whole, ticket());
    return urls.at(-1).replace(HOST, '');
  };
  const query = async (...given) => queryOf(HOST + (await urlOf(...given)));
  return {source, urls, select, urlOf, query};
}

const layerOf = async (content, options) =>
  (await parseCapabilities(wms(`<Layer><Name>a</Name>${content}</Layer>`, options))).layers[0]
    .layers[0];

describe('what the user sets reaches every request', () => {
  const time = '2024-03-01';

  test("of GIBS's three templates, only the one with a time is used", async () => {
    const templates = ['/a/default', '/a/{Time}', '/a/default/default'].map(resource).join('');
    const {urlOf} = await connect('/caps.xml', wmts(DAYS + templates, {kvp: '/wmts.cgi?'}));
    for (const column of [0, 1, 2]) {
      expect(await urlOf({time}, {column})).toBe(`/a/${time}/2/${column}/3`);
      expect(await urlOf({}, {column})).toBe(`/a/2024-03-09/2/${column}/3`);
    }
  });

  test('a time with no place in a WMTS template goes by query, or is an error', async () => {
    const both = await connect('/caps.xml', wmts(DAYS + resource('/a'), {kvp: '/kvp?'}));
    expect(await both.urlOf()).toBe('/a/2/1/3');
    expect(await both.urlOf({time})).toMatch(/^\/kvp\?.*&Time=2024-03-01$/);
    const {select} = await connect('/caps.xml', wmts(DAYS + resource('/a')));
    for (const choice of [{time}, {vendorParameters: {TIME: time}}]) {
      expect(() => select(choice)).toThrow(/no address with a place for time/i);
    }
  });

  test.for([
    ['a WMTS by path', '/caps.xml', wmts(resource('/a'), {kvp: '/wmts?'})],
    ['a WMTS by query', '/wmts', wmts('', {kvp: '/wmts?'})],
    ['XYZ', '/{z}/{x}/{y}.png?time=old', null],
    ['a template', '/map?box={bbox}&level={elevation}', null],
    ['a TileJSON', '/tiles.json', '{"tiles": ["/{z}/{x}/{y}"]}']
  ])('%s', async ([, path, document]) => {
    const {query} = await connect(path, document);
    const found = await query({time, elevation: 0, vendorParameters: {CQL_FILTER: 'year=2020'}});
    expect(found).toMatchObject({TIME: time, CQL_FILTER: 'year=2020'});
    expect([found.ELEVATION ?? found.level, found.time]).toEqual(['0', undefined]);
  });

  test("a dense screen's hint keeps the address's own format options", async () => {
    const {query} = await connect('/wms?format_options=antialias:none', wms('<Name>a</Name>'));
    expect((await query({}, {pixelRatio: 2})).FORMAT_OPTIONS).toBe('dpi:181;antialias:none');
  });

  test.for([
    ['2024-01-01/present/P1D', '2024-03-09'],
    ['2024-01-01T00:00:00Z/current/PT6H', '2024-03-09T12:00:00Z'],
    ['2024-01-01/2024-01-20/P1W', '2024-01-15'],
    ['2024-01-01T00:30/2024-01-01T23:59:59/PT1H', '2024-01-01T23:30:00Z'],
    ['2024-01-01T00Z/2024-01-02T00Z/PT12H', '2024-01-02T00Z'],
    ['2020-01/2023-07/P6M', '2023-07'],
    ['2020-01/2023-08/P6M', '2020-01'],
    ['2020-01-01/2023-12-31/P1M', '2020-01-01'],
    ['2020/present/P1Y', '2020'],
    ['2030-01-01/present/P1D', '2030-01-01'],
    ['2020-01-01/2021-02-03', '2021-02-03']
  ])('the times %s with no default are asked for at a step', async ([range, step]) => {
    vi.setSystemTime('2024-03-09T14:00:00Z');
    onTestFinished(() => vi.useRealTimers());
    const document = wms(`<Name>a</Name><Dimension name="time">${range}</Dimension>`);
    expect((await (await connect('/wms', document)).query()).TIME).toBe(step);
  });

  test('a dimension with no default gets the latest time, or the first value', async () => {
    const document =
      wms(`<Name>a</Name><Dimension name="time">2024-01-01,2020-01-01/2023-01-01/P1Y</Dimension>
      <Dimension name="elevation">-5/100/5</Dimension><Dimension name="band">red,green</Dimension>
      <Dimension name="run" default="2">1,2</Dimension><Dimension name="member">1,2</Dimension>`);
    const {query} = await connect('/wms?dim_member=2', document);
    const found = await query();
    expect(found).toMatchObject({
      TIME: '2024-01-01',
      ELEVATION: '-5',
      DIM_BAND: 'red',
      dim_member: '2'
    });
    expect([found.DIM_RUN, found.DIM_MEMBER]).toEqual([undefined, undefined]);
    expect((await query({time})).TIME).toBe(time);
    const days = DAYS.replace(/<Default>.*<\/Default>/, '');
    const tiles = await connect('/caps.xml', wmts(days + resource('/{Time}')));
    expect(await tiles.urlOf()).toBe('/2024-03-09/2/1/3');
  });

  test('ArcGIS gets times in UTC, and refuses what it would ignore', async () => {
    const {query, select} = await connect('/MapServer', arcGis());
    expect((await query({time: '1970-01-01/1970-01-01T01:00'})).time).toBe('0,3600000');
    expect(() => select({elevation: 5})).toThrow('ArcGIS takes no elevation');
    const tiles = await connect(
      '/MapServer',
      arcGis({capabilities: 'TilesOnly', tileInfo: TILE_INFO})
    );
    expect(() => tiles.select({time, vendorParameters: {layerDefs: '0:a=1'}})).toThrow(
      "only ready-made tiles, which can't follow time, layerDefs"
    );
  });
});

test.for([
  [{defaultTimeInterval: 2, defaultTimeIntervalUnits: 'esriTimeUnitsDecades'}, '/P20Y'],
  [{timeInterval: 10, timeIntervalUnits: 'esriTimeUnitsMinutes'}, '/PT10M'],
  [{defaultTimeInterval: 0, defaultTimeIntervalUnits: 'esriTimeUnitsDays'}, ''],
  [{timeInterval: 1, timeIntervalUnits: 'esriTimeUnitsUnknown'}, ''],
  [{timeExtent: [0, null]}, null],
  [{timeExtent: null}, null]
])("ArcGIS's timeInfo %j is a dimension, which is not sent unasked", async ([info, period]) => {
  const timeInfo = {timeExtent: [-1000, 1e12], ...info};
  const {select, query} = await connect('/MapServer', arcGis({timeInfo}));
  expect(select().layers[0].dimensions.flatMap(({values}) => values)).toEqual(
    period === null ? [] : [`1969-12-31T23:59:59Z/2001-09-09T01:46:40Z${period}`]
  );
  expect((await query()).time).toBeUndefined();
});

describe('capabilities that are wrong', () => {
  test.for([
    ['GeoServer', '/geoserver/wms', 'min="4000.0" max="75000.0"', [4000, 75000]],
    ['GeoServer with diagonals', '/geoserver/wms', 'min="0" max="395.9798"', [undefined, 1e6]],
    ['an unknown server, in doubt', '/wms', 'min="4000" max="5000"', [4000, 12626907]],
    ['a server that swaps them', '/wms', 'min="395.9798" max="3.959798"', [1e4, 1e6]]
  ])('the ScaleHint of %s', async ([, href, hint, expected]) => {
    const layer = await layerOf(`<ScaleHint ${hint}/>`, {version: '1.1.1', href});
    const scales = [layer.minScaleDenominator, layer.maxScaleDenominator];
    expect(scales.map(scale => scale && Math.round(scale))).toEqual(expected);
  });

  const box = (name, [minx, miny, maxx, maxy]) =>
    `<${name} minx="${minx}" miny="${miny}" maxx="${maxx}" maxy="${maxy}"/>`;

  test.for([
    ['across the date line', [170, -20, -170, 20], [170, -20, -170, 20], 0],
    ['half a cell beyond the poles', [0, -91.25, 360, 91.25], [0, -90, 360, 90], 0],
    ['with swapped corners', [30, 60, 20, 50], [20, 50, 30, 60], 0],
    ['with swapped axes', [-40, 110, -10, 155], [110, -40, 155, -10], 1],
    ['with an impossible edge', [20, 60, 30, 14420.4], [20, 60, 30, 90], 1],
    ['in metres', [4e5, 5e6, 5e5, 6e6], null, 1]
  ])('bounds %s', async ([, given, bounds, warnings]) => {
    const layer = await layerOf(box('LatLonBoundingBox', given));
    expect([layer.bounds, layer.warnings?.length ?? 0]).toEqual([bounds, warnings]);
  });

  test('bounds that are impossible or absent come from a native box', async () => {
    // The origin of EPSG:3035 is at 10° east and 52° north, and its northing comes first.
    const native = box('BoundingBox CRS="EPSG:3035"', [3210000, 4321000, 3210001, 4321001]);
    for (const given of ['', box('LatLonBoundingBox', [4e5, 5e6, 5e5, 6e6])]) {
      const layer = await layerOf(given + native);
      expect(layer.boundingBoxes).toEqual([
        {crs: 'EPSG:3035', bounds: [4321000, 3210000, 4321001, 3210001]}
      ]);
      expect(layer.bounds).toEqual([10, 52, 10, 52].map(edge => expect.closeTo(edge, 3)));
      expect(layer.warnings).toBeUndefined();
    }
  });

  const gridOf = async (layer, options, choice) =>
    (await connect('/wmts', wmts(layer, {kvp: '/wmts?', ...options}))).select(choice);
  const world = {
    origin: [-HALF, HALF],
    resolution: expect.closeTo(HALF / 128, 3),
    limits: [0, 0, 0, 0]
  };
  const limits = (...rows) =>
    `<TileMatrixSetLimits><TileMatrixLimits><TileMatrix>0</TileMatrix><MinTileRow>${rows[0]}</MinTileRow>
    <MaxTileRow>${rows[1]}</MaxTileRow></TileMatrixLimits></TileMatrixSetLimits>`;

  test.for([
    ['a corner with north first', {corner: [HALF, -HALF]}],
    ['scales at 96 dpi', {scale: 591658710.9091312}],
    ['both, as Tianditu has them', {corner: [HALF, -HALF], scale: 591658710.9091312}],
    ['limits that leave no tile', {limits: limits(1, 1)}]
  ])('a WMTS with %s', async ([, options]) => {
    const {grid, warnings} = await gridOf('', options);
    expect([grid[0], grid.length, warnings]).toMatchObject([world, 7, []]);
  });

  test('a grid is turned to lie over its layer, or is reported; its own box shows its dpi', async () => {
    const corners = (name, lower, upper) =>
      `<${name}><LowerCorner>${lower}</LowerCorner><UpperCorner>${upper}</UpperCorner></${name}>`;
    const layer = corners('WGS84BoundingBox', '9 46', '10 47');
    const set = corners('BoundingBox', '0 5000000', '2560000 7560000');
    const options = {corner: [7560000, 0], scale: (10000 * 96) / 0.0254, set};
    const turned = await gridOf(layer, options);
    expect(turned.grid[0]).toMatchObject({
      origin: [0, 7560000],
      resolution: expect.closeTo(10000, 6)
    });
    expect(turned.warnings).toEqual([]);
    expect((await gridOf(layer, options, {axisOrder: 'xy'})).warnings).toEqual([
      'tile matrix set "g" has no tile within the bounds of its layer'
    ]);
  });

  test('limits that miss the layer at some level are dropped there', async () => {
    const box = `<ows:WGS84BoundingBox><ows:LowerCorner>5 45</ows:LowerCorner>
      <ows:UpperCorner>15 55</ows:UpperCorner></ows:WGS84BoundingBox>`;
    const limit = (id, row, column) => `<TileMatrixLimits><TileMatrix>${id}</TileMatrix>
      <MinTileRow>${row}</MinTileRow><MaxTileRow>${row}</MaxTileRow>
      <MinTileCol>${column}</MinTileCol><MaxTileCol>${column}</MaxTileCol></TileMatrixLimits>`;
    const limits = `<TileMatrixSetLimits>${limit(1, 0, 1)}${limit(2, 2, 2)}</TileMatrixSetLimits>`;
    const {select} = await connect('/caps.xml', wmts(box + resource('/a'), {limits}));
    expect(select().grid.map(level => level.limits.join())).toEqual(['1,0,1,0', '0,0,3,3']);
  });

  test('limits with the minimum above the maximum are turned round', async () => {
    const swapped = limits(3, 1).replace('<TileMatrix>0', '<TileMatrix>2');
    const {grid} = await gridOf('', {limits: swapped});
    expect(grid).toMatchObject([{id: '2', limits: [0, 1, 3, 3]}]);
  });

  test('a service that lists no layers says so, unless the user has chosen', async () => {
    const {select} = await connect('/wms', wms(''));
    expect(() => select()).toThrow('the service lists no layers');
    expect([select({layers: []}), select({layers: ['a']}).layers]).toEqual([null, []]);
  });

  test("names match with or without a workspace's prefix, unless that leaves a doubt", async () => {
    const names = ['roads', 'town:wells', 'town:parks', 'farm:parks'];
    const document = wms(names.map(name => `<Layer><Name>${name}</Name></Layer>`).join(''));
    const {select, query} = await connect('/wms', document);
    const found = name => select({layers: [name]}).layers.at(0)?.name;
    expect(['town:roads', 'wells', 'parks', 'farm:wells'].map(found)).toEqual([
      'roads',
      'town:wells',
      undefined,
      undefined
    ]);
    expect((await query({layers: ['town:roads', 'wells']})).LAYERS).toBe('town:roads,town:wells');
    const tiles = await connect('/wmts?layer=town:a', wmts('', {kvp: '/wmts?'}));
    expect((await tiles.query()).Layer).toBe('a');
  });
});

test('keywords, metadata links and native boxes', async () => {
  const keywords =
    '<KeywordList><Keyword>soil</Keyword><Keyword vocabulary="x">clay</Keyword></KeywordList>';
  const document = wms(
    `<BoundingBox SRS="epsg:4326" minx="1" miny="2" maxx="3" maxy="4"/><Layer><Name>a</Name>${keywords}
    <MetadataURL type="FGDC"><Format>text/xml</Format>${link('records/a.xml')}</MetadataURL>
    <MetadataURL>${link('javascript:alert(1)')}</MetadataURL></Layer>`,
    {version: '1.1.1', service: keywords}
  );
  const {metadata} = (await connect('/maps/wms', document)).source;
  expect(metadata.keywords).toEqual(['soil', 'clay']);
  expect(metadata.layers[0].layers[0]).toMatchObject({
    keywords: ['soil', 'clay'],
    metadataUrls: [{url: `${HOST}/maps/records/a.xml`, type: 'FGDC', format: 'text/xml'}],
    boundingBoxes: [{crs: 'EPSG:4326', bounds: [1, 2, 3, 4]}]
  });
  const {layers} = await parseCapabilities(
    wmts(`<Keywords><Keyword>soil</Keyword></Keywords><Metadata xlink:href="${HOST}/a"/>
    <BoundingBox crs="urn:ogc:def:crs:EPSG::4326"><LowerCorner>2 1</LowerCorner><UpperCorner>4 3</UpperCorner></BoundingBox>`)
  );
  expect(layers[0]).toMatchObject({
    keywords: ['soil'],
    metadataUrls: [{url: `${HOST}/a`}],
    boundingBoxes: [{crs: 'EPSG:4326', bounds: [1, 2, 3, 4]}]
  });
});

describe('addresses as people paste them', () => {
  test('a capabilities file with a query is no service', async () => {
    const path = '/1.0.0/WMTSCapabilities.xml?SERVICE=WMTS&REQUEST=GetCapabilities&key=k';
    const {urlOf} = await connect(path, wmts(resource('/a'), {kvp: '/wmts?'}));
    expect(await urlOf()).toBe('/a/2/1/3?key=k');
  });

  test('relative addresses start from where a redirect ended', async () => {
    const moved = Object.defineProperty(new Response(wmts(resource('tiles'))), 'url', {
      value: `${HOST}/v2/caps.xml`
    });
    expect(await (await connect('/caps.xml', moved)).urlOf()).toBe('/v2/tiles/2/1/3');
  });

  test.for([
    ['VERSION=1.3.0&CRS=EPSG:4326', {}, '2,1,4,3'],
    ['VERSION=1.3.0&CRS=CRS:84', {}, '1,2,3,4'],
    ['VERSION=1.1.1&SRS=EPSG:4326', {}, '1,2,3,4'],
    ['VERSION=1.3.0&CRS=EPSG:4326', {axisOrder: 'xy'}, '1,2,3,4']
  ])('{bbox} under %s with %o is %s', async ([head, choice, box]) => {
    const {query} = await connect(`/wms?${head}&BBOX={bbox}`);
    expect((await query(choice)).BBOX).toBe(box);
  });

  test('a fixed size is that of square tiles, in the system that the address names', async () => {
    const {select, query} = await connect('/MapServer/export?bbox={bbox}&bboxSR=4326&size=512,400');
    expect(select()).toMatchObject({space: {code: 'EPSG:4326'}, isElastic: false});
    expect([select().grid[0].tileWidth, (await query()).size]).toEqual([512, '512,512']);
  });

  const INNER = 'http://inner.invalid';
  const ASK = 'request=GetLegendGraphic&layer=a';
  test.for([
    [
      'behind a proxy',
      `${INNER}/wms?map=x&`,
      `${INNER}/wms?map=x&${ASK}`,
      `${HOST}/wms?key=k&v=1&${ASK}`
    ],
    ['beside its maps', `${INNER}/wms?`, `${INNER}/ows?${ASK}`, `${HOST}/wms?key=k&v=1&${ASK}`],
    ['at another path', `${HOST}/wms?`, `${HOST}/ows?${ASK}`, `${HOST}/ows?key=k&v=1&${ASK}`],
    ["of another service's", `${HOST}/wms?`, `${INNER}/wms?${ASK}`, `${INNER}/wms?${ASK}`],
    ['as a file', `${HOST}/wms?`, 'a.png', `${HOST}/a.png?key=k`]
  ])('a legend %s', async ([, href, legend, expected]) => {
    const {select} = await connect(
      '/wms?key=k',
      wms(`<Name>a</Name>${style('s', legend)}`, {href})
    );
    expect(select({vendorParameters: {v: 1}}).legends[0].url).toBe(expected);
  });

  test("a layer's legend is not its parent's", async () => {
    const layers = `<Name>all</Name>${style('default', '/wms?request=GetLegendGraphic&layer=all')}
      <Layer><Name>sheets</Name></Layer>`;
    const {select} = await connect('/wms', wms(layers, {operations: '<GetLegendGraphic/>'}));
    expect(select({layers: ['sheets']}).legends.map(({url}) => queryOf(url).LAYER)).toEqual([
      'sheets'
    ]);
  });
});

describe('feature info', () => {
  const ask = async (info, answer) => {
    const document = wms('<Layer queryable="1"><Name>sst</Name></Layer>', {info});
    const {select, urls} = await connect('/wms', document, {answer: () => answer});
    return Object.assign(select(), {urls});
  };

  const VALUE = '<FeatureInfo><time>2024</time><value>287.5</value></FeatureInfo>';
  test.for([
    [1, VALUE, undefined],
    [2, `<Feature><layer>sst</layer>${VALUE}</Feature>`, 'sst']
  ])('of ncWMS %d', async ([, content, layer]) => {
    const answer = `<FeatureInfoResponse><longitude>1</longitude><latitude>2</latitude>${content}</FeatureInfoResponse>`;
    const imagery = await ask(['image/png', 'text/xml'], answer);
    const properties = {time: '2024', value: '287.5', longitude: '1', latitude: '2'};
    expect(await imagery.getFeatures(HERE)).toEqual([{layer, properties, geometry: null}]);
    expect(await imagery.getInfoText(HERE)).toBe(answer);
    expect(queryOf(imagery.urls.at(-1)).INFO_FORMAT).toBe('text/xml');
  });

  test("a page's relative links start from the request, or from its base", async () => {
    const kept = `<a href="#top">href="x"</a><a href='mailto:a@b'></a><a href=""></a>`;
    const page = `<html><a id=a HREF = 'doc?a=1&amp;b=2' id=b>1</a><img src=/p.png>${kept}`;
    expect(await (await ask(['text/html'], page)).getInfoText(HERE)).toBe(
      `<html><a id=a href="${HOST}/doc?a=1&amp;b=2" id=b>1</a><img src="${HOST}/p.png">${kept}`
    );
    const headers = {'Content-Type': 'text/html'};
    const based = new Response('<base href="files/"><a href="1.pdf">', {headers});
    expect(await (await ask(['text/html'], based)).getInfoText(HERE)).toBe(
      `<base href="${HOST}/files/"><a href="${HOST}/files/1.pdf">`
    );
    const plain = `note = '<a href="doc">'`;
    expect(await (await ask(['text/plain'], plain)).getInfoText(HERE)).toBe(plain);
  });

  test('an image is no text', async () => {
    const imagery = await ask(['image/png'], Uint8Array.of(0x89, 0x50, 0x4e, 0x47));
    await expect(imagery.getInfoText(HERE)).rejects.toThrow('is an image, and not text');
  });

  test('nested GML keeps its values, links, units and repeats', async () => {
    const imagery = await ask(
      ['application/gml+xml; version=3.2'],
      `<wfs:FeatureCollection><wfs:member><wfs:FeatureCollection><wfs:member><p:Site gml:id="s1">
        <p:siteName><p:Name gml:id="n"><p:text>Long Marsh</p:text></p:Name></p:siteName>
        <p:kind xlink:type="simple" xlink:href="${HOST}/wetland"/><p:area uom="ha">7</p:area>
        <p:bird>snipe</p:bird><p:bird>rail</p:bird><p:shape><gml:Point><gml:pos>1 2</gml:pos></gml:Point></p:shape>
      </p:Site></wfs:member></wfs:FeatureCollection></wfs:member></wfs:FeatureCollection>`
    );
    const [{layer, properties}] = await imagery.getFeatures(HERE);
    expect([layer, properties]).toEqual([
      'Site',
      {
        'siteName.Name.text': 'Long Marsh',
        kind: `${HOST}/wetland`,
        area: '7',
        'area.uom': 'ha',
        bird: 'snipe',
        'bird[2]': 'rail'
      }
    ]);
  });

  test('keeps every digit of a long id, and a type that is data', async () => {
    const json = await ask(
      ['application/json'],
      String.raw`{"features": [{"properties": {"cell": 617700169958293503, "safe": -9007199254740991,
        "part": 0.12345678901234567, "note": "\"617700169958293503\\"}}]}`
    );
    expect((await json.getFeatures(HERE))[0].properties).toEqual({
      cell: '617700169958293503',
      safe: -9007199254740991,
      part: 0.12345678901234566,
      note: '"617700169958293503\\'
    });
    const gml = await ask(
      ['text/xml'],
      '<FeatureCollection><member><a><use type="forest" /><age xsi:type="xs:int">7</age></a></member></FeatureCollection>'
    );
    const [{properties}] = await gml.getFeatures(HERE);
    expect(properties).toEqual({use: '', 'use.type': 'forest', age: '7'});
  });

  test("of an ImageServer is its pixel's value, at a point that names its system", async () => {
    let value = '-5733';
    const answer = () => JSON.stringify({name: 'Pixel', value, location: {}, properties: null});
    const {select, urls} = await connect('/ImageServer', arcGis({capabilities: 'Image'}), {answer});
    expect(await select().getFeatures(HERE)).toEqual([{properties: {value}, geometry: null}]);
    expect(JSON.parse(queryOf(urls[1]).geometry)).toEqual({
      x: 10,
      y: 20,
      spatialReference: {wkid: 3857}
    });
    value = 'NoData';
    expect(await select().getFeatures(HERE)).toEqual([]);
  });
});

test("ArcGIS's tiles are used with tiled, where they show what was asked for", async () => {
  const {urlOf} = await connect('/MapServer?token=t', arcGis({tileInfo: TILE_INFO}));
  expect(await urlOf({tiled: true})).toBe('/MapServer/tile/2/3/1?token=t');
  for (const choice of [{}, {tiled: true, layers: ['1']}, {tiled: true, time: '2020'}]) {
    expect(await urlOf(choice)).toMatch(/^\/MapServer\/export\?/);
  }
});

test('an ArcGIS layer is not asked for beyond its scales', async () => {
  const layers = [{id: 0, name: 'Wells', minScale: 10000}];
  const {urlOf} = await connect('/MapServer/0', arcGis({layers}));
  expect(await urlOf({}, {bounds: [0, 0, 50, 50]})).toBe('/MapServer?f=json');
  expect(await urlOf({}, {bounds: [0, 0, 10, 10]})).toContain('/export');
});

describe('a TileJSON', () => {
  test('gives its tiles, levels, bounds and credit', async () => {
    const document = JSON.stringify({
      tilejson: '3.0.0',
      name: 'Hills',
      tiles: ['a/{z}/{x}/{y}.png', 'b/{z}/{x}/{y}.png'],
      scheme: 'tms',
      minzoom: 1,
      maxzoom: '3',
      bounds: [1, 1, 50, 60],
      attribution: '<a href="https://makers.invalid/">&copy; The <b>makers</b></a>'
    });
    // Its address need not give it away.
    const {source, select, urlOf} = await connect('/v1/hills?key=k', document);
    const {grid, layers} = select();
    expect([source.serviceType, source.metadata.service]).toEqual(['xyz', 'TileJSON']);
    expect(grid.map(({id, limits}) => `${id}: ${limits}`)).toEqual([
      '1: 1,0,1,0',
      '2: 2,1,2,1',
      '3: 4,2,5,3'
    ]);
    expect(layers[0].attribution).toEqual({title: '© The makers', url: 'https://makers.invalid/'});
    expect(await urlOf({}, {column: 4})).toBe('/v1/b/3/4/4.png?key=k');
    expect(await urlOf({}, {column: 5})).toBe('/v1/a/3/5/4.png?key=k');
  });

  test('whose bounds have no area has tiles everywhere', async () => {
    const {select} = await connect('/a.json', '{"tiles": ["{z}/{x}/{y}"], "bounds": [0, 0, 0, 0]}');
    expect([select().layers[0].bounds, select().grid[2].limits]).toEqual([null, [0, 0, 3, 3]]);
  });

  test.for([
    ['{"tiles": ["/{z}/{x}/{y}.pbf"]}', 'is a TileJSON of vector tiles'],
    ['{"tilejson": "3.0.0"}', 'is a TileJSON with no tiles'],
    ['{"version": 8}', 'is neither a TileJSON nor']
  ])('%s is refused', async ([document, message]) => {
    await expect(connect('/tiles.json', document)).rejects.toThrow(message);
  });
});

describe('limits', () => {
  test.for([
    [413, '', 500],
    [400, 'The image is too large', 500],
    [414, 'Request-URI Too Large', 4096]
  ])('after HTTP %d "%s" for 1000 pixels, the limit is %d', async ([status, words, size]) => {
    const answer = () => new Response(words, {status});
    const {select, urlOf} = await connect('/wms', wms('<Name>a</Name>'), {answer});
    await expect(urlOf({}, {width: 1000})).rejects.toThrow();
    expect(select().maxSize).toEqual([size, size]);
  });

  test('a short Retry-After holds back the requests that have not met it', async () => {
    const times = [];
    const answer = () =>
      times.push(Date.now()) === 1
        ? new Response('', {status: 429, headers: {'Retry-After': '20'}})
        : null;
    const {urlOf} = await connect('/{z}/{x}/{y}', null, {answer});
    vi.useFakeTimers({toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance']});
    onTestFinished(() => vi.useRealTimers());
    const first = urlOf();
    await vi.advanceTimersByTimeAsync(1000);
    const second = urlOf({}, {column: 2});
    await vi.advanceTimersByTimeAsync(19_100);
    await Promise.all([first, second]);
    expect(times.map(time => time - times[0] >= 20_000)).toEqual([false, true, true]);
  });

  test.for([
    ['The requested map size is too large', 1500],
    ['The requested image exceeds the size limit.', 1500],
    ['Rendering request would use 70000KB, whilst the maximum memory allowed is 65536KB', 1500],
    ['Request too large or invalid BBOX.', 4096]
  ])('after "%s", images are at most %d pixels wide', async ([message, size]) => {
    const {select, urlOf} = await connect('/wms', wms('<Name>a</Name>'), {
      answer: () => report(message)
    });
    await expect(urlOf({}, {width: 3000})).rejects.toThrow();
    await expect(urlOf({}, {width: 256})).rejects.toThrow(message);
    expect(select().maxSize).toEqual([size, size]);
  });
});
