import {
  BoxGeometry,
  Color,
  Mesh,
  MeshBasicMaterial,
  MeshNormalMaterial,
  OrthographicCamera,
  PerspectiveCamera,
  Scene,
  Vector4,
  WebGLRenderer,
  WebGLRenderTarget
} from 'three';
import {MapRoot, Viewport} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, onTestFinished, test} from 'vitest';
import {dots, readCanvas} from '../support/stage.js';

const ORIGIN = [8.5, 47.4];
/** 100 m east of the origin. */
const EAST = [8.5 + 100 / (111319.4908 * Math.cos((47.4 * Math.PI) / 180)), 47.4];

/** A host's scene, 200 pixels square, whose camera sees 400 units from straight above. */
function host(camera, options) {
  const renderer = new WebGLRenderer(options);
  renderer.setSize(200, 200);
  camera.position.y = 400;
  camera.rotation.x = -Math.PI / 2;
  const map = new MapRoot({origin: ORIGIN});
  const scene = new Scene().add(map);
  scene.background = new Color('white');
  const viewport = new Viewport({map, renderer, camera});
  onTestFinished(() => [viewport, map, renderer].forEach(part => part.dispose()));
  const draw = () => (viewport.update(), renderer.render(scene, camera), readCanvas(renderer));
  return {renderer, map, scene, viewport, draw};
}

const perspective = () => new PerspectiveCamera((2 * Math.atan(0.5) * 180) / Math.PI, 1, 1, 2000);
const orthographic = () => new OrthographicCamera(-200, 200, 200, -200, 1, 2000);
const [RED, WHITE] = [
  [255, 0, 0, 255],
  [255, 255, 255, 255]
];

test.each([perspective, orthographic])(
  'a moved, turned and scaled map under a host camera (%#)',
  async makeCamera => {
    const {map, viewport, draw} = host(makeCamera());
    map.add(
      new ScatterplotLayer({
        data: [{position: EAST}],
        getRadius: 40,
        getFillColor: 'red',
        pickable: true
      })
    );
    // East becomes the host's north: the disc is 25 pixels up from (120, 100), and 10 in radius.
    map.position.x = 40;
    map.rotation.y = Math.PI / 2;
    map.scale.setScalar(0.5);

    const picture = draw();
    expect([picture.at(120, 75), picture.at(128, 75), picture.at(132, 75)]).toEqual([
      RED,
      RED,
      WHITE
    ]);
    expect(viewport.project(EAST)).toEqual([expect.closeTo(120, 3), expect.closeTo(75, 3)]);
    expect((await viewport.pickObject({x: 135, y: 75, radius: 8})).distance).toBeCloseTo(5, 3);
    expect(await viewport.pickObjects({x: 130.1, y: 0, width: 50, height: 200})).toEqual([]);
  }
);

test.each([{}, {logarithmicDepthBuffer: true}, {reversedDepthBuffer: true}])(
  "the host's meshes and the map hide each other with %j",
  async options => {
    const {map, scene, viewport, draw} = host(perspective(), options);
    map.add(dots({data: [{position: ORIGIN}], getRadius: 80, getFillColor: 'red'}));
    for (const [x, y] of [
      [-60, 30],
      [60, -30]
    ]) {
      const box = new Mesh(new BoxGeometry(40, 40, 40), new MeshBasicMaterial({color: 'blue'}));
      scene.add(box.translateX(x).translateY(y));
    }
    const picture = draw();
    expect([picture.at(68, 100), picture.at(128, 100)]).toEqual([[0, 0, 255, 255], RED]);
    expect((await viewport.pickObject({x: 128, y: 100})).index).toBe(0);
  }
);

test('a part of the canvas is drawn and picked in the pixels of the canvas', async () => {
  const {renderer, map, viewport, draw} = host(perspective());
  map.add(dots({data: [{position: EAST}], getFillColor: 'red'}));
  renderer.setViewport(100, 0, 100, 100);
  expect([draw().at(175, 150), draw().at(177, 150), draw().at(180, 150)]).toEqual([
    RED,
    RED,
    WHITE
  ]);
  renderer.setViewport(0, 0, 200, 200);
  expect((await viewport.pickObject({x: 175, y: 150})).distance).toBe(0);
  expect(await viewport.pickObject({x: 50, y: 50, radius: 200})).toBeNull();
});

test('a pick leaves the renderer as it was, and overrideMaterial does no harm', async () => {
  const {renderer, map, scene, viewport, draw} = host(perspective());
  map.add(dots({data: [{position: ORIGIN}]}));
  scene.overrideMaterial = new MeshNormalMaterial();
  expect([draw().at(100, 100), renderer.getContext().getError()]).toEqual([WHITE, 0]);

  const target = new WebGLRenderTarget(8, 8);
  renderer.setRenderTarget(target);
  renderer.setClearColor('teal', 0.5);
  const state = () => [
    renderer.getRenderTarget(),
    renderer.getCurrentViewport(new Vector4()).toArray(),
    renderer.getClearColor(new Color()).getHex(),
    renderer.getClearAlpha(),
    renderer.autoClear,
    renderer.info.autoReset
  ];
  const before = state();
  const pick = viewport.pickObject({x: 100, y: 100});
  expect(state()).toEqual(before);
  expect((await pick).index).toBe(0);
});

test('anything but a WebGLRenderer is refused by name', () => {
  const parts = {map: new MapRoot(), camera: perspective()};
  expect(() => new Viewport({...parts, renderer: {isWebGPURenderer: true}})).toThrow(
    'renderer must be a WebGLRenderer, not a WebGPURenderer'
  );
});
