// @vitest-environment node
// The rules of docs/architecture.md, and that the linter holds the source to them.
import {readdirSync, readFileSync} from 'node:fs';
import {ESLint} from 'eslint';
import typescript from 'typescript-eslint';
import {expect, test, vi} from 'vitest';
import {ORDER} from '../../eslint.config.js';
import {Lazy} from '../../src/lazy.ts';

const eslint = new ESLint({overrideConfig: typescript.configs.disableTypeChecked});

async function refusals(filePath, code) {
  const [{messages}] = await eslint.lintText(code, {filePath});
  return messages.filter(({ruleId, fatal}) => fatal || /restricted/.test(ruleId)).length;
}

test('every folder of src/ has its place in the order, and in the docs', () => {
  const folders = readdirSync('src').filter(name => !name.endsWith('.ts'));
  expect(ORDER.toSorted()).toEqual(folders);
  const rows = readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| \d+ +\| `([\w-]+)\/`/gm);
  expect([...rows].map(([, folder]) => folder)).toEqual(ORDER);
});

test.each([
  ['src/gpu/a.ts', `export {Lens} from '../view/lens.ts';`, 0],
  ['src/view/a.ts', `export {Painter} from '../gpu/painter.ts';`, 1],
  ['src/view/figures/a.ts', `export {Painter} from '../../gpu/painter.ts';`, 1],
  ['src/model/a.ts', `export type {Drawing} from '../gpu/drawing.ts';`, 1],
  ['src/model/a.ts', `export {Layer} from '../index.ts';`, 1],
  ['src/scene/a.ts', `export type {Viewport} from '../viewport/viewport.ts';`, 0],
  ['src/scene/a.ts', `export {Viewport} from '../viewport/viewport.ts';`, 1],
  ['src/gpu/a.ts', `export const gl = renderer => renderer.getContext();`, 1],
  ['src/renderer/a.ts', `export const gl = renderer => renderer.getContext();`, 0],
  ['layers/a.ts', `export const limits = ({renderer}) => renderer.capabilities;`, 1],
  ['sources/a.ts', `export const reader = import('./index.ts');`, 1],
  ['sources/a.ts', `export const reader = new Lazy('read', () => import('./index.ts'));`, 0]
])('in %s, the linter refuses %s %i times', async (path, code, count) => {
  expect(await refusals(path, code)).toBe(count);
});

test('code that fails to load says what it was for, and is tried again', async () => {
  const load = vi.fn().mockRejectedValueOnce(new TypeError('offline')).mockResolvedValue('module');
  const lazy = new Lazy('read KML', load);
  await expect(lazy.load()).rejects.toThrow('code to read KML, which failed to load: offline');
  expect([await lazy.load(), await lazy.load()]).toEqual(['module', 'module']);
  expect(load).toHaveBeenCalledTimes(2);
});
