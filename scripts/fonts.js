// The fonts that the tests of labels need: Latin, Arabic, Devanagari, Japanese and colour emoji.
import {ensurePackages, findProgram} from './system.js';

const PACKAGES = ['fonts-noto-core', 'fonts-noto-cjk', 'fonts-noto-color-emoji'];

/** Installs those that are missing, where there is apt. Other systems come with such fonts. */
export function ensureFonts() {
  if (findProgram('apt-get')) ensurePackages(PACKAGES);
}
