// The Chromium that the tests and the benchmark run in.
import {execSync} from 'node:child_process';
import {existsSync} from 'node:fs';
import {chromium} from 'playwright';
import {aptInstall, findProgram, isDebian} from './system.js';

/** WebGL2 in software, which gives the same pixels on every machine. */
export const SOFTWARE_GL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Looks in CHROME_PATH and on PATH, and otherwise installs it. */
export function ensureChromium() {
  const {CHROME_PATH} = process.env;
  if (CHROME_PATH && !existsSync(CHROME_PATH)) {
    throw new Error(`CHROME_PATH is ${CHROME_PATH}, and there is no such file`);
  }
  const found = CHROME_PATH || findProgram(...NAMES);
  if (found) return found;
  if (isDebian()) {
    aptInstall(['chromium']);
    return findProgram('chromium');
  }
  if (!existsSync(chromium.executablePath())) {
    execSync('npx playwright install chromium', {stdio: 'inherit'});
  }
  return chromium.executablePath();
}

/** The page itself is drawn faster by Skia on the CPU than through software WebGL. */
const TEST_FLAGS = [...SOFTWARE_GL, '--disable-gpu-compositing', '--disable-accelerated-2d-canvas'];

export function launchOptions(flags = TEST_FLAGS) {
  // No name but the loopback's resolves, so a stray request to an outside host fails loudly.
  const loopbackOnly =
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1';
  return {executablePath: ensureChromium(), args: [...flags, '--disable-quic', loopbackOnly]};
}

export function launchChromium(flags) {
  return chromium.launch(launchOptions(flags));
}
