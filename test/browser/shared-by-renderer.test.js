// What the layers of one renderer share, and what each of its views keeps for itself.
import {ScatterplotLayer, TextLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {differences, everyKind, tiles, VIEW} from '../support/host.js';
import {countGl, createViewer, dots, readPicture} from '../support/stage.js';

const MINIMAP = [{id: 'main'}, {id: 'mini', x: 150, y: 90, viewState: {zoom: 0}}];
const grid = (count, more) =>
  Array.from({length: count}, (_, at) => ({
    position: [(at % 20) * 2 - 20, Math.floor(at / 20) * 1.5 - 11],
    ...more?.(at)
  }));

test('with a minimap, a still frame places no label again, and uploads nothing', async () => {
  const viewer = createViewer({views: MINIMAP, viewState: {zoom: 3}, pixelRatio: 1.5});
  const choices = [];
  let isDrawing = false;
  class Labels extends TextLayer {
    chooseRows(choice) {
      choices.push(isDrawing ? 'in a draw' : 'in an update');
      return super.chooseRows(choice);
    }
  }
  const data = grid(300, at => ({text: `Place ${at}`}));
  const labels = new Labels({data, getSize: 9, collisionEnabled: true, pickable: true});
  viewer.map.add(dots({data}), labels);
  viewer.scene.onBeforeRender = () => (isDrawing = true);
  viewer.scene.onAfterRender = () => (isDrawing = false);
  await viewer.whenIdle();
  const first = readPicture(viewer);
  expect(choices).not.toContain('in a draw');

  const counts = countGl(viewer.renderer);
  choices.length = 0;
  for (const viewport of viewer.viewports) {
    const hits = await viewport.pickObjects({
      x: 0,
      y: 0,
      width: 240,
      height: 160,
      layers: [labels]
    });
    expect(hits.length).toBeGreaterThan(1);
  }
  expect(differences(readPicture(viewer), first, 0)).toBe(0);
  expect([choices, counts().uploads]).toEqual([[], 0]);

  viewer.jumpTo({longitude: 1});
  viewer.redraw();
  expect(choices).toEqual(['in an update']);
});

test('each view draws and picks its own tiles', async () => {
  const viewer = createViewer({views: MINIMAP, viewState: {zoom: 3}});
  viewer.map.add(tiles({pickable: true}));
  await viewer.whenIdle();
  const [main, mini] = await Promise.all(
    viewer.viewports.map(viewport => viewport.pickObject({x: 190, y: 120, method: 'cpu'}))
  );
  expect(main.sourceLayer.parent).not.toBe(mini.sourceLayer.parent);
  const picture = readPicture(viewer);
  // A tile's red tells its zoom, which is one more than the view's.
  expect([picture.at(50, 50)[0], picture.at(190, 120)[0]]).toEqual([132, 108]);
});

test('a program outlives its last layer, until the viewport goes', async () => {
  const viewer = createViewer({viewState: VIEW, width: 200, height: 200});
  const links = vi.spyOn(viewer.renderer.getContext(), 'linkProgram');
  const pictures = [];
  for (let turn = 0; turn < 2; turn++) {
    links.mockClear();
    const layers = everyKind().filter(({name}) => /Scatter|Text|Heat|Mesh/.test(name));
    viewer.map.add(...layers);
    await viewer.whenIdle();
    pictures.push(readPicture(viewer));
    await viewer.viewport.pickObject({x: 25, y: 25});
    expect(links.mock.calls.length > 0).toBe(turn === 0);
    for (const layer of layers) layer.dispose();
    await viewer.whenIdle();
  }
  expect(differences(...pictures, 0)).toBe(0);
  viewer.viewport.dispose();
  expect(viewer.renderer.info).toMatchObject({programs: [], memory: {textures: 0, geometries: 0}});
});

test('layers of labels share one atlas, and look as one layer does', () => {
  const viewer = createViewer({viewState: {zoom: 2}});
  const {memory} = viewer.renderer.info;
  const data = grid(40, at => ({text: String.fromCharCode(65 + at, 97 + (at % 26))}));
  const show = lists => {
    const layers = lists.map(rows => new TextLayer({data: rows, getSize: 12}));
    viewer.map.add(...layers);
    const seen = {picture: readPicture(viewer), textures: memory.textures};
    for (const layer of layers) layer.dispose();
    expect(memory.textures).toBe(0);
    return seen;
  };
  const one = show([data]);
  const many = show(data.map(row => [row]));
  expect(one.picture.isBlank()).toBe(false);
  expect(differences(one.picture, many.picture, 1)).toBe(0);
  // The atlas and its table are 2; the rest are a layer's own columns.
  expect(many.textures).toBeLessThanOrEqual(2 + 40 * (one.textures - 2));
});

test('a layer whose glyphs do not fit beside the others gets an atlas of its own', () => {
  const viewer = createViewer({viewState: {zoom: 3}});
  // Each is one shaped run that is nearly as wide as an atlas. It holds about 70.
  const run = at => `${'مدينة '.repeat(42)}${at}`;
  const layers = [0, 45].map(first => {
    const data = Array.from({length: 45}, (_, at) => run(first + at));
    const getPosition = (_, {index}) => (index === 0 ? [0, first / 5 - 4] : [0, 80]);
    return new TextLayer({
      data,
      getText: text => text,
      getPosition,
      fontFamily: 'sans-serif',
      getSize: 14
    });
  });
  viewer.map.add(...layers);
  const both = readPicture(viewer);
  expect(viewer.errors).toEqual([]);
  const atlases = layers.map(({material}) => material.uniforms.distances.value);
  expect(atlases[0]).not.toBe(atlases[1]);
  const inked = ([, y]) => [...Array(240).keys()].filter(x => both.at(x, y)[3] > 0).length;
  for (const latitude of [-4, 5])
    expect(inked(viewer.viewport.project([0, latitude]))).toBeGreaterThan(20);
});

test('the first query answers for the moment that it was made', async () => {
  const viewer = createViewer();
  const layer = new ScatterplotLayer({
    data: [{position: [0, 0]}],
    radiusMinPixels: 5,
    pickable: true
  });
  viewer.map.add(layer);
  const answer = viewer.viewport.pickObjects({x: 0, y: 0, width: 240, height: 160});
  layer.visible = false;
  expect(await answer).toHaveLength(1);
});
