// @vitest-environment node
import {readdirSync, readFileSync} from 'node:fs';
import {MapRoot} from 'three-strata';
import {parseCapabilities, ServiceError, WMSSource} from 'three-strata/sources';
import {describe, expect, test, vi} from 'vitest';

const corpus = process.env.CORPUS_DIR;
const read = name => readFileSync(`${corpus}/services/${name}`);
const expected = corpus ? Object.entries(JSON.parse(read('expected.json'))) : [];
const flatten = layers => layers.flatMap(layer => [layer, ...flatten(layer.layers)]);
const named = ({layers}) => flatten(layers).filter(layer => 'name' in layer);

const wms = (layers, version = '1.3.0') =>
  `<WMS_Capabilities version="${version}"><Service><Title>T</Title></Service><Capability>${layers}</Capability></WMS_Capabilities>`;

/** What a source makes of a reply to GetFeatureInfo. */
function featuresOf(body) {
  const source = new WMSSource({
    data: 'http://maps.invalid/wms',
    layers: ['a'],
    fetch: async () => new Response(body)
  });
  return source.select({}, new MapRoot().plane).getFeatures({point: [0, 0], resolution: 1});
}

describe.skipIf(!corpus)('real services (skipped unless CORPUS_DIR is set)', () => {
  const EXCEPTIONS = {
    'exception-111.xml':
      /: msWMSDispatch\(\): WMS server error. Incomplete or unsupported WMS request$/,
    'exception-130-several.xml':
      /Plain text message about an error\. \| Another .*<foo\.c>.*<Module>foo\.c<\/Module>/,
    'exception-ows.xml': /We have had issues trying to flip axis .* "AUTHORITY:NUMBER"\?$/
  };

  test.for(expected)('%s', async ([name, {layerNames, crsCounts, ...head}]) => {
    const capabilities = await parseCapabilities(read(name));
    expect(capabilities).toMatchObject(head);
    expect(named(capabilities).map(layer => layer.name)).toEqual(layerNames);
    expect(named(capabilities).flatMap(layer => layer.warnings ?? [])).toEqual([]);
    if (crsCounts) expect(named(capabilities).map(layer => layer.crs.length)).toEqual(crsCounts);
  });

  test('every exception gives its message', async () => {
    const names = readdirSync(`${corpus}/services`).filter(name => name.startsWith('exception'));
    expect(names).toEqual(Object.keys(EXCEPTIONS));
    for (const name of names) {
      await expect(parseCapabilities(read(name))).rejects.toThrow(EXCEPTIONS[name]);
      await expect(featuresOf(read(name))).rejects.toThrow(EXCEPTIONS[name]);
    }
  });

  test('feature info of Esri and of MapServer', async () => {
    expect(await featuresOf(read('featureinfo-esri.xml'))).toMatchObject([
      {properties: {LGA_NAME_2012: 'Kyogle (A)', OBJECTID: '76'}}
    ]);
    const features = await featuresOf(read('featureinfo-mapserver-gml.xml'));
    expect(features.map(({layer, properties}) => `${layer} ${properties.FID}`).slice(0, 2)).toEqual(
      ['ADCP_2001 1071', 'ADCP_2001 22431']
    );
    expect(features[0].properties.NAUTILUS_DATA).toContain('ifremer&langue=FR');
  });

  const grids = expected.filter(([, {service}]) => service === 'WMTS');
  test.for(grids)('the grid of %s lies over its layer', async ([name]) => {
    const source = new WMSSource({
      data: 'http://maps.invalid/wmts.xml',
      fetch: async () => new Response(read(name))
    });
    const [{bounds}] = (await source.getMetadata()).layers;
    const {grid, space, warnings} = source.select({}, new MapRoot().plane);
    const middle = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
    const local = new MapRoot().toLocal(middle);
    const [x, y] = space.projection ? middle : [local.x, -local.z];
    for (const {origin, resolution, tileWidth, tileHeight, limits} of grid) {
      const tile = [(x - origin[0]) / tileWidth, (origin[1] - y) / tileHeight];
      tile.forEach((length, axis) => {
        expect(length / resolution).toBeGreaterThanOrEqual(limits[axis]);
        expect(length / resolution).toBeLessThanOrEqual(limits[axis + 2] + 1);
      });
    }
    expect(grid.length).toBeGreaterThan(2);
    expect(warnings).toEqual([]);
  });
});

test('layers inherit as the standard says', async () => {
  const {layers} = await parseCapabilities(
    wms(
      `<Layer queryable="1"><Title>Top</Title><Abstract>Own</Abstract><SRS>epsg:4326 EPSG:3857</SRS>
        <LatLonBoundingBox minx="1" miny="2" maxx="3,5" maxy="4"/><ScaleHint min="0" max="395.9798"/>
        <Attribution><Title>Us</Title><OnlineResource xlink:href="javascript:alert(1)"/></Attribution>
        <Style><Name>plain</Name></Style><Dimension name="TIME" units="ISO8601"/>
        <Layer><Name>007</Name><SRS>EPSG:2056</SRS><Extent name="time" default="2021">2020, 2021</Extent>
          <Style><Name>own</Name><LegendURL><OnlineResource xlink:href="http://host:port/"/></LegendURL></Style></Layer>
        <Layer queryable="0"><Name>1.10</Name><LatLonBoundingBox minx="5" miny="6" maxx="7" maxy="8"/></Layer>
      </Layer>`,
      '1.1.1'
    )
  );
  expect(layers[0]).not.toHaveProperty('name');
  expect(layers[0].layers).toEqual([
    {
      name: '007',
      title: '007',
      crs: ['EPSG:4326', 'EPSG:3857', 'EPSG:2056'],
      bounds: [1, 2, 3.5, 4],
      styles: [
        {name: 'own', title: 'own'},
        {name: 'plain', title: 'plain'}
      ],
      dimensions: [{name: 'time', units: 'ISO8601', default: '2021', values: ['2020', '2021']}],
      queryable: true,
      attribution: {title: 'Us'},
      maxScaleDenominator: expect.closeTo(1e6, 0),
      layers: []
    },
    expect.objectContaining({name: '1.10', bounds: [5, 6, 7, 8], queryable: false})
  ]);
});

test('text, UTF-16, a byte order mark, a bare ampersand and a leading blank line read alike', async () => {
  const text = `<?xml version="1.0"?>${wms('<Layer><Name>r&amp;d é</Name></Layer>')}`;
  const clean = await parseCapabilities(text);
  expect(clean.layers[0].name).toBe('r&d é');
  for (const document of [
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    new TextEncoder().encode(text).buffer,
    Buffer.from(text, 'latin1'),
    `\ufeff\n${text.replace('&amp;', '&')}\n<!-- served in 3 ms -->`
  ]) {
    expect(await parseCapabilities(document)).toEqual(clean);
  }
});

test('entities are neither fetched nor expanded', async () => {
  const fetchSpy = vi.spyOn(globalThis, 'fetch');
  const laughs = Array.from(
    {length: 30},
    (_, at) => `<!ENTITY e${at + 1} "&e${at};&e${at};">`
  ).join('');
  const {layers} = await parseCapabilities(
    `<!DOCTYPE WMS_Capabilities SYSTEM "http://maps.invalid/a.dtd" [<!ENTITY e0 "<Layer>">${laughs}
    <!-- it's > 1 --><!ENTITY far SYSTEM "http://maps.invalid/far">]>${wms('<Layer><Name>&e30;&far;&#233;</Name></Layer>')}`
  );
  expect(layers.map(layer => layer.name)).toEqual(['&e30;&far;é']);
  expect(fetchSpy).not.toHaveBeenCalled();
});

test.for([
  ['a huge one', () => new Uint8Array(32e6 + 1), 'is larger than 32 MB'],
  ['a deep one', () => wms('<Layer>'.repeat(1e5)), 'is nested more than 100 levels deep'],
  [
    'half of one',
    () => wms('<Layer><Name>a</Name></Layer>').slice(0, 100),
    'is cut short, inside <'
  ],
  ['a page', () => '<!doctype html><html><title>Sign in</title><script>x</script>', 'but: Sign in'],
  ['a WFS', () => '<wfs:WFS_Capabilities/>', 'but: <WFS_Capabilities>'],
  ['nothing', () => '', 'but: nothing readable'],
  ['a number', () => 7, 'must be text or bytes, not 7']
])('%s is refused', async ([, create, message]) => {
  const error = await parseCapabilities(create()).catch(thrown => thrown);
  expect(error).toBeInstanceOf(ServiceError);
  expect(error.message).toContain(message);
});

test('a reply with no end is given up', async () => {
  const endless = (size, delay) => async () =>
    new Response(
      new ReadableStream({
        async pull(stream) {
          await new Promise(resolve => setTimeout(resolve, delay));
          stream.enqueue(new Uint8Array(size));
        }
      })
    );
  const load = options =>
    new WMSSource({data: 'http://maps.invalid/wms', maxRetries: 0, ...options}).getMetadata();
  await expect(load({fetch: endless(8e6, 0)})).rejects.toThrow('is larger than 32 MB');
  await expect(load({fetch: endless(1, 5), timeout: 50})).rejects.toThrow('timed out');
});

test.for([
  [
    'GML 3',
    '<wfs:FeatureCollection><gml:featureMembers><ns:roads gml:id="r.1"><ns:geom><gml:Point/></ns:geom><ns:n>007</ns:n></ns:roads></gml:featureMembers></wfs:FeatureCollection>',
    'r.1'
  ],
  [
    'QGIS',
    '<GetFeatureInfoResponse><Layer name="roads"><Feature id="1"><Attribute name="n" value="007"/></Feature></Layer></GetFeatureInfoResponse>',
    '1'
  ],
  [
    'long Esri',
    '<e:FeatureInfoResponse><e:FeatureInfoCollection layername="roads"><e:FeatureInfo><e:Field><e:FieldName>n</e:FieldName><e:FieldValue>007</e:FieldValue></e:Field></e:FeatureInfo></e:FeatureInfoCollection></e:FeatureInfoResponse>',
    undefined
  ],
  ['GeoJSON', '{"name": "roads", "features": [{"id": 1, "properties": {"n": "007"}}]}', 1]
])('feature info in %s', async ([, body, id]) => {
  expect(await featuresOf(body)).toEqual([
    {layer: 'roads', id, properties: {n: '007'}, geometry: null}
  ]);
});

test("a raster's NaN, as Python writes it in JSON, is null", async () => {
  expect(await featuresOf('{"features": [{"properties": {"depth": NaN}}]}')).toMatchObject([
    {properties: {depth: null}}
  ]);
});

test('feature info that is a page is an error, and not an empty answer', async () => {
  await expect(featuresOf('<html><body>Sign in')).rejects.toThrow(
    'is not GeoJSON, GML or Esri XML, but: Sign in'
  );
});
