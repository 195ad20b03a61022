// @vitest-environment node
import fc from 'fast-check';
import {zipSync} from 'fflate';
import {readGeoFile} from 'three-strata/sources';
import {afterEach, describe, expect, test, vi} from 'vitest';
import {readJson} from '../../src/request/parse-json.ts';
import {readRows} from '../../src/request/read-rows.ts';
import {runAtOnce} from '../../src/request/slices.ts';
import {splitRows} from '../../src/request/table/split-rows.ts';
import {bytesOf, kml, line, point} from '../support/files.js';

const inChunks = (text, size) => ({
  *chunks() {
    for (let at = 0; at < text.length; at += size) {
      yield {text: text.slice(at, at + size), share: Math.min(1, (at + size) / text.length)};
    }
  }
});

function outcomeOf(run) {
  try {
    return {value: run()};
  } catch (error) {
    return {error: error.message};
  }
}

describe('in chunks of any size,', () => {
  const parse = (text, size) => runAtOnce(readJson(inChunks(text, size)));
  const size = fc.integer({min: 1, max: 12});

  test('JSON is what JSON.parse makes of it, or refused where that refuses it', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...',:"[]{}\\1'));
    const documents = fc.array(fc.jsonValue({maxDepth: 3}), {maxLength: 3});
    fc.assert(
      fc.property(
        documents,
        fc.nat(1),
        fc.option(edit, {freq: 2}),
        size,
        (items, indent, change, length) => {
          let text = JSON.stringify({['__proto__']: items, '': {a: items}}, null, indent);
          if (change) {
            const at = 1 + (change[0] % (text.length - 2));
            text = text.slice(0, at) + change[2] + text.slice(at + change[1]);
          }
          const {value, error} = outcomeOf(() => parse(text, length));
          expect(JSON.stringify(value)).toBe(
            outcomeOf(() => JSON.stringify(JSON.parse(text))).value
          );
          if (error)
            expect(error).toMatch(
              /^is (not JSON at|cut short: the JSON ends at) line \d+, column \d+/
            );
        }
      ),
      {seed: 5, numRuns: 1000}
    );
  });

  test.for([
    [
      '{"type":"FeatureCollection","features":[\n{"a":[1,2]},\n]}',
      'line 3, column 1: remove the comma before "]"'
    ],
    ['[1,\r\n {"a": yes}]', 'line 2, column 8: there is an unexpected "yes"'],
    ['{"a":1}\n{"a":2,,}\n{"a":3}', 'line 2, column 8'],
    ['// Places\n[1]', 'line 1, column 1: remove the comment'],
    ['```json\n[1]\n```', 'remove the code fence'],
    ['[,1]', 'line 1, column 2']
  ])('the fault in %j is found', ([text, message]) => {
    for (let length = 1; length <= text.length; length++)
      expect(() => parse(text, length)).toThrow(message);
  });

  test('a table has the same cells on the same lines', () => {
    const split = (text, length) => {
      const rows = [];
      const visit = (cells, at) => cells.some(Boolean) && rows.push([at, cells]);
      runAtOnce(splitRows(inChunks(text, length), {delimiter: ',', hasQuoting: true}, visit));
      return rows;
    };
    const text = fc.string({
      unit: fc.constantFrom(...'a,,  \n\r"', '""', '"b,\nc"'),
      minLength: 1,
      maxLength: 16
    });
    fc.assert(
      fc.property(text, size, (table, length) => {
        expect(outcomeOf(() => split(table, length))).toEqual(
          outcomeOf(() => split(table, table.length))
        );
      }),
      {seed: 5, numRuns: 2000}
    );
  });
});

describe('a large file', () => {
  const COUNT = 2200;
  const name = 'Zürich '.repeat(130);
  const many = (write, separator = '') =>
    Array.from({length: COUNT}, (_, at) => write(at / 100)).join(separator);
  const feature = x =>
    JSON.stringify({
      type: 'Feature',
      properties: {name},
      geometry: {type: 'Point', coordinates: [x, 1]}
    });
  const document = bytesOf(kml(many(x => point(`${x},1`, `<name>${name}</name>`))));
  const FILES = {
    csv: bytesOf(`name,lon,lat\n${many(x => `"${name}",${x},1\r\n`)}`),
    geojson: bytesOf(`{"features":[${many(feature, ',')}]}`),
    kml: document,
    kmz: zipSync({'doc.kml': document}, {level: 0})
  };
  const asData = (bytes, options) =>
    readRows(bytes, {options, loaders: [], warn: expect.unreachable});

  /** Each look at the clock finds it a millisecond on, so that pauses are counted, and not timed. */
  function useSteadyClock() {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => ++now);
  }
  afterEach(() => vi.restoreAllMocks());

  test.for([
    ...Object.keys(FILES).map(kind => [kind, 'readGeoFile', readGeoFile]),
    ...['csv', 'geojson'].map(kind => [kind, 'data', asData])
  ])(
    'of %s is parsed by %s in slices, with progress, until it is aborted',
    async ([kind, , read]) => {
      useSteadyClock();
      const shares = [];
      const result = await read(FILES[kind], {onProgress: ({parsed = 0}) => shares.push(parsed)});
      const rows = result.features?.map(({properties}) => properties) ?? result;
      expect(rows.filter(row => row.name.trim() === name.trim())).toHaveLength(COUNT);
      expect(shares).toEqual(shares.toSorted((a, b) => a - b));
      expect([shares.some(share => share > 0 && share < 0.8), shares.at(-1)]).toEqual([true, 1]);

      // The abort comes from a task of its own, as a click's would.
      const controller = new AbortController();
      let last = 0;
      const onProgress = ({parsed = 0}) =>
        (last = parsed) > 0 && setImmediate(() => controller.abort());
      await expect(read(FILES[kind], {signal: controller.signal, onProgress})).rejects.toThrow(
        'aborted'
      );
      expect(last).toBeLessThan(1);
    }
  );

  test('of one long line has all its vertices', async () => {
    const {features} = await readGeoFile(
      bytesOf(kml(line('8.123456,47.123456,0\n'.repeat(20_000))))
    );
    expect(features[0].geometry.coordinates).toHaveLength(20_000);
  });

  test('may have a cell of 18 MB of quotes, with pauses in it', () => {
    const text = `1, "${'""'.repeat(9_000_000)}"\n2,a`;
    const lengths = [];
    const visit = cells => lengths.push(cells[1].length);
    const steps = [
      ...splitRows(inChunks(text, text.length), {delimiter: ',', hasQuoting: true}, visit)
    ];
    expect(lengths).toEqual([9_000_000, 1]);
    expect(steps.length).toBeGreaterThan(500);
  });

  test.for([50_000, 170_000, 1_000_000])(
    'has each long cell in its place, in chunks of %i',
    size => {
      const [a, b] = ['a",\n', '""b'].map(piece => piece.repeat(25_000).trim());
      const quote = cell => `"${cell.replaceAll('"', '""')}"`;
      const own = `${quote(b)} Rock`;
      const text = `${quote(a)},1, ${quote(b)}\n2, ${own},${quote(a)}`;
      const rows = [];
      const visit = (cells, at) => rows.push([at, ...cells]);
      runAtOnce(splitRows(inChunks(text, size), {delimiter: ',', hasQuoting: true}, visit));
      expect(rows).toEqual([
        [1, a, '1', b],
        [25_001, '2', own, a]
      ]);
    }
  );

  test('that is cut short within a long cell is refused', async () => {
    const text = `lat,lon,note\n1,2,"${'a""'.repeat(25_000)}`;
    await expect(readGeoFile(bytesOf(text))).rejects.toThrow('quote on line 2 that does not close');
  });

  test('is refused by its start and its stated size, before the rest has come', async () => {
    const serve = (start, length) => ({
      fetch() {
        const pieces = [start.subarray(0, 10), start.subarray(10, 5000)];
        const pull = stream =>
          pieces.length > 0 ? stream.enqueue(pieces.shift()) : stream.error(new Error('no more'));
        return new Response(new ReadableStream({pull}, {highWaterMark: 0}), {
          headers: {'Content-Length': length}
        });
      }
    });
    for (const read of [readGeoFile, asData]) {
      await expect(read('/a', serve(FILES.csv, 200_000_001))).rejects.toThrow('bytes of table');
      await expect(read('/a', serve(FILES.geojson, 500_000_001))).rejects.toThrow('is larger');
      await expect(read('/a', {...serve(FILES.csv, 200_000_001), maxBytes: 3e8})).rejects.toThrow(
        'no more'
      );
    }
    await expect(readGeoFile('/a', serve(FILES.kml, 300_000_001))).rejects.toThrow('bytes of XML');
    const database = bytesOf('SQLite format 3'.padEnd(5000, '\0'));
    for (const start of [FILES.kml, FILES.geojson, database]) {
      await expect(readGeoFile('/a', serve(start, 200_000_001))).rejects.toThrow('no more');
    }
    const blob = new Blob([FILES.csv]);
    vi.spyOn(blob, 'size', 'get').mockReturnValue(200_000_001);
    await expect(readGeoFile(blob)).rejects.toThrow('bytes of table');
  });

  test('is refused past the limits, and KML before it is unzipped', async () => {
    for (const bytes of Object.values(FILES)) {
      await expect(readGeoFile(bytes, {maxFeatures: COUNT - 1})).rejects.toThrow(
        'raise maxFeatures'
      );
    }
    const table = new Uint8Array(200_000_001);
    table.set(FILES.csv);
    for (const read of [readGeoFile, asData]) {
      await expect(read(table, {})).rejects.toThrow('more than 200000000 bytes of table');
    }
    const bytes = zipSync({'doc.kml': bytesOf(kml(''))});
    new DataView(bytes.buffer).setUint32(
      Buffer.from(bytes).lastIndexOf('PK\x01\x02') + 24,
      300_000_001,
      true
    );
    await expect(readGeoFile(bytes)).rejects.toThrow(
      /more than 300000000 bytes of XML.*raise maxBytes/
    );
  });
});
