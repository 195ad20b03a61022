// When a layer asks for the images of a new view, and how they replace the old.
import {expect, onTestFinished, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {colorsOf, plainReply, show, TEMPLATE} from '../support/images.js';
import {nextFrame} from '../support/stage.js';

const viewState = {longitude: 10, latitude: 52, zoom: 3};
const RED = [255, 0, 0];

/** No timer of the page's runs out after this, so nothing can wait for a view to rest. */
function stopTimers() {
  vi.useFakeTimers({toFake: ['setTimeout', 'clearTimeout']});
  onTestFinished(() => vi.useRealTimers());
}

test('the end of a drag or a motion needs no rest, and a jump does', async () => {
  const props = {data: TEMPLATE, fetch: () => plainReply(RED)};
  const viewer = await show(props, {viewState, controller: {inertia: false}});
  stopTimers();
  // prettier-ignore
  await commands.mouse([['move', 50, 80], ['down'], ['move', 150, 80, {steps: 2}]]);
  await nextFrame();
  expect(viewer.requests).toHaveLength(1);
  await commands.mouse([['up']]);
  await viewer.whenIdle();
  expect(viewer.requests).toHaveLength(2);

  await viewer.easeTo({zoom: 4}, {duration: 50});
  await viewer.whenIdle();
  expect(viewer.requests).toHaveLength(3);

  viewer.jumpTo({zoom: 5});
  viewer.redraw();
  await nextFrame();
  expect(viewer.requests).toHaveLength(3);
  vi.advanceTimersByTime(120);
  await viewer.whenIdle();
  expect(viewer.requests).toHaveLength(4);
});

test.for([
  ['a quick reply after a move is shown at once', 0, false],
  ['a late one fades in', 61_000, true]
])('%s', async ([, delay, isFading]) => {
  let fetch = () => plainReply(RED);
  const viewer = await show({data: TEMPLATE, fetch: () => fetch()}, {viewState});
  const now = performance.now.bind(performance);
  fetch = () => {
    vi.spyOn(performance, 'now').mockImplementation(() => now() + delay);
    return plainReply([0, 0, 255]);
  };
  await new Promise(onImageLoad => {
    viewer.layer.setProps({fadeDuration: 60_000, onImageLoad});
    viewer.jumpTo({zoom: 4});
  });
  viewer.redraw();
  const [red, , blue] = colorsOf(viewer)[0].split(',').map(Number);
  expect([red > 128, blue < 128]).toEqual([isFading, isFading]);
});

test('halfway between two levels, a pan keeps to the finer', async () => {
  const props = {data: '/{z}/{x}/{y}', fetch: () => plainReply(RED)};
  const viewer = await show(props, {viewState: {...viewState, zoom: 8.5}});
  for (const latitude of [41.3, -7.7, 63.1, 12.9]) {
    viewer.jumpTo({latitude});
    await viewer.whenIdle();
  }
  expect(new Set(viewer.requests.map(url => url.split('/').at(-3)))).toEqual(new Set(['10']));
});

test("a MapLibre address's fixed size makes tiles of that size", async () => {
  const data = '/wms?bbox={bbox-epsg-3857}&width=512&height=512';
  const viewer = await show({data, fetch: () => plainReply(RED)}, {viewState, pixelRatio: 2});
  const [west, south, east, north] = new URL(viewer.requests[0]).searchParams
    .get('bbox')
    .split(',');
  for (const side of [east - west, north - south]) expect(side).toBeCloseTo(40075016.686 / 8, 2);
});
