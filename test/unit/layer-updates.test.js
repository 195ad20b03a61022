// A layer needs no GPU to be queried, so `getBounds` is enough to make it catch up.
import {MapRoot} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {describe, expect, test, vi} from 'vitest';

const near = numbers => numbers.map(number => expect.closeTo(number, 9));
const ROWS = [{position: [1, 2]}, {position: [3, 4]}, {position: [5, 6]}];

/** A layer with counted accessors. `ran()` names those that ran since it was last asked, with counts. */
function watched(props) {
  let counts = {};
  const counted = (name, value) => row => (
    (counts[name] = (counts[name] ?? 0) + 1),
    value ?? row.position
  );
  const layer = new ScatterplotLayer({
    data: ROWS,
    getPosition: counted('position'),
    getRadius: counted('radius', 1),
    getFillColor: counted('color', 'red'),
    ...props
  });
  const ran = () => {
    layer.getBounds();
    const taken = counts;
    counts = {};
    return taken;
  };
  return {layer, ran, counted};
}

describe('accessors run', () => {
  const ALL = {position: 3, radius: 3, color: 3};

  test('when the layer is first needed, and again for new data alone', () => {
    const getPosition = vi.fn();
    new MapRoot().add(new ScatterplotLayer({data: ROWS, getPosition}));
    expect(getPosition).not.toHaveBeenCalled();
    const {layer, ran} = watched();
    expect(ran()).toEqual(ALL);
    layer.setProps({data: ROWS, radiusScale: 3, stroked: true, pickable: true});
    new MapRoot({origin: [100, 50]}).add(layer);
    expect(ran()).toEqual({});
    layer.setProps({data: [...ROWS]});
    expect(ran()).toEqual(ALL);
  });

  test.each([
    ['a value', 1, 1, 2],
    ['NaN', NaN, NaN, 0],
    ['an array', [1, ROWS], [1, ROWS], [1, [...ROWS]]],
    ['an object', {a: 1}, {a: 1}, {a: 1, b: undefined}],
    ['a date', new Date(5), new Date(5), new Date(6)],
    ['a Set, by identity', null, null, new Set()]
  ])('when their trigger changes: %s', (_, first, same, other) => {
    const {layer, ran} = watched({updateTriggers: {getRadius: first}});
    ran();
    layer.setProps({updateTriggers: {getRadius: same}});
    expect(ran()).toEqual({});
    layer.setProps({updateTriggers: {getRadius: other}});
    expect(ran()).toEqual({radius: 3});
  });

  test('when a trigger is changed in place, or `all` changes, but not when one is left out', () => {
    const selected = [1];
    const {layer, ran} = watched({updateTriggers: {getFillColor: selected, getRadius: 1}});
    ran();
    selected.push(2);
    layer.setProps({updateTriggers: {getFillColor: selected}});
    expect(ran()).toEqual({color: 3});
    layer.setProps({updateTriggers: {getRadius: 1}});
    expect(ran()).toEqual({});
    layer.setProps({updateTriggers: {all: 1}});
    expect(ran()).toEqual(ALL);
  });

  test('when they are another function, unless they have a trigger', () => {
    const {layer, ran, counted} = watched({updateTriggers: {getFillColor: 1}});
    ran();
    layer.setProps({
      getRadius: counted('new radius', 2),
      getFillColor: counted('new color', 'blue')
    });
    expect(ran()).toEqual({'new radius': 3});
  });

  test('for the refreshed and the appended rows alone', () => {
    const data = structuredClone(ROWS);
    const {layer, ran} = watched({data});
    ran();
    data[2] = {position: [4, 5]};
    layer.refresh([2, 2]);
    layer.append([{position: [0, 0]}]);
    expect(ran()).toEqual({position: 2, radius: 2, color: 2});
    expect(layer.getBounds()).toEqual(near([0, 0, 4, 5]));
    expect(() => layer.refresh([4])).toThrow('refresh: 4 is no index of the 4 rows');
  });

  test('for all rows on a plain refresh, which sees rows that were pushed, once', () => {
    const data = [...ROWS];
    const {layer, ran} = watched({data});
    ran();
    data.push({position: [7, 8]}, {position: [9, 10]});
    layer.append([data[3]]);
    layer.refresh();
    expect(ran()).toEqual({position: 5, radius: 5, color: 5});
  });
});

describe('props', () => {
  test('merge down the class chain, are read-only, and fall back on undefined', () => {
    class Big extends ScatterplotLayer {
      static defaultProps = {radiusScale: 5, stroked: undefined};
    }
    const layer = new Big({id: 'a', radiusScale: 2, filled: undefined});
    expect(layer.props).toMatchObject({
      id: 'a',
      radiusScale: 2,
      filled: true,
      stroked: false,
      pickable: false
    });
    layer.setProps({radiusScale: undefined, id: 'b', visible: false});
    expect([layer.props.radiusScale, layer.name, layer.visible, typeof layer.id]).toEqual([
      5,
      'b',
      false,
      'number'
    ]);
    expect(() => (layer.props.filled = false)).toThrow(TypeError);
  });

  test('leave `visible` and `opacity` as they were set on the layer', () => {
    const layer = new ScatterplotLayer({visible: true, opacity: 1});
    Object.assign(layer, {visible: false, opacity: 0.3});
    layer.setProps({radiusScale: 2});
    expect(layer.props).toMatchObject({visible: false, opacity: 0.3});
  });

  test('warn once of a trigger that names no accessor', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    new ScatterplotLayer({updateTriggers: {getColor: 1}}).setProps({
      updateTriggers: {getColor: 2, getRadius: 1}
    });
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/updateTriggers.getColor names no accessor.*getFillColor/)]
    ]);
  });

  test.each([
    [{radiusUnits: 'px'}, `radiusUnits must be 'meters' or 'pixels', not "px"`],
    [{radiusScale: NaN}, 'radiusScale must be a number from 0 up, not NaN'],
    [{getFillColor: 'rouge'}, /getFillColor must be a function or a colour.*not "rouge"/],
    [{filterRange: [1]}, 'filterRange must be [min, max], not [1]'],
    [{data: 7}, /data failed to load: expected an array.*not 7/],
    [
      {data: {length: 3, attributes: {getPosition: {value: new Float32Array(4), size: 2}}}},
      'has 2 values of size 2, but data.length is 3'
    ]
  ])('that are bad fail the layer by name: %j', (props, message) => {
    const onError = vi.fn();
    const layer = new ScatterplotLayer({data: ROWS, onError, ...props});
    expect(layer.getBounds()).toBeNull();
    expect(onError.mock.calls).toEqual([[layer.error]]);
    expect(layer.error.message).toMatch(message);
  });
});

describe('data', () => {
  const BOUNDS = near([1, 2, 5, 6]);
  const interleaved = new Float64Array([9, 1, 2, 9, 3, 4, 9, 5, 6]);

  test.each([
    ['a Set', () => new Set(ROWS)],
    ['a generator', () => ROWS.values()],
    ['a FeatureCollection', () => ({type: 'FeatureCollection', features: ROWS})],
    [
      'typed columns',
      () => ({
        length: 3,
        attributes: {getPosition: {value: new Float32Array([1, 2, 3, 4, 5, 6]), size: 2}}
      })
    ],
    [
      'interleaved columns',
      () => ({
        length: 3,
        attributes: {getPosition: {value: interleaved, size: 2, offset: 8, stride: 24}}
      })
    ]
  ])('can be %s', (_, make) => {
    const layer = new ScatterplotLayer({data: make()});
    expect(layer.getBounds()).toEqual(BOUNDS);
    layer.setProps({updateTriggers: {all: 1}});
    expect([layer.getBounds(), layer.clone().getBounds(), layer.isLoaded]).toEqual([
      BOUNDS,
      BOUNDS,
      true
    ]);
  });

  test('can be a promise; the old rows stay until it comes, and a late one is dropped', async () => {
    const onDataLoad = vi.fn();
    const layer = new ScatterplotLayer({data: [ROWS[0]], onDataLoad});
    layer.getBounds();
    let deliverLate;
    layer.setProps({data: new Promise(resolve => (deliverLate = resolve))});
    layer.setProps({data: Promise.resolve(ROWS.slice(0, 2))});
    layer.append([ROWS[2]]);
    expect([layer.isLoaded, layer.getBounds()]).toEqual([false, near([1, 2, 1, 2])]);
    await expect.poll(() => layer.isLoaded).toBe(true);
    deliverLate([]);
    await new Promise(resolve => setTimeout(resolve));
    expect([layer.getBounds(), onDataLoad.mock.calls.length]).toEqual([BOUNDS, 1]);
  });

  test('can be a URL, which is fetched when needed, aborted when replaced, and named when it fails', async () => {
    const fetch = vi.fn(async url =>
      String(url).endsWith('a.json') ? Response.json(ROWS) : new Response('', {status: 404})
    );
    vi.stubGlobal('fetch', fetch);
    const onError = vi.fn();
    const layer = new ScatterplotLayer({data: 'http://localhost/old.json', onError});
    expect([fetch.mock.calls, layer.isLoaded]).toEqual([[], false]);
    layer.getBounds();
    await expect.poll(() => layer.error?.message).toMatch(/old\.json.*404/);

    layer.setProps({data: 'http://localhost/a.json'});
    await expect.poll(() => layer.getBounds()).toEqual(BOUNDS);
    expect([layer.error, onError.mock.calls.length]).toEqual([null, 1]);

    fetch.mockImplementation(() => new Promise(() => {}));
    layer.setProps({data: 'http://localhost/slow.json'});
    layer.getBounds();
    await expect.poll(() => fetch.mock.calls.length).toBe(3);
    layer.setProps({data: []});
    expect(fetch.mock.lastCall[1].signal.aborted).toBe(true);
  });
});

test('a failure is reported again for new data, and for nothing less', () => {
  const onError = vi.fn();
  const layer = new ScatterplotLayer({data: [{}], getPosition: row => row.at.slice(), onError});
  const reportsAfter = props => (
    layer.setProps(props),
    layer.getBounds(),
    onError.mock.calls.length
  );
  expect([{}, {radiusScale: 2}, {data: [{}]}].map(reportsAfter)).toEqual([1, 1, 2]);
  expect(layer.error).toBe(onError.mock.lastCall[0]);
});

test('a failure goes to onError, else to the map, else to the console', () => {
  const [onError, listener] = [vi.fn(), vi.fn()];
  const consoleError = vi.spyOn(console, 'error').mockImplementation(() => {});
  const map = new MapRoot();
  const fail = props => {
    const layer = new ScatterplotLayer({data: [{}], ...props});
    map.add(layer);
    layer.getBounds();
    return [onError, listener, consoleError].map(mock => mock.mock.calls.length);
  };
  map.addEventListener('error', listener);
  expect(fail({onError})).toEqual([1, 0, 0]);
  expect(fail()).toEqual([1, 1, 0]);
  expect(listener.mock.lastCall[0].error.layer).toBe(map.children[1]);
  map.removeEventListener('error', listener);
  expect(fail()).toEqual([1, 1, 1]);
});
