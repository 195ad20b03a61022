// npm run bench -- [case ...] [--software] [--only engine,engine]
// A case is a module in cases/. It is measured in a page of its own for each engine, one at a time.
import {readdirSync} from 'node:fs';
import {cpus} from 'node:os';
import {fileURLToPath} from 'node:url';
import {parseArgs} from 'node:util';
import {build, preview} from 'vite';
import {serveDataset} from '../examples/server/datasets.js';
import {aliases} from '../scripts/aliases.js';
import {launchChromium, SOFTWARE_GL} from '../scripts/chromium.js';
import {exposeAllocations} from './allocations.js';
import {report} from './report.js';

const known = readdirSync(new URL('cases', import.meta.url)).map(file => file.replace('.js', ''));
const {values, positionals} = parseArgs({
  allowPositionals: true,
  options: {software: {type: 'boolean'}, only: {type: 'string'}}
});
const unknown = positionals.find(name => !known.includes(name));
if (unknown) throw new Error(`There is no case "${unknown}". The cases: ${known.join(', ')}`);

const config = {
  configFile: false,
  root: fileURLToPath(new URL('.', import.meta.url)),
  logLevel: 'error',
  resolve: {alias: aliases},
  plugins: [
    {
      name: 'datasets',
      configurePreviewServer: ({middlewares}) => void middlewares.use('/data', serveDataset)
    }
  ],
  worker: {format: 'es'},
  build: {outDir: '.cache/page', minify: false},
  // Isolation gives the page a finer clock.
  preview: {
    host: '127.0.0.1',
    port: 0,
    headers: {
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp'
    }
  }
};
await build(config);
const server = await preview(config);

const MEMORY_FLAGS = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

/** A browser, and the name of what it draws with. */
async function launch(flags) {
  const browser = await launchChromium([...flags, ...MEMORY_FLAGS]);
  const page = await browser.newPage();
  const device = await page.evaluate(() => {
    const gl = document.createElement('canvas').getContext('webgl2');
    return gl?.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL);
  });
  await page.close();
  return {browser, device};
}

let {browser, device} = await launch(values.software ? SOFTWARE_GL : ['--enable-gpu']);
if (!values.software && /^$|swiftshader|llvmpipe/i.test(device ?? '')) {
  await browser.close();
  ({browser, device} = await launch(SOFTWARE_GL));
}

async function openPage(engine) {
  const page = await browser.newPage({viewport: {width: 1024, height: 768}});
  page.on('pageerror', error => console.error(`${engine}: ${error.message}`));
  page.on(
    'console',
    message => message.type() === 'error' && console.error(`${engine}: ${message.text()}`)
  );
  await exposeAllocations(page);
  await page.goto(server.resolvedUrls.local[0]);
  return page;
}

async function measureInPage(name, engine) {
  const page = await openPage(engine);
  const result = await page.evaluate(parameters => window.runCase(...parameters), [name, engine]);
  await page.close();
  return result;
}

const urlOf = name => new URL(`cases/${name}.js`, import.meta.url);
const measured = new Map();

async function measure(name, engine) {
  const {nodeModule, derive} = await import(urlOf(name));
  if (derive) return derive(other => resultOf(other, engine));
  if (nodeModule) return (await import(new URL(nodeModule, urlOf(name)))).measure(engine, openPage);
  return measureInPage(name, engine);
}

function resultOf(name, engine) {
  const key = `${name} ${engine}`;
  if (!measured.has(key)) measured.set(key, measure(name, engine));
  return measured.get(key);
}

try {
  console.log(`Chromium ${browser.version()}, ${cpus().length} x ${cpus()[0].model}\n${device}`);
  if (/swiftshader/i.test(device)) {
    console.log(
      'A software rasteriser punishes one instance for each point far more than a GPU does.'
    );
  }
  console.log('Medians, in milliseconds unless a row says otherwise.');
  for (const name of positionals.length > 0 ? positionals : known) {
    const benchCase = await import(urlOf(name));
    const results = {};
    for (const engine of benchCase.engines) {
      const isWanted = values.only?.split(',').includes(engine) ?? true;
      results[engine] = isWanted ? await resultOf(name, engine) : {};
    }
    console.log(`\n${report(benchCase, results)}`);
  }
} finally {
  await Promise.all([browser.close(), server.close()]);
}
