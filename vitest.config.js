import {readFileSync} from 'node:fs';
import {availableParallelism} from 'node:os';
import {playwright} from '@vitest/browser-playwright';
import {defineConfig} from 'vitest/config';
import {aliases} from './scripts/aliases.js';
import {launchOptions} from './scripts/chromium.js';
import {commands} from './test/support/commands.js';
import {docModules} from './test/support/doc-modules.js';
import {corpusCommands} from './test/support/corpus-commands.js';
import {serviceCommands} from './test/support/services/commands.js';

const project = (name, test) => ({
  extends: true,
  test: {name, include: [`test/${name}/**/*.test.{js,jsx,ts}`], ...test}
});

export const browserTests = {
  // Fetching the engine's modules again for each file would take two minutes in all.
  isolate: false,
  browser: {
    enabled: true,
    headless: true,
    screenshotFailures: false,
    viewport: {width: 1024, height: 768},
    provider: playwright({launchOptions: launchOptions()}),
    instances: [{browser: 'chromium'}],
    commands: {...commands, ...corpusCommands, ...serviceCommands}
  }
};

export default defineConfig({
  cacheDir: '.cache/vitest',
  plugins: [docModules()],
  resolve: {alias: aliases},
  // Vite reloads the page, in the middle of a test, when it meets a dependency that it did not expect.
  optimizeDeps: {
    entries: ['{src,sources,layers,widgets}/index.ts', 'test/browser/**/*.{js,jsx}'],
    include: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies).filter(
      name => !name.startsWith('@types/')
    )
  },
  test: {
    // Vitest would leave one of two cores idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // On a busy machine, compiling one shader can take longer than the default second.
    expect: {poll: {timeout: 20_000}},
    restoreMocks: true,
    unstubGlobals: true,
    projects: [
      project('unit', {environment: 'jsdom', sequence: {groupOrder: 0}}),
      project('browser', {
        sequence: {groupOrder: 1},
        ...browserTests
      }),
      project('e2e', {sequence: {groupOrder: 2}})
    ]
  }
});
