// Real input for widgets, and the accessibility check.
import axe from 'axe-core';
import {expect} from 'vitest';
import {commands} from 'vitest/browser';
import {nextFrame} from './stage.js';

export const HOSTILE = '<img src=x onerror="window.wasRun = true">';

export const find = (selector, root = document) => root.querySelector(selector);
export const findAll = (selector, root = document) => [...root.querySelectorAll(selector)];
export const labelled = label => find(`[aria-label="${label}"]`);
export const textsOf = selector => findAll(selector).map(element => element.textContent);

export function centerOf(element) {
  const {x, y, width, height} = element.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

const pointOf = target => (Array.isArray(target) ? target : centerOf(target));

/** Each takes an element or `[x, y]`. */
export const click = target => commands.mouse([['move', ...pointOf(target)], ['down'], ['up']]);
export const tap = target => commands.touch([[pointOf(target)], []]);
export const press = (...keys) => commands.mouse(keys.map(key => ['keyPress', key]));

export function drag([first, ...rest], key) {
  const steps = [['move', ...first], ['down'], ...rest.map(point => ['move', ...point]), ['up']];
  return commands.mouse(key ? [['keyDown', key], ...steps, ['keyUp', key]] : steps);
}

/** Waits until the map is drawn, and the widgets have caught up with it. */
export async function settle(viewer) {
  await viewer.whenIdle();
  await nextFrame();
  await nextFrame();
}

export async function expectAccessible(element) {
  const {violations, passes} = await axe.run(element);
  const problems = violations.flatMap(({id, nodes}) =>
    nodes.map(node => `${id}: ${node.html} ${node.failureSummary}`)
  );
  expect(problems).toEqual([]);
  expect(passes.length).toBeGreaterThan(0);
}

/**
 * A `fetch` for a WMS with one layer, `rain`, whose capabilities hold `xml`. The TIME of each GetMap
 * goes to `fetch.times`, and is answered once `fetch.gate` has resolved.
 */
export function fakeWms(xml) {
  const capabilities = `<WMS_Capabilities version="1.3.0" xmlns:xlink="http://www.w3.org/1999/xlink">
    <Service><Title>Weather</Title></Service>
    <Capability><Request><GetMap><Format>image/png</Format></GetMap></Request>
    <Layer><Name>rain</Name><CRS>EPSG:3857</CRS>${xml}</Layer></Capability></WMS_Capabilities>`;
  const fetch = async url => {
    const query = new URL(url, location.href).searchParams;
    if (query.get('REQUEST') !== 'GetMap') return new Response(capabilities);
    fetch.times.push(query.get('TIME'));
    await fetch.gate;
    const canvas = new OffscreenCanvas(Number(query.get('WIDTH')), Number(query.get('HEIGHT')));
    canvas.getContext('2d');
    return new Response(await canvas.convertToBlob());
  };
  return Object.assign(fetch, {times: [], gate: null});
}
