// Moving, fitting and widgets at the antimeridian, on a world that ends and on one that repeats.
import {LayerGroup} from 'three-strata';
import {GeoFileLayer} from 'three-strata/layers';
import {MeasureWidget, PopupWidget} from 'three-strata/widgets';
import {expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {createViewer, dots} from '../support/stage.js';
import {centerOf, click, drag, find, labelled, press, settle} from '../support/widgets.js';

/** At this zoom a pixel is a degree. */
const WORLD = Math.log2(360 / 512);
const FIJI = [177, -20, -178, -16];
const close = (numbers, digits = 2) => numbers.map(number => expect.closeTo(number, digits));
const at = (...longitudes) => longitudes.map(longitude => ({position: [longitude, -17]}));
const dragBy = right =>
  drag([
    [120, 80],
    [120 + right, 80]
  ]);

test('input reaches data beyond 180, and goes no farther', async () => {
  const viewer = createViewer({viewState: {longitude: 180, zoom: 2}, controller: {inertia: false}});
  await dragBy(-100);
  expect(viewer.viewState.longitude).toBe(180);
  viewer.map.add(dots({data: [{position: [192, 0]}, {position: [250, 0]}]}));
  await viewer.whenIdle();
  const pixel = viewer.viewport.project([192, 0]).map(Math.round);
  const [before] = viewer.viewport.unproject(pixel);
  await commands.mouse([
    ['move', ...pixel],
    ['wheel', 0, -300]
  ]);
  await expect.poll(() => viewer.viewState.zoom).toBe(3.5);
  expect(viewer.viewport.unproject(pixel)[0]).toBeCloseTo(before);
  viewer.jumpTo({zoom: WORLD, longitude: 180});
  await dragBy(-40);
  expect(viewer.viewState.longitude).toBeCloseTo(220);
  await press('ArrowRight');
  await viewer.whenIdle();
  expect(viewer.viewState.longitude).toBeCloseTo(250);
});

test.each([false, true])('bounds may cross the antimeridian, with repeat %s', async repeat => {
  const viewer = createViewer({repeat, height: 400, controller: {inertia: false}});
  await viewer.fitBounds(FIJI, {duration: 0});
  const {longitude, zoom} = viewer.viewState;
  expect([longitude, zoom]).toEqual(close([179.5, Math.log2((240 * 360) / (5 * 512))]));
  await viewer.fitBounds([170, -5, -100, 5], {duration: 0});
  expect(viewer.viewState.longitude).toBeCloseTo(-145);

  // The view is 60 degrees wide, so its centre is between 170 and -170.
  viewer.setProps({maxBounds: [140, -80, -140, 80], viewState: {zoom: WORLD + 2}});
  const held = longitude => (viewer.jumpTo({longitude}), viewer.viewState.longitude);
  expect([20, 175, -175, -20].map(held)).toEqual(close([170, 175, -175, -170]));
  await drag([
    [10, 80],
    [900, 80]
  ]);
  expect(viewer.viewState.longitude).toBeCloseTo(repeat ? 170 : -190);
});

test('a repeated world pans without end, and moves take the short way', async () => {
  const seen = [];
  const viewer = createViewer({
    repeat: true,
    viewState: {longitude: 190, zoom: WORLD},
    controller: {inertia: false},
    onViewStateChange: ({viewState}) => void seen.push(viewState.longitude)
  });
  expect(viewer.viewState.longitude).toBe(-170);
  await dragBy(100);
  expect(viewer.viewState.longitude).toBeCloseTo(90);
  await dragBy(-115);
  expect(viewer.viewState.longitude).toBeCloseTo(-155);

  const wayOf = async (move, from, to) => {
    viewer.jumpTo({longitude: from, zoom: 3});
    seen.length = 0;
    const arrived = viewer[move](to, {duration: 150});
    // Busy machines draw few frames, so one is drawn on the way.
    viewer.redraw();
    await arrived;
    return [Math.min(...seen.map(Math.abs)), Math.max(...seen.map(Math.abs)), seen.at(-1)];
  };
  for (const [move, to] of [
    ['easeTo', {longitude: -170}],
    ['flyTo', {longitude: 550}],
    ['fitBounds', [-175, 0, -165, 5]]
  ]) {
    const [least, most, end] = await wayOf(move, 170, to);
    expect([least > 169.99, most <= 180, end]).toEqual([true, true, expect.closeTo(-170)]);
  }
  viewer.setProps({maxBounds: [-170, -80, 170, 80]});
  const [, most, end] = await wayOf('easeTo', 150, {longitude: -150});
  expect([most < 150.01, end]).toEqual([true, -150]);
});

test('input eases the way that it points, even if that is the long way round', () => {
  const viewer = createViewer({repeat: true, width: 400, viewState: {zoom: WORLD - 1}});
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  // The cursor is 390 degrees east, and the centre goes half of that way.
  viewer.renderer.domElement.dispatchEvent(new MouseEvent('dblclick', {clientX: 395, clientY: 80}));
  const longitudeAt = time => (
    now.mockReturnValue(time),
    viewer.redraw(),
    viewer.viewState.longitude
  );
  expect(longitudeAt(20)).toBeGreaterThan(10);
  expect(longitudeAt(300)).toBeCloseTo(195 - 360);
});

test('a file on Fiji has bounds that show Fiji, and other data keeps its own', async () => {
  const box = (west, east) => [
    [
      [west, -19],
      [east, -19],
      [east, -16],
      [west, -16],
      [west, -19]
    ]
  ];
  const geometries = [
    {type: 'MultiPolygon', coordinates: [box(177, 180), box(-180, -179.5)]},
    {
      type: 'MultiPoint',
      coordinates: [
        [178, -18],
        [-178, -20]
      ]
    }
  ];
  const features = geometries.map(geometry => ({type: 'Feature', geometry, properties: {}}));
  const file = new GeoFileLayer({
    data: new Blob([JSON.stringify({type: 'FeatureCollection', features})])
  });
  const pacific = new LayerGroup().add(dots({data: at(140)}), dots({data: at(-120)}));
  const points = dots({data: at(179, -179, 175)});
  const world = dots({data: at(-170, -100, -30, 40, 110, 175)});
  const viewer = createViewer();
  viewer.map.add(file, pacific, points, world);
  await viewer.whenIdle();
  const spans = () =>
    [pacific, points, world, viewer.map]
      .map(node => node.getBounds())
      .flatMap(box => [box[0], box[2]]);
  expect(file.getBounds()).toEqual(close(FIJI));
  expect(spans()).toEqual(close([-120, 140, 175, -179, -170, 175, -180, 180]));
  const apart = dots({data: at(165, -170)});
  viewer.map.add(apart);
  expect(apart.getBounds()[0]).toBeCloseTo(-170);
  await viewer.fitBounds(points.getBounds(), {duration: 0, padding: 10});
  expect(viewer.viewState.zoom).toBeGreaterThan(3);

  viewer.setProps({repeat: true});
  expect(spans()).toEqual(close([140, -120, 175, -179, -170, 175, -180, 180]));
  await viewer.fitBounds(file.getBounds(), {duration: 0, padding: 10});
  expect(viewer.viewState.zoom).toBeGreaterThan(4);
  file.setProps({pickable: true});
  const east = await viewer.viewport.pickObjects({
    x: 170,
    y: 120,
    width: 70,
    height: 40,
    layers: [file]
  });
  expect(east.map(hit => hit.index)).toEqual([1]);
});

test('popups and measurements are on the copies of the world that are in view', async () => {
  const popup = new PopupWidget({position: [-170, 0], content: 'Here', getContent: () => 'There'});
  const measure = new MeasureWidget();
  const viewState = {longitude: 170, zoom: WORLD};
  const viewer = createViewer({
    width: 800,
    height: 300,
    repeat: true,
    viewState,
    widgets: [popup, measure]
  });
  const popupX = async () => (await settle(viewer), centerOf(find('.strata-popup'))[0]);
  expect(await popupX()).toBeCloseTo(420, 0);
  await click([700, 200]);
  await expect.poll(popupX).toBeCloseTo(700, 0);
  viewer.jumpTo({longitude: -170});
  expect(await popupX()).toBeCloseTo(680, 0);
  viewer.jumpTo({longitude: 50});
  expect(await popupX()).toBeCloseTo(460, 0);
  await press('Escape');

  // From 170 to -130, and over the meridian that is opposite the centre.
  viewer.jumpTo({longitude: 10});
  await click(labelled('Measure a distance'));
  for (const x of [560, 620, 620]) await click([x, 150]);
  expect(measure.measurement.positions.flat()).toEqual(close([170, 0, -130, 0]));
  const isOnLine = x => find('.strata-measure-casing').isPointInStroke(new DOMPoint(x, 150));
  expect([230, 400, 590, 700].map(isOnLine)).toEqual([true, false, true, false]);
});
