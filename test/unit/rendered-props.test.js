// The declarative update that `renderLayers` and React share.
import {LayerGroup, MapRoot} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {reconcile} from '../../src/layer/reconcile.ts';

const data = [{position: [1, 2]}];
const render = (map, node, props = {}) => reconcile(map, node, {props, rerun: new Set()});

test('a render asks for a frame only if more than closures have changed', () => {
  const map = new MapRoot();
  const onChange = vi.fn();
  const asksForFrame = props => {
    onChange.mockClear();
    const inline = {getRadius: () => 1, onClick: () => {}, updateTriggers: {getRadius: [1]}};
    render(map, new ScatterplotLayer({data, ...inline, ...props}));
    return onChange.mock.calls.length > 0;
  };
  map.addEventListener('change', onChange);
  expect([asksForFrame(), asksForFrame()]).toEqual([true, false]);
  for (const change of [{updateTriggers: {getRadius: [2]}}, {data: []}, {onHover: () => {}}]) {
    expect([asksForFrame(change), asksForFrame(change)]).toEqual([true, false]);
    asksForFrame();
  }
});

test('inherited props reach `opacity` and `visible`, and inherited triggers join its own', () => {
  const map = new MapRoot();
  const layer = new ScatterplotLayer({updateTriggers: {getRadius: 1}});
  render(map, layer, {opacity: 0.5, visible: false, updateTriggers: {getFillColor: 2}});
  expect([layer.opacity, layer.visible]).toEqual([0.5, false]);
  expect(layer.props.updateTriggers).toEqual({getRadius: 1, getFillColor: 2});
  render(map, layer);
  expect([layer.opacity, layer.visible]).toEqual([1, true]);
});

test('what `setProps` has set outlasts renders, until one changes that prop', () => {
  const map = new MapRoot();
  const after = props => {
    render(map, new ScatterplotLayer({data, filterRange: [0, 1], ...props}));
    const {selectedObjectIndices, filterRange, opacity} = map.children[0].props;
    return [selectedObjectIndices, filterRange, opacity];
  };
  after();
  map.children[0].setProps({selectedObjectIndices: [0], filterRange: [5, 6], opacity: 0.5});
  expect(after()).toEqual([[0], [5, 6], 0.5]);
  expect(after({filterRange: [0, 2], opacity: 0.25})).toEqual([[0], [0, 2], 0.25]);
  expect(after()).toEqual([[0], [0, 1], 1]);
});

test('a rendered group takes the handlers of the latest render', () => {
  const map = new MapRoot();
  const onClick = () => {};
  render(map, new LayerGroup({onHover: () => {}, onClick: () => {}}));
  render(map, new LayerGroup({onClick}));
  expect(map.children[0].handlers).toEqual({onClick});
});
