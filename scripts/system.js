// Finds and runs programs, and installs Debian packages.
import {execFileSync, spawnSync} from 'node:child_process';
import {existsSync, readFileSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import {fileURLToPath} from 'node:url';

/** The path of the first of these programs that is on PATH, or undefined. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap(name => folders.map(folder => join(folder, name))).find(existsSync);
}

export function isDebian() {
  return (
    existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'))
  );
}

export function aptInstall(packages) {
  console.log(`Installing with apt: ${packages.join(' ')}`);
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo'];
  const apt = (...words) => {
    const [program, ...rest] = [
      ...asRoot,
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      ...words
    ];
    execFileSync(program, rest, {stdio: ['inherit', 'ignore', 'inherit']});
  };
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...packages);
}

/** Installs those of these Debian packages that are missing. */
export function ensurePackages(packages) {
  const statusOf = name =>
    spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], {
      encoding: 'utf8'
    }).stdout;
  const missing = packages.filter(name => statusOf(name) !== 'installed');
  if (missing.length > 0) aptInstall(missing);
}

/** Runs Vitest with these arguments before the process's own, and ends the process as it ends. */
export function runVitest(...words) {
  const vitest = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));
  const run = spawnSync(process.execPath, [vitest, 'run', ...words, ...process.argv.slice(2)], {
    stdio: 'inherit'
  });
  process.exit(run.status ?? 1);
}
