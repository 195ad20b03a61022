// The short set of browser tests, on older peers and in other browsers: `npm run test:compat`.
import {readFileSync} from 'node:fs';
import {resolve} from 'node:path';
import {defineConfig} from 'vitest/config';
import {otherBrowsers} from '../../scripts/other-browsers.js';
import base, {browserTests} from '../../vitest.config.js';

/** A test joins the set by being in test/browser/portable/. It can't use real input there. */
const SHORT_SET = ['test/compat/*.test.js', 'test/browser/portable/*.test.js'];
const REACT = ['test/browser/{react,react-*,fiber}.test.jsx'];

/** Chromium, with the peers that the package.json in a folder beside this file names. */
function withPeers(name) {
  const folder = resolve('test/compat', name);
  const {dependencies} = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const modules = `${folder}/node_modules`;
  const alias = {
    'three/addons': `${modules}/three/examples/jsm`,
    ...Object.fromEntries(Object.keys(dependencies).map(peer => [peer, `${modules}/${peer}`]))
  };
  return project(name, {
    include: [...SHORT_SET, ...REACT],
    // Vite would not notice that one of these has changed.
    cacheKey: Object.values(dependencies).join('-'),
    provide: {browser: 'chromium', peers: dependencies},
    browser: {instances: [{browser: 'chromium'}]},
    alias
  });
}

function inBrowser(browser) {
  return project(browser, {
    include: SHORT_SET,
    provide: {browser},
    browser: {provider: otherBrowsers(), instances: [{browser}], api: {host: '127.0.0.1'}}
  });
}

let groupOrder = 0;

function project(name, {alias = {}, cacheKey = '', browser, ...test}) {
  const aliases = Object.entries(alias).map(([find, replacement]) => ({find, replacement}));
  return {
    ...base,
    cacheDir: `.cache/vitest-${name}${cacheKey}`,
    resolve: {alias: [...base.resolve.alias, ...aliases]},
    test: {
      ...base.test,
      ...browserTests,
      ...test,
      name,
      projects: undefined,
      sequence: {groupOrder: groupOrder++},
      browser: {...browserTests.browser, connectTimeout: 120_000, ...browser}
    }
  };
}

export default defineConfig({
  test: {
    projects: [...['oldest', 'between'].map(withPeers), ...['firefox', 'webkit'].map(inBrowser)]
  }
});
