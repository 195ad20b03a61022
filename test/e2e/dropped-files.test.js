import {afterAll, beforeAll, expect, test} from 'vitest';
import {launchChromium} from '../../scripts/chromium.js';
import {openExample, startExamples} from '../../scripts/examples-server.js';
import {folder, kml, point} from '../support/files.js';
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
