// Builds dist/: the modules and their declarations, and dist/browser/ for pages with no bundler.
import {execFileSync} from 'node:child_process';
import {readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {build} from 'vite';
import {compactGlsl} from './compact-glsl.js';

const root = fileURLToPath(new URL('..', import.meta.url));

rmSync(`${root}dist`, {recursive: true, force: true});
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], {
  cwd: root,
  stdio: 'inherit'
});

for (const name of readdirSync(`${root}dist`, {recursive: true})) {
  const path = `${root}dist/${name}`;
  if (name.endsWith('.js')) writeFileSync(path, compactGlsl(readFileSync(path, 'utf8')));
}

// Some of the parsers are CommonJS, which an import map can't load. So these hold every dependency
// but three. A page's tweens must come from the engine's own tween.js, so that is an entry too.
await build({
  root,
  configFile: false,
  logLevel: 'error',
  build: {
    outDir: 'dist/browser',
    license: {fileName: 'LICENSES.md'},
    modulePreload: false,
    rolldownOptions: {
      input: {
        index: 'dist/src/index.js',
        layers: 'dist/layers/index.js',
        sources: 'dist/sources/index.js',
        widgets: 'dist/widgets/index.js',
        tween: '@tweenjs/tween.js'
      },
      external: ['three'],
      preserveEntrySignatures: 'strict',
      output: {entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js'}
    }
  }
});
