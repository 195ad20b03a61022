// @vitest-environment node
// Shapefile, GeoPackage, FlatGeobuf, GeoParquet, GPX, xlsx and Esri JSON.
import fc from 'fast-check';
import {strToU8, unzipSync, zipSync} from 'fflate';
import {readGeoFile} from 'three-strata/sources';
import {describe, expect, test, vi} from 'vitest';
import {parseColumns} from '../../sources/files/geopackage/columns.ts';
import {bytesOf, namesOf, positionsOf} from '../support/files.js';
import {parquetSample, writeSamples} from '../support/format-samples.js';
import {hasGdal} from '../support/gdal.js';

const samples = hasGdal ? writeSamples() : {};
const read = (content, options) => readGeoFile(bytesOf(content), options);
const bytesIn = async file => new Uint8Array(await file.arrayBuffer());
const partsOf = (name, pattern) => samples[name].files.filter(file => pattern.test(file.name));

/** A geometry that equals another within a centimetre. */
function near(value) {
  if (typeof value === 'number') return expect.closeTo(value, 6.7);
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(near);
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, near(member)]));
}

/** GDAL gives dates with slashes, and all of GPX's fields whether a file has them or not. */
function propertiesAsRead(name, properties) {
  const entries = Object.entries(properties)
    .filter(([, value]) => value !== null || !name.endsWith('.gpx'))
    .map(([key, value]) => [
      key,
      key === 'day' ? (value?.replaceAll('/', '-').replace(' ', 'T') ?? null) : value
    ]);
  return Object.fromEntries(entries);
}

describe.skipIf(!hasGdal)('files that GDAL writes', () => {
  test.each(Object.keys(samples))('%s is what GDAL reads', async name => {
    const {features, folders, warnings} = await readGeoFile(samples[name].files);
    const all = samples[name].features.map(({layer, geometry, properties}) => {
      const {lon, lat, ele} = properties;
      const place = lon ? {type: 'Point', coordinates: [lon, lat]} : geometry;
      if (ele) place.coordinates.push(ele);
      return {
        layer,
        geometry: place && near(place),
        properties: propertiesAsRead(name, properties)
      };
    });
    const expected = all.filter(({geometry}) => geometry);
    expect(expected.length).toBeGreaterThan(0);
    expect(features.map(({geometry, properties}) => ({geometry, properties}))).toEqual(
      expected.map(({geometry, properties}) => ({geometry, properties}))
    );
    expect(warnings).toEqual(
      all.length > expected.length ? [expect.stringContaining('1 feature with no geometry')] : []
    );
    const hasFolders = /zip|gpkg|gpx|xlsx/.test(name);
    expect(
      features.map(({placemark}) => folders[placemark?.folder[0]]?.name.toLowerCase())
    ).toEqual(expected.map(({layer}) => (hasFolders ? layer.toLowerCase() : undefined)));
  });

  test('a shapefile is the same as unnamed bytes, in a folder of a zip, and at a URL', async () => {
    const {files} = samples['grid.shp'];
    const expected = await readGeoFile(files);
    const contents = await Promise.all(files.map(bytesIn));
    expect(await readGeoFile(contents)).toEqual(expected);
    const entries = files.flatMap(({name}, at) => [
      [`data/${name.toUpperCase()}`, contents[at]],
      [`__MACOSX/data/._${name}`, new Uint8Array(9)]
    ]);
    expect(await readGeoFile(zipSync(Object.fromEntries(entries)))).toEqual(expected);
    const fetch = async url => {
      const file = files.find(({name}) => url === `/maps/${name}?key=1` && !name.endsWith('shx'));
      const response = file ? new Response(file) : new Response('', {status: 404});
      return Object.defineProperty(response, 'url', {value: 'https://cdn.invalid/moved.shp'});
    };
    expect(await readGeoFile('/maps/grid.shp?key=1', {fetch})).toEqual(expected);
  });

  test('what a shapefile lacks is named, and the advice works', async () => {
    const [shp] = partsOf('grid.shp', /shp$/);
    await expect(readGeoFile(shp)).rejects.toThrow(/^grid.shp is a shapefile .* no .prj file/);
    const {features, warnings} = await readGeoFile(shp, {crs: 'EPSG:27700'});
    expect(features[0].geometry).toEqual(near(samples['grid.shp'].features[0].geometry));
    expect(warnings).toEqual([expect.stringContaining('no .dbf file')]);
    await expect(readGeoFile(partsOf('grid.shp', /dbf|prj/))).rejects.toThrow('no .shp file');
    const stray = await readGeoFile([...samples['grid.shp'].files, new File(['a'], 'towns.csv')]);
    expect(stray.warnings).toEqual(['Left out "towns", which has no .shp file.']);
    const shapes = await bytesIn(shp);
    await expect(readGeoFile([shapes, shapes])).rejects.toThrow('two .shp files');
    const otherTable = await bytesIn(partsOf('dos.shp', /dbf/)[0]);
    const mixed = [shapes, otherTable];
    await expect(readGeoFile(mixed, {crs: '27700'})).rejects.toThrow('2 shapes, but 1 rows');
  });

  test.each(['shx', 'dbf', 'prj', 'cpg'])('a lone .%s file is named as such', async part => {
    const bytes = await bytesIn(partsOf('grid.shp', new RegExp(part))[0]);
    await expect(readGeoFile(bytes)).rejects.toThrow(`is the .${part} file of a shapefile`);
  });

  test("toLngLat outranks a file's own definition, and receives it", async () => {
    const toLngLat = vi.fn(() => [1, 2]);
    const {features} = await readGeoFile(samples['grid.shp'].files, {toLngLat});
    expect(positionsOf(features[0].geometry)[0]).toEqual([1, 2]);
    expect(toLngLat.mock.calls[0][1]).toMatch(/^PROJCS\["British_National_Grid"/);
  });

  test.each(['all.shp.zip', 'all.gpkg', 'grid.fgb', 'trip.gpx', 'book.xlsx', 'areas.json'])(
    'a long read of %s pauses, and obeys its signal',
    async name => {
      await expectAbort(await bytesIn(samples[name].files[0]));
    }
  );

  test.each([
    'grid.shp',
    'all.shp.zip',
    'grid.gpkg',
    'all.gpkg',
    'mixed.fgb',
    'trip.gpx',
    'book.xlsx',
    'areas.json'
  ])('damage to %s ends in a result or a clear error', async name =>
    expectClearDamage(await Promise.all(samples[name].files.map(bytesIn)))
  );

  test('so does damage within a workbook', async () => {
    const parts = unzipSync(await bytesIn(samples['book.xlsx'].files[0]));
    const pack = contents => [
      zipSync(Object.fromEntries(Object.keys(parts).map((name, at) => [name, contents[at]])), {
        level: 0
      })
    ];
    await expectClearDamage(Object.values(parts), pack);
  });
});

/** With a clock on which every step is long, the first turn of the event loop comes in mid-parse. */
async function expectAbort(bytes) {
  await readGeoFile(bytes);
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  try {
    await readGeoFile(bytes);
    const [whole, controller] = [now, new AbortController()];
    clock.mockImplementation(() => {
      if (now > 1.3 * whole) controller.abort();
      return (now += 1000);
    });
    await expect(readGeoFile(bytes, {signal: controller.signal})).rejects.toThrow('aborted');
    expect(now).toBeLessThan(1.7 * whole);
  } finally {
    clock.mockRestore();
  }
}

const RUNS = 60;

/** Cuts a file short, or changes some bytes. A fault of the reader's own would give the engine's words. */
async function expectClearDamage(files, pack = contents => contents) {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), {minLength: 1, maxLength: 8});
  const whole = (await readGeoFile(pack(files))).features.length;
  const property = fc.asyncProperty(
    fc.nat(files.length - 1),
    fc.oneof(fc.nat(), changes),
    async (which, damage) => {
      const isCut = !Array.isArray(damage);
      const {length} = files[which];
      const bytes = files[which].slice(0, isCut ? damage % length : length);
      if (!isCut) for (const [at, byte] of damage) bytes[at % length] = byte;
      const result = await readGeoFile(pack(files.with(which, bytes))).catch(error => error);
      if (result instanceof Error) {
        expect(result.message).toMatch(/^The file (is|has|unpacks|nests) /);
      } else {
        const positions = result.features.flatMap(({geometry}) => positionsOf(geometry));
        expect(positions.flat().every(Number.isFinite)).toBe(true);
        if (isCut && result.warnings.length === 0) expect(result.features).toHaveLength(whole);
      }
    }
  );
  await fc.assert(property, {seed: 14, numRuns: RUNS, unbiased: true, endOnFailure: true});
}

describe('GeoParquet that pyarrow writes', () => {
  test('WKB, with each codec and several row groups', async () => {
    const {features, warnings} = await readGeoFile(parquetSample('wkb.parquet'));
    expect(features.map(({properties}) => properties)).toEqual([
      {
        name: 'Zürich 東京',
        count: '9007199254740993',
        day: '2024-02-29',
        time: '2024-02-29T12:30:00Z',
        price: 0.3,
        tags: {ids: [1, 2], open: true}
      },
      {name: null, count: -5, day: null, time: null, price: null, tags: null}
    ]);
    expect(features.map(({geometry}) => JSON.stringify(geometry.coordinates))).toEqual([
      '[[[[0,0],[4,0],[4,4],[0,4],[0,0]],[[1,1],[1,2],[2,2],[1,1]]],[[[5,5],[6,5],[6,6],[5,5]]]]',
      '[8.5,47.5,400]'
    ]);
    expect(warnings).toEqual(['Left out 1 feature with no geometry (first: feature 3).']);
  });

  test("GeoArrow's encoding, in a national grid", async () => {
    const {features} = await readGeoFile(parquetSample('geoarrow.parquet'));
    // By gdaltransform.
    expect(features[0].geometry).toEqual(
      near({
        type: 'LineString',
        coordinates: [
          [-0.00162247, 51.47801516],
          [-0.00018342, 51.47799062]
        ]
      })
    );
  });

  test('a column that is decoded in steps has each value once', async () => {
    const {features} = await readGeoFile(parquetSample('long.parquet'));
    const isInPlace = ({geometry, properties}, row) =>
      properties.row === row && geometry.coordinates[0] === Math.floor(row / 10_000);
    expect([features.length, features.every(isInPlace)]).toEqual([45_000, true]);
  });

  test('so has one of lists and records, with gaps at each depth', async () => {
    const {features} = await readGeoFile(parquetSample('nested.parquet'));
    expect(
      features.map(({geometry, properties}) => [geometry.coordinates[0], properties.stops])
    ).toEqual(
      Array.from({length: 3000}, (_, row) => [
        Math.floor(row / 100),
        row % 7 === 3 ? null : [Array(row % 3).fill({at: row}), null]
      ])
    );
  });

  test('a run of a billion values in a page of twelve is refused', async () => {
    const bytes = Buffer.from(await bytesIn(parquetSample('plain.parquet')));
    const {features} = await readGeoFile(bytes);
    expect(features[2].properties).toEqual({name: 'a', open: null});
    // The names' levels: two groups of eight, with a bit for each that is no null.
    bytes.set([0xfe, 0xff, 0xff, 0xff, 0x07], bytes.indexOf(Buffer.from([5, 0x6d, 0x0b])));
    await expect(readGeoFile(bytes)).rejects.toThrow('a page counts more than it can hold');
  });

  test('a long read pauses, and obeys its signal', async () => {
    await expectAbort(await bytesIn(parquetSample('wkb.parquet')));
  });

  test.each(['wkb.parquet', 'geoarrow.parquet', 'plain.parquet'])(
    'damage to %s ends in a result or a clear error',
    async name => {
      await expectClearDamage([await bytesIn(parquetSample(name))]);
    }
  );
});

test('a workbook as Excel writes it: shared and rich text, formats, gaps, notes and hidden sheets', async () => {
  const sheet = rows => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  const text = (at, index) => `<c r="${at}" t="s"><v>${index}</v></c>`;
  const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
  const header = `<row r="3">${['B3', 'C3', 'D3', 'E3', 'F3', 'G3'].map(text).join('')}</row>`;
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook><sheets><sheet name="Notes" r:id="a"/><sheet name="Old" state="hidden" r:id="b"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${relation('a', 'worksheet', 'a.xml')}${relation('b', 'worksheet', '/xl/b.xml')}${relation('c', 'sharedStrings', 's.xml')}${relation('d', 'styles', 'f.xml')}</Relationships>`,
    'xl/s.xml': `<sst>${['name', 'lat', 'lon', 'zip', 'when', 'at'].map(name => `<si><t>${name}</t></si>`).join('')}<si><r><t>東</t></r><r><t>京_x000A_都</t></r><rPh><t>とう</t></rPh></si></sst>`,
    'xl/f.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="0.0&quot; deg&quot;"/></numFmts><cellXfs>${[0, 164, 22, 20, 165].map(id => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/a.xml': sheet(`<row>${text('A1', 0)}</row><row>${text('A2', 6)}</row>`),
    'xl/b.xml': sheet(
      `<row>${text('A1', 6)}</row>${header}<row>${text('B4', 6)}${number(35.689, 4)}${number(139.692)}${number(501, 1)}${number(45351.5, 2)}${number(0.25, 3)}</row><row r="9">${text('B9', 6)}</row>`
    )
  };
  const zip = zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, bytesOf(xml)]))
  );
  const {features, folders, warnings} = await readGeoFile(zip);
  expect(folders).toEqual([{name: 'Old', visible: false, folders: []}]);
  expect(features).toHaveLength(1);
  expect(features[0].properties).toMatchObject({
    name: '東京\n都',
    lat: 35.689,
    lon: 139.692,
    zip: '00501',
    when: '2024-02-29T12:00:00',
    at: '06:00:00'
  });
  expect(warnings.join()).toMatch(/Left out the sheet "Notes": it has no coordinate columns/);
});

test('warnings and errors name the sheet or layer, and count within it', async () => {
  const row = cells => `<row>${cells.map(cell => `<c t="str"><v>${cell}</v></c>`).join('')}</row>`;
  const sheet = rows =>
    strToU8(`<worksheet><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`);
  const book = (...rows) =>
    zipSync({
      'xl/workbook.xml': strToU8(
        '<workbook><sheets><sheet name="Huts" r:id="a"/><sheet name="Peaks" r:id="b"/></sheets></workbook>'
      ),
      'xl/_rels/workbook.xml.rels': strToU8(
        `<Relationships>${['a', 'b'].map(id => `<Relationship Id="${id}" Type="x/worksheet" Target="${id}.xml"/>`).join('')}</Relationships>`
      ),
      'xl/a.xml': sheet([
        ['lat', 'lon'],
        [1, 2]
      ]),
      'xl/b.xml': sheet([['lat', 'lon west'], ...rows])
    });
  expect((await readGeoFile(book([1, 2], ['', 2]))).warnings).toEqual([
    'In sheet "Peaks": Column "lon west" was read as degrees west.',
    'Left out 1 row with no geometry (first: line 3 of sheet "Peaks").'
  ]);
  expect((await readGeoFile(book([1, 2], [999, 2]))).warnings[1]).toContain(
    'line 3 of sheet "Peaks"'
  );
  await expect(readGeoFile(book([120, 2]))).rejects.toThrow('line 2 of sheet "Peaks"');
  const {warnings} = await read('<gpx><wpt lat="1" lon="2"/><wpt lat="x" lon="2"/></gpx>');
  expect(warnings[0]).toContain('2 of layer "Waypoints"');
});

test('GPX keeps times, heights and extensions, and loses only a point that is bad', async () => {
  const {features, folders, warnings} = await read(`<!-- <kml> --><gpx xmlns:x="x">
    <metadata><name>Trip</name></metadata>
    <trk><name>A & B</name><link href="a.html"><text>More</text></link>
      <extensions><x:Track><x:DisplayColor>Red</x:DisplayColor></x:Track></extensions>
      <trkseg/><trkseg>
        <trkpt lat="1" lon="2"><ele>3</ele><time>2024-02-29T12:00:00Z</time></trkpt>
        <trkpt lat="" lon="2"/><trkpt lat="4,5" lon=" 5 "/>
      </trkseg></trk></gpx>`);
  expect(namesOf(folders)).toEqual(['Tracks']);
  expect(JSON.stringify(features[0].geometry.coordinates)).toBe('[[[2,1,3],[5,4.5]]]');
  expect(features[0].properties).toEqual({
    name: 'A & B',
    link: 'a.html',
    DisplayColor: 'Red',
    coordinateProperties: {times: [['2024-02-29T12:00:00Z', null]]}
  });
  expect(warnings).toEqual(['Left out 1 point of a route or track with bad coordinates.']);
});

test('Esri JSON has dates and ids, measures that are no heights, and rings wound either way', async () => {
  const rings = JSON.parse(
    '[[[1,1,9],[1,2,9],[2,2,9],[1,1,9]],[[0,0,9],[4,0,9],[4,4,9],[0,4,9],[0,0,9]]]'
  );
  const {features} = await read(
    JSON.stringify({
      hasM: true,
      fields: [
        {name: 'FID', type: 'esriFieldTypeOID'},
        {name: 'built', type: 'esriFieldTypeDate'}
      ],
      features: [{attributes: {FID: 7, built: 86_400_000}, geometry: {rings}}]
    })
  );
  expect(features).toEqual([
    {
      type: 'Feature',
      id: 7,
      properties: {FID: 7, built: '1970-01-02T00:00:00Z'},
      geometry: {
        type: 'Polygon',
        coordinates: rings.reverse().map(ring => ring.map(at => at.slice(0, 2)))
      }
    }
  ]);
});

test.each([
  ['urn:ogc:def:crs:OGC:1.3:CRS83', [-100, 40], [-100, 40]],
  ['urn:ogc:def:crs:EPSG::32633', [500_000, 0], [15, 0]],
  ['ESRI:102003', [0, 0.001], [-96, 37.5]],
  ['+proj=utm +zone=33 +datum=WGS84', [500_000, 0], [15, 0]]
])('a file in %s is converted by itself', async (name, coordinates, expected) => {
  const {features} = await read(
    JSON.stringify({type: 'Point', coordinates, crs: {type: 'name', properties: {name}}})
  );
  expect(features[0].geometry.coordinates).toEqual(expected.map(value => expect.closeTo(value, 4)));
});

test.each([
  ['II*\0\x08\0\0\0', 'GeoTIFF'],
  ['\x89PNG\r\n', 'a picture'],
  ['7z\xbc\xaf\x27\x1c', 'an archive other than zip'],
  ['  0\r\nSECTION\r\n  2\r\nHEADER', 'DXF'],
  ['!table\n!version 300\n', 'MapInfo'],
  ['PMTiles\x03', 'PMTiles'],
  ['\0\0\x27\n\xff\xff\xfe\x70', 'the spatial index of a shapefile'],
  ['GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"]]', 'the .prj file of a shapefile'],
  [{'roads.gdb/a01.gdbtable': ''}, 'a file geodatabase'],
  [{'roads.dbf': ''}, 'parts of a shapefile, but not its .shp file'],
  [{'content.xml': ''}, 'OpenDocument']
])('%j is named as %s', async (content, name) => {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content, 'latin1')
      : zipSync({[Object.keys(content)[0]]: new Uint8Array()});
  await expect(readGeoFile(bytes)).rejects.toThrow(name);
});

test("a table's columns are found in any SQL that makes one", () => {
  const columns = parseColumns(`CREATE TABLE "a(b" ( -- name, TEXT
    [my id] integer, \`x, y\` TEXT(10) CHECK (length("x, y") IN (1, 2)), twice REAL AS (2 * "my id"),
    "say ""hi""" TEXT DEFAULT 'it''s', CONSTRAINT pk PRIMARY KEY ("my id"))`);
  expect(columns).toEqual([
    {name: 'my id', type: 'INTEGER', isRowId: true, defaultValue: null},
    {name: 'x, y', type: 'TEXT', isRowId: false, defaultValue: null},
    {name: 'say "hi"', type: 'TEXT', isRowId: false, defaultValue: "it's"}
  ]);
});
