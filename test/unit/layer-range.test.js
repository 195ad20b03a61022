import {ScatterplotLayer, TripsLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';

test('getRange spans the numbers of the rows that are not skipped', () => {
  const data = [3, 1.7e12 + 1, -2].map((value, at) => ({position: at < 2 ? [0, 0] : null, value}));
  const layer = new ScatterplotLayer({data, getFilterValue: row => row.value, onError: () => {}});
  expect(layer.getRange('getFilterValue')).toEqual([3, 1.7e12 + 1]);
  expect(layer.getRange('getRadius')).toEqual([1, 1]);
  expect(() => layer.getRange('getFillColor')).toThrow(/"getFillColor" is no accessor .* numbers/);
  expect(new ScatterplotLayer().getRange('getRadius')).toBeNull();
});

test('getRange looks into lists, follows their changes, and runs no accessor of its own', () => {
  const trip = timestamps => ({path: timestamps.map((_, at) => [at, 0]), timestamps});
  const data = [trip([5, 9]), trip([7, 8, 12])];
  const getTimestamps = vi.fn(row => row.timestamps);
  const layer = new TripsLayer({data, getTimestamps});
  expect(layer.getRange('getTimestamps')).toEqual([5, 12]);
  layer.setProps({currentTime: 6});
  expect(layer.getRange('getTimestamps')).toEqual([5, 12]);
  expect(getTimestamps).toHaveBeenCalledTimes(2);
  layer.append([trip([1, 2])]);
  expect(layer.getRange('getTimestamps')).toEqual([1, 12]);
  data[1].timestamps = [7, 8, 10];
  layer.refresh([1]);
  expect(layer.getRange('getTimestamps')).toEqual([1, 10]);
  layer.setProps({data: []});
  expect(layer.getRange('getTimestamps')).toBeNull();
});
