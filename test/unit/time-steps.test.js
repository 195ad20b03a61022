import {expect, test} from 'vitest';
import {parseSteps, parseTime, stepAt} from '../../widgets/timeline/time-steps.ts';

const textsOf = (...values) => {
  const steps = parseSteps(values);
  return Array.from({length: steps.length}, (_, index) => steps.textAt(index));
};

test.each([
  ['2020', Date.UTC(2020, 0)],
  ['2020-03', Date.UTC(2020, 2)],
  ['2020-03-04', Date.UTC(2020, 2, 4)],
  ['2020-03-04T05Z', Date.UTC(2020, 2, 4, 5)],
  ['2020-03-04 05:06', Date.UTC(2020, 2, 4, 5, 6)],
  ['2020-03-04T05:06:07.5Z', Date.UTC(2020, 2, 4, 5, 6, 7, 500)],
  ['2020-03-04T05:06:07-0230', Date.UTC(2020, 2, 4, 7, 36, 7)],
  ['2020-03-04T05:06+01', Date.UTC(2020, 2, 4, 4, 6)],
  ['spring', NaN]
])('%s is read in UTC unless it has a zone', (text, time) => expect(parseTime(text)).toBe(time));

test.each([
  [
    ['2021', 'never', '2019/2020/P1Y'],
    ['2019', '2020', '2021']
  ],
  [['2020-11/2021-03/P2M'], ['2020-11', '2021-01', '2021-03']],
  [['2020-01-31/2020-04-01/P1M'], ['2020-01-31', '2020-02-29', '2020-03-31']],
  [['2020-01-01/2020-01-15/P1W'], ['2020-01-01', '2020-01-08', '2020-01-15']],
  [['2020-01-01/2020-01-02/PT18H'], ['2020-01-01T00:00:00Z', '2020-01-01T18:00:00Z']],
  [
    ['2020-01-01T00:00:00.000Z/2020-01-02T00:00:00.000Z/P1D'],
    ['2020-01-01T00:00:00.000Z', '2020-01-02T00:00:00.000Z']
  ],
  [['2020-01-01/2020-01-01/P1D'], ['2020-01-01']]
])('%j has the steps %j', (values, texts) => expect(textsOf(...values)).toEqual(texts));

test('a span with no period is cut evenly, and one of millions of steps is searched', () => {
  expect(textsOf('2020-01-01/2020-04-10/0').at(-2)).toBe('2020-04-09');
  const radar = parseSteps(['1995-01-01T00:00:00Z/2025-01-01T00:00:00Z/PT5M']);
  expect(radar.length).toBe(10958 * 288 + 1);
  expect(radar.textAt(stepAt(radar, Date.UTC(2011, 4, 6, 7, 14)))).toBe('2011-05-06T07:10:00Z');
  expect(stepAt(radar, 0)).toBe(0);
  expect(parseSteps(['2020/present/P1Y']).length).toBe(new Date().getUTCFullYear() - 2019);
});
