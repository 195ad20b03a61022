// The real MapServer and MapProxy that image services are tested against.
import {spawnSync} from 'node:child_process';
import {aptInstall, findProgram} from './system.js';

/** Debian's packages are for its own Python, whichever is first on PATH. */
export const PYTHON = '/usr/bin/python3';

const PACKAGES = ['cgi-mapserver', 'mapproxy', 'gdal-bin'];

export function hasMapServers() {
  const hasMapProxy = () => spawnSync(PYTHON, ['-c', 'import mapproxy']).status === 0;
  return Boolean(findProgram('mapserv') && findProgram('ogr2ogr')) && hasMapProxy();
}

/** Installs them where there is apt. Elsewhere their tests are skipped, but never in CI. */
export function ensureMapServers() {
  if (hasMapServers()) return;
  if (findProgram('apt-get')) return aptInstall(PACKAGES);
  const problem = `There is no apt to install ${PACKAGES.join(', ')}`;
  if (process.env.CI) throw new Error(`${problem}, and CI skips no tests`);
  const rule = '!'.repeat(80);
  console.warn(`${rule}\n${problem}.\nSKIPPING all tests against MapServer and MapProxy.\n${rule}`);
}
