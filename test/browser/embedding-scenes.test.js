// Every kind of layer, in the scenes that hosts have. One map is moved from one to the next.
import * as THREE from 'three';
import {Viewport} from 'three-strata';
import * as kinds from 'three-strata/layers';
import {EffectComposer} from 'three/addons/postprocessing/EffectComposer.js';
import {OutputPass} from 'three/addons/postprocessing/OutputPass.js';
import {RenderPass} from 'three/addons/postprocessing/RenderPass.js';
import {afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {
  aim,
  createHost,
  differences,
  everyKind,
  expectPicks,
  INK,
  near,
  openHost,
  oracleOf,
  SHADED,
  SIZE,
  tileAt,
  tiles,
  VIEW,
  whenIdle
} from '../support/host.js';
import {readCanvas} from '../support/stage.js';

const layers = everyKind();
const flat = layers.filter(layer => !SHADED.includes(layer.name));
const inkOf = (picture, some = flat) =>
  Object.fromEntries(
    some.map(({name, userData}) => [name, picture.at(...userData.pixel).slice(0, 3)])
  );
const allIn = (color, some = flat) => Object.fromEntries(some.map(({name}) => [name, near(color)]));
const asked = layer => layer.userData.requests.map(({tile}) => tile.join('/')).sort();
const globals = () => [
  THREE.Object3D.DEFAULT_UP.toArray(),
  {...THREE.ShaderChunk},
  ...['Object3D', 'Mesh', 'InstancedMesh', 'BufferGeometry', 'Material', 'Raycaster'].map(name =>
    Object.getOwnPropertyDescriptors(THREE[name].prototype)
  )
];
const globalsAtFirst = globals();
let host, base, plain, plainTiles;

function renewTiles() {
  base?.dispose();
  host.map.add((base = tiles()), ...layers);
}

beforeAll(async () => {
  host = openHost();
  renewTiles();
  plain = await host.settle();
  await commands.saveScreenshot('embedding-every-kind', host.renderer.domElement.toDataURL());
  plainTiles = asked(base);
});
afterAll(() => host.dispose());

beforeEach(() => {
  // An XR session stops the window's frames.
  vi.stubGlobal('requestAnimationFrame', vi.fn());
  vi.spyOn(console, 'error');
});
afterEach(() => {
  const {renderer, scene, map, viewport} = host;
  new THREE.Matrix4().decompose(map.position, map.quaternion, map.scale);
  scene.clear().add(map);
  scene.fog = scene.overrideMaterial = null;
  viewport.camera = aim(new THREE.PerspectiveCamera(), VIEW);
  Object.assign(renderer, {toneMapping: THREE.NoToneMapping, clippingPlanes: []});
  renderer.setRenderTarget(null);
  renderer.setScissorTest(false);
  renderer.setSize(SIZE, SIZE);
  expect([host.errors.splice(0), console.error.mock.calls]).toEqual([[], []]);
  expect(renderer.getContext().getError()).toBe(0);
});

test('a plain scene shows each kind, and the tiles that the oracle expects', async () => {
  const names = Object.keys(kinds).filter(name => name.endsWith('Layer'));
  expect([base, ...layers].map(layer => layer.name).sort()).toEqual(names.sort());
  expect(inkOf(plain)).toEqual(allIn(INK));
  await expectPicks(host.viewport, layers);

  expect(plain.at(194, 194)).toEqual(tileAt([194, 194], 16));
});

/** Moves the map, and the camera with it, so that the picture should stay the same. */
function carry({position = [0, 0, 0], rotation = [0, 0, 0], scale = 1}) {
  const {
    map,
    viewport: {camera}
  } = host;
  map.position.set(...position);
  map.rotation.set(...rotation);
  map.scale.setScalar(scale);
  map.updateMatrix();
  camera.position.applyMatrix4(map.matrix);
  camera.quaternion.premultiply(map.quaternion);
  Object.assign(camera, {
    near: camera.near * scale,
    far: camera.far * scale
  }).updateProjectionMatrix();
}

const SET_UPS = {
  'moved far and turned': () => carry({position: [3e6, -2e5, 1e6], rotation: [0.4, 2, -1]}),
  'Z-up': () => carry({rotation: [Math.PI / 2, 0, 0]}),
  'on a table top': () => carry({position: [0.3, 0.8, -1], rotation: [0, 1, 0], scale: 1e-3}),
  'under a camera in a rig': () => {
    const rig = new THREE.Group().translateX(500).rotateY(1).rotateZ(0.3);
    host.scene.add(new THREE.Group().translateY(40).add(rig));
    rig.attach(host.viewport.camera);
  },
  'in a turned parent': () => {
    const stand = new THREE.Group().translateZ(90).rotateX(2);
    host.scene.add(stand.add(host.map, host.viewport.camera));
  },
  'through setViewOffset': () => {
    // Only a part, off its centre, of a view three times as wide and twice as high.
    const {camera} = host.viewport;
    camera.fov = (2 * Math.atan(2 / 3) * 180) / Math.PI;
    camera.setViewOffset(3 * SIZE, 2 * SIZE, SIZE, SIZE / 2, SIZE, SIZE);
  },
  'under tone mapping': () => {
    host.renderer.toneMapping = THREE.ACESFilmicToneMapping;
  }
};

test.each(Object.keys(SET_UPS))('pixels, tiles and picks are the same %s', async name => {
  SET_UPS[name]();
  renewTiles();
  const picture = await host.settle();
  expect(inkOf(picture)).toEqual(allIn(INK));
  expect(differences(picture, plain)).toBeLessThan(10);
  expect(asked(base)).toEqual(plainTiles);
  await expectPicks(host.viewport, layers);
});

test('a view that is offset to one side shows that side', async () => {
  host.viewport.camera.setViewOffset(SIZE, SIZE, 50, 100, SIZE, SIZE);
  const picture = await host.settle();
  const shown = flat.filter(({userData: {pixel}}) => pixel[0] > 50 && pixel[1] > 100);
  const shifted = {at: (x, y) => picture.at(x - 50, y - 100)};
  expect(inkOf(shifted, shown)).toEqual(allIn(INK, shown));
  // This view reaches nearer ground, which needs finer tiles.
  expect(shifted.at(200, 280)).toEqual(tileAt([200, 280], 17));
  await expectPicks(host.viewport, shown, [-50, -100]);
});

test('a scissored part of the canvas has the same pixels, tiles and picks', async () => {
  const {renderer, viewport} = host;
  renderer.setSize(300, 260);
  renderer.setViewport(70, 20, SIZE, SIZE);
  renderer.setScissor(70, 20, SIZE, SIZE);
  renderer.setScissorTest(true);
  renewTiles();
  await host.settle();
  await expectPicks(viewport, layers, [70, 40]);
  const picture = host.draw();
  expect(inkOf({at: (x, y) => picture.at(x + 70, y + 40)})).toEqual(allIn(INK));
  expect([picture.at(264, 234), picture.at(60, 100)]).toEqual([plain.at(194, 194), [0, 0, 0, 0]]);
  expect(asked(base)).toEqual(plainTiles);
});

test('an orthographic camera from above shows what a perspective one does', async () => {
  const view = {...VIEW, pitch: 0};
  const pictures = [];
  for (const Camera of [THREE.PerspectiveCamera, THREE.OrthographicCamera]) {
    host.viewport.camera = aim(new Camera(), view);
    renewTiles();
    pictures.push({...(await host.settle()), tiles: asked(base)});
  }
  // The sides of the mesh and the column show in perspective alone.
  expect(differences(...pictures, 40)).toBeLessThan(100);
  expect(pictures[1].tiles).toEqual(pictures[0].tiles);
  for (const layer of layers) {
    const [x, y] = oracleOf(view).project(oracleOf(VIEW).unproject(layer.userData.pixel));
    if (Math.min(x, y) < 0 || Math.max(x, y) > SIZE) continue;
    expect((await host.viewport.pickObject({x, y}))?.layer.name).toBe(layer.name);
  }
});

test('an EffectComposer shows the colours as given', async () => {
  const {renderer, scene, viewport} = host;
  const composer = new EffectComposer(renderer);
  composer.addPass(new RenderPass(scene, viewport.camera));
  composer.addPass(new OutputPass());
  onTestFinished(() => composer.dispose());
  await whenIdle(viewport);
  composer.render();
  const picture = readCanvas(renderer);
  expect(inkOf(picture, layers)).toEqual(
    Object.fromEntries(Object.entries(inkOf(plain, layers)).map(([name, ink]) => [name, near(ink)]))
  );
  expect(picture.at(194, 194)).toEqual(near(plain.at(194, 194)));
  // Smooth edges are blended in linear light there, so only they differ.
  expect(differences(picture, plain, 60)).toBe(0);
});

test('fog thickens with the depth that the oracle gives', async () => {
  const distance = host.viewport.camera.position.length();
  host.scene.fog = new THREE.FogExp2('blue', 0.8 / distance);
  const picture = await host.settle();
  const oracle = oracleOf(VIEW);
  for (const pixel of [...layers.map(layer => layer.userData.pixel), [194, 194]]) {
    const scale = oracle.worldToScreen(oracle.screenToWorld(pixel))[2];
    const share = 1 - Math.exp(-((0.8 / scale) ** 2));
    const wanted = plain
      .at(...pixel)
      .map((part, at) => part + share * ([0, 0, 255, 255][at] - part));
    expect(picture.at(...pixel), String(pixel)).toEqual(near(wanted, 4));
  }
});

test('a clipping plane cuts every kind, in pixels and in picks, also when it moves', async () => {
  const {renderer, viewport} = host;
  const right = new THREE.Vector3(1, 0, 0).applyQuaternion(viewport.camera.quaternion);
  renderer.clippingPlanes = [new THREE.Plane(right, 0)];
  for (const side of [1, -1]) {
    const picture = await host.settle();
    const kept = layers.filter(layer => side * (layer.userData.pixel[0] - 100) > 0);
    const cut = layers.filter(layer => !kept.includes(layer));
    expect(inkOf(picture, cut)).toEqual(allIn([255, 255, 255], cut));
    expect(inkOf(picture, kept)).toEqual(inkOf(plain, kept));
    await expectPicks(viewport, kept);
    for (const options of [{}, {visibleOnly: true}, {visibleOnly: true, method: 'cpu'}]) {
      const hits = await viewport.pickObjects({x: 0, y: 0, width: SIZE, height: SIZE, ...options});
      expect(hits.map(hit => hit.layer.name)).toEqual(kept.map(layer => layer.name));
    }
    right.negate();
  }
});

test('a second renderer shows the same map, and keeps its clipping planes to itself', async () => {
  const other = createHost();
  const viewport = new Viewport({
    map: host.map,
    renderer: other.renderer,
    camera: other.viewport.camera
  });
  onTestFinished(() => viewport.dispose());
  const draw = () => (
    viewport.update(),
    other.renderer.render(host.scene, viewport.camera),
    readCanvas(other.renderer)
  );
  const up = new THREE.Vector3(0, 1, 0);
  host.renderer.clippingPlanes = [new THREE.Plane(up, -100)];
  other.renderer.clippingPlanes = [new THREE.Plane(up, 100)];
  await whenIdle(viewport);
  for (let turn = 0; turn < 2; turn++) {
    expect(inkOf(await host.settle())).toEqual(allIn([255, 255, 255]));
    expect(differences(draw(), plain)).toBe(0);
  }
  await expectPicks(viewport, layers);
});

test("update() and picks leave the renderer's state, and three's globals, as they were", async () => {
  const {renderer, viewport} = host;
  const target = new THREE.WebGLRenderTarget(8, 8);
  target.scissorTest = true;
  target.scissor.set(1, 2, 3, 4);
  renderer.setScissor(5, 6, 70, 80);
  renderer.toneMapping = THREE.AgXToneMapping;
  renderer.xr.enabled = renderer.shadowMap.enabled = renderer.shadowMap.needsUpdate = true;
  onTestFinished(() => void (renderer.xr.enabled = renderer.shadowMap.enabled = false));
  const gl = renderer.getContext();
  const state = () => [
    renderer.getRenderTarget()?.texture.uuid,
    ...['VIEWPORT', 'SCISSOR_BOX'].map(name => [...gl.getParameter(gl[name])]),
    gl.isEnabled(gl.SCISSOR_TEST),
    renderer.getViewport(new THREE.Vector4()),
    renderer.getScissor(new THREE.Vector4()),
    renderer.getClearColor(new THREE.Color()),
    [renderer.getClearAlpha(), renderer.autoClear, renderer.toneMapping, renderer.xr.enabled],
    {...renderer.shadowMap}
  ];
  for (const current of [null, target]) {
    renderer.setRenderTarget(current);
    const before = state();
    viewport.update();
    await expectPicks(viewport, layers);
    expect(state()).toEqual(before);
  }
  expect(globals()).toEqual(globalsAtFirst);
});

test('clone, toJSON, Box3 and a Raycaster work on the whole scene', async () => {
  const {scene, renderer, viewport} = host;
  await host.settle();
  for (const isPrecise of [false, true]) {
    const size = new THREE.Box3().setFromObject(scene, isPrecise).getSize(new THREE.Vector3());
    expect(size.length()).toSatisfy(meters => meters > 300 && meters < 3000);
  }

  const json = JSON.stringify(scene);
  expect(json.length).toBeLessThan(30_000);
  expect(
    new THREE.ObjectLoader().parse(JSON.parse(json)).getObjectByName('MeshLayer').children
  ).toEqual([]);

  const raycaster = new THREE.Raycaster();
  for (const layer of layers) {
    const [x, y] = layer.userData.pixel;
    raycaster.setFromCamera({x: x / 100 - 1, y: 1 - y / 100}, viewport.camera);
    const [{object, point, instanceId}] = raycaster.intersectObject(scene);
    expect([layer.getObjectById(object.id)?.id, instanceId]).toEqual([object.id, 0]);
    expect(point.y, layer.name).toSatisfy(height => height > -1e-3 && height < 10);
  }

  const copy = scene.clone();
  const other = new Viewport({map: copy.children[0], renderer, camera: viewport.camera});
  onTestFinished(() => [other, other.map].forEach(part => part.dispose()));
  await whenIdle(other);
  renderer.render(copy, viewport.camera);
  expect(differences(readCanvas(renderer), plain)).toBe(0);
});

test('overrideMaterial leaves the map out, and shadows on everything change nothing', async () => {
  const {scene, renderer} = host;
  scene.overrideMaterial = new THREE.MeshDepthMaterial();
  expect((await host.settle()).bytes.every(byte => byte === 255)).toBe(true);
  scene.overrideMaterial = null;

  const sun = new THREE.DirectionalLight().translateY(100);
  scene
    .add(sun)
    .traverse(node =>
      Object.assign(node, {castShadow: true, receiveShadow: true, frustumCulled: false})
    );
  renderer.shadowMap.enabled = true;
  expect(differences(host.draw(), plain)).toBe(0);
  renderer.shadowMap.enabled = false;
  sun.dispose();
});

test('a lost context is picked on the CPU, and the restored one draws the same', async () => {
  const {renderer, viewport} = host;
  const event = type =>
    new Promise(done => renderer.domElement.addEventListener(type, done, {once: true}));
  await host.settle();
  const [x, y] = layers[0].userData.pixel;
  const underWay = viewport.pickObject({x, y});
  renderer.forceContextLoss();
  // A frame before three has heard of it, too.
  host.draw();
  await event('webglcontextlost');
  expect((await underWay).layer.name).toBe(layers[0].name);
  host.draw();
  await expectPicks(viewport, layers);

  await new Promise(resolve => setTimeout(resolve));
  renderer.forceContextRestore();
  await event('webglcontextrestored');
  expect(differences(host.draw(), plain, 0)).toBe(0);
  await expectPicks(viewport, layers);
});
