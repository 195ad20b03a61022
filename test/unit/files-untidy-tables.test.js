// @vitest-environment node
import {readGeoFile} from 'three-strata/sources';
import {describe, expect, test} from 'vitest';
import {readRows} from '../../src/request/read-rows.ts';
import {bytesOf} from '../support/files.js';

const read = (text, options) => readGeoFile(bytesOf(text), options);
const places = async (text, options) =>
  (await read(text, options)).features.map(feature => feature.geometry.coordinates);
const propertiesOf = ({features}) => features.map(feature => feature.properties);

async function asData(content, options = {}) {
  const warnings = [];
  const warn = warning => warnings.push(warning);
  const rows = await readRows(new File([content], 'x.csv'), {options, loaders: [], warn});
  return {rows, warnings};
}

const ROAD = {
  type: 'LineString',
  coordinates: [
    [10, 50],
    [11, 51]
  ]
};
const quoted = value => `"${JSON.stringify(value).replaceAll('"', '""')}"`;
const WKB_POINT = '0101000020E610000000000000000024400000000000004940';
const WKB_ROAD =
  '0102000000020000000000000000002440000000000000494000000000000026400000000000804940';

test.for([
  ['Широта;Долгота\n33,5 ю.ш.;70,5 з. д.', [-70.5, -33.5]],
  ['Широта;Долгота\n55,5° с.ш.;37°30′ в.д.', [37.5, 55.5]],
  ['breedtegraad;lengtegraad\n12,5 ZB;4,5 OL', [4.5, -12.5]],
  ["nome;latitude;longitude\nA;25°30'S;32°30'L", [32.5, -25.5]],
  ['lat;lon\n48°30′ Nord;4°30′ Ouest', [-4.5, 48.5]],
  ['lat;lon\nSüd 8,5;Ost 4,5', [4.5, -8.5]],
  ['lat;NS;lon;EW\n8,5;Sur;4,5;Oeste', [-4.5, -8.5]]
])('the hemispheres in %j are read', async ([text, place]) => {
  expect(await places(text)).toEqual([place]);
});

test('rows of JSON are found within wrappers, but not within a row', async () => {
  const stations = [{lat: 1, lon: 2}];
  expect(await places(JSON.stringify({ttl: 5, data: {stations}}))).toEqual([[2, 1]]);
  expect(await places(JSON.stringify({lat: 3, lon: 4, near: {stations}}))).toEqual([[4, 3]]);
});

test.for([
  ['<ogr:FeatureCollection xmlns:ogr="x"/>', 'is GML'],
  ['<osm version="0.6"/>', 'is OpenStreetMap XML'],
  ['<TrainingCenterDatabase/>', 'is a TCX recording']
])('%s is named', async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});

describe('is not misread in silence:', () => {
  test.for(['lat,lon', 'lat2,lon2', 'dest_lat,dest_lon'])('a second place under %s', async more => {
    const table = `lat,lon,${more}\n1,2,3,4`;
    const {features, warnings} = await read(table);
    expect(features[0].geometry.coordinates).toEqual([2, 1]);
    const [, longitude, latitude] = /not by "(.*)" with "(.*)"/.exec(warnings[0]);
    const other = await read(table, {csv: {longitude, latitude}});
    expect([other.features[0].geometry.coordinates, other.warnings]).toEqual([[4, 3], []]);
  });

  test('but a copy, a margin of error or a projection is no second place', async () => {
    const table = 'lat,lon,lat2,lon2,lat_err,lon_err,x,y\n1.001,2,1,2,0.5,0.5,9e5,9e5';
    expect((await read(table)).warnings).toEqual([]);
  });

  test.for(["46°57'N,7°27'E", '46.95 N,7.45 E'])('a first row with %s', async cells => {
    const table = `Bern,${cells}\nThun,${cells}`;
    await expect(read(table)).rejects.toThrow('"column 2", "column 3"');
    expect(await places(table, {csv: {latitude: 'column 2', longitude: 'column 3'}})).toHaveLength(
      2
    );
  });

  test('a row that has lost a cell', async () => {
    const file = await read(
      'name,kind,lat,lon,ele\nA,hut,47.6,8.5,12\nB,47.7,8.6,14\nC,hut,47.8,8.7,15'
    );
    expect(propertiesOf(file).map(({name}) => name)).toEqual(['A', 'C']);
    expect(file.warnings).toEqual([
      'Left out 1 row with a cell missing from the middle (first: line 3 has 4 of 5).'
    ]);
  });

  test('a row that may have lost one, unless most rows end early', async () => {
    const head = 'id,lat,lon,ele\n1,47,8,12\n';
    expect((await read(`${head}2,8,14`)).warnings).toEqual([
      expect.stringContaining('line 3 has 3 of 4')
    ]);
    expect(await read(`${head}2,47,8\n3,47,9`)).toMatchObject({
      features: {length: 3},
      warnings: []
    });
  });

  test.for(['A,POINT(10 50)\nB,POINT(11 51)', 'A,"50.0, 10.0"\nB,"51.0, 11.0"'])(
    'a first row of data: %j',
    async text => {
      expect(await places(text)).toEqual([
        [10, 50],
        [11, 51]
      ]);
      expect((await read(text)).warnings[0]).toContain('set csv.header to true');
      expect(await places(text, {csv: {header: true}})).toHaveLength(1);
    }
  );

  test('a first row of numbers, but for the steps of a scale', async () => {
    const text = 'A,47.6,8.5\nB,47.7,8.6';
    await expect(read(text)).rejects.toThrow('"column 1", "column 2", "column 3"');
    const csv = {longitude: 'column 3', latitude: 'column 2', header: false};
    expect(await read(text, {csv})).toMatchObject({features: {length: 2}, warnings: []});
    expect((await asData(text)).rows).toHaveLength(2);
    expect((await asData('depth,0.5,1.5,2.5\nA,9.1,8.2,7.3')).rows).toEqual([
      {depth: 'A', 0.5: 9.1, 1.5: 8.2, 2.5: 7.3}
    ]);
  });

  test.for(['name,mean,0.25,0.75', 'name,202001,202002,202003'])(
    'nor is the header %s taken for data',
    async header => {
      expect(await asData(`${header}\nA,1,2,3`)).toMatchObject({rows: [{name: 'A'}], warnings: []});
    }
  );

  test.for([
    'name,,outline\nA,x,POINT(1 2)\nB,y,POINT(3 4)',
    'kind,outline\nline,POINT(1 2)\nshape,POINT(3 4)'
  ])('a row of data that could pass for the header: %j', async text =>
    expect(await places(text)).toEqual([
      [1, 2],
      [3, 4]
    ])
  );

  test('two sets of coordinates from a merge', async () => {
    const text = 'name,lat_x,lon_x,lat_y,lon_y\nA,47.6,8.5,40.1,3.2';
    await expect(read(text)).rejects.toThrow('"lon_x" with "lat_x"; "lon_y" with "lat_y"');
    expect(await places(text, {csv: {longitude: 'lon_y', latitude: 'lat_y'}})).toEqual([
      [3.2, 40.1]
    ]);
  });

  test.for([quoted(ROAD), WKB_ROAD, '"LINESTRING(10 50,11 51)"'])(
    'a shape beside its centre: %s',
    async shape => {
      const {features} = await read(`name;lat;lon;geo_shape\nRoad;50.5;10.5;${shape}\nHut;1;2;`);
      expect(features.map(({geometry}) => geometry)).toEqual([
        ROAD,
        {type: 'Point', coordinates: [2, 1]}
      ]);
      expect(features[0].properties).toEqual({name: 'Road', lat: 50.5, lon: 10.5});
    }
  );

  test.for([
    ['1,2', '10,20', '7'],
    ['1,2', '3,4', '1,2,3'],
    ['007.1', '010.25', '250.1'],
    ['192.168.100.200', '192.168.100.201'],
    ['+41 446 681 800'],
    ['12e3', '4711']
  ])('the codes or lists %s, %s', async cells => {
    const file = await read(`lat,lon,v\n${cells.map(cell => `47.6,8.5,"${cell}"`).join('\n')}`);
    expect(propertiesOf(file).map(({v}) => v)).toEqual(cells);
  });

  test('decimal commas beside decimal points, until the user says so', async () => {
    const text = 'lat,lon,v\n47.600,8.5,"1,2"';
    expect((await read(text)).warnings).toEqual([
      expect.stringContaining('set csv.decimalSeparator')
    ]);
    expect(propertiesOf(await read(text, {csv: {decimalSeparator: ','}}))).toEqual([
      {lat: 47.6, lon: 8.5, v: 1.2}
    ]);
  });

  test.for([
    ['\t', 'the sign says, "keep out"'],
    [',', 'one; "two" | "three"'],
    ['; ', '"Big" Rock']
  ])('quotes within text, between %j', async ([delimiter, note]) => {
    const text = [
      ['lat', 'lon', 'note'],
      [1.5, 2.5, note]
    ]
      .map(cells => cells.join(delimiter))
      .join('\n');
    expect(propertiesOf(await read(text))[0].note).toBe(note);
  });
});

describe("a layer's data", () => {
  test.for([
    'Huts,of,the,north\nname,lat,lon\nA,"48,137","11,575"',
    `name;lat;lon\nA;47°30'N;8°15'E`,
    'name,lat,lon (W),n\nA,1,2,3\nB,3,4,5\nTotal,4,6,8',
    'name,kind,lat,lon,v\nA,hut,47.6,8.5,"1,2"\nB,47.7,8.6,7\nC,hut,1,2,3',
    Buffer.from('name,lat,lon\nZ\xfcrich,1,2', 'latin1')
  ])('has the rows and warnings of readGeoFile for %j', async content => {
    const file = await read(content);
    expect(await asData(content)).toEqual({rows: propertiesOf(file), warnings: file.warnings});
  });

  test('also has the rows with no place, which spoil no column and lose nothing', async () => {
    expect((await asData('n,zip,rent,lat,lon\n1,8001,,47,8\nnone yet,0150,3,,')).rows).toEqual([
      {n: 1, zip: 8001, rent: null, lat: 47, lon: 8},
      {n: 'none yet', zip: '0150', rent: 3, lat: null, lon: null}
    ]);
  });
});

describe('geometry is found', () => {
  test.for([
    [quoted(ROAD), ROAD.coordinates],
    [quoted({type: 'Feature', properties: {}, geometry: ROAD}), ROAD.coordinates],
    [`"{'type': 'LineString', 'coordinates': ((10, 50), (11, 51))}"`, ROAD.coordinates],
    [WKB_POINT, [10, 50]],
    [`\\x${WKB_ROAD}`, ROAD.coordinates],
    ['"47.6062, -122.3321"', [-122.3321, 47.6062]],
    ['"(47.6205, -122.3493)"', [-122.3493, 47.6205]],
    ['"1 Mill Road\n(47.5, -122.25)"', [-122.25, 47.5]],
    ['-122.25 47.5', [-122.25, 47.5]],
    [`8°15'E 47°30'N`, [8.25, 47.5]],
    ['"47,5; -122,25"', [-122.25, 47.5]]
  ])('in the cell %s, below an odd row too', async ([cell, coordinates]) => {
    const {features, warnings} = await read(`name,where\nA,to be surveyed\nB,${cell}\nEmpty,`);
    expect(features).toMatchObject([{geometry: {coordinates}, properties: {name: 'B'}}]);
    expect(warnings).toEqual([
      expect.stringContaining('bad coordinates (first: line 2'),
      expect.stringContaining('no geometry')
    ]);
  });

  test('in a column that is empty for thousands of rows', async () => {
    expect(await places(`id,where\n${'1,\n'.repeat(7001)}2,POINT(1 2)\n3,`)).toEqual([[1, 2]]);
  });

  test('in one cell, in the order of its header, or else with a warning whose advice works', async () => {
    expect(await read('lnglat\n"8.5,47.5"')).toMatchObject({
      features: [{geometry: {coordinates: [8.5, 47.5]}}],
      warnings: []
    });
    const text = 'name,at\nA,"8.5,47.5"';
    expect((await read(text)).warnings).toEqual([
      expect.stringMatching(/latitude, then longitude.*swapCoordinates/)
    ]);
    expect(await places(text, {swapCoordinates: true})).toEqual([[8.5, 47.5]]);
  });

  test('in the column that the user names, as the error advises', async () => {
    const text = `a,b,c\n${WKB_POINT},${quoted({type: 'Point', coordinates: [1, 2]})},"5, 6"`;
    await expect(read(text)).rejects.toThrow(
      '"a"; "b". Keep one, or choose it in csv: {longitude, latitude} or csv: {geometry}'
    );
    expect(await places(text, {csv: {wkt: 'a'}})).toEqual([[10, 50]]);
    expect(await places(text, {csv: {geometry: 'b'}})).toEqual([[1, 2]]);
    expect(await places(text, {csv: {geometry: 'c'}})).toEqual([[6, 5]]);
  });

  test.for([
    'Länge;Breite',
    'geogr. Laenge;geogr. Breite',
    'długość geograficzna;szerokość geograficzna',
    'boylam;enlem',
    'decimallongitude;decimallatitude',
    'PICKUPLON;PICKUPLAT',
    'LONGDD;LATDD',
    'xcoordinate;ycoordinate',
    '站点经度;站点纬度'
  ])('under %s', async header => {
    expect(await places(`Name;${header}\nA;11,575;48,137`)).toEqual([[11.575, 48.137]]);
  });

  test('but not in the length and width of things', () =>
    expect(read('Name;Länge;Breite\nTisch;1,8;0,9')).rejects.toThrow('no coordinate columns'));

  test.for([
    ['lat;lon', '47.5;–122.25'],
    ['lat;lon', "47.5;'-122.25"],
    ['lat;lon', '47.5;‐ 122.25'],
    ['lat;lon', '47d30m00sN;122d15m00sW'],
    ['lat;lon', '47D30M00SN;122D15MW'],
    ['lat;lon', '47-30-00N;122-15-00W'],
    ['lat;lon', '47°30’00’’N;122°15’00’’W'],
    ['lat;lon', "47 ° 30 ' N;122 ° 15 ' W"],
    ['lat;lon', '47.5 North;122.25° West'],
    ['latitud;longitud', '47°30′N;122°15′O'],
    ['nom;latitude;longitude', 'A;47,5 N;122,25 O'],
    ['широта;долгота', '47.5 С;122.25 З'],
    ['纬度;经度', '北纬47度30分;西经122度15分'],
    ['Breite;Länge', '47°30′N;237°45′O', 237.75]
  ])('in %j as %j', async ([header, cells, longitude = -122.25]) => {
    expect(await places(`${header}\n${cells}`)).toEqual([[longitude, 47.5]]);
  });

  test.for(['8.5 O', '12-05-30'])('but not in %j, which could mean two things', cell =>
    expect(read(`latitude,longitude\n47.5,${cell}`)).rejects.toThrow('is no longitude')
  );
});

describe('JSON of plain rows', () => {
  const row = {name: 'A', latitude: '35.69', longitude: '139.75'};
  const lines = (...rows) => rows.map(each => JSON.stringify(each)).join('\n');

  test.for([
    [[row], row],
    [{count: 1, results: [row]}, row],
    [row, row],
    [[{type: 'Point', at: {lat: 35.69, lng: 139.75}}]],
    [[{coordinates: [139.75, 35.69]}]],
    [[{n: 1, geometry: {type: 'Point', coordinates: [139.75, 35.69]}}], {n: 1}],
    [[{n: 1, wkt: 'POINT(139.75 35.69)'}], {n: 1}]
  ])('%j', async ([json, properties = json[0]]) => {
    expect(await read(JSON.stringify(json))).toMatchObject({warnings: []});
    expect((await read(JSON.stringify(json))).features).toEqual([
      {type: 'Feature', geometry: {type: 'Point', coordinates: [139.75, 35.69]}, properties}
    ]);
  });

  test('may have a row on each line, and lack keys in the first', async () => {
    const file = await read(lines({name: 'B'}, row));
    expect(propertiesOf(file)).toEqual([row]);
    expect(file.warnings).toEqual(['Left out 1 row with no geometry (first: row 1).']);
  });

  test('lists its keys where it has no coordinates, and takes their names', async () => {
    const text = lines({a: 1, b: 2}, {a: 3, b: 4});
    await expect(read(text)).rejects.toThrow('Its headers are "a", "b"');
    expect(await places(text, {csv: {longitude: 'a', latitude: 'b'}})).toHaveLength(2);
  });
});
