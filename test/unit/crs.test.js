// @vitest-environment node
import {describe, expect, test} from 'vitest';
import {findCrs} from '../../src/geo/crs-catalog.ts';
import {defineCrs} from '../../src/geo/crs-definition.ts';
import {hasGdal, withGdal} from '../support/gdal.js';

/** A code, a place in its area, and the metres by which GDAL's grids or other shift may differ. */
// prettier-ignore
const CASES = [
  ['EPSG:27700', -0.12, 51.5, 0.01], ['EPSG:7405', -3, 55, 0.01], ['EPSG:28992', 4.9, 52.4, 0.5],
  ['EPSG:31467', 9.2, 48.8, 2], ['EPSG:2056', 8.5, 47.4, 0.5], ['EPSG:2154', 2.3, 48.9, 0.01],
  ['EPSG:27572', 2.3, 48.9, 3], ['EPSG:4807', 2.3, 48.9, 3], ['EPSG:3035', 20, 60, 0.01],
  ['EPSG:2180', 21, 52.2, 0.01], ['EPSG:2263', -74, 40.7, 2], ['EPSG:5070', -100, 40, 2],
  ['EPSG:26714', -99, 35, 15], ['EPSG:4277', -2, 53, 0.01], ['EPSG:3413', -40, 75, 0.01],
  ['EPSG:3031', 100, -75, 0.01], ['EPSG:5890', 100, 75, 0.01], ['EPSG:2053', 28.5, -26, 0.01],
  ['EPSG:5514', 14.4, 50.1, 10], ['EPSG:5513', 14.4, 50.1, 10], ['ESRI:102067', 14.4, 50.1, 10],
  ['EPSG:27200', 174.8, -41.3, 5], ['EPSG:3994', 170, -41, 0.01], ['EPSG:31256', 16.4, 48.2, 1],
  ['EPSG:5174', 127, 37.5, 0.1], ['EPSG:23700', 19, 47.5, 1], ['EPSG:32662', 30, 40, 0.01],
  ['ESRI:54009', 30, 40, 0.01], ['ESRI:54003', 30, 40, 0.01], ['EPSG:8857', 30, 40, 0.01]
];

/** Files in WKT 2 and PROJJSON nearly always have a code too, unlike those in Esri's WKT. */
const IN_EVERY_DIALECT = /:(27700|28992|31467|2263|3035|2180|4277|3031|5174)$/;

const ORACLE = `
def run(item):
    crs = crs_of(item[0])
    xy = osr.CoordinateTransformation(crs_of('EPSG:4326'), crs).TransformPoint(*item[1:3])[:2]
    north_first = bool(crs.EPSGTreatsAsLatLong() or crs.EPSGTreatsAsNorthingEasting())
    crs.StripVertical()
    texts = [crs.ExportToWkt(['FORMAT=' + form]) for form in ('WKT1_ESRI', 'WKT2')]
    return {'xy': xy, 'isNorthFirst': north_first, 'texts': texts + [crs.ExportToPROJJSON()]}
`;

function metersBetween([x, y], [longitude, latitude]) {
  return 111_320 * Math.hypot((x - longitude) * Math.cos((y * Math.PI) / 180), y - latitude);
}

describe.skipIf(!hasGdal)('coordinate systems agree with GDAL', () => {
  const expected = hasGdal ? withGdal(ORACLE, CASES) : [];
  const cases = CASES.map(([code, longitude, latitude, meters], at) => {
    return {code, lngLat: [longitude, latitude], meters, ...expected[at]};
  });

  test.each(cases)('$code', ({code, lngLat, meters, xy, isNorthFirst, texts}) => {
    const crs = findCrs(code);
    const [x, y] = crs.forward(lngLat);
    expect(Math.hypot(x - xy[0], y - xy[1]) * crs.metersPerUnit).toBeLessThan(meters);
    expect(metersBetween(crs.inverse([x, y]), lngLat)).toBeLessThan(0.02);
    expect(crs.isNorthFirst).toBe(isNorthFirst);
    // With no code there is no area to choose the datum's shift by.
    for (const text of IN_EVERY_DIALECT.test(code) ? texts : texts.slice(0, 1)) {
      const error = metersBetween(defineCrs(text).inverse(xy), lngLat);
      expect(error, text.slice(0, 40)).toBeLessThan(Math.max(meters, 1) * 2);
    }
  });
});

test('a code has many spellings, and units and an area', () => {
  for (const name of [
    'epsg:2263',
    'urn:ogc:def:crs:EPSG:6.18.3:2263',
    'http://www.opengis.net/def/crs/EPSG/0/2263',
    'http://www.opengis.net/gml/srs/epsg.xml#2263'
  ]) {
    expect(findCrs(name)).toMatchObject({code: name, area: [-74.26, 40.47, -71.8, 41.3]});
    expect(findCrs(name).metersPerUnit).toBeCloseTo(1200 / 3937, 12);
  }
  expect(findCrs('EPSG:4267')).toMatchObject({isGeographic: true, isNorthFirst: true});
  expect(findCrs('CRS:27')).toMatchObject({isGeographic: true, isNorthFirst: false});
});

test('what is unknown is null, and what is out of reach is NaN', () => {
  for (const name of ['EPSG:99999', 'EPSG:0', 'EPSG:4978', 'mercator', '']) {
    expect(findCrs(name)).toBeNull();
  }
  expect(defineCrs('PROJCS["x",PROJECTION["Unheard_Of"]]')).toBeNull();
  expect(findCrs('EPSG:27700').forward([NaN, 0])).toEqual([NaN, NaN]);
});
