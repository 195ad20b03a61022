// Debian's Firefox and WebKit, as Vitest browsers. Playwright drives only builds of its own, so
// these are just opened at the tests' address: tests in them have no real mouse, keys or touches.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {defineBrowserProvider} from '@vitest/browser';
import {ensurePackages, isDebian} from './system.js';

/** Neither has WebGL without a display. On a virtual one, Mesa draws it in software. */
const DISPLAY = ['xvfb', 'xauth', 'libgl1', 'libegl1', 'libgles2', 'libgl1-mesa-dri'];

const FIREFOX_PREFERENCES = {
  'webgl.force-enabled': true,
  // No name resolves, so Firefox's own services reach no outside host.
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  // Nothing may cover the tests' tab, or stop a long test.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  'termsofuse.bypassNotification': true,
  'dom.max_script_run_time': 0
};

/** Each gives its command, less the address, for a home folder that is new and empty. */
const COMMANDS = {
  firefox(home) {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`
    );
    writeFileSync(join(home, 'user.js'), lines.join(''));
    return ['firefox-esr', '--no-remote', '--profile', home];
  },
  webkit() {
    const paths = readdirSync('/usr/lib').flatMap(architecture =>
      ['4.1', '4.0'].map(api => `/usr/lib/${architecture}/webkit2gtk-${api}/MiniBrowser`)
    );
    return [paths.find(existsSync) ?? 'MiniBrowser'];
  }
};

export function ensureOtherBrowsers() {
  if (!isDebian()) throw new Error('The tests in Firefox and WebKit need Debian, to install them');
  ensurePackages(['firefox-esr', 'webkit2gtk-driver', ...DISPLAY]);
}

/** Opens a browser, and gives the way to close it. If it ends sooner, the run fails with its output. */
function launch(browser, url) {
  const home = mkdtempSync(join(tmpdir(), `three-strata-${browser}-`));
  const child = spawn('xvfb-run', ['--auto-servernum', ...COMMANDS[browser](home), url], {
    env: {PATH: process.env.PATH, HOME: home, TMPDIR: home, NO_AT_BRIDGE: '1'},
    // A process group of its own, so that the display and the browser end together.
    detached: true
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', text => (output += text));
  const stop = () => process.kill(-child.pid);
  const removeHome = () => rmSync(home, {recursive: true, force: true, maxRetries: 10});
  const fail = code => {
    process.off('exit', stop);
    removeHome();
    throw new Error(`${browser} ended early, with code ${code}:\n${output}`);
  };
  process.once('exit', stop);
  child.once('exit', fail);

  return async () => {
    process.off('exit', stop);
    child.off('exit', fail);
    stop();
    await once(child, 'exit');
    removeHome();
  };
}

/** The provider of the browsers 'firefox' and 'webkit'. */
export const otherBrowsers = () =>
  defineBrowserProvider({
    name: 'debian',
    supportedBrowser: Object.keys(COMMANDS),
    providerFactory(project) {
      const closers = [];
      return {
        name: 'debian',
        supportsParallelism: false,
        getCommandsContext: () => ({}),
        openPage: async (_session, url) =>
          void closers.push(launch(project.config.browser.name, url)),
        close: () => Promise.all(closers.splice(0).map(close => close()))
      };
    }
  });
