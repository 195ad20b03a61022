// @vitest-environment node
import fc from 'fast-check';
import {readGeoFile} from 'three-strata/sources';
import {describe, expect, test} from 'vitest';
import {readRows} from '../../src/request/read-rows.ts';
import {bytesOf} from '../support/files.js';

const read = (text, options) => readGeoFile(bytesOf(text), options);
const places = async (text, options) =>
  (await read(text, options)).features.map(feature => feature.geometry.coordinates);
const rowsOf = (text, options = {}, warn = expect.unreachable) =>
  readRows(new File([text], 'rows.csv'), {options, loaders: [], warn});

const ENCODERS = {
  utf8: text => Buffer.from(text),
  utf8Bom: text => Buffer.from(`\ufeff${text}`),
  utf16le: text => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: text => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  utf16Bare: text => Buffer.from(text, 'utf16le'),
  windows1252: text => Buffer.from(text.replaceAll('€', '\x80'), 'latin1')
};

const degrees = limit => fc.integer({min: -limit * 1e5, max: limit * 1e5}).map(n => n / 1e5);
const records = fc.array(
  fc.record({
    name: fc
      .string({unit: fc.constantFrom(...'abZ ,;\t"\n|üé€'), maxLength: 12})
      .map(text => `P${text}q`),
    zip: fc.integer({min: 0, max: 9999}).map(n => String(n).padStart(5, '0')),
    // One decimal: with three, a number could be read with either mark.
    value: fc.option(fc.integer({min: -99999, max: 99999}).map(n => n / 10)),
    at: fc.tuple(degrees(180), degrees(90))
  }),
  {minLength: 1, maxLength: 12}
);
const forms = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODERS)),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  delimiter: fc.constantFrom(',', ';', '\t'),
  mark: fc.constantFrom('.', ','),
  hasSepLine: fc.boolean(),
  titles: fc.subarray([['Our sites'], ['Source: survey, 2024'], [], ['Exported', '2024-05-01']]),
  isPadded: fc.boolean(),
  emptyRows: fc.array(fc.nat(12), {maxLength: 3}),
  quotesAll: fc.boolean(),
  hasLastLineEnd: fc.boolean(),
  axes: fc.constantFrom(
    ['lon', 'lat'],
    ['Longitude', 'Latitude'],
    ['X', 'Y'],
    ['LNG', 'LAT'],
    ['long', 'Lat'],
    ['decimalLongitude', 'decimalLatitude'],
    ['WKT']
  ),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], {minLength: 5})
});

function write(rows, form) {
  const {delimiter, axes} = form;
  const number = value => (value === null ? '' : String(value).replace('.', form.mark));
  const place = at => (axes.length === 1 ? [`POINT (${at.join(' ')})`] : at.map(number));
  const table = [
    ['name', 'zip', 'value', ...axes],
    ...rows.map(({name, zip, value, at}) => [name, zip, number(value), ...place(at)])
  ].map(cells => form.order.filter(at => at < cells.length).map(at => cells[at]));
  const width = table[0].length;
  for (const at of form.emptyRows) table.splice(at + 1, 0, []);
  const quote = cell =>
    form.quotesAll || /["\n]/.test(cell) || cell.includes(delimiter)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  const lines = [...form.titles, ...table]
    .map(cells => (form.isPadded ? Array.from({length: width}, (_, at) => cells[at] ?? '') : cells))
    .map(cells => cells.map(quote).join(delimiter));
  if (form.hasSepLine) lines.unshift(`sep=${delimiter}`);
  const text = lines.join('\n') + (form.hasLastLineEnd ? '\n' : '');
  return ENCODERS[form.encoding](text.replaceAll('\n', form.lineEnd));
}

describe('a table, however it is saved,', () => {
  const placed = (at, axes) => (axes.length === 1 ? {} : {[axes[0]]: at[0], [axes[1]]: at[1]});

  test('gives the same features', () =>
    fc.assert(
      fc.asyncProperty(records, forms, async (rows, form) => {
        expect((await read(write(rows, form))).features).toEqual(
          rows.map(({at, ...cells}) => ({
            type: 'Feature',
            geometry: {type: 'Point', coordinates: at},
            properties: {...cells, ...placed(at, form.axes)}
          }))
        );
      }),
      {seed: 5, numRuns: 600}
    ));

  test('gives a layer the same rows and warnings', () =>
    fc.assert(
      fc.asyncProperty(records, forms, async (rows, form) => {
        fc.pre(form.axes.length === 2);
        const warnings = [];
        expect(await rowsOf(write(rows, form), {}, text => warnings.push(text))).toEqual(
          rows.map(({at, ...cells}) => ({...cells, ...placed(at, form.axes)}))
        );
        expect(warnings).toEqual((await read(write(rows, form))).warnings);
      }),
      {seed: 5, numRuns: 300}
    ));
});

describe('coordinates', () => {
  test.for([
    'POINT_X,POINT_Y',
    'Longitude (°E),Latitude (°N)',
    'stop_lon,stop_lat',
    'LONG_WGS84,LAT_WGS84',
    'Längengrad,Breitengrad',
    'lOnGiTuDe , lAtItUdE',
    'GPSLongitude,GPSLatitude',
    'lon_s,lat_s',
    '経度,緯度'
  ])('are found under %s', async header => {
    expect(await places(`${header}\n8.5,47.25`)).toEqual([[8.5, 47.25]]);
  });

  test.for([
    ['33.5 S', -33.5],
    ['N 33.5°', 33.5],
    [`33°30'36"S`, -33.51],
    ['-33° 30′', -33.5],
    [`33 deg 30' 36.00" S`, -33.51],
    ['33 30,6 N', 33.51],
    ['−33,500', -33.5],
    ['３３．５', 33.5],
    ['33.5-', -33.5],
    ['(33.5)', -33.5],
    ['33.5\0\0', 33.5],
    ['3.35E+01', 33.5]
  ])('may be written %s', async ([cell, latitude]) => {
    expect((await places(`lon;lat\n1;${cell}`))[0][1]).toBeCloseTo(latitude, 10);
  });

  test.for(['33.5 E', '-33 N', '33°75′', '47.123.456', '0x10', 'north'])(
    'may not be %s',
    async cell => {
      const {features, warnings} = await read(`lon;lat\n1;2\n\n1;${cell}`);
      expect(features).toHaveLength(1);
      expect(warnings).toEqual([
        `Left out 1 row with bad coordinates (first: line 4: "${cell}" is no latitude).`
      ]);
    }
  );

  test.for([
    'lat_deg,lat_min,lon_deg,lon_min\n-33,30.6,-70,15',
    'lat_deg,lon_deg,lat_min,lon_min,lat_dd,lon_dd\n-33,-70,30.6,15,-33.51,-70.25',
    'LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n33,30,36,S,70,15,,W',
    'Lat,Min,Sec,Dir,Long,Min,Sec,Dir\n33,30,36,S,70,15,0,W',
    'lat,lon,N/S,E/W\n33.51,70.25,S,W',
    'GPSLatitudeRef,GPSLatitude,GPSLongitudeRef,GPSLongitude\nSouth,-33.51,West,70.25',
    'lat,lon,lon_dir\n-33.51,70.25,W',
    'Latitude (°S),Longitude (°W)\n33.51,70.25',
    'Lat_N,Lon_W\n-33.51,-70.25',
    'lat_rad,lon_rad\n-0.584859832343,-1.226093799526',
    'short,long,lat,lon\nCL,Chile,-33.51,-70.25'
  ])('are completed by their headers and neighbours in %j', async text => {
    expect(await places(text)).toEqual([[expect.closeTo(-70.25, 8), expect.closeTo(-33.51, 8)]]);
  });

  test.for([
    'lat,lon,wind\n33,70,W',
    'lat,lon,min,m\n33,70,5,6',
    'lat,lat_min,lat_max,lon,lon_min,lon_max\n33,32,34,70,50,71'
  ])('take nothing from the other columns of %j', async text => {
    expect(await places(text)).toEqual([[70, 33]]);
  });

  test('whose hemisphere is in doubt are not guessed', async () => {
    await expect(read('lat,lon (W)\n1,2\n1,-2')).rejects.toThrow('both signs under "lon (W)"');
    const {features, warnings} = await read('lat,NS,lon,EW\n1,S,2,W\n-1,N,2,W\n1,,2,W');
    expect(features.map(({properties}) => properties)).toEqual([
      {lat: 1, NS: 'S', lon: 2, EW: 'W'}
    ]);
    expect(warnings).toEqual([expect.stringMatching(/2 rows .*line 3: "-1 N" is no latitude/)]);
  });

  test('that change columns under a second header are refused', async () => {
    const text = 'id,lat,lon\n1,47,8\n\n';
    await expect(read(`${text}id,lon,lat\n2,9,48`)).rejects.toThrow('second header on line 4');
    expect(await places(`${text}ID,Latitude,Longitude\n2,48,9`)).toHaveLength(2);
  });

  test('that are empty are never 0', async () => {
    const {features, warnings} = await read('name,lat,lon\n"a\nb",0,0\nc,,\nd, ,5\ne,NA,NA');
    expect(features.map(feature => feature.properties.name)).toEqual(['a\nb']);
    expect(warnings).toEqual(['Left out 3 rows with no geometry (first: line 4).']);
  });

  test('that a spreadsheet has summed up are no place', async () => {
    const text = 'name,lat,lon\nShell,1,2\nEsso,3,4\nTotal,';
    expect((await read(`${text}4,6`)).warnings).toEqual([
      'Left out line 4, which sums up the rows above it.'
    ]);
    expect(await places(`${text}4,6`)).toHaveLength(2);
    expect(await places(`${text}5,6`)).toHaveLength(3);
  });

  test('that are missing list the headers, and can be named', async () => {
    const text = 'Title\ntown,a,b\nBern,7.4,46.9';
    await expect(read(text, {name: 'towns.csv'})).rejects.toThrow(
      'towns.csv has no coordinate columns. Its headers are "town", "a", "b"'
    );
    expect(await places(text, {csv: {longitude: 'a', latitude: 'b'}})).toEqual([[7.4, 46.9]]);
    await expect(read(text, {csv: {wkt: 'c'}})).rejects.toThrow('has no column "c"');
  });

  test('that come twice are not chosen among', async () => {
    await expect(read('from_lat,from_lon,to_lat,to_lon\n1,2,3,4')).rejects.toThrow(
      '"from_lon" with "from_lat"; "to_lon" with "to_lat"'
    );
    expect(await places('x,y,lat,lon,old_lat,old_lon\n9e5,9e5,1,2,3,4')).toEqual([[2, 1]]);
  });

  test('that look swapped are refused, unless the user decides', async () => {
    const text = 'lat,lon\n-122.4,37.8\n-73.9,40.7';
    await expect(read(text)).rejects.toThrow(/-122.4: latitude and longitude look swapped.*line 2/);
    expect(await places(text, {swapCoordinates: true})).toEqual([
      [-122.4, 37.8],
      [-73.9, 40.7]
    ]);
    expect(await places(text, {swapCoordinates: false})).toEqual([[40.7, -73.9]]);
  });

  test('with one slip lose that row alone', async () => {
    const {features, warnings} = await read(`lat,lon\n${'47,8\n'.repeat(30)}147,8\n-9999,-9999`);
    expect(features).toHaveLength(30);
    expect(warnings[0]).toMatch(/2 rows with bad coordinates \(first: line 32: \[8, 147\]/);
  });

  test('that are projected need their CRS', async () => {
    const text = 'x,y\n1113194.9079327357,1118889.9748579594';
    await expect(read(text)).rejects.toThrow(/look projected.*crs/);
    expect(await places(text, {crs: 'EPSG:3857'})).toEqual([
      [expect.closeTo(10, 9), expect.closeTo(10, 9)]
    ]);
  });
});

describe('WKT', () => {
  test.for([
    ['point z (1 2 3)', 'Point', [1, 2, 3]],
    ['SRID=4326;POINT(1 2 3)', 'Point', [1, 2, 3]],
    [
      'LINESTRINGM(1 2 9,3 4 9)',
      'LineString',
      [
        [1, 2],
        [3, 4]
      ]
    ],
    [
      'MULTIPOINT (1 2, (3 4), EMPTY)',
      'MultiPoint',
      [
        [1, 2],
        [3, 4]
      ]
    ],
    [
      'MULTIPOLYGON(((0 0,\n1 0,1 1,0 0)))',
      'MultiPolygon',
      [
        [
          [
            [0, 0],
            [1, 0],
            [1, 1],
            [0, 0]
          ]
        ]
      ]
    ]
  ])('%s', async ([wkt, type, coordinates]) => {
    expect((await read(`id,outline\n7,"${wkt}"`)).features).toEqual([
      {type: 'Feature', geometry: {type, coordinates}, properties: {id: 7}}
    ]);
  });

  test('has collections, and outranks a centre', async () => {
    const {features} = await read('lat,lon,g\n5,5,"GEOMETRYCOLLECTION(LINESTRING(1 2,3 4))"');
    expect(features[0].geometry.geometries).toEqual([
      {
        type: 'LineString',
        coordinates: [
          [1, 2],
          [3, 4]
        ]
      }
    ]);
  });

  test.for([
    'POINT(1)',
    'POINT(1 2,3 4)',
    'POINT(1,5 2,5)',
    'LINESTRING(1 2,3 4',
    'POLYGON(1 2,3 4)',
    'POINT(1 2) x'
  ])('refuses %s', wkt =>
    expect(read(`wkt\n"${wkt}"`)).rejects.toThrow('no coordinates that can be read (line 2')
  );

  test('is converted from its SRID', async () => {
    const {features} = await read('wkt,a\nSRID=2056;POINT(2600000 1200000),1');
    const bern = [expect.closeTo(7.43863, 4), expect.closeTo(46.95108, 4)];
    expect(features[0].geometry.coordinates).toEqual(bern);
  });
});

describe('cells', () => {
  const column = async (cells, ...rest) =>
    (await rowsOf(`k\tv\n${cells.map(cell => `a\t${cell}`).join('\n')}`, ...rest)).map(
      row => row.v
    );

  test.for([
    [
      ['00501', '10001'],
      ['00501', '10001']
    ],
    [['="00501"'], ['00501']],
    [['12E3'], ['12E3']],
    [
      ['1E+03', '#DIV/0!', '#WERT!'],
      [1000, null, null]
    ],
    [
      ['"Big" Rock', '5" of "rain"'],
      ['"Big" Rock', '5" of "rain"']
    ],
    [
      ['10001', 'K1A 0B1'],
      ['10001', 'K1A 0B1']
    ],
    [['12345678901234567890'], ['12345678901234567890']],
    [
      ['1', 'NA', '', '-2'],
      [1, null, null, -2]
    ],
    [
      ['NA', 'DE'],
      ['NA', 'DE']
    ],
    [
      ['1.5', '2.5', 'unknown'],
      [1.5, 2.5, 'unknown']
    ],
    [
      ['1,234', '1,234,567.5'],
      [1234, 1234567.5]
    ],
    [
      ['1.234', '2,5', '1\u00a0000,5'],
      [1234, 2.5, 1000.5]
    ],
    [
      ['TRUE', 'false', ''],
      [true, false, null]
    ],
    [
      ['2024-05-01', '01.05.2024'],
      ['2024-05-01', '01.05.2024']
    ]
  ])('%j become %j', async ([cells, values]) => expect(await column(cells)).toEqual(values));

  test('with a comma that could be either stay text, with a warning', async () => {
    const warnings = [];
    expect(await column(['1,234'], {}, warning => warnings.push(warning))).toEqual(['1,234']);
    expect(warnings).toEqual([expect.stringContaining('csv.decimalSeparator')]);
    expect(await column(['1,234'], {csv: {decimalSeparator: ','}})).toEqual([1.234]);
  });

  test('keep their values under any header', async () => {
    const [row] = await rowsOf(',a,a,__proto__,\n0,1,2,3,');
    expect(Object.entries(row)).toEqual([
      ['column 1', 0],
      ['a', 1],
      ['a 2', 2],
      ['__proto__', 3]
    ]);
  });

  test('may have a space before their quotes', async () => {
    expect(await rowsOf('a, b\n1, "x, ""y"""')).toEqual([{a: 1, b: 'x, "y"'}]);
  });

  test('that are damaged, or in a code page, come with a warning', async () => {
    const table = bytes => Buffer.from(`name,lat,lon\n${bytes},1,2`, 'latin1');
    expect((await read(table('\xc3\xa4\xc3\xa4\xe4'))).warnings).toEqual([
      expect.stringMatching(/damaged.*line 2, column 3/)
    ]);
    expect((await read(table('\xe4'))).warnings).toEqual([expect.stringContaining('Windows-1252')]);
    expect(await read(table('\xe4'), {encoding: 'windows-1251'})).toMatchObject({
      features: [{properties: {name: 'д'}}],
      warnings: []
    });
  });

  test('may stand under years', async () => {
    expect(await rowsOf('Harvest\nland,2020,2021\nCH,1,2')).toEqual([
      {land: 'CH', 2020: 1, 2021: 2}
    ]);
  });

  test('that would shift a column are refused', async () => {
    await expect(read('name,lat,lon\na,1,2\nPier, 39,1,2')).rejects.toThrow(
      '4 cells on line 3, but 3 headers'
    );
    await expect(read('name,lat,lon,note\na,1,2,\nPier, 39,1,2,')).rejects.toThrow(
      '5 cells on line 3, but 4 headers'
    );
    expect(await places('name,lat,lon\na,1,2\nb,3,4,')).toHaveLength(2);
    await expect(read('name,lat,lon\na,1,2\n"b,1,2\nc,3,4')).rejects.toThrow('quote on line 3');
  });
});
