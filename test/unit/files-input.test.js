// @vitest-environment node
import {createServer} from 'node:http';
import fc from 'fast-check';
import {zipSync} from 'fflate';
import {readGeoFile} from 'three-strata/sources';
import {afterAll, beforeAll, describe, expect, test} from 'vitest';
import {bytesOf, folder, kml, line, point, positionsOf} from '../support/files.js';

const CSV = 'name,lat,lon\nBern,46.9,7.4\n';

describe('the input', () => {
  let origin;
  const server = createServer((request, response) => {
    if (request.url === '/missing') return response.writeHead(404).end();
    response.writeHead(200, {'Content-Length': CSV.length});
    if (request.url === '/stalls') response.write(CSV.slice(0, 5));
    else if (request.url === '/breaks') response.write(CSV.slice(0, -3), () => response.destroy());
    else response.end(CSV);
  });
  beforeAll(async () => {
    await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => {
    server.close();
    server.closeAllConnections();
  });

  test('is a URL, File, Blob or bytes, whatever it is called, and reports progress', async () => {
    const inputs = [
      `${origin}/a.kml`,
      new URL(origin),
      new File([CSV], 'a.json'),
      new Blob([CSV]),
      bytesOf(CSV).buffer,
      bytesOf(`{${CSV}}`).subarray(1, -1)
    ];
    for (const input of inputs) {
      let progress;
      const {features} = await readGeoFile(input, {onProgress: latest => (progress = latest)});
      expect(features[0].properties).toEqual({name: 'Bern', lat: 46.9, lon: 7.4});
      expect(progress).toEqual({loaded: CSV.length, total: CSV.length});
    }
  });

  test('can be aborted on its way', async () => {
    const controller = new AbortController();
    const onProgress = ({loaded}) => loaded > 0 && setTimeout(() => controller.abort());
    await expect(
      readGeoFile(`${origin}/stalls`, {signal: controller.signal, onProgress})
    ).rejects.toMatchObject({name: 'AbortError'});
  });

  test('is refused by its size, before it has arrived', async () => {
    for (const input of [`${origin}/stalls`, new Blob([CSV]), bytesOf(CSV)]) {
      await expect(readGeoFile(input, {maxBytes: 20})).rejects.toThrow(
        'larger than 20 bytes: raise maxBytes'
      );
    }
  });

  test('is named where it fails', async () => {
    await expect(readGeoFile(`${origin}/missing`)).rejects.toThrow(
      `${origin}/missing answered HTTP 404`
    );
    await expect(readGeoFile(`${origin}/breaks`)).rejects.toThrow(
      /breaks (broke off|could not be fetched)/
    );
    await expect(readGeoFile(new File([' '], 'a.csv'))).rejects.toThrow('a.csv is empty');
    await expect(readGeoFile(CSV)).rejects.toThrow('pass new Blob([text])');
    await expect(readGeoFile(null)).rejects.toThrow(
      'must be a URL, a File, a Blob or bytes, not null'
    );
    await expect(readGeoFile(bytesOf('XYZ89a\x01\0\x01\0'))).rejects.toThrow('is not CSV, GeoJSON');
    await expect(readGeoFile(Uint8Array.of(0x1f, 0x8b, 8))).rejects.toThrow('gzip');
  });
});

describe('a damaged file', () => {
  const document = kml(
    '<Style id="s"><LineStyle><color>ff0000ff</color></LineStyle></Style>' +
      folder(
        'F',
        point('7.4,46.9', '<name><![CDATA[A]]></name>') + line('1,2 3,4', '<styleUrl>#s</styleUrl>')
      )
  );
  const ring = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 0]
  ];
  const samples = {
    csv: 'Sites\nname;lat;lon\n"a\nb";46,9;7,4\nc;1;2\n',
    wkt: 'id,wkt\n1,"POLYGON((0 0,1 0,1 1,0 0))"\n2,"GEOMETRYCOLLECTION(MULTIPOINT(1 2))"\n',
    geojson: JSON.stringify({
      features: [{geometry: {type: 'Polygon', coordinates: [ring]}, properties: {a: true}}]
    }),
    topojson: JSON.stringify({
      type: 'Topology',
      transform: {scale: [1, 1], translate: [0, 0]},
      arcs: [ring],
      objects: {a: {type: 'GeometryCollection', geometries: [{type: 'Polygon', arcs: [[0]]}]}}
    }),
    kml: document,
    kmz: zipSync({'doc.kml': bytesOf(document)}, {mtime: '2020-01-01'})
  };
  /** Our own words, where a slip in the code would give the engine's. */
  const CLEAR = /^The file (is|has|nests|unpacks) /;

  async function expectResultOrClearError(bytes) {
    const outcome = await readGeoFile(bytes).catch(error => error);
    if (outcome instanceof Error) return expect(outcome.message).toMatch(CLEAR);
    for (const [longitude, latitude] of outcome.features.flatMap(({geometry}) =>
      positionsOf(geometry)
    )) {
      expect(Math.abs(longitude) < 361 && Math.abs(latitude) < 91).toBe(true);
    }
  }

  test.for(Object.keys(samples))('of %s ends in a result or a clear error', name => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf('<>/"&[]{}(),;:-09e \n')));
    const edit = fc.tuple(fc.nat(samples[name].length), fc.nat(6), fc.array(byte, {maxLength: 3}));
    return fc.assert(
      fc.asyncProperty(fc.array(edit, {minLength: 1, maxLength: 3}), async edits => {
        const bytes = [...bytesOf(samples[name])];
        for (const [at, count, added] of edits) bytes.splice(at, count, ...added);
        await expectResultOrClearError(Uint8Array.from(bytes));
      }),
      {seed: 5, numRuns: 400}
    );
  });

  test.for(Object.keys(samples))('of %s may be cut anywhere', async name => {
    const bytes = bytesOf(samples[name]);
    for (let length = 4; length < bytes.length; length++) {
      const cut = bytes.subarray(0, length);
      // A table has no end that could be missed.
      if (name === 'csv' || name === 'wkt') await expectResultOrClearError(cut);
      else await expect(readGeoFile(cut)).rejects.toThrow('cut short');
    }
  });

  // Each would take hours, and run into the test's time limit, if the time grew with the square.
  const LONG = 1_000_000;
  test.for([
    ['spaces in coordinates', kml(line(`1,2${' '.repeat(LONG)}3, 4`))],
    ['open CDATA', `<kml>&${'<![CDATA['.repeat(LONG / 4)}`],
    ['digits', `lat,lon,a\n1,2,${'1'.repeat(LONG)}x\n${'1'.repeat(LONG)}x,2,3`],
    ['quotes', `lat,lon\n${', "'.repeat(LONG / 4)}`],
    ['columns', `lat,lon${',a'.repeat(LONG / 10)}\n1,2`],
    ['short rows', `lat,lon${',a'.repeat(LONG / 10)}${'\n1,2'.repeat(LONG / 10)}`],
    ['brackets', `wkt\nPOLYGON${'('.repeat(LONG)}`]
  ])('with a great many %s ends too', ([, text]) => expectResultOrClearError(bytesOf(text)));
});
