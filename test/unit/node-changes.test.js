import {Group} from 'three';
import {LayerGroup, MapRoot} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';

/** A layer in a hidden group. `take()` gives the map's events since it was last called. */
function hiddenLayer() {
  const layer = new ScatterplotLayer({id: 'layer', onError: () => {}});
  const group = new LayerGroup({id: 'group', visible: false}).add(layer);
  const map = new MapRoot().add(group);
  const events = [];
  map.addEventListener('nodechange', ({node, change}) => events.push(`${node.name} ${change}`));
  return {map, group, layer, take: () => events.splice(0)};
}

test('the map tells of changes inside a hidden group, and asks for no frame', () => {
  const {map, group, layer, take} = hiddenLayer();
  const onFrame = vi.fn();
  map.addEventListener('change', onFrame);
  layer.visible = false;
  layer.visible = false;
  layer.opacity = 0.5;
  layer.name = 'dots';
  layer.setProps({pickable: true});
  group.name = 'folder';
  group.remove(layer);
  layer.visible = true;
  expect(take()).toEqual([
    'layer visible',
    'layer opacity',
    'dots name',
    'dots props',
    'folder name',
    'folder children'
  ]);
  expect(onFrame).not.toHaveBeenCalled();
});

test('switching a group is one event, whatever it holds', () => {
  const {group, take} = hiddenLayer();
  for (let count = 0; count < 50; count++) group.add(new ScatterplotLayer());
  take();
  group.visible = true;
  expect(take()).toEqual(['group visible']);
});

test('an ordinary Group is heard through the layers that come and go in it', () => {
  const {group, layer, take} = hiddenLayer();
  const plain = Object.assign(new Group(), {name: 'plain'});
  group.add(plain);
  take();
  plain.add(layer);
  expect(take()).toEqual(['group children', 'plain children']);
  layer.dispose();
  expect(take()).toEqual(['plain children']);
});

test.each([
  ['ends', () => Promise.resolve([]), false],
  ['fails', () => Promise.reject(new Error('gone')), true]
])('a hidden load tells when it starts and when it %s', async (_, load, hasError) => {
  const {map, layer} = hiddenLayer();
  const states = [];
  map.addEventListener('nodechange', ({change}) => {
    if (change === 'load') states.push([layer.isLoaded, layer.error !== null]);
  });
  layer.setProps({data: load()});
  await vi.waitFor(() => expect(layer.isLoaded).toBe(true));
  expect(states).toEqual([
    [false, false],
    [true, hasError]
  ]);
});

test('a problem that leaves a layer working is told with its error', () => {
  const {map, layer} = hiddenLayer();
  const problems = [];
  map.addEventListener(
    'nodechange',
    ({change, error}) => error && problems.push([change, error.layer])
  );
  layer.setProps({data: [{position: [0, 0]}, {}]});
  layer.getBounds();
  expect([problems, layer.error]).toEqual([[['problem', layer]], null]);
});
