import {createCanvas, loadImage} from '@napi-rs/canvas';
import {afterAll, afterEach, beforeAll, expect, test} from 'vitest';
import {listExamples} from '../../examples/gallery/list-examples.js';
import {launchChromium} from '../../scripts/chromium.js';
import {openExample, startExamples} from '../../scripts/examples-server.js';

const EXAMPLES = listExamples();
const SIZE = {width: 400, height: 300};
const AZORES = {longitude: -25.5, latitude: 37.8, zoom: 7};
const ICELAND = {longitude: -21, latitude: 64.3, zoom: 5.5};
/** Views with little in them, for the examples whose own take long in software. */
const LIGHT_VIEWS = {
  '/': AZORES,
  '/heatmap/': AZORES,
  '/labels/': ICELAND,
  '/many-layers/': ICELAND
};

let server, browser, context;
/** The requests to other hosts, since the last page was opened. */
let outside;

beforeAll(async () => {
  [server, browser] = await Promise.all([startExamples(), launchChromium()]);
  // One for all pages, which then share the cache of modules.
  context = await browser.newContext({viewport: SIZE});
  context.on('request', request => {
    const url = request.url();
    if (url.startsWith('http') && !url.startsWith(server.url)) outside.push(url);
  });
  await context.addInitScript(jumpWhenMade, LIGHT_VIEWS);
});
afterEach(() => Promise.all(context.pages().map(page => page.close())));
afterAll(() => Promise.all([server?.close(), browser?.close()]));

function open(path) {
  outside = [];
  return openExample(context, server.url + path);
}

/** Runs in the page: moves the view as soon as there is a viewer, before the data is first drawn. */
function jumpWhenMade(views) {
  const view = views[location.pathname];
  if (!view) return;
  let viewer;
  Object.defineProperty(window, 'viewer', {
    get: () => viewer,
    set(made) {
      viewer = made;
      viewer.jumpTo(view);
    }
  });
}

/** The colour of each pixel that the page shows when all but its canvas is hidden. */
async function canvasPixels(page) {
  const style = '* {visibility: hidden !important} canvas {visibility: visible !important}';
  const picture = createCanvas(SIZE.width, SIZE.height).getContext('2d');
  picture.drawImage(await loadImage(await page.screenshot({style})), 0, 0);
  return new Uint32Array(picture.getImageData(0, 0, SIZE.width, SIZE.height).data.buffer);
}

test.each(EXAMPLES.map(({path}) => path))(
  '/%s draws, with no error or outside host',
  async path => {
    const {page, problems} = await open(path);
    const colors = new Set(await canvasPixels(page));
    expect({problems, outside}).toEqual({problems: [], outside: []});
    expect(colors.size).toBeGreaterThan(20);
  }
);

test('one switch takes 10,000 layers off the map, and brings them back', async () => {
  const {page} = await open('many-layers/');
  const countShown = () =>
    page.evaluate(() => {
      let count = 0;
      const [, everything] = window.viewer.map.children;
      everything.traverseVisible(node => node.isLayer && count++);
      return count;
    });
  const before = await canvasPixels(page);
  const countChanged = async () =>
    (await canvasPixels(page)).filter((color, at) => color !== before[at]).length;

  await page.getByLabel('All countries').uncheck();
  expect(await countShown()).toBe(0);
  expect(await countChanged()).toBeGreaterThan(0);
  await page.getByLabel('All countries').check();
  expect(await countShown()).toBe(10_000);
  expect(await countChanged()).toBe(0);
});

test('the demo links to a gallery that names and describes every example', async () => {
  const {page} = await open('');
  await page.getByRole('link', {name: 'More examples'}).click();
  await page.waitForURL('**/gallery/');
  const cards = await page.$$eval('li', items =>
    items.map(item => ({
      path: item.querySelector('a').pathname.slice(1),
      title: item.querySelector('a').textContent,
      description: item.querySelector('p').textContent
    }))
  );
  expect(cards).toEqual(EXAMPLES);
  expect(cards.filter(({title, description}) => !title || !description)).toEqual([]);
  expect(cards).toContainEqual(
    expect.objectContaining({path: 'mesh/', title: 'Europe on a table'})
  );
  await page.setViewportSize({width: 1100, height: 700});
  await page.screenshot({path: '.cache/screenshots/gallery.png'});
});
