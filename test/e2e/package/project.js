// Makes a user's project outside the checkout, and works in it with its own tools.
import {execFile} from 'node:child_process';
import {cpSync, existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {codeBlocksOf} from '../../support/doc-code.js';

const readJson = path => JSON.parse(readFileSync(path, 'utf8'));
export const MANIFEST = readJson('package.json');

/** The oldest version that a peer's range allows. */
export function floorOf(peer) {
  const [, major, minor, patch = 0] = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(
    MANIFEST.peerDependencies[peer]
  );
  return `${major}.${minor}.${patch}`;
}

export const installedVersionOf = (name, folder = '.') =>
  readJson(join(folder, 'node_modules', name, 'package.json')).version;

export const oldest = name => `${name}@${floorOf(name)}`;
export const newest = name => `${name}@${installedVersionOf(name)}`;

/** Resolves to the program's output. If it fails, the error has that. */
export async function run(cwd, program, ...words) {
  // Vitest's NODE_ENV would make a development build.
  const env = {...process.env, NODE_ENV: undefined};
  try {
    return (await promisify(execFile)(program, words, {cwd, env, maxBuffer: 1e8})).stdout;
  } catch (error) {
    error.message += error.stdout;
    throw error;
  }
}

/** Commits the checkout's files, as they are now, to a new repository. Returns its URL. */
export async function commitCheckout(folder) {
  const listed = await run('.', 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const path of listed.split('\0').filter(existsSync)) cpSync(path, join(folder, path));
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'];
  const git = (...words) => run(folder, 'git', ...settings.flatMap(one => ['-c', one]), ...words);
  await git('init', '--quiet');
  await git('add', '.');
  await git('commit', '--quiet', '--no-verify', '--message', 'The checkout');
  return `git+file://${folder}`;
}

const install = (folder, ...packages) =>
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

/**
 * Installs the package from `source`, beside `peers`, each as `name@version`. npm refuses peers that
 * a dependency's range leaves out. Adds the docs' layers, and the programs of the release.
 */
export async function createProject(folder, source, peers) {
  mkdirSync(folder);
  for (const file of ['index.html', 'main.ts', 'types.ts', 'import-all.js', 'check-types.js']) {
    cpSync(new URL(file, import.meta.url), join(folder, file));
  }
  cpSync('test/release/programs', folder, {recursive: true});
  const write = (file, text) => writeFileSync(join(folder, file), text);
  write('package.json', JSON.stringify({name: 'app', private: true, type: 'module'}));
  write('custom-layer.ts', codeBlocksOf('docs/custom-layers.md')[0].code);
  write('composite-layer.ts', codeBlocksOf('docs/composite-layers.md')[0].code);
  await install(folder, source, ...peers, ...['vite', 'typescript'].map(newest));
}

/** Adds React's packages, each as `name@version`, and code that uses the components. */
export async function addReact(folder, peers) {
  cpSync(new URL('components.tsx', import.meta.url), join(folder, 'components.tsx'));
  for (const [at, {code}] of codeBlocksOf('docs/react.md').entries()) {
    writeFileSync(join(folder, `react-${at}.tsx`), code);
  }
  await install(folder, ...peers);
}
