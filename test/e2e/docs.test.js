import {spawnSync} from 'node:child_process';
import {existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {expect, test} from 'vitest';
import {codeBlocksOf, DOC_PAGES} from '../support/doc-code.js';

test('the code in the docs, the examples and the type tests type-checks', () => {
  const folder = '.cache/doc-code';
  rmSync(folder, {recursive: true, force: true});
  mkdirSync(folder, {recursive: true});
  const files = DOC_PAGES.flatMap(page =>
    codeBlocksOf(page).map(({language, code}, at) => {
      const file = `${page.replace(/\W/g, '-')}-${at + 1}.${language}`;
      writeFileSync(join(folder, file), `${code}\nexport {};\n`);
      return file;
    })
  );
  const config = {
    extends: '../../examples/tsconfig.json',
    compilerOptions: {
      noUnusedLocals: false,
      noUnusedParameters: false,
      declaration: false,
      jsx: 'react-jsx'
    },
    files,
    include: ['../../examples', '../../test/types']
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));

  const {stdout, status} = spawnSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', '-p', folder],
    {encoding: 'utf8'}
  );
  expect(files.length).toBeGreaterThan(10);
  expect({stdout, status}).toEqual({stdout: '', status: 0});
});

test('every link in the docs leads to a page, and to a heading on it', () => {
  const anchorsOf = page =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')
    );
  const broken = DOC_PAGES.flatMap(page => {
    const prose = readFileSync(page, 'utf8').replace(/```.*?```|`.*?`/gs, '');
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`);
  });
  expect(broken).toEqual([]);
});
