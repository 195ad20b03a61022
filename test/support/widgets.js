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
