// @vitest-environment node
import {zipSync} from 'fflate';
import {readGeoFile} from 'three-strata/sources';
import {describe, expect, test} from 'vitest';
import {bytesOf, folder, HIDDEN, kml, line, namesOf, point} from '../support/files.js';

const read = (body, options) => readGeoFile(bytesOf(kml(body)), options);
const first = async body => (await read(body)).features[0];
const zip = (files, options) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, bytesOf(text)])),
    options
  );
const link = href =>
  `<NetworkLink><name>To ${href}</name><Link><href>${href}</href></Link></NetworkLink>`;
const icon = href => `<Style><IconStyle><Icon><href>${href}</href></Icon></IconStyle></Style>`;
const width = (id, value) =>
  `<Style id="${id}"><LineStyle><width>${value}</width></LineStyle></Style>`;
const pair = (key, url) => `<Pair><key>${key}</key><styleUrl>${url}</styleUrl></Pair>`;

describe('KML', () => {
  test('has folders with their own switches, and Documents that are none', async () => {
    const {folders, features} = await read(
      folder('A', '<visibility>false</visibility>' + folder('B', point('1,1', HIDDEN))) +
        `<Document>${HIDDEN}${point('2,2')}${folder('C', point('3,3'))}</Document>`
    );
    expect(folders).toEqual([
      {name: 'A', visible: false, folders: [{name: 'B', visible: true, folders: []}]},
      {name: 'C', visible: false, folders: []}
    ]);
    expect(features.map(({placemark}) => [placemark.folder, placemark.visible])).toEqual([
      [[0, 0], false],
      [[], false],
      [[1], true]
    ]);
  });

  test('takes spaces around commas, and never an empty field for 0', async () => {
    expect((await first(line('\n 1, 2\t3 ,4, 5 '))).geometry.coordinates).toEqual([
      [1, 2],
      [3, 4, 5]
    ]);
    const {features, warnings} = await read(
      point('1,2') + point(',2') + point('8,5,47,3') + point('')
    );
    expect(features).toHaveLength(1);
    expect(warnings).toEqual([
      'Left out 2 placemarks with bad coordinates (first: placemark 2: ",2" is no position).',
      'Left out 1 placemark with no geometry (first: placemark 4).'
    ]);
  });

  test('closes rings, puts the outer one first, and keeps extrusion', async () => {
    const ring = (side, at) =>
      `<${side}BoundaryIs><LinearRing><coordinates>${at}</coordinates></LinearRing></${side}BoundaryIs>`;
    const {geometry, placemark} = await first(
      `<Placemark><Polygon><extrude>1</extrude><altitudeMode>relativeToGround</altitudeMode>
      ${ring('inner', '2,1 3,1 3,2 2,1')}${ring('outer', '0,0 9,0 9,9')}</Polygon></Placemark>`
    );
    expect(geometry.coordinates.map(String)).toEqual(['0,0,9,0,9,9,0,0', '2,1,3,1,3,2,2,1']);
    expect(placemark.parts).toEqual([{altitudeMode: 'relativeToGround', extrude: true}]);
  });

  test('makes one feature of a MultiTrack, with a time for each vertex', async () => {
    const track = (...coords) =>
      `<gx:Track>${coords.map((at, time) => `<when>200${time}</when><gx:coord>${at}</gx:coord>`).join('')}</gx:Track>`;
    const {geometry, properties} = await first(
      `<Placemark><gx:MultiTrack>${track('1 2 3', '', '4 5 6')}${track('7 8', '9 9')}</gx:MultiTrack></Placemark>`
    );
    expect(geometry).toEqual({
      type: 'MultiLineString',
      coordinates: [
        [
          [1, 2, 3],
          [4, 5, 6]
        ],
        [
          [7, 8],
          [9, 9]
        ]
      ]
    });
    expect(properties.coordinateProperties.times).toEqual([
      ['2000', '2002'],
      ['2000', '2001']
    ]);
  });

  test("takes a StyleMap's normal style, under the placemark's own", async () => {
    const own =
      '<styleUrl>#map</styleUrl><Style><LineStyle><color>80ff0011</color></LineStyle></Style>';
    const {features, warnings} = await read(
      point('1,1', own) +
        point('1,1', '<styleUrl>#loop</styleUrl>') +
        point('1,1', '<styleUrl>#none</styleUrl>') +
        `<StyleMap id="map">${pair('highlight', '#wide')}${pair('normal', '#thin')}</StyleMap>` +
        `<StyleMap id="loop">${pair('normal', '#loop')}</StyleMap>${width('wide', 9)}${width('thin', 2)}`
    );
    expect(features.map(feature => feature.placemark.style)).toEqual([
      {lineWidth: 2, lineColor: [0x11, 0, 255, 128]},
      {},
      {}
    ]);
    expect(warnings).toEqual(['Found no style for 1 reference (first: "#none").']);
  });

  test('keeps apart the styles of merged Documents that use the same ids', async () => {
    const styled = line('1,1 2,2', '<styleUrl>#s</styleUrl>');
    const merged = value => `<Document>${styled}${width('s', value)}</Document>`;
    const {features} = await read(width('s', 1) + merged(2) + merged(3) + styled);
    expect(features.map(({placemark}) => placemark.style.lineWidth)).toEqual([2, 3, 1]);
  });

  test('takes a comma after each position, and zeros after the end', async () => {
    const {features} = await readGeoFile(bytesOf(`${kml(line('1,2,0,\n3,4,0,'))}\0\0`));
    expect(features[0].geometry.coordinates.join(' ')).toBe('1,2,0 3,4,0');
  });

  test("reads KML 2.0's placemarks that are named for their Schema", async () => {
    const {properties} = await first(
      '<Schema name="S_wells" parent="Placemark"><SimpleField type="int" name="depth"/></Schema>' +
        point('1,1', '<name>A</name><depth>3</depth>').replaceAll('Placemark', 'S_wells')
    );
    expect(properties).toEqual({name: 'A', depth: 3});
  });

  test('gives names, descriptions and ExtendedData as data', async () => {
    const {properties} = await first(
      '<Schema id="s"><SimpleField name="n" type="int"/><SimpleField name="e" type="float"/></Schema>' +
        point(
          '1,1',
          `<name>B&B &amp; bar&nbsp;</name><description><![CDATA[<script>a && b</script>]]> or<br/><a href="u">not</a>.</description>
          <ExtendedData><Data name="zip"><value>00501</value></Data><Data name="name"><value>Inn</value></Data>
          <SchemaData schemaUrl="#s"><SimpleData name="n">5</SimpleData><SimpleData name="e"/></SchemaData></ExtendedData>`
        )
    );
    expect(properties).toEqual({
      name: 'B&B & bar&nbsp;',
      description: '<script>a && b</script> or<br/><a href="u">not</a>.',
      zip: '00501',
      'name 2': 'Inn',
      n: 5,
      e: null
    });
  });

  test('has overlays apart from the features, turned anticlockwise or on a quad', async () => {
    const overlay = place =>
      `<GroundOverlay><Icon><href>a.png</href></Icon>${place}</GroundOverlay>`;
    const {features, overlays, warnings} = await read(
      overlay(
        '<LatLonBox><west>-2</west><east>2</east><south>-1</south><north>1</north><rotation>90</rotation></LatLonBox>'
      ) +
        overlay('<gx:LatLonQuad><coordinates>0,0 4,0 4,3 0,2</coordinates></gx:LatLonQuad>') +
        overlay('')
    );
    expect(features).toEqual([]);
    expect(overlays.map(({corners}) => corners.flat().map(Math.round))).toEqual([
      [1, -2, -1, -2, -1, 2, 1, 2],
      [0, 0, 0, 2, 4, 3, 4, 0]
    ]);
    expect(warnings).toEqual([
      'Could not find 1 image (first: "a.png" is not in the file).',
      'Left out 1 GroundOverlay with bad coordinates.'
    ]);
  });

  test('may have prefixes, a blank first line and a legacy encoding', async () => {
    const text = `\n${kml(point('1,2', '<name>\xe4</name>'))}`
      .replace('UTF-8', 'windows-1251')
      .replace(/<(\/?)(?=\w)/g, '<$1k:');
    expect((await readGeoFile(Buffer.from(text, 'latin1'))).features[0].properties).toEqual({
      name: 'д'
    });
  });

  test('expands no entities', async () => {
    const text = `<!DOCTYPE kml [<!ENTITY a "aaaa">]><kml>${point('1,2', '<name>&a;</name>')}</kml>`;
    expect((await readGeoFile(bytesOf(text))).features[0].properties.name).toBe('&a;');
  });

  test.for([
    ['<kml>\n<Placemark><name>A', 'cut short, inside <name>: the XML ends at line 2, column 19'],
    ['<project></project>', 'its root is <project>'],
    ['<!doctype html><html lang=en><br>', 'is a web page'],
    [`<kml>${'<Folder>'.repeat(100_000)}`, 'nests more than 200 deep']
  ])('explains bad file %#', ([text, message]) =>
    expect(readGeoFile(bytesOf(text))).rejects.toThrow(message)
  );
});

describe('KMZ', () => {
  test('names the folder of a nameless link, as GDAL writes them, for its Document', async () => {
    const {folders} = await readGeoFile(
      zip({
        'doc.kml': kml('<NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>'),
        'layers/a.kml': kml(`<name>Wells</name>${point('1,1')}`)
      })
    );
    expect(namesOf(folders)).toEqual(['Wells']);
  });

  test('gives its images, however their paths are written', async () => {
    const hrefs = ['files/a b.png', './files/a%20b.png', 'FILES\\A B.PNG'];
    const {features, images, warnings} = await readGeoFile(
      zip({
        '__MACOSX/._doc.kml': 'junk',
        'top/files/a b.png': 'picture',
        'top/doc.kml': kml(hrefs.map(href => point('1,1', icon(href))).join(''))
      })
    );
    expect(warnings).toEqual([]);
    expect(images.size).toBe(1);
    for (const {placemark} of features)
      expect(await images.get(placemark.style.icon).text()).toBe('picture');
  });

  test('follows links within itself once, and tells of KML that nothing links to', async () => {
    const {features, folders, warnings} = await readGeoFile(
      zip({
        'other.kml': kml(point('9,9')),
        'doc.kml': kml(link('in/a.kml') + width('w', 4)),
        'in/a.kml': kml(point('1,1', '<styleUrl>../doc.kml#w</styleUrl>') + link('../doc.kml'))
      })
    );
    expect(features.map(({placemark}) => placemark.style)).toEqual([{lineWidth: 4}]);
    expect(namesOf(folders)).toEqual(['To in/a.kml']);
    expect(warnings).toEqual([
      'Left out 1 NetworkLink that led in a circle.',
      'Left out 1 KML file that "doc.kml" does not link to (first: "other.kml").'
    ]);
  });

  test('is refused where it unpacks beyond the limit, or beyond what it claims', async () => {
    const bytes = zip({'doc.kml': kml(' '.repeat(100_000))});
    await expect(readGeoFile(bytes, {maxUnzippedBytes: 99_000})).rejects.toThrow(
      'raise maxUnzippedBytes'
    );
    const directory = Buffer.from(bytes).lastIndexOf('PK\x01\x02');
    new DataView(bytes.buffer).setUint32(directory + 24, 100, true);
    await expect(readGeoFile(bytes)).rejects.toThrow('"doc.kml" does not unpack as stated');
  });

  test('is refused where its links multiply', async () => {
    const files = Array.from({length: 30}, (_, at) => [
      `${at}.kml`,
      kml(link(`${at + 1}.kml`).repeat(2))
    ]);
    await expect(readGeoFile(zip(Object.fromEntries(files)))).rejects.toThrow('raise maxLinks');
  });

  test('is refused where a digit has changed, or the end is gone', async () => {
    const bytes = Buffer.from(zip({'doc.kml': kml(point('12,34'))}, {level: 0}));
    await expect(readGeoFile(bytes.subarray(0, -30))).rejects.toThrow('cut short');
    bytes[bytes.indexOf('12,34')]++;
    await expect(readGeoFile(bytes)).rejects.toThrow('damaged');
  });

  test.for([
    ['xl/workbook.xml', 'is a damaged workbook'],
    ['roads.shp', 'is a shapefile'],
    ['a.csv', 'no KML or shapefile in it, but ["a.csv"]']
  ])('is told from a zip of %s', ([name, message]) =>
    expect(readGeoFile(zip({[name]: ''}))).rejects.toThrow(message)
  );
});

describe('links to other files', () => {
  const site = 'https://maps.example';
  const body =
    link(`${site}/more.kml`) +
    point('1,1', `<styleUrl>${site}/styles.kml#w</styleUrl>${icon(`${site}/pin.png`)}`);
  const files = {
    '/more.kml': kml(point('2,2', icon('pin.png'))),
    '/styles.kml': kml(width('w', 3)),
    '/pin.png': 'pin'
  };
  const readWith = async (text, options) => {
    const requests = [];
    const fetch = async url => {
      const {pathname} = new URL(url);
      requests.push(pathname);
      return new Response(files[pathname], {status: pathname in files ? 200 : 404});
    };
    return {...(await read(text, {...options, fetch})), requests};
  };

  test('are not fetched, and warnings say so', async () => {
    const {features, warnings, requests} = await readWith(body);
    expect([features.length, requests]).toEqual([1, []]);
    expect(warnings).toEqual(
      ['NetworkLink', 'remote style', 'image'].map(kind =>
        expect.stringMatching(`^Did not fetch 1 ${kind} .*allowRemote`)
      )
    );
  });

  test('are fetched once each where the user allows it', async () => {
    const {features, warnings, requests} = await readWith(body + link(`${site}/gone.kml`), {
      allowRemote: true
    });
    expect(requests).toEqual(['/more.kml', '/pin.png', '/styles.kml', '/gone.kml']);
    expect(features.map(({placemark}) => placemark.style)).toEqual([
      {icon: `${site}/pin.png`},
      {icon: `${site}/pin.png`, lineWidth: 3}
    ]);
    expect(warnings).toEqual([
      `Could not read 1 NetworkLink (first: "${site}/gone.kml" answered HTTP 404).`
    ]);
  });

  test('can be allowed one by one, and only on the web', async () => {
    const allowRemote = url => url.pathname.endsWith('.png');
    expect(
      (await readWith(body + point('1,1', icon('file:///pin.png')), {allowRemote})).requests
    ).toEqual(['/pin.png']);
  });
});
