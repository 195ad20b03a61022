import {CompassWidget, FullscreenWidget, ScaleWidget, ZoomWidget} from 'three-strata/widgets';
import {expect, test, vi} from 'vitest';
import {createViewer} from '../support/stage.js';
import {click, find, labelled, press, settle, tap} from '../support/widgets.js';

test('zoom buttons work by mouse, touch and key, add up, and stop at the limits', async () => {
  const viewer = createViewer({viewState: {zoom: 5}, maxZoom: 8.5, widgets: [new ZoomWidget()]});
  await settle(viewer);
  const [zoomIn, zoomOut] = [labelled('Zoom in'), labelled('Zoom out')];
  await click(zoomIn);
  await press('Enter', 'Space');
  await settle(viewer);
  expect(viewer.viewState.zoom).toBe(8);
  await press('Enter');
  await settle(viewer);
  expect([viewer.viewState.zoom, zoomIn.ariaDisabled]).toEqual([8.5, 'true']);
  expect(document.activeElement).toBe(zoomIn);
  await tap(zoomOut);
  await expect.poll(() => viewer.viewState.zoom).toBe(7.5);
  expect(zoomIn.ariaDisabled).toBeNull();
});

test('the needle points where north is, and resets its own view: bearing, then pitch', async () => {
  const viewState = {longitude: 8, latitude: 47, zoom: 9, bearing: -130};
  const viewer = createViewer({
    views: [
      {id: 'main', viewState: {bearing: 20}},
      {id: 'inset', x: 100, width: 140, viewState}
    ],
    widgets: [new CompassWidget({viewId: 'inset', transitionDuration: 0})]
  });
  await settle(viewer);
  const [from, to] = [47, 47.01].map(latitude => viewer.viewports[1].project([8, latitude]));
  const tip = new DOMMatrix(find('.strata-needle').style.transform).transformPoint({x: 0, y: -1});
  expect(Math.atan2(tip.y, tip.x)).toBeCloseTo(Math.atan2(to[1] - from[1], to[0] - from[0]), 3);

  viewer.jumpTo({pitch: 40}, {viewId: 'inset'});
  await click(find('.strata-needle'));
  await expect.poll(() => viewer.getViewState('inset')).toMatchObject({bearing: 0, pitch: 40});
  await press('Enter');
  await expect.poll(() => viewer.getViewState('inset').pitch).toBe(0);
  expect(viewer.viewState.bearing).toBe(20);
});

test('the scale bar is as long as it says', async () => {
  const scale = new ScaleWidget();
  const viewer = createViewer({widgets: [scale]});
  const METERS = {km: 1000, m: 1, cm: 0.01, mi: 1609.344, ft: 0.3048, nmi: 1852};
  // Published lengths of a degree on WGS 84: of longitude, and at a bearing of 90, of latitude.
  for (const [unit, view, metersPerDegree] of [
    ['metric', {latitude: 0, zoom: 2}, 111_319.5],
    ['metric', {latitude: 60, zoom: 13.3, pitch: 50}, 55_800],
    ['metric', {latitude: 0, zoom: 23, bearing: 90}, 110_574],
    ['imperial', {latitude: 45, zoom: 16}, 78_847],
    ['nautical', {latitude: 45, zoom: 7}, 78_847]
  ]) {
    scale.setProps({unit});
    viewer.setProps({maxZoom: 24, viewState: {pitch: 0, bearing: 0, ...view}});
    viewer.redraw();
    const [, count, name] = /^Scale: ([125][0,]*) (\w+)$/.exec(find('.strata-scale').ariaLabel);
    const {width} = find('.strata-scale-bar').getBoundingClientRect();
    const meters = (width * metersPerDegree * 360) / (512 * 2 ** view.zoom);
    expect(meters / (count.replaceAll(',', '') * METERS[name])).toBeCloseTo(1, 3);
    expect(width > 39 && width <= 100).toBe(true);
  }
});

test('fullscreen takes the screen or, where there is none to take, the window', async () => {
  const viewer = createViewer({widgets: [new FullscreenWidget()]});
  await click(labelled('Enter fullscreen'));
  await expect.poll(() => labelled('Exit fullscreen')).not.toBeNull();
  expect(document.fullscreenElement).toBe(viewer.element);
  await press('Enter');
  await expect.poll(() => labelled('Enter fullscreen')).not.toBeNull();
  expect(document.fullscreenElement).toBeNull();

  vi.spyOn(document, 'fullscreenEnabled', 'get').mockReturnValue(false);
  await press('Enter');
  await expect.poll(() => viewer.viewport.width).toBe(innerWidth);
  await press('Escape');
  await expect.poll(() => viewer.viewport.width).toBe(240);
});
