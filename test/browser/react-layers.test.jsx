// What must hold for the component of every layer in the catalogue.
import {createRef} from 'react';
import {BoxGeometry} from 'three';
import {CompositeLayer, Layer} from 'three-strata';
import * as classes from 'three-strata/layers';
import * as components from 'three-strata/react';
import {expect, test, vi} from 'vitest';
import {defaultPropsOf} from '../../src/props/default-props.ts';
import {createTestRoot, Dot} from '../support/react.jsx';
import {nextFrame} from '../support/stage.js';

const {LayerDefaults, MapCanvas} = components;

/** Rows that the default accessors of all layers can read. */
const ROWS = Array.from({length: 50}, (_, x) => {
  const ring = [0, 1, 2, 0].map(corner => [x + (corner % 2), corner >> 1]);
  return {
    type: 'Feature',
    geometry: {type: 'Polygon', coordinates: [ring]},
    position: ring[0],
    sourcePosition: ring[0],
    targetPosition: ring[1],
    path: ring,
    polygon: ring,
    timestamps: [0, 1, 2, 3],
    text: 'a',
    icon: 'a'
  };
});
const NEEDS = {
  MeshLayer: {mesh: new BoxGeometry()},
  IconLayer: {
    iconAtlas: new ImageData(1, 1),
    iconMapping: {a: {x: 0, y: 0, width: 1, height: 1}}
  }
};

const hasAccessors = Class =>
  [Layer, CompositeLayer].some(Base => Class.prototype instanceof Base) &&
  Object.entries(defaultPropsOf(Class)).some(
    ([name, value]) => name.startsWith('get') && typeof value === 'function'
  );

/** A class's defaults as if they were written inline: every accessor, array and object is new. */
function inlineProps(Class, onCall) {
  const entries = Object.entries(defaultPropsOf(Class)).map(([name, value]) => {
    if (name.startsWith('get') && value !== null) {
      const read = typeof value === 'function' ? value : () => value;
      return [name, (...args) => (onCall(name), read(...args))];
    }
    const isLiteral = Array.isArray(value) || value?.constructor === Object;
    return [name, isLiteral ? structuredClone(value) : value];
  });
  return Object.fromEntries(entries);
}

test('a layer warns once of its own wrong props, and never of inherited ones', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const {render} = createTestRoot();
  for (const color of ['red', 'blue']) {
    render(
      <MapCanvas initialViewState={{zoom: 1}} layers={[]}>
        <LayerDefaults getColor={color}>
          <Dot getLineColr={color} />
        </LayerDefaults>
      </MapCanvas>
    );
  }
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Did you mean getLineColor?')]]);
});

test('no layer runs an inline accessor over the data again at a render', () => {
  const names = Object.keys(classes).filter(name => hasAccessors(classes[name]));
  expect(names).toEqual(expect.arrayContaining(['PathLayer', 'HexagonLayer']));
  const {render} = createTestRoot();
  const ref = createRef();
  const overData = names.map(name => {
    const Component = components[name];
    const passes = [0, 1].map(() => {
      const calls = {};
      const props = inlineProps(classes[name], prop => (calls[prop] = (calls[prop] ?? 0) + 1));
      render(
        <MapCanvas>
          <Component {...props} {...NEEDS[name]} data={ROWS} ref={ref} />
        </MapCanvas>
      );
      expect(ref.current).toBeInstanceOf(classes[name]);
      ref.current.getBounds();
      return Object.keys(calls).filter(prop => calls[prop] >= ROWS.length);
    });
    return {name, atFirst: passes[0].length > 0, again: passes[1]};
  });
  render(null);
  expect(overData).toEqual(names.map(name => ({name, atFirst: true, again: []})));
});

test('a transition runs once to its end, whatever renders meanwhile', async () => {
  const {render} = createTestRoot();
  const [onStart, onEnd, onInterrupt] = [vi.fn(), vi.fn(), vi.fn()];
  const ref = createRef();
  const show = radiusScale =>
    render(
      <MapCanvas>
        <Dot
          ref={ref}
          radiusScale={radiusScale}
          transitions={{radiusScale: {duration: 200, onStart, onEnd, onInterrupt}}}
        />
      </MapCanvas>
    );
  show(1);
  await nextFrame().then(nextFrame);
  show(3);
  expect(ref.current.props.radiusScale).toBeLessThan(3);
  await expect.poll(() => (show(3), ref.current.props.radiusScale), {interval: 10}).toBe(3);
  expect([onStart, onEnd, onInterrupt].map(spy => spy.mock.calls.length)).toEqual([1, 1, 0]);
});
