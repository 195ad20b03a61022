// The fonts that the tests of labels need: Latin, Arabic, Devanagari, Japanese and colour emoji.
import {spawnSync} from 'node:child_process';
import {aptInstall, findProgram} from './system.js';

const PACKAGES = ['fonts-noto-core', 'fonts-noto-cjk', 'fonts-noto-color-emoji'];

/** Installs those that are missing, where there is apt. Other systems come with such fonts. */
export function ensureFonts() {
  if (!findProgram('apt-get')) return;
  const statusOf = name =>
    spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], {
      encoding: 'utf8'
    }).stdout;
  const missing = PACKAGES.filter(name => statusOf(name) !== 'installed');
  if (missing.length > 0) aptInstall(missing);
}
