// Programs that were written for 0.1.0. They are never edited: if one fails, mend the engine.
import {Color, PerspectiveCamera, Scene, WebGLRenderer} from 'three';
import {expect, onTestFinished, test, vi} from 'vitest';
import {addHarbour} from '../release/programs/embedding.ts';
import {CountingTextLayer} from '../release/programs/counting-text-layer.ts';
import {GaugeLayer} from '../release/programs/gauge-layer.ts';
import {RouteLayer} from '../release/programs/route-layer.ts';
import {checks} from '../release/programs/square-layer.ts';
import {showTowns} from '../release/programs/viewer.ts';
import {createLayerList, ZoomLevelWidget} from '../release/programs/widgets.ts';
import {aim, createHost, near, oracleOf, SIZE, VIEW} from '../support/host.js';
import {oracleCamera} from '../support/oracle.js';
import {readCanvas, readPicture} from '../support/stage.js';

const oracle = oracleOf(VIEW);
const [WHITE, BLACK, RED, BLUE, YELLOW] = [
  [255, 255, 255, 255],
  [0, 0, 0, 255],
  [255, 0, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 0, 255]
];

test('an embedding', async () => {
  const renderer = new WebGLRenderer();
  onTestFinished(() => renderer.forceContextLoss());
  renderer.setSize(SIZE, SIZE);
  const scene = Object.assign(new Scene(), {background: new Color('white')});
  const harbour = addHarbour(renderer, scene, aim(new PerspectiveCamera(), VIEW));
  // prettier-ignore
  const pixels = [[8.5, 47.4], [8.5, 47.3997], [8.5005, 47.4003, 3], [8.5, 47.401]].map(oracle.project);
  const colors = () => (harbour.render(), pixels.map(pixel => readCanvas(renderer).at(...pixel)));

  expect(colors()).toEqual([RED, BLUE, YELLOW, WHITE]);
  expect(await harbour.namesAt(...pixels[0])).toEqual(['Crossing', 'Basin']);
  harbour.routes.visible = false;
  expect(colors()).toEqual([BLUE, BLUE, YELLOW, WHITE]);
  expect(await harbour.namesAt(...pixels[0])).toEqual(['Basin']);
  harbour.dispose();
  expect(renderer.info.memory).toMatchObject({geometries: 0, textures: 0});
});

test('a viewer, with widgets of its own', async () => {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = 'position: fixed; left: 0; top: 0; width: 240px; height: 160px';
  const view = {longitude: 8.5, latitude: 47, zoom: 5.5, pitch: 20, bearing: 10};
  const level = new ZoomLevelWidget();
  const {viewer, markFrom, namesIn} = showTowns(container, view, [level, createLayerList()]);
  onTestFinished(() => (viewer.dispose(), container.remove()));
  const {project} = oracleCamera(view, {width: 240, height: 160});
  // prettier-ignore
  const pixels = [[7.45, 46.95], [8.52, 47.17], [9.53, 46.85]].map(project);
  const colors = () => pixels.map(pixel => readPicture(viewer).at(...pixel));
  const [orange, paleBlue] = [near([255, 165, 0, 255]), near([0, 0, 128, 128])];

  await viewer.whenIdle();
  expect(colors()).toEqual([orange, paleBlue, paleBlue]);
  markFrom(35_000);
  expect(colors()).toEqual([orange, paleBlue, orange]);
  expect(await namesIn(100, 0, 140, 160)).toEqual(['Chur', 'Zug']);

  const card = container.querySelector('.level');
  expect([card.textContent, getComputedStyle(card).paddingLeft]).toEqual(['5.5', '8px']);
  expect(card.getBoundingClientRect()).toSatisfy(({left, bottom}) => left > 120 && bottom < 80);
  expect(container.querySelector('output').textContent).toBe('ScatterplotLayer');
  viewer.jumpTo({zoom: 12});
  level.setProps({digits: 2});
  await viewer.whenIdle();
  expect(card.textContent).toBe('9.00');
});

test('a composite', async () => {
  const {map, viewport, draw, errors} = createHost();
  const data = [60, 140].map((y, at) => ({
    stops: [40, 160].map(x => oracle.unproject([x, y])),
    color: [RED, BLUE][at]
  }));
  const layer = new RouteLayer({data, getStopColor: route => route.color, pickable: true});
  map.add(layer);
  const colors = () => [draw().at(40, 60), draw().at(160, 145), draw().at(100, 140)];

  expect(colors()).toEqual([RED, BLUE, BLACK]);
  const hit = await viewport.pickObject({x: 160, y: 145});
  expect([hit.layer === layer, hit.sourceLayer.name, hit.index, hit.object]).toEqual([
    true,
    'stops',
    1,
    data[1]
  ]);
  expect(await viewport.pickObjects({x: 0, y: 0, width: SIZE, height: SIZE})).toHaveLength(2);
  layer.setProps({showStops: false});
  expect([draw().at(160, 145), layer.children.length, errors]).toEqual([WHITE, 1, []]);
});

test('a subclass of a built-in layer', async () => {
  const {map, settle, errors} = createHost();
  const data = [{position: oracle.unproject([100, 100]), text: 'H'}];
  const layer = new CountingTextLayer({data, getSize: 60, getColor: 'blue'});
  map.add(layer);
  const picture = await settle();
  const across = Array.from({length: SIZE}, (_, x) => picture.at(x, 110)[0] < 128);
  const stems = across.filter((isInk, x) => isInk && !across[x - 1]);
  expect([stems.length, layer.frames > 0, errors]).toEqual([2, true, []]);
  layer.dispose();
  expect([layer.frames, layer.parent]).toEqual([0, null]);
});

test.each(checks)('a layer with its own GLSL $name', async ({run}) => {
  const consoleError = vi.spyOn(console, 'error');
  await run();
  expect(consoleError.mock.calls).toEqual([]);
});

test('the other GLSL functions give what they gave', async () => {
  const {map, viewport, draw, errors} = createHost();
  // prettier-ignore
  const pixels = [[20, 30], [60, 30], [170, 30], [20, 150], [100, 100], [100, 170]];
  const now = Date.UTC(2026, 0);
  const data = pixels.map(pixel => ({position: oracle.unproject(pixel)}));
  map.add(
    new GaugeLayer({
      data,
      now,
      getPosition: row => row.position,
      getTime: () => now - 77,
      pickable: true
    })
  );
  const picture = draw();
  expect(errors.map(String)).toEqual([]);
  const squash = Math.cos((VIEW.pitch * Math.PI) / 180);
  expect(pixels.map(pixel => picture.at(...pixel)[0])).toEqual(
    near([77, 100 / oracle.meter(VIEW.latitude), 150, 120, 255 * squash, 200], 1)
  );
  const indexAt = async ([x, y]) => (await viewport.pickObject({x, y, method: 'gpu'}))?.index;
  expect([await indexAt(pixels[4]), await indexAt(pixels[5])]).toEqual([4, undefined]);
});
