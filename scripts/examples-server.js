import {mkdirSync, mkdtempSync, rmSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {createServer} from 'vite';

const CACHE = fileURLToPath(new URL('../.cache/', import.meta.url));
const ENTRIES = ['', '/layers', '/sources', '/widgets', '/react', '/fiber'];

/**
 * Runs what `npm start` runs, on a free port of the loopback. Returns `{url, close}`. Unless
 * `bundles` is false, the engine is served in a few files, which saves two seconds for each page.
 */
export async function startExamples({bundles = true} = {}) {
  mkdirSync(CACHE, {recursive: true});
  const cacheDir = mkdtempSync(`${CACHE}examples-`);
  const server = await createServer({
    root: fileURLToPath(new URL('../examples', import.meta.url)),
    cacheDir,
    optimizeDeps: {include: bundles ? ENTRIES.map(entry => `three-strata${entry}`) : []},
    logLevel: 'error',
    server: {host: '127.0.0.1', port: 0, watch: null}
  });
  await server.listen();
  const close = async () => {
    await server.close();
    rmSync(cacheDir, {recursive: true, force: true});
  };
  return {url: server.resolvedUrls.local[0], close};
}

/** Opens an example, and waits until it is drawn. Each puts its viewer in `window.viewer`. */
export async function openExample(browser, url, options = {}) {
  const page = await browser.newPage({viewport: {width: 1100, height: 700}, ...options});
  const problems = [];
  page.on('pageerror', error => problems.push(error.message));
  page.on('console', message => message.type() === 'error' && problems.push(message.text()));
  page.setDefaultTimeout(100_000);
  await page.goto(url);
  await page.waitForFunction('window.viewer').catch(error => {
    throw new Error(`${url} did not start: ${problems.join('; ')}`, {cause: error});
  });
  await page.evaluate('viewer.whenIdle()');
  return {page, problems};
}
