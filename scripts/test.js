// Installs what the tests need of the system, and runs them. Arguments go to Vitest.
import {spawnSync} from 'node:child_process';
import {fileURLToPath} from 'node:url';
import {ensureChromium} from './chromium.js';
import {ensureFonts} from './fonts.js';
import {ensureMapServers} from './map-servers.js';

ensureChromium();
ensureFonts();
ensureMapServers();

const vitest = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));
const run = spawnSync(process.execPath, [vitest, 'run', ...process.argv.slice(2)], {
  stdio: 'inherit'
});
process.exit(run.status ?? 1);
