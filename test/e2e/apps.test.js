// The examples that are small applications, used as a visitor would.
import axe from 'axe-core';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {launchChromium} from '../../scripts/chromium.js';
import {openExample, startExamples} from '../../scripts/examples-server.js';
import {oracleCamera} from '../support/oracle.js';

const SIZE = {width: 700, height: 420};
const PATIENT = {timeout: 20_000};
let server, browser, context, page, problems;

beforeAll(async () => {
  [server, browser] = await Promise.all([startExamples(), launchChromium()]);
  context = await browser.newContext({viewport: SIZE, reducedMotion: 'reduce'});
});
afterEach(async () => {
  await page.close();
  expect(problems).toEqual([]);
});
afterAll(() => Promise.all([server?.close(), browser?.close()]));

async function open(name) {
  ({page, problems} = await openExample(context, `${server.url}${name}/`));
  page.setDefaultTimeout(PATIENT.timeout);
}

test('in the React example, a search flies to a city and opens its popup', async () => {
  await open('react');
  await page.getByLabel('City').fill('zur');
  await page.getByRole('button', {name: 'Zürich, Switzerland'}).click();
  const popup = page.getByRole('dialog');
  expect(await popup.textContent()).toMatch(/^Zürich, Switzerland[\d,]+ people$/);
  expect(await page.textContent('.panel p')).toBe('47.37°, 8.55° at zoom 6.0');
  await page.evaluate(axe.source);
  const {violations} = await page.evaluate('axe.run()');
  expect(violations.map(({id, nodes}) => `${id}: ${nodes[0].html}`)).toEqual([]);

  await popup.getByLabel('Close').click();
  const camera = oracleCamera(await page.evaluate('viewer.viewState'), SIZE);
  await page.mouse.click(...camera.project([11.57549, 48.13743]));
  expect(await popup.textContent()).toMatch(/^Munich, Germany/);
});

test('in the fiber example, a column has a tooltip, and a click moves the pin', async () => {
  await open('fiber');
  const pinX = () => page.evaluate('viewer.viewport.map.children.at(-1).position.x');
  // Berlin is west of the origin, and Moscow east.
  expect(await pinX()).toBeLessThan(0);
  const pixel = await page.evaluate('viewer.viewport.project([37.61556, 55.75222, 3e5])');
  await page.mouse.move(...pixel);
  await expect.poll(() => page.textContent('[role=tooltip]'), PATIENT).toMatch(/^Moscow, Russia/);
  await page.mouse.click(...pixel);
  await expect.poll(pinX, PATIENT).toBeGreaterThan(0);
});

test('in the minimap example, a click on the small view takes the large one there', async () => {
  await open('minimap');
  const view = await page.evaluate('viewer.viewState');
  const small = {...view, zoom: view.zoom - 4, pitch: 0, bearing: 0};
  const [longitude, latitude] = oracleCamera(small, {width: 200, height: 150}).unproject([40, 110]);
  await page.mouse.click(SIZE.width - 210 + 40, 10 + 110);
  await expect
    .poll(() => page.evaluate('viewer.viewState'), PATIENT)
    .toEqual({...view, longitude: expect.closeTo(longitude), latitude: expect.closeTo(latitude)});
});
