// The package as users get it: from a tarball or a git URL, into a project of their own.
import {mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {createServer, preview} from 'vite';
import {afterAll, beforeAll, describe, expect, onTestFinished, test} from 'vitest';
import {REPORT_PATH, reportApi} from '../../scripts/api-report.js';
import {launchChromium} from '../../scripts/chromium.js';
import {openExample} from '../../scripts/examples-server.js';
import {
  addReact,
  commitCheckout,
  createProject,
  floorOf,
  installedVersionOf,
  MANIFEST,
  newest,
  oldest,
  run
} from './package/project.js';

const ENTRIES = Object.keys(MANIFEST.exports)
  .filter(path => path !== './package.json')
  .map(path => path.replace('.', 'three-strata'));
const PARQUET_URL = `data:;base64,${readFileSync('test/fixtures/geoarrow.parquet', 'base64')}`;
const ENTRIES_WITHOUT_REACT = ENTRIES.filter(entry => !/react|fiber/.test(entry));
const THREE_PEERS = ['three', '@types/three'];
const REACT_PEERS = Object.keys(MANIFEST.peerDependencies).filter(name => /react/.test(name));
const LOOPBACK = {host: '127.0.0.1', port: 0};
const INSTALL_TIMEOUT = 400_000;

let scratch, tarball, packed, browser;

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'three-strata-'));
  // This builds dist/ too.
  const [{filename, files}] = JSON.parse(
    await run('.', 'npm', 'pack', '--json', '--pack-destination', scratch)
  );
  tarball = join(scratch, filename);
  packed = files.map(file => file.path);
  browser = await launchChromium();
}, INSTALL_TIMEOUT);

afterAll(async () => {
  await browser?.close();
  rmSync(scratch, {recursive: true, force: true});
});

/** Serves a folder's files as they are. */
async function serveFiles(root, outDir) {
  const options = {root, configFile: false, logLevel: 'error', appType: 'mpa'};
  const server = await preview({...options, build: {outDir}, preview: LOOPBACK});
  onTestFinished(() => server.close());
  return server.resolvedUrls.local[0];
}

/** Opens a page that has a red circle for Zürich in its middle. */
async function expectZurich(url) {
  const {page, problems} = await openExample(browser, url, {viewport: {width: 200, height: 200}});
  onTestFinished(() => page.close());
  const seen = await page.evaluate(async () => {
    const {viewer} = window;
    const look = async (x, y) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      viewer.redraw();
      context.drawImage(viewer.renderer.domElement, -x, -y);
      const hit = await viewer.viewport.pickObject({x, y});
      return [String(context.getImageData(0, 0, 1, 1).data), hit?.object.name];
    };
    return [await look(100, 100), await look(20, 20)];
  });
  expect(seen).toEqual([
    ['255,99,71,255', 'Zürich'],
    ['0,0,0,0', undefined]
  ]);
  expect(problems).toEqual([]);
  return page;
}

describe('what is published', () => {
  test('is the build and the licence', () => {
    const others = packed.filter(path => !path.startsWith('dist/') && path !== 'README.md');
    expect(others.sort()).toEqual(['LICENSE', 'package.json']);
    expect(readFileSync('dist/browser/LICENSES.md', 'utf8')).toContain('earcut');
  });

  test('passes publint', async () => {
    const output = await run('.', 'npx', '--no', '--', 'publint', '--strict', tarball);
    expect(output).toContain('All good');
  });

  // attw fails the run if it finds a problem.
  test('passes attw', async () => {
    const options = ['--profile', 'esm-only', '--no-definitely-typed', '--format', 'json'];
    const {analysis} = JSON.parse(await run('.', 'npx', '--no', '--', 'attw', tarball, ...options));
    expect(Object.keys(analysis.entrypoints)).toEqual(Object.keys(MANIFEST.exports));
  });

  test('has the API that is recorded, with no `any` in it', () => {
    const report = reportApi();
    const advice = 'The public API has changed. If that is meant, run `npm run api`';
    expect(report, advice).toBe(readFileSync(REPORT_PATH, 'utf8'));
    expect(report.match(/^.*\bany\b.*$/gm)).toBeNull();
  });

  test('depends on the packages that it imports, and on no others', () => {
    const imported = packed
      .filter(path => /^dist\/(?!browser\/)/.test(path))
      .flatMap(path => [
        ...readFileSync(path, 'utf8').matchAll(
          /(?:^(?:import|export) .*from |import\()['"]((?:@[\w.-]+\/)?\w[\w.-]*)/gm
        )
      ])
      .map(([, name]) => name);
    const own = imported.filter(name => !(name in MANIFEST.peerDependencies));
    const declared = Object.keys(MANIFEST.dependencies).map(name => name.replace('@types/', ''));
    expect(new Set(own)).toEqual(new Set(declared));
  });
});

test('the peers’ ranges start where the tests do, and three’s ends there too', () => {
  const {dependencies} = JSON.parse(readFileSync('test/compat/oldest/package.json', 'utf8'));
  const floors = Object.keys(dependencies).map(name => [name, floorOf(name)]);
  expect(dependencies).toEqual(Object.fromEntries(floors));
  for (const name of THREE_PEERS) {
    const next = Number(installedVersionOf(name).split('.')[1]) + 1;
    expect(MANIFEST.peerDependencies[name]).toBe(`>=${floorOf('three')} <0.${next}.0`);
  }
});

test.each(['.', 'bench', 'test/compat/oldest', 'test/compat/between'])(
  'the lock file in %s names no registry',
  folder => {
    expect(readFileSync(`${folder}/package-lock.json`, 'utf8').match(/"resolved": .*/g)).toBeNull();
  }
);

describe.each([
  {name: 'installed from the tarball, with the oldest peers', source: () => tarball, pin: oldest},
  {
    name: 'installed from git, with the newest peers',
    source: () => commitCheckout(join(scratch, 'repository')),
    pin: newest
  }
])('$name', ({source, pin}) => {
  let root;
  const node = (...words) => run(root, process.execPath, ...words);

  beforeAll(async () => {
    root = join(scratch, pin.name);
    await createProject(root, await source(), THREE_PEERS.map(pin));
  }, INSTALL_TIMEOUT);

  async function expectImports(entries) {
    const {exported, changed, surveyed} = JSON.parse(await node('import-all.js', ...entries));
    expect(entries.filter(entry => exported[entry].length > 0)).toEqual(entries);
    expect(surveyed).toBeGreaterThan(1000);
    expect(changed).toEqual([]);
  }

  test('without React, imports in Node, changes no global, and type-checks', async () => {
    await expectImports(ENTRIES_WITHOUT_REACT);
    expect(await node('check-types.js', 'bundler', ...ENTRIES_WITHOUT_REACT)).toBe('');
  });

  test('reads Parquet in a national grid in Node, with all the packages that this takes', async () => {
    const program = `import {readGeoFile} from 'three-strata/sources';
      const {features} = await readGeoFile('${PARQUET_URL}');
      console.log(features[0].geometry.coordinates[0].map(Math.round).map(Math.abs).join());`;
    expect((await node('--input-type=module', '--eval', program)).trim()).toBe('0,51');
  });

  test("draws and picks in Vite's development server", async () => {
    const server = await createServer({root, logLevel: 'error', server: LOOPBACK});
    onTestFinished(() => server.close());
    await server.listen();
    await expectZurich(server.resolvedUrls.local[0]);
  });

  test('draws and picks when built, and holds only the layer that it uses', async () => {
    await node('node_modules/vite/bin/vite.js', 'build');
    await expectZurich(await serveFiles(root, 'dist'));

    const assets = join(root, 'dist/assets');
    const code = readdirSync(assets).map(file => readFileSync(join(assets, file), 'utf8'));
    const layers = [...code.join('').matchAll(/layerName=.(\w+)/g)].map(([, name]) => name);
    expect(layers.filter(name => !/^(Composite)?Layer$/.test(name))).toEqual(['ScatterplotLayer']);
  });

  test("draws, picks and reads files with the docs' import map alone", async () => {
    const [, html] = /^```html\n(.*?)^```/ms.exec(readFileSync('docs/install.md', 'utf8'));
    writeFileSync(join(root, 'plain.html'), html);
    const page = await expectZurich(`${await serveFiles(root, '.')}plain.html`);

    // As text, or Vitest would rewrite the imports. Each file takes another parser, loaded on demand.
    const read = await page.evaluate(`(async () => {
      const {readGeoFile, parseCapabilities} = await import('three-strata/sources');
      const {BaseWidget} = await import('three-strata');
      const {ZoomWidget} = await import('three-strata/widgets');
      const {Group} = await import('@tweenjs/tween.js');
      const pointIn = async text => (await readGeoFile(new Blob([text]))).features[0].geometry.coordinates;
      return [
        await pointIn('lon,lat\\n1,2'),
        await pointIn('<kml><Placemark><Point><coordinates>3,4</coordinates></Point></Placemark></kml>'),
        await pointIn('{"type":"Topology","arcs":[],"objects":{"a":{"type":"Point","coordinates":[5,6]}}}'),
        await parseCapabilities('<ServiceExceptionReport><ServiceException>Closed</ServiceException></ServiceExceptionReport>').catch(String),
        Math.round((await readGeoFile('${PARQUET_URL}')).features[0].geometry.coordinates[0][1]),
        new ZoomWidget() instanceof BaseWidget,
        viewer.map.tweens instanceof Group
      ];
    })()`);
    expect(read).toEqual([
      [1, 2],
      [3, 4],
      [5, 6],
      expect.stringContaining('Closed'),
      51,
      true,
      true
    ]);
  });

  describe('and then React', () => {
    beforeAll(() => addReact(root, REACT_PEERS.map(pin)), INSTALL_TIMEOUT);

    test('imports each entry point in Node, which changes no global', () => expectImports(ENTRIES));

    test.each(['bundler', 'nodenext'])('type-checks under %s', async resolution => {
      expect(await node('check-types.js', resolution, ...ENTRIES)).toBe('');
    });
  });
});
