// The same pointer and wheel input for each engine, over a WMS on the loopback.
import {median, sleep} from '../page/timing.js';
import {startWms} from './server.js';

const [X, Y] = [512, 384];

/** A gesture is a list of inputs, each with the milliseconds from its start. */
function drag(across, down) {
  const length = Math.hypot(across, down);
  const at = pixels => ({
    x: Math.round(X + (pixels / length - 0.5) * across),
    y: Math.round(Y + (pixels / length - 0.5) * down),
    button: 'left',
    buttons: 1
  });
  const move = pixels => ({type: 'mouseMoved', ...at(pixels)});
  return [
    [0, {type: 'mousePressed', clickCount: 1, ...at(0)}],
    ...Array.from({length: 24}, (_, step) => [16 * (step + 1), move((length * (step + 1)) / 24)]),
    // It ends at a crawl, so that no engine glides on.
    ...[1, 2, 3].map(step => [384 + 60 * step, move(length + step)]),
    [570, {type: 'mouseReleased', clickCount: 1, ...at(length + 3), buttons: 0}]
  ];
}

/** A flick of four notches: one level in OpenLayers and two in ours, so both show tiles at their size. */
const wheel = deltaY =>
  [0, 1, 2, 3].map(notch => [
    16 * notch,
    {type: 'mouseWheel', x: X + 90 + notch, y: Y - 60, deltaX: 0, deltaY}
  ]);

// prettier-ignore
const SCRIPT = [
  drag(-400, 0), wheel(-100), drag(0, 350), wheel(-100), drag(-320, 240), wheel(100),
  drag(-400, -100), wheel(-100), drag(100, 350), wheel(100)
];

/** Milliseconds from a gesture's last move to the picture that then stays. */
async function perform(page, input, gesture) {
  await page.evaluate(({x, y}) => window.wms.expectEnd({x, y}), gesture.at(-1)[1]);
  const start = performance.now();
  const sent = [];
  for (const [time, event] of gesture) {
    await sleep(start + time - performance.now());
    // A hand does not wait for the page.
    sent.push(input.send('Input.dispatchMouseEvent', event));
  }
  await Promise.all(sent);
  return page.evaluate(() => window.wms.timeToSharp());
}

async function measureMode(engine, mode, openPage) {
  const [wms, page] = await Promise.all([startWms(), openPage(engine)]);
  try {
    await page.evaluate(name => window.runCase('wms', name), engine);
    await page.evaluate(given => window.wms.start(...given), [`${wms.url}/wms`, mode === 'tiled']);
    const input = await page.context().newCDPSession(page);
    const times = [];
    for (const gesture of SCRIPT) times.push(await perform(page, input, gesture));
    const [drags, wheels] = [0, 1].map(kind => median(times.filter((_, at) => at % 2 === kind)));
    return {
      [`${mode}.sharp`]: (drags + wheels) / 2,
      [`${mode}.drag`]: drags,
      [`${mode}.wheel`]: wheels,
      [`${mode}.requests`]: wms.maps
    };
  } finally {
    await Promise.all([page.close(), wms.close()]);
  }
}

export async function measure(engine, openPage) {
  return {
    ...(await measureMode(engine, 'image', openPage)),
    ...(await measureMode(engine, 'tiled', openPage))
  };
}
