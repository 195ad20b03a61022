// The React entry points in plain Node, and in a bundle.
import {createElement} from 'react';
import {renderToString} from 'react-dom/server';
import {CompositeLayer, Layer} from 'three-strata';
import * as fiber from 'three-strata/fiber';
import * as layers from 'three-strata/layers';
import * as react from 'three-strata/react';
import * as widgets from 'three-strata/widgets';
import {build} from 'vite';
import {expect, test, vi} from 'vitest';
import {aliases} from '../../scripts/aliases.js';

const namesOf = (exports, ...bases) =>
  Object.keys(exports).filter(name => bases.some(Base => exports[name].prototype instanceof Base));
const NAMES = [...namesOf(layers, Layer, CompositeLayer), ...namesOf(widgets, widgets.BaseWidget)];

test.each([
  ['react', react],
  ['fiber', fiber]
])('three-strata/%s has a component for every layer and widget', (_, components) => {
  expect(NAMES).toEqual(expect.arrayContaining(['ScatterplotLayer', 'ZoomWidget']));
  expect(NAMES.map(name => components[name]?.displayName ?? components[name]?.name)).toEqual(NAMES);
});

test('layerComponent refuses what is no layer class', () => {
  expect(() => react.layerComponent(undefined)).toThrow('expected a layer class, not undefined');
  expect(() => react.layerComponent(react.ScatterplotLayer)).toThrow('expected a layer class');
});

test('a server renders the frame and the DOM over the map, and loads nothing', () => {
  const spies = [vi.spyOn(globalThis, 'fetch'), vi.spyOn(console, 'error')];
  const all = NAMES.map(name => createElement(react[name], {data: '/rows.json'}));
  const group = createElement(react.LayerGroup, null, ...all, createElement('h1', null, 'Title'));
  const html = renderToString(createElement(react.MapCanvas, {className: 'map'}, group));
  expect(html).toMatch(/^<div class="map".*<h1>Title<\/h1>/);
  expect(spies.flatMap(spy => spy.mock.calls)).toEqual([]);
});

test('a bundle holds only the components that it uses, and no fiber', async () => {
  const source = "export {MapCanvas, ScatterplotLayer, ZoomWidget} from 'three-strata/react'";
  const {output} = await build({
    configFile: false,
    logLevel: 'error',
    resolve: {alias: aliases},
    plugins: [
      {resolveId: id => (id === 'app' ? id : null), load: id => (id === 'app' ? source : null)}
    ],
    build: {
      write: false,
      minify: false,
      rollupOptions: {
        input: 'app',
        external: ['three', 'react', 'react-dom', '@react-three/fiber'],
        preserveEntrySignatures: 'strict'
      }
    }
  });
  const entry = output.find(chunk => chunk.isEntry);
  const held = NAMES.filter(name => new RegExp(`\\b${name}\\S* = class`).test(entry.code));
  // The viewer itself has a tooltip, for `getTooltip`.
  expect(held.sort()).toEqual(['ScatterplotLayer', 'TooltipWidget', 'ZoomWidget']);
  expect(entry.imports).toContain('react');
  expect(entry.imports).not.toContain('@react-three/fiber');
});
