// Runs `npm ci` in each given folder whose packages are missing or older than its lock file.
// It uses Node alone, because it runs before anything is installed.
import {execSync} from 'node:child_process';
import {statSync} from 'node:fs';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const folders = process.argv.length > 2 ? process.argv.slice(2) : ['.'];
const changedAt = path => statSync(path, {throwIfNoEntry: false})?.mtimeMs ?? 0;

for (const folder of folders) {
  const cwd = join(root, folder);
  // npm writes the two files in either order, moments apart.
  const installedAt = changedAt(join(cwd, 'node_modules/.package-lock.json')) + 5000;
  if (installedAt < changedAt(join(cwd, 'package-lock.json'))) {
    // Nothing here needs an install script, or the package's own build.
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {cwd, stdio: 'inherit'});
  }
}
