import {afterAll, beforeAll, expect, test} from 'vitest';
import {launchChromium} from '../../scripts/chromium.js';
import {openExample, startExamples} from '../../scripts/examples-server.js';
import {folder, kml, point} from '../support/files.js';
import {parquetSample, writeSamples} from '../support/format-samples.js';
import {hasGdal} from '../support/gdal.js';
import {oracleCamera} from '../support/oracle.js';

const SIZE = {width: 800, height: 500};
let server, browser, page, problems;

beforeAll(async () => {
  [server, browser] = await Promise.all([startExamples(), launchChromium()]);
  ({page, problems} = await openExample(browser, server.url, {
    viewport: SIZE,
    reducedMotion: 'reduce'
  }));
});
afterAll(() => Promise.all([server?.close(), browser?.close()]));

test('the demo shows a dropped file with its folders and warnings, and its markup as text', async () => {
  const markup = '<img src=x onerror="window.hasRun = true">';
  const name = `<![CDATA[${markup}]]>`;
  const text = kml(
    folder(name, point('-30,20', `<name>${name}</name>`) + point('-30.2,20.4') + point(''))
  );
  const hadProgress = await page.evaluate(text => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], 'buoys.kml'));
    document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
    return Boolean(document.querySelector('#files progress'));
  }, text);
  expect(hadProgress).toBe(true);
  expect(await page.textContent('#files .summary')).toBe('2 features');
  expect(await page.textContent('#files .warning')).toContain('1 placemark with no geometry');

  const view = await page.evaluate('viewer.whenIdle().then(() => viewer.viewState)');
  const [x, y] = oracleCamera(view, SIZE).project([-30, 20]);
  expect(y).toBeCloseTo(SIZE.height - 40, 0);
  await page.mouse.move(x, y);
  await expect.poll(() => page.textContent('.tooltip'), {timeout: 20_000}).toBe(`name: ${markup}`);

  await page.locator('#files').getByLabel(markup).uncheck();
  expect(await page.evaluate(at => window.viewer.viewport.pickObject(at), {x, y})).toBeNull();
  expect([await page.evaluate('window.hasRun'), problems]).toEqual([undefined, []]);
});

test.skipIf(!hasGdal)('the demo takes every format in one drop', async () => {
  const samples = writeSamples();
  const names = [
    'grid.shp',
    'all.shp.zip',
    'all.gpkg',
    'grid.fgb',
    'trip.gpx',
    'book.xlsx',
    'areas.json'
  ];
  const files = [...names.flatMap(name => samples[name].files), parquetSample('wkb.parquet')];
  const contents = files.map(async file => [
    file.name,
    [...new Uint8Array(await file.arrayBuffer())]
  ]);
  await page.getByLabel('Remove buoys.kml').click();
  await page.evaluate(
    contents => {
      const dataTransfer = new DataTransfer();
      for (const [name, bytes] of contents)
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
    },
    await Promise.all(contents)
  );
  const counts = names.map(
    name => samples[name].features.filter(({geometry}) => geometry || /xlsx/.test(name)).length
  );
  await expect
    .poll(() => page.locator('#files :is(.summary, .error)').allTextContents(), {timeout: 30_000})
    .toEqual([...counts, 2].reverse().map(count => `${count} feature${count > 1 ? 's' : ''}`));

  // A layer is a folder, and the shapefile's table and grid have come with its shapes.
  const namesAt = position =>
    page.evaluate(async position => {
      const {viewer} = window;
      await viewer.whenIdle();
      viewer.jumpTo({longitude: position[0], latitude: position[1], zoom: 6});
      const [x, y] = viewer.viewport.project(position);
      const hits = await viewer.viewport.pickMultipleObjects({x, y});
      return hits
        .filter(({object}) => object.properties?.name === 'Zürich œ €')
        .map(({layer}) => layer.name);
    }, position);
  expect(await namesAt([-3.8, 53.1])).toEqual(['all.gpkg', 'all.gpkg', 'all.shp.zip', 'grid.shp']);
  await page.locator('#files > ul > li', {hasText: 'all.shp.zip'}).getByLabel('areas').uncheck();
  expect(await namesAt([-3.8, 53.1])).toEqual(['all.gpkg', 'all.gpkg', 'grid.shp']);
  await page.screenshot({path: '.cache/screenshots/dropped-formats.png'});
  expect(problems).toEqual([]);
  while (await page.getByLabel(/^Remove /).count())
    await page
      .getByLabel(/^Remove /)
      .first()
      .click();
});

test('the demo says why a chosen file cannot be shown, and removes it', async () => {
  const file = {
    name: 'towns.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('town,people\nBern,1')
  };
  await page.setInputFiles('#files input[type=file]', file);
  expect(await page.textContent('#files .error')).toMatch(/^towns.csv has no coordinate columns/);
  await page.getByLabel('Remove towns.csv').click();
  expect(await page.evaluate('viewer.map.getObjectByName("towns.csv")')).toBeUndefined();
});
