// Small layers that are alike share a draw, and look as they would on their own.
import {DirectionalLight} from 'three';
import {LayerGroup} from 'three-strata';
import {PathLayer, SolidPolygonLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {seeded} from '../../testing/random.ts';
import {countGl, createViewer, dots, readPicture, sleep} from '../support/stage.js';

const VIEW = {longitude: 0, latitude: 0, zoom: 3, pitch: 30};

function randomLayer(kind, random) {
  const place = () => [random.between(-15, 15), random.between(-10, 10)];
  const color = () => [0, 0, 0, 100].map(least => Math.floor(random.between(least, 256)));
  const data = Array.from({length: random.oneOf([1, 2, 5])}, () => ({
    position: random.next() < 0.1 ? null : place(),
    path: [place(), place(), place()],
    color: color()
  }));
  const getColor = random.oneOf([color(), row => row.color]);
  const common = {data, pickable: true, autoHighlight: true, onError() {}};
  if (kind === 0) return dots({...common, getFillColor: getColor, getRadius: random.oneOf([5, 9])});
  if (kind === 1) return new PathLayer({...common, getColor, widthUnits: 'pixels', getWidth: 3});
  return new SolidPolygonLayer({...common, getPolygon: row => row.path, getFillColor: getColor});
}

/** Twelve layers of each kind, in groups of four. Those that three does not cull share no draw. */
function stage(shares) {
  const viewer = createViewer({viewState: VIEW});
  const random = seeded(1);
  viewer.renderer.shadowMap.enabled = true;
  const sun = Object.assign(new DirectionalLight(), {castShadow: true});
  sun.shadow.mapSize.set(8, 8);
  viewer.scene.add(sun);
  const layers = Array.from({length: 36}, (_, at) => randomLayer(2 - Math.floor(at / 12), random));
  for (const layer of layers) layer.frustumCulled = shares;
  for (let at = 0; at < 36; at += 4)
    viewer.map.add(new LayerGroup().add(...layers.slice(at, at + 4)));
  return {viewer, layers, sun, random: seeded(2), counts: countGl(viewer.renderer)};
}

const CHANGES = {
  toggle: layer => (layer.visible = !layer.visible),
  toggleGroup: ({parent}) => (parent.visible = !parent.visible),
  fade: (layer, random) => (layer.opacity = random.oneOf([0, 0.5, 1])),
  recolor: layer => layer.setProps({getFillColor: 'red', getColor: 'red'}),
  scale: (layer, random) => layer.setProps({radiusScale: random.oneOf([1, 2]), widthScale: 2}),
  highlight: (layer, random) => layer.setProps({highlightedObjectIndex: random.oneOf([0, null])}),
  select: (layer, random) => layer.setProps({selectedObjectIndices: random.oneOf([[0], []])}),
  append: layer =>
    layer.append([
      {
        position: [1, 1],
        path: [
          [0, 0],
          [9, 1],
          [5, 5]
        ],
        color: 'lime'
      }
    ]),
  raise: layer => layer.setProps({getPosition: ({position}) => position && [...position, 1e5]}),
  shadow: layer => (layer.castShadow = !layer.castShadow),
  move: (layer, random) => (layer.position.x = random.oneOf([0, 3e5])),
  mask: (layer, random) => layer.layers.set(random.oneOf([0, 1])),
  reorder: (layer, random, {map}) => random.oneOf(map.children).add(layer)
};

test('whatever happens to them, the picture and the picks are those of separate draws', async () => {
  const [shared, separate] = [stage(true), stage(false)];
  for (let turn = 0; turn < 80; turn++) {
    const results = [];
    for (const {viewer, layers, random} of [shared, separate]) {
      const change = random.oneOf(Object.keys(CHANGES));
      if (turn > 0) CHANGES[change](random.oneOf(layers), random, viewer);
      const {bytes} = readPicture(viewer);
      const hit =
        turn % 10 === 0 && (await viewer.viewport.pickObject({x: 120, y: 80, radius: 20}));
      results.push({change, bytes, hit: hit && [layers.indexOf(hit.layer), hit.index]});
    }
    const [one, other] = results;
    const differing = one.bytes.filter((byte, at) => Math.abs(byte - other.bytes[at]) > 1).length;
    expect([differing, one.hit], `turn ${turn}: ${one.change}`).toEqual([0, other.hit]);
  }
  expect(shared.counts().draws).toBeLessThan(0.8 * separate.counts().draws);
  shared.viewer.map.dispose();
  shared.sun.dispose();
  shared.viewer.viewport.dispose();
  expect(shared.viewer.renderer.info.memory).toMatchObject({geometries: 0, textures: 0});
});

test('36 layers of three kinds take three draws, and switching or scaling them uploads nothing', () => {
  const {viewer, layers, counts} = stage(true);
  viewer.redraw();
  expect(counts().draws).toBe(3);
  layers[5].parent.visible = false;
  layers[15].visible = false;
  layers[30].setProps({radiusScale: 2});
  viewer.redraw();
  expect(counts()).toMatchObject({draws: 7, uploads: 0});
});

test('a layer that keeps changing is drawn alone, and uploads only its own rows', () => {
  const {viewer, layers, counts} = stage(true);
  const recolor = () => {
    layers[30].setProps({getFillColor: () => 'red'});
    counts();
    viewer.redraw();
  };
  viewer.redraw();
  recolor();
  recolor();
  expect(counts()).toMatchObject({draws: 5, uploads: 1, bytes: 4 * layers[30].props.data.length});
});

test('layers that are all in transition look as separate ones, and compile nothing again', async () => {
  const stages = [stage(true), stage(false)];
  const links = vi.spyOn(stages[0].viewer.renderer.getContext(), 'linkProgram');
  const transition = {duration: 1e6, easing: () => 0.5};
  const transitions = {getFillColor: transition, getColor: transition};
  for (const color of [null, 'red', 'lime']) {
    links.mockClear();
    const [shared, separate] = stages.map(({viewer, layers}) => {
      const colors = color && {getFillColor: () => color, getColor: () => color};
      for (const layer of layers) layer.setProps({transitions, ...colors});
      viewer.redraw();
      return readPicture(viewer).bytes;
    });
    expect(shared.filter((byte, at) => Math.abs(byte - separate[at]) > 1)).toHaveLength(0);
    await sleep(0);
  }
  expect(links).not.toHaveBeenCalled();
});

test('a layer that is hidden between the update and the render is left out, and no other', () => {
  const [shared, separate] = [stage(true), stage(false)].map(({viewer, layers}) => {
    viewer.redraw();
    layers[0].visible = layers[27].visible = false;
    viewer.renderer.render(viewer.scene, viewer.viewport.camera);
    return viewer.renderer.domElement.toDataURL();
  });
  expect(shared).toBe(separate);
});
