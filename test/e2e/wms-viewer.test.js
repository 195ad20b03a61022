import {afterAll, beforeAll, expect, test} from 'vitest';
import {launchChromium} from '../../scripts/chromium.js';
import {openExample, startExamples} from '../../scripts/examples-server.js';

const SOON = {timeout: 20_000};
let server, browser, page, problems;

beforeAll(async () => {
  [server, browser] = await Promise.all([startExamples(), launchChromium()]);
  ({page, problems} = await openExample(browser, `${server.url}wms-viewer/`));
});
afterAll(() => Promise.all([server?.close(), browser?.close()]));

const colorAt = position =>
  page.evaluate(async position => {
    const {viewer} = window;
    await viewer.whenIdle();
    viewer.redraw();
    const [x, y] = viewer.viewport.project(position).map(Math.floor);
    const context = new OffscreenCanvas(1, 1).getContext('2d');
    context.drawImage(viewer.renderer.domElement, -x, -y);
    return [...context.getImageData(0, 0, 1, 1).data];
  }, position);

const LAND = [0xf7, 0xf5, 0xf0, 255];
const CHAD = [19, 15];

test('shows the layers with their legends, and follows the time', async () => {
  expect(await page.getByRole('treeitem').count()).toBe(7);
  const legend = page.getByRole('img', {name: 'Ocean'});
  await expect.poll(() => legend.evaluate(image => image.naturalWidth), SOON).toBe(48);
  // At 19:00 UTC the Sun has set there; at noon it is up.
  expect((await colorAt(CHAD))[0]).toBeLessThan(200);
  const slider = page.getByRole('slider', {name: 'Time'});
  for (let hour = 19; hour > 12; hour--) await slider.press('ArrowLeft');
  expect(await colorAt(CHAD)).toEqual(LAND);
  for (let hour = 12; hour < 19; hour++) await slider.press('ArrowRight');
});

test('names the country that is clicked', async () => {
  const [x, y] = await page.evaluate(at => window.viewer.viewport.project(at), CHAD);
  await page.locator('canvas').click({position: {x, y}});
  await expect.poll(() => page.textContent('table'), SOON).toContain('nameChad');
  await page.evaluate('viewer.whenIdle()');
  await page.screenshot({path: '.cache/screenshots/example-wms-viewer.png'});
});

test('measures, keeps the view in its address, and saves a picture', async () => {
  await page.getByRole('button', {name: 'Measure an area'}).click();
  for (const corner of [CHAD, [40, 50], [-10, 40], CHAD]) {
    const [x, y] = await page.evaluate(at => window.viewer.viewport.project(at), corner);
    await page.locator('canvas').click({position: {x, y}});
  }
  await expect.poll(() => page.textContent('.strata-measure-tag'), SOON).toMatch(/^\d,.*km²$/);
  await page.evaluate('viewer.jumpTo({zoom: 2.1})');
  await expect.poll(() => page.url(), SOON).toMatch(/#2.1\/35\/15$/);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  await download.saveAs('.cache/screenshots/example-wms-viewer-saved.png');
  expect(download.suggestedFilename()).toBe('map.png');
  await page.screenshot({path: '.cache/screenshots/example-wms-viewer-measure.png'});
});

async function open(address, srs = '') {
  await page.fill('#srs', srs);
  await page.fill('#address', address);
  await page.press('#address', 'Enter');
}

const requestFor = part => page.waitForRequest(request => request.url().includes(part));

test('describes its layers, reads the service again, and takes an EPSG code and a TileJSON', async () => {
  await page.click('summary');
  expect(await page.textContent('#details')).toMatch(
    /Keywords: daylight, solsticeIn EPSG:3857.*Metadata/
  );
  await Promise.all([requestFor('GetCapabilities'), page.click('#refresh')]);
  await Promise.all([requestFor('CRS=EPSG:3395'), open('/wms', 'EPSG:3395')]);
  expect((await colorAt(CHAD))[3]).toBe(255);
  await page.click('summary');
  await Promise.all([requestFor('.png'), open('/world-tiles/world.json')]);
  expect(await colorAt(CHAD)).toEqual(LAND);
});

test('says why an address fails and keeps the map, then opens a template', async () => {
  await open('/wms-viewer/index.html');
  await expect.poll(() => page.textContent('#status'), SOON).toContain('is not the capabilities');
  expect((await colorAt(CHAD))[3]).toBe(255);
  await open(
    '/wms?REQUEST=GetMap&CRS=EPSG:3857&FORMAT=image/png&LAYERS=base&STYLES=dark&BBOX={bbox}&WIDTH={width}&HEIGHT={height}'
  );
  await expect.poll(() => colorAt(CHAD), SOON).toEqual([0x1b, 0x28, 0x39, 255]);
  expect(problems).toEqual([]);
});

test('takes a bare code for the map itself, and keeps the map for one that is not known', async () => {
  await page.check('#project');
  await open('/wms', '99999');
  await expect.poll(() => page.textContent('#status'), SOON).toContain('EPSG:99999');
  await open('/wms', '3035');
  await expect.poll(() => page.textContent('#status'), SOON).toContain('Click the map');
  expect((await colorAt(CHAD))[3]).toBe(255);
  expect(await page.evaluate('viewer.map.plane.code')).toBe('EPSG:3035');
  expect([await page.locator('canvas').count(), problems]).toEqual([1, []]);
  await page.screenshot({path: '.cache/screenshots/example-wms-viewer-projected.png'});
});
