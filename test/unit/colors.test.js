import {Color} from 'three';
import {colorUniform} from 'three-strata';
import {expect, test} from 'vitest';

const bytesOf = color => colorUniform(color, 'color').map(share => Math.round(255 * share));

test.each([
  ['tomato', [255, 99, 71, 255]],
  [' RebeccaPurple ', [102, 51, 153, 255]],
  ['transparent', [0, 0, 0, 0]],
  ['#f80', [255, 136, 0, 255]],
  ['#F808', [255, 136, 0, 136]],
  ['#12345678', [18, 52, 86, 120]],
  ['rgb(1,2,3)', [1, 2, 3, 255]],
  ['rgba(1, 2, 3, .2)', [1, 2, 3, 51]],
  ['rgb(100% 20% 0% / 40%)', [255, 51, 0, 102]],
  ['rgb(300, -4, 3)', [255, 0, 3, 255]],
  ['hsl(210, 50%, 40%)', [51, 102, 153, 255]],
  ['hsla(-0.5turn 100% 50% / 0.2)', [0, 255, 255, 51]],
  ['rgb(100%, 20, 0 / .2)', [255, 20, 0, 51]],
  ['rgba(1 2 3 0.2)', [1, 2, 3, 51]],
  ['hsl(200grad, 100, 50)', [0, 255, 255, 255]],
  [new Color('#123456'), [18, 52, 86, 255]]
])('%s is %j', (color, bytes) => {
  expect(bytesOf(color)).toEqual(bytes);
});

test.each([
  '',
  'reddish',
  'constructor',
  '__proto__',
  '1, 2, 3',
  'rgb(1, 2, 3) red',
  'rgb(1, , 3)',
  '#12345',
  'rgb(1, 2)',
  'rgb(1, 2, 3, 4, 5)',
  'rgb(1px 2 3)',
  'lab(1 2 3)'
])('"%s" is refused by name', color => {
  expect(() => bytesOf(color)).toThrow(/^color must be a colour/);
});
