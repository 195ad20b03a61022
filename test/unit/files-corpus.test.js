// @vitest-environment node
import {readFileSync} from 'node:fs';
import {kml as toGeoJson} from '@tmcw/togeojson';
import {JSDOM} from 'jsdom';
import {readGeoFile} from 'three-strata/sources';
import {describe, expect, test} from 'vitest';
import {namesOf, positionsOf} from '../support/files.js';

const corpus = process.env.CORPUS_DIR;
const read = name => readFileSync(`${corpus}/files/${name}`);
const expected = corpus ? Object.entries(JSON.parse(read('expected.json'))) : [];

describe.skipIf(!corpus)('public files (skipped unless CORPUS_DIR is set)', () => {
  test.for(expected)('%s', async ([name, {features: count, bbox, folders = []}]) => {
    const requests = [];
    const file = await readGeoFile(read(name), {fetch: url => requests.push(url)});
    expect(file.features).toHaveLength(count);
    expect(namesOf(file.folders)).toEqual(folders);
    expect(requests).toEqual([]);
    const positions = file.features.flatMap(feature => positionsOf(feature.geometry));
    bbox?.forEach((value, side) => {
      const extreme = side < 2 ? Math.min : Math.max;
      const found = positions.map(position => position[side % 2]).reduce((a, b) => extreme(a, b));
      expect(Math.abs(found - value)).toBeLessThan(1e-6);
    });
  });

  test.for(['libkml-kmlsamples.kml', 'k2g-two_layers.kml', 'tg-schema.kml', 'tg-gxmultitrack.kml'])(
    '%s has the names, vertices and line widths that togeojson finds',
    async name => {
      const {document} = new JSDOM(read(name), {contentType: 'text/xml'}).window;
      const theirs = toGeoJson(document)
        .features.filter(({geometry, properties}) => geometry && !properties['@geometry-type'])
        .map(({geometry, properties}) => [
          properties.name?.trim(),
          positionsOf(geometry),
          properties['stroke-width']
        ]);
      const {features} = await readGeoFile(read(name));
      expect(
        features.map(({geometry, properties, placemark}) => [
          properties.name,
          positionsOf(geometry),
          placemark.style.lineWidth
        ])
      ).toEqual(theirs);
    }
  );
});
