import {Mesh} from 'three';
import {CompositeLayer, LayerGroup, MapRoot} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';

const ROWS = [{position: [1, 2]}, {position: [3, 4]}];

/** A composite that renders with a function. `getBounds` makes it and its sublayers catch up. */
function composite(render, props) {
  class Custom extends CompositeLayer {
    static layerName = 'Custom';
    static defaultProps = {radiusScale: 7, getSize: 1};
    renderLayers() {
      return render(this.props);
    }
  }
  const layer = new Custom({data: ROWS, ...props});
  layer.getBounds();
  const update = change => (layer.setProps(change), layer.getBounds());
  return {layer, update};
}

test('sublayers are matched by id or position, kept, reordered, and disposed of when left out', () => {
  const dot = id => new ScatterplotLayer({id});
  const {layer, update} = composite(({step}) =>
    step ? [null, dot(), [dot('b'), dot('a')]] : [dot(), dot(), dot('a'), dot('b')]
  );
  const [first, second, a, b] = layer.children;
  const onDispose = vi.fn();
  first.addEventListener('dispose', onDispose);
  update({step: 1});
  expect(layer.children.map(child => child.uuid)).toEqual([second, b, a].map(child => child.uuid));
  expect([onDispose.mock.calls.length, first.parent]).toEqual([1, null]);
});

test('`this.props` can be handed on: defaults and triggers go along, and the rest counts once', () => {
  const [getRadius, getPosition, onClick] = [vi.fn(() => 1), vi.fn(row => row.position), vi.fn()];
  const props = {id: 'Mine', opacity: 0.5, pickable: true, getRadius, getPosition, onClick};
  const {layer, update} = composite(own => new ScatterplotLayer(own), props);
  expect(layer.children[0].props).toMatchObject({
    data: ROWS,
    radiusScale: 7,
    opacity: 1,
    onClick: null,
    pickable: true
  });
  const calls = () => [getRadius, getPosition].map(mock => mock.mock.calls.length);
  update({radiusScale: 2});
  expect(calls()).toEqual([2, 2]);
  update({updateTriggers: {getRadius: 1}});
  expect(calls()).toEqual([4, 2]);
  update({updateTriggers: {all: 1}});
  expect(calls()).toEqual([6, 4]);
  update({updateTriggers: {}, radiusScale: undefined});
  expect([...calls(), layer.children[0].props.radiusScale]).toEqual([6, 4, 7]);
});

test('an accessor that setProps replaces runs again in the sublayer, under any name', () => {
  const {update} = composite(
    ({data, getSize}) => new ScatterplotLayer({data, getRadius: getSize}),
    {getSize: () => 1}
  );
  const getSize = vi.fn(() => 2);
  update({getSize});
  expect(getSize).toHaveBeenCalledTimes(2);
});

test('a new closure alone runs nothing over the data, and warns once if it returns something else', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const data = Array.from({length: 100}, () => ROWS[0]);
  let calls = 0;
  const {update} = composite(
    ({size}) => new ScatterplotLayer({data, getRadius: () => (calls++, size)}),
    {size: 1}
  );
  calls = 0;
  update({other: 1});
  expect([calls <= 6, warn.mock.calls]).toEqual([true, []]);
  update({size: 2});
  update({size: 3});
  expect(warn.mock.calls).toEqual([[expect.stringContaining('updateTriggers.getRadius')]]);
  expect(calls).toBeLessThan(20);
});

test('a data URL is fetched once, however many sublayers and renders there are', async () => {
  const fetch = vi.fn(async () => Response.json(ROWS));
  vi.stubGlobal('fetch', fetch);
  const {layer, update} = composite(own => [new ScatterplotLayer(own), new ScatterplotLayer(own)], {
    data: 'http://localhost/a.json'
  });
  expect(layer.isLoaded).toBe(false);
  await expect.poll(() => update({radiusScale: 2})?.[0]).toBeCloseTo(1, 9);
  expect([fetch.mock.calls.length, layer.props.data, layer.isLoaded]).toEqual([
    1,
    'http://localhost/a.json',
    true
  ]);
});

test('a folder that the user has switched stays so until the render says otherwise', () => {
  const {layer, update} = composite(({isOn = true}) =>
    new LayerGroup({id: 'Folder', visible: isOn}).add(new ScatterplotLayer())
  );
  const [folder] = layer.children;
  const [inner] = folder.children;
  folder.visible = false;
  update({other: 1});
  expect([layer.children[0] === folder, folder.children[0] === inner, folder.visible]).toEqual([
    true,
    true,
    false
  ]);
  update({isOn: false});
  update({isOn: true});
  expect(folder.visible).toBe(true);
});

test("failures of a render or a sublayer are the composite's, once, until they are mended", () => {
  const errors = [];
  const {layer, update} = composite(
    ({fault, data}) => {
      if (fault === 'render') throw new Error('no plan');
      return new ScatterplotLayer({data, radiusUnits: fault});
    },
    {id: 'Mine'}
  );
  new MapRoot()
    .add(layer)
    .addEventListener('error', ({error}) => errors.push([error.layer, error.message]));
  update({fault: 'render'});
  update({other: 1});
  update({fault: 'miles'});
  expect(errors).toEqual([
    [layer, 'Custom "Mine": renderLayers threw: no plan'],
    [
      layer,
      expect.stringMatching(/^Custom "Mine": radiusUnits must be .*\(in its ScatterplotLayer\)$/)
    ]
  ]);
  expect(layer.error.message).toContain('radiusUnits');
  update({fault: undefined});
  expect(layer.error).toBeNull();
});

test('what is no layer, or a layer that an earlier render let go, is refused by name', () => {
  const kept = new ScatterplotLayer({id: 'kept', data: ROWS});
  const onError = vi.fn();
  const {layer, update} = composite(props => props.result, {result: kept, onError});
  for (const result of [null, kept, ['text'], new Mesh()]) update({result});
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(
    ['"kept" has been disposed of', 'LayerGroup, not "text"', 'LayerGroup, not a Mesh'].map(text =>
      expect.stringContaining(text)
    )
  );
  expect(layer.children).toEqual([]);
  update({result: new ScatterplotLayer({data: ROWS})});
  expect([layer.error, layer.children.length]).toEqual([null, 1]);
});
