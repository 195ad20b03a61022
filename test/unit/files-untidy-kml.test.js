// @vitest-environment node
import {zipSync} from 'fflate';
import {readGeoFile} from 'three-strata/sources';
import {describe, expect, test} from 'vitest';
import {bytesOf, folder, kml, line, point, positionsOf} from '../support/files.js';

const read = (body, options) => readGeoFile(bytesOf(kml(body)), options);
const first = async body => (await read(body)).features[0];
const written = ({geometry}) => positionsOf(geometry).join(' ');

describe('coordinates', () => {
  test.for([
    ['13.1,37.5,0,13.2,37.6,0,13.3,37.5,0', '13.1,37.5,0 13.2,37.6,0 13.3,37.5,0'],
    ['13.1,37.5,9,13.2,37.6,9', '13.1,37.5,9 13.2,37.6,9'],
    ['13.1, 37.5, 13.2, 37.6, 13.3, 37.5', '13.1,37.5 13.2,37.6 13.3,37.5'],
    ['13.1,37.5,nan 13.2,37.6,NaN', '13.1,37.5 13.2,37.6'],
    ['13.1,37.5,None 13.2,37.6,', '13.1,37.5 13.2,37.6'],
    ['13.1 37.5, 13.2 37.6', '13.1,37.5 13.2,37.6'],
    ['13.1 37.5 0\n13.2 37.6 0', '13.1,37.5,0 13.2,37.6,0'],
    ['−13.1,37.5;13.2,37.6;', '-13.1,37.5 13.2,37.6'],
    ['13.1,37.5,5,0 13.2,37.6,6,0', '13.1,37.5,5 13.2,37.6,6'],
    ['1,2</coordinates><coordinates>3,4', '1,2 3,4']
  ])('of a line may be %j', async ([text, expected]) => {
    expect(written(await first(line(text)))).toBe(expected);
  });

  test.for([
    ['-43.18 -22.91 0.0', '-43.18,-22.91,0'],
    ['-43.18,-22.91 7', '-43.18,-22.91,7'],
    ['1.5,2.5 3.5,4.5', '1.5,2.5 3.5,4.5']
  ])('of a point may be %j', async ([text, expected]) => {
    expect(written(await first(point(text)))).toBe(expected);
  });

  test.for([
    line('-71,9426,45,3789,174,0 -71,9427,45,3790,175,0'),
    line('8,5,47,3 8,6,47,4'),
    point('8,5,47,3,0'),
    point('8,5 47,3')
  ])('with decimal commas are refused by name: %s', body =>
    expect(read(body)).rejects.toThrow('decimal commas')
  );

  test.for(['1.5,2.5,0 3.5 4.5,5.5', '1.5,2.5,3.5,4.5,5.5', 'nan,nan 1.5,2.5'])(
    'that have lost a number are refused: %j',
    text => expect(read(line(text))).rejects.toThrow('no coordinates that can be read')
  );

  test('are not looked up for addresses, and a warning says so', async () => {
    const placemark = '<Placemark><address>1 Example Street</address></Placemark>';
    expect((await read(placemark.repeat(2))).warnings).toEqual([
      expect.stringMatching(/2 placemarks with an address .*geocode/)
    ]);
  });
});

describe('rings', () => {
  const square = (at, side) => `${at},0 ${at + side},0 ${at + side},${side} ${at},${side} ${at},0`;
  const [LEFT, RIGHT, BESIDE] = [square(0, 5), square(10, 5), square(5, 5)];
  const [IN_LEFT, IN_RIGHT] = ['1,1 2,1 2,2 1,1', '11,1 12,1 12,2 11,1'];
  const ring = text => `<LinearRing><coordinates>${text}</coordinates></LinearRing>`;
  const [outer, inner] = ['outer', 'inner'].map(
    side =>
      (...rings) =>
        `<${side}BoundaryIs>${rings.map(ring).join('')}</${side}BoundaryIs>`
  );

  test.for([
    [outer(LEFT) + outer(RIGHT), [[LEFT], [RIGHT]]],
    [outer(LEFT, BESIDE), [[LEFT], [BESIDE]]],
    [
      outer(LEFT) + outer(RIGHT) + inner(IN_RIGHT, IN_LEFT),
      [
        [LEFT, IN_LEFT],
        [RIGHT, IN_RIGHT]
      ]
    ],
    [outer(LEFT) + outer(IN_LEFT), [[LEFT, IN_LEFT]]],
    [ring(LEFT), [[LEFT]]],
    [inner(LEFT), [[LEFT]]],
    [`<outerBoundaryIs><coordinates>${LEFT}</coordinates></outerBoundaryIs>`, [[LEFT]]]
  ])('of polygon %# are all kept', async ([body, expected]) => {
    const {geometry, placemark} = await first(`<Placemark><Polygon>${body}</Polygon></Placemark>`);
    const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
    expect(polygons.map(rings => rings.map(each => each.join(' ')))).toEqual(expected);
    expect(placemark.parts).toHaveLength(expected.length);
  });
});

describe('properties', () => {
  const data = (name, value) => `<Data name="${name}"><value>${value}</value></Data>`;
  const extended = body => `<ExtendedData>${body}</ExtendedData>`;

  test('are not lost to others of their name', async () => {
    const shown = (name, value) =>
      `<Data><displayName>${name}</displayName><value>${value}</value></Data>`;
    const own = '<name>A</name><TimeStamp><when>2020</when></TimeStamp>';
    const {properties} = await first(
      point(
        '1,2',
        own +
          extended(
            shown('Owner', 'Parks') + shown('Size', 12) + data('name', 'A') + data('tag', 'x')
          ) +
          extended(data('tag', 'y') + data('timestamp', 'noon') + '<my:a><my:b>c</my:b></my:a>')
      )
    );
    expect(properties).toEqual({
      name: 'A',
      timestamp: '2020',
      Owner: 'Parks',
      Size: '12',
      tag: 'x',
      'tag 2': 'y',
      'timestamp 2': 'noon',
      b: 'c'
    });
  });

  test('take their types from the nearest Schema, or from one that comes later', async () => {
    const schema = (id, type) =>
      `<Schema id="${id}"><SimpleField name="n" type="${type}"/></Schema>`;
    const typed = id =>
      point(
        '1,2',
        extended(`<SchemaData schemaUrl="#${id}"><SimpleData name="n">5</SimpleData></SchemaData>`)
      );
    const {features} = await read(
      `${schema('s', 'int')}<Document>${schema('s', 'string')}${typed('s')}</Document>` +
        typed('s') +
        typed('late') +
        schema('late', 'int')
    );
    expect(features.map(({properties}) => properties.n)).toEqual(['5', 5, 5]);
  });

  test('and positions are copied for each link to one document', async () => {
    const link = '<NetworkLink><Link><href>a.kml</href></Link></NetworkLink>';
    const files = {'doc.kml': bytesOf(kml(link + link)), 'a.kml': bytesOf(kml(point('1,2')))};
    expect(
      (await readGeoFile(zipSync(files), {swapCoordinates: true})).features.map(written)
    ).toEqual(['2,1', '2,1']);
  });
});

describe('one blemish costs no file:', () => {
  test.for([
    ['Open daily<br>9 to 5'],
    ['depth <5 m, and x<y'],
    ['Camp &#55356;&#57301;', 'Camp 🏕']
  ])('the description %j', async ([text, description = text]) => {
    expect(await read(point('1,2', `<description>${text}</description>`))).toMatchObject({
      features: [{geometry: {coordinates: [1, 2]}, properties: {description}}],
      warnings: []
    });
  });

  const [a, b] = [point('1,2'), point('3,4')];
  test.for([
    ['the order in the declaration', `<?xml encoding="UTF-8" version="1.0"?>\n<kml>${a}${b}</kml>`],
    ['a stray closing tag', kml(`${a}</Folder>${b}`), '/Folder'],
    [
      'a tag with no end',
      kml(a.replace('<Placemark>', '<Placemark ') + b.replace('<Point>', '<Point'))
    ],
    [
      'a quote with no end',
      kml(
        a.replace('<Placemark>', '<Placemark id="a>') +
          point('3,4', '<description><a href="u>x</a></description>')
      )
    ],
    ['letter case', kml(a.replace('</Placemark>', '</placemark>') + b)],
    ['files that were joined', `${kml(a)}\n${kml(b)}`],
    ['a placemark after the end', kml(a) + b],
    ['an open Placemark', kml(a.replace('</Placemark>', '') + b), 'Placemark'],
    ['an open Style', kml(`<Style id="s">${a}${b}`), 'Style'],
    ["a Document's open name", kml(`<name>Trip${a}${b}`), 'name'],
    ['an open description', kml(point('1,2', '<description>A') + b), 'description'],
    ['an open extrude', kml(a.replace('<Point>', '<Point><extrude>0') + b), 'extrude'],
    ['an open Point', kml(a.replace('</Point>', '') + b), 'Point'],
    ['an open Folder', kml(folder('F', a).replace('</Folder>', '') + b), 'Folder']
  ])('%s', async ([, text, unclosed]) => {
    const {features, warnings} = await readGeoFile(bytesOf(text));
    expect(features.map(written)).toEqual(['1,2', '3,4']);
    expect(warnings).toEqual(
      unclosed ? [expect.stringContaining(`(first: <${unclosed}>, noticed at line`)] : []
    );
  });
});
