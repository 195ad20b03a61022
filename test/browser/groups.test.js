import {Group} from 'three';
import {LayerGroup} from 'three-strata';
import {expect, onTestFinished, test, vi} from 'vitest';
import {countGl, createViewer, dots, nextFrame, readPicture} from '../support/stage.js';

const CENTER = [{position: [0, 0]}];
const centerOf = viewer => readPicture(viewer).at(120, 80);

test('switching a group of 10,000 layers visits no child and uploads nothing, then or in a frame', async () => {
  const viewer = createViewer();
  const getPosition = vi.fn(row => row.position);
  const group = new LayerGroup();
  for (let count = 0; count < 10000; count++)
    group.add(dots({data: CENTER, getPosition, getRadius: 1}));
  viewer.map.add(group);
  expect(centerOf(viewer)[3]).toBe(255);

  // Nothing can reach a child but through this list.
  let visits = 0;
  const {children} = group;
  group.children = new Proxy(children, {get: (list, key) => (visits++, list[key])});
  // Each removal would shift the whole list through the proxy.
  onTestFinished(() => void (group.children = children));
  const takeCounts = countGl(viewer.renderer);
  getPosition.mockClear();
  group.visible = false;
  group.visible = true;
  group.visible = false;
  await viewer.whenIdle();
  expect(readPicture(viewer).isBlank()).toBe(true);
  expect(await viewer.viewport.pickObject({x: 120, y: 80})).toBeNull();
  expect({visits, ...takeCounts()}).toEqual({
    visits: 0,
    draws: 0,
    vertices: 0,
    uploads: 0,
    bytes: 0
  });

  group.visible = true;
  expect(centerOf(viewer)[3]).toBe(255);
  expect(takeCounts()).toMatchObject({vertices: 3 * 10000, uploads: 0});
  expect(visits).toBeGreaterThan(10000);
  expect(getPosition).not.toHaveBeenCalled();
  expect(viewer.renderer.info.programs).toHaveLength(1);
});

test('children keep their own state, and catch up on moves that they missed', () => {
  const viewer = createViewer({viewState: {zoom: 10}});
  const [red, blue] = ['red', 'blue'].map(getFillColor => dots({data: CENTER, getFillColor}));
  const group = new LayerGroup().add(red, blue);
  viewer.map.add(group);
  blue.visible = false;
  group.visible = false;
  viewer.redraw();
  // 40 pixels at zoom 10.
  viewer.map.position.x = (40 * 2 * Math.PI * 6378137) / 2 ** 19;
  viewer.redraw();
  group.visible = true;
  const picture = readPicture(viewer);
  expect([picture.at(120, 80), picture.at(160, 80)]).toEqual([
    [0, 0, 0, 0],
    [255, 0, 0, 255]
  ]);
  expect([blue.visible, blue.props.visible, red.visible]).toEqual([false, false, true]);
});

test('opacity multiplies down the tree', () => {
  const viewer = createViewer();
  const inner = new LayerGroup({opacity: 0.5}).add(dots({data: CENTER, opacity: 0.8}));
  viewer.map.add(new LayerGroup({opacity: 0.5}).add(new Group().add(inner)));
  expect(centerOf(viewer)[3]).toBe(51);
  inner.opacity = 1;
  expect(centerOf(viewer)[3]).toBe(102);
  viewer.map.opacity = 0.5;
  expect(centerOf(viewer)[3]).toBe(51);
});

test('on the ground, draw order is tree order, whatever the order of making or the nesting', () => {
  const viewer = createViewer({viewState: {zoom: 10}});
  const blue = dots({data: CENTER, getFillColor: 'blue'});
  const green = dots({data: CENTER, getFillColor: 'lime'});
  const red = dots({data: CENTER, getFillColor: 'red'});
  const deep = new LayerGroup().add(new LayerGroup().add(red));
  deep.renderOrder = 9;
  viewer.map.add(deep, green, new LayerGroup().add(blue));
  expect(centerOf(viewer)).toEqual([0, 0, 255, 255]);
  viewer.map.add(green);
  expect(centerOf(viewer)).toEqual([0, 255, 0, 255]);
  viewer.map.add(deep);
  expect(centerOf(viewer)).toEqual([255, 0, 0, 255]);
});

test('a fade ends switched off, goes on from where it is interrupted, and then asks for no frame', async () => {
  const viewer = createViewer();
  const group = new LayerGroup({opacity: 0.8}).add(dots({data: CENTER}));
  viewer.map.add(group);
  await viewer.whenIdle();
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const alphaAfter = milliseconds => ((now += milliseconds), centerOf(viewer)[3]);

  const interrupted = group.fadeOut(1000);
  expect(alphaAfter(500)).toBe(102);
  const back = group.fadeIn(1000);
  await interrupted;
  expect([alphaAfter(0), alphaAfter(500), alphaAfter(501), group.visible]).toEqual([
    102,
    153,
    204,
    true
  ]);
  await back;

  clock.mockRestore();
  await group.fadeOut(40);
  expect([group.visible, group.opacity, viewer.map.tweens.getAll()]).toEqual([false, 0.8, []]);
  const frames = vi.spyOn(viewer.renderer, 'render');
  await nextFrame();
  await nextFrame();
  expect(frames).not.toHaveBeenCalled();
});
