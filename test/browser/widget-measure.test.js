import {MeasureWidget} from 'three-strata/widgets';
import {expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {createViewer, nextFrame} from '../support/stage.js';
import {
  click,
  drag,
  expectAccessible,
  find,
  findAll,
  labelled,
  press,
  settle,
  tap
} from '../support/widgets.js';

async function createMap(options, props) {
  const [onMeasure, onClick] = [vi.fn(), vi.fn()];
  const widget = new MeasureWidget({onMeasure, ...props});
  const viewer = createViewer({width: 400, height: 300, widgets: [widget], onClick, ...options});
  await settle(viewer);
  return {viewer, widget, onMeasure, onClick};
}

const spoken = () => find('.strata-measure [role=status]').textContent;
const isOnLine = ([x, y]) => find('.strata-measure-casing').isPointInStroke(new DOMPoint(x, y));

test('clicks measure a line while drags move the map, and a double click ends it', async () => {
  const {viewer, widget, onMeasure, onClick} = await createMap({
    viewState: {zoom: Math.log2(360 / 512)},
    controller: {inertia: false}
  });
  // A pixel is a degree of the equator, which is 111,319.49 m.
  await click(labelled('Measure a distance'));
  await click([200, 150]);
  await drag([
    [300, 250],
    [260, 250]
  ]);
  await click([100, 40]);
  await press('Backspace');
  await commands.mouse([['move', 170, 150]]);
  await expect.poll(() => find('.strata-measure-tag').textContent).toBe('1,113.2 km');
  await commands.mouse([['move', 250, 150]]);
  await commands.mouse([['down'], ['up'], ['down', {clickCount: 2}], ['up', {clickCount: 2}]]);
  await settle(viewer);
  expect(widget.measurement.positions).toHaveLength(2);
  expect(widget.measurement.length).toBeCloseTo(90 * 111319.4908, -2);
  expect([spoken(), onMeasure.mock.calls]).toEqual(['10,019 km', [[widget.measurement]]]);
  expect(2 ** viewer.viewState.zoom).toBeCloseTo(360 / 512);
  expect(onClick).not.toHaveBeenCalled();

  widget.setProps({unit: 'nautical'});
  expect(spoken()).toBe('5,409.7 nmi');
  viewer.jumpTo({latitude: 30});
  await settle(viewer);
  expect([isOnLine(viewer.viewport.project([45, 0])), isOnLine([205, 150])]).toEqual([true, false]);
  await click([300, 100]);
  await expect.poll(() => onClick.mock.calls.length).toBe(1);
  await click(labelled('Clear measurement'));
  expect([widget.measurement, onMeasure.mock.lastCall, spoken()]).toEqual([null, [null], '']);
});

test('keys measure an area, and pan the map at its edge', async () => {
  const {viewer, widget} = await createMap({projection: 'cartesian', width: 200, height: 128});
  labelled('Measure an area').focus();
  await press('Enter', 'Space', 'ArrowRight', 'ArrowRight', 'Space', 'ArrowDown');
  await nextFrame();
  await expectAccessible(viewer.element);
  await press('Enter');
  expect(widget.measurement.area).toBeCloseTo((32 * 16) / 2);
  expect(widget.measurement.length).toBeCloseTo(32 + 16 + Math.hypot(32, 16));
  expect([spoken(), document.activeElement.ariaLabel]).toEqual(['256', 'Measure an area']);

  await press('Enter', 'Space', ...Array(5).fill('ArrowUp'));
  await settle(viewer);
  expect(viewer.viewState.latitude).toBeCloseTo(100);
  await press('Escape');
  expect([widget.measurement, labelled('Measure an area').ariaPressed]).toEqual([null, 'false']);
});

test('taps draw the shortest way, also over the edge of the world', async () => {
  const {viewer, widget} = await createMap({viewState: {zoom: Math.log2(360 / 512)}});
  await tap(labelled('Measure a distance'));
  await expect.poll(() => labelled('Measure a distance').ariaPressed).toBe('true');
  for (const x of [360, 70, 70]) await tap([x, 150]);
  await expect.poll(() => widget.measurement?.length).toBeCloseTo(70 * 111319.4908, -2);
  expect([375, 200, 30].map(x => isOnLine([x, 150]))).toEqual([true, false, true]);

  // The far end is behind the camera.
  viewer.jumpTo({longitude: 160, zoom: 9, pitch: 70, bearing: -90});
  await settle(viewer);
  expect(isOnLine([200, 290])).toBe(true);
  expect(findAll('.strata-measure circle').length).toBeGreaterThan(0);
});
