import * as THREE from 'three';
import {GLTFExporter} from 'three/addons/exporters/GLTFExporter.js';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';
import {MeshLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {oracleCamera} from '../support/oracle.js';
import {OTHER_PROJECTIONS} from '../support/projections.js';
import {countGl, createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const SIZE = {width: 160, height: 120};
/** A pixel is about a metre. */
const HOME = {longitude: 8.5, latitude: 47.4, zoom: 15.7, pitch: 0, bearing: 0};
const CENTER = [{position: [HOME.longitude, HOME.latitude]}];

function stage(props, viewState = {}) {
  const viewer = createViewer({...SIZE, viewState: {...HOME, ...viewState}});
  const mesh = new THREE.BoxGeometry(20, 20, 20);
  const layer = new MeshLayer({data: CENTER, mesh, pickable: true, ...props});
  viewer.map.add(layer);
  return {viewer, layer, middle: () => readPicture(viewer).at(80, 60)};
}

/** How many pixels differ by more than rounding. */
function countDifferent(first, second) {
  let count = 0;
  for (let at = 0; at < first.bytes.length; at += 4) {
    const differs = channel => Math.abs(first.bytes[at + channel] - second.bytes[at + channel]) > 3;
    if ([0, 1, 2, 3].some(differs)) count++;
  }
  return count;
}

function addFloorAnd({renderer, scene}, light) {
  renderer.shadowMap.enabled = light.castShadow = true;
  light.shadow.mapSize.set(256, 256);
  Object.assign(light.shadow.camera, {left: -150, right: 150, top: 150, bottom: -150});
  const ground = new THREE.PlaneGeometry(600, 600).rotateX(-Math.PI / 2);
  const floor = new THREE.Mesh(ground, new THREE.MeshLambertMaterial());
  floor.receiveShadow = true;
  scene.add(floor, light, new THREE.AmbientLight('white', 0.3));
}

test.each([
  ['MeshStandardMaterial', new THREE.DirectionalLight('white', 3)],
  ['MeshPhongMaterial', new THREE.PointLight('white', 3, 0, 0)]
])('with a %s, it is lit and shadowed as three’s own meshes are', (kind, light) => {
  const material = new THREE[kind]({color: '#ffddaa'});
  const mesh = new THREE.CylinderGeometry(6, 10, 24, 12).translate(0, 12, 0);
  // The first shades the second; the third is out of view, and its shadow is in it.
  const rows = [
    {at: [0, 0, 0], yaw: 30, scale: [1, 2, 2], color: 'tomato'},
    {at: [-28, 0, -8], yaw: 0, scale: [1.5, 0.5, 1.5], color: 'white'},
    {at: [115, 0, 45], yaw: 0, scale: [1, 3, 1], color: 'teal'}
  ];
  const {viewer, layer} = stage({mesh, material, data: []}, {pitch: 40});
  const {map, scene} = viewer;
  light.position.set(200, 160, 30);
  addFloorAnd(viewer, light);

  const twins = rows.map(({at, yaw, scale, color}) => {
    const twin = new THREE.Mesh(mesh, material.clone());
    twin.material.color.multiply(new THREE.Color(color));
    twin.position.fromArray(at);
    twin.rotation.y = THREE.MathUtils.degToRad(yaw);
    twin.scale.fromArray(scale);
    return Object.assign(twin, {castShadow: true, receiveShadow: true});
  });
  scene.add(...twins.slice(0, 2));
  const withoutThird = readPicture(viewer);
  scene.add(twins[2]);
  const wanted = readPicture(viewer);
  expect(countDifferent(wanted, withoutThird)).toBeGreaterThan(100);
  scene.remove(...twins);

  // Enough rows, far away, for the layer to cull.
  const far = Array.from({length: 300}, (_, at) => ({...rows[1], at: [5000 + at, 0, 5000]}));
  layer.setProps({
    data: [...rows, ...far],
    getPosition: row => map.toLngLat(new THREE.Vector3(...row.at)),
    getOrientation: row => [0, row.yaw, 0],
    getScale: row => row.scale,
    getColor: row => row.color
  });
  const takeCounts = countGl(viewer.renderer);
  expect(countDifferent(readPicture(viewer), wanted)).toBeLessThan(15);
  expect(takeCounts().vertices).toBeLessThan(30 * mesh.index.count);

  layer.receiveShadow = false;
  expect(countDifferent(readPicture(viewer), wanted)).toBeGreaterThan(50);
  layer.receiveShadow = true;
  layer.setProps({castShadow: false});
  expect(countDifferent(readPicture(viewer), wanted)).toBeGreaterThan(300);
  layer.setProps({castShadow: true, sizeMinPixels: 0.01});
  expect(countDifferent(readPicture(viewer), wanted)).toBeLessThan(15);
  return saveScreenshot(viewer, `mesh-${kind}`);
});

test('the user’s material and geometry are followed, and never changed or disposed', async () => {
  const material = new THREE.MeshBasicMaterial({color: 'red', side: THREE.DoubleSide});
  const mesh = new THREE.PlaneGeometry(20, 20).rotateX(-Math.PI / 2);
  const onDispose = vi.fn();
  for (const each of [material, mesh]) each.addEventListener('dispose', onDispose);
  const {viewer, layer, middle} = stage({mesh, material});
  const describe = () => JSON.stringify([Object.entries(material), mesh]);
  const untouched = () => {
    const before = describe();
    const color = middle();
    expect(describe()).toBe(before);
    return color;
  };
  viewer.viewport.update();
  viewer.renderer.compile(viewer.scene, viewer.viewport.camera);
  expect(untouched()).toEqual([255, 0, 0, 255]);
  material.color.set('white');
  material.opacity = 0.4;
  expect(untouched(), 'opacity needs `transparent`').toEqual([255, 255, 255, 255]);
  material.transparent = true;
  layer.opacity = 0.5;
  expect(untouched()).toEqual([51, 51, 51, 51]);

  material.map = new THREE.DataTexture(new Uint8Array([0, 255, 0, 255]));
  material.map.needsUpdate = material.needsUpdate = true;
  expect(middle()).toEqual([0, 51, 0, 51]);
  material.onBeforeCompile = shaders => {
    shaders.fragmentShader = shaders.fragmentShader.replace('#include <map_fragment>', '');
  };
  material.needsUpdate = true;
  expect(middle()).toEqual([51, 51, 51, 51]);

  const hitCounts = async (x = 80) => {
    const picks = ['gpu', 'cpu'].map(method => viewer.viewport.pickObject({x, y: 60, method}));
    return (await Promise.all(picks)).filter(Boolean).length;
  };
  expect(await hitCounts()).toBe(2);
  material.side = THREE.BackSide;
  expect([middle()[3], await hitCounts()]).toEqual([0, 0]);
  material.side = THREE.FrontSide;
  material.visible = false;
  expect([middle()[3], await hitCounts()]).toEqual([0, 0]);
  material.visible = true;
  mesh.translate(40, 0, 0);
  expect([middle()[3], await hitCounts(), await hitCounts(120)]).toEqual([0, 0, 2]);
  expect(readPicture(viewer).at(120, 60)[3]).toBe(51);

  viewer.viewport.setProps({layerFilter: () => false});
  expect(readPicture(viewer).isBlank()).toBe(true);

  layer.dispose();
  expect(onDispose).not.toHaveBeenCalled();
});

test('a loaded glTF looks as it does in three, and a clone as the layer does', async () => {
  const look = color => new THREE.MeshBasicMaterial({color});
  const colors = ['red', 'lime', 'blue', 'yellow', 'cyan', 'magenta'];
  const body = new THREE.Mesh(new THREE.BoxGeometry(30, 20, 30), colors.map(look));
  const arm = new THREE.Mesh(new THREE.ConeGeometry(8, 30, 5), look('orange'));
  body.rotation.y = 0.6;
  arm.position.set(35, 10, 0);
  arm.scale.z = -2;
  const file = await new GLTFExporter().parseAsync(body.add(arm), {binary: true});
  const gltf = await new GLTFLoader().parseAsync(file, '');

  const {viewer, layer} = stage({mesh: gltf}, {pitch: 50});
  const drawn = readPicture(viewer);
  const clone = layer.clone();
  expect(clone.children).toEqual([]);
  layer.dispose();
  viewer.map.add(clone);
  expect(countDifferent(readPicture(viewer), drawn)).toBe(0);

  const raycaster = new THREE.Raycaster();
  raycaster.setFromCamera(new THREE.Vector2(0.02, 0.03), viewer.viewport.camera);
  const hits = raycaster.intersectObject(viewer.scene);
  expect(hits.map(hit => [hit.object === clone, hit.instanceId])).toEqual([[true, 0]]);

  clone.setProps({material: look('white')});
  expect(readPicture(viewer).at(80, 60)).toEqual([255, 255, 255, 255]);
  clone.visible = false;
  viewer.scene.add(gltf.scene);
  expect(countDifferent(readPicture(viewer), drawn)).toBeLessThan(5);
  expect(hits[0].distance).toBeCloseTo(raycaster.intersectObject(gltf.scene)[0].distance, 3);
});

test('every stock mesh material draws and picks', async () => {
  const {viewer, layer, middle} = stage({highlightedObjectIndex: 0, highlightColor: 'magenta'});
  for (const kind of ['Lambert', 'Toon', 'Physical', 'Normal', 'Depth']) {
    layer.setProps({material: new THREE[`Mesh${kind}Material`]()});
    expect(middle(), kind).toEqual([255, 0, 255, 255]);
    expect((await viewer.viewport.pickObject({x: 80, y: 60}))?.index, kind).toBe(0);
  }
});

test('at zoom 24, far from the origin, edges are in place; the nearer row wins; specks are found', async () => {
  const viewState = {longitude: -170.123, latitude: -60.456, zoom: 24};
  const camera = oracleCamera(viewState, SIZE);
  const pixel = 1 / camera.meter(viewState.latitude);
  const {viewer, layer, middle} = stage({
    mesh: new THREE.PlaneGeometry().rotateX(-Math.PI / 2),
    material: new THREE.MeshBasicMaterial(),
    data: [{position: camera.unproject([50.4, 40.6])}],
    sizeScale: 20 * pixel
  });
  viewer.jumpTo(viewState);
  const picture = readPicture(viewer);
  expect([39, 40, 59, 60].map(x => picture.at(x, 40)[3])).toEqual([0, 255, 255, 0]);
  expect([30, 31, 50, 51].map(y => picture.at(50, y)[3])).toEqual([0, 255, 255, 0]);

  const data = [5, 0].map(height => ({position: [...camera.unproject([80, 60]), height * pixel]}));
  layer.setProps({data, getColor: (_, {index}) => ['red', 'blue'][index]});
  expect(middle()).toEqual([255, 0, 0, 255]);
  for (const sizeScale of [20 * pixel, pixel / 20]) {
    layer.setProps({sizeScale});
    for (const method of ['gpu', 'cpu']) {
      const x = sizeScale < pixel ? 81.5 : 80;
      const hit = await viewer.viewport.pickObject({x, y: 60, radius: 3, method});
      expect(hit?.index).toBe(0);
    }
  }
});

test.each(OTHER_PROJECTIONS)(
  'it is sized, turned and moved in metres on a %s map',
  async (_, projection, metersAtZoom0) => {
    const viewState = {longitude: 10, latitude: 52, zoom: 3};
    const viewer = createViewer({...SIZE, projection, viewState});
    const pixel = metersAtZoom0 / 8;
    const layer = new MeshLayer({
      data: [{position: [10, 52]}],
      mesh: new THREE.PlaneGeometry(40, 10).rotateX(-Math.PI / 2),
      sizeScale: pixel,
      getOrientation: [0, 90, 0],
      getTranslation: [30 * pixel, 10 * pixel, 0],
      pickable: true
    });
    viewer.map.add(layer);
    // It covers x from 105 to 115, and y from 30 to 70.
    const picture = readPicture(viewer);
    expect([104, 105, 114, 115].map(x => picture.at(x, 50)[3])).toEqual([0, 255, 255, 0]);
    expect([29, 30, 69, 70].map(y => picture.at(110, y)[3])).toEqual([0, 255, 255, 0]);
    const hit = await viewer.viewport.pickObject({x: 118, y: 74, radius: 9, method: 'cpu'});
    expect(hit.distance).toBeCloseTo(5, 1);
  }
);

test('a bad prop is named, and a good one mends the layer', () => {
  const {viewer, layer, middle} = stage({});
  const good = layer.props;
  const broken = new THREE.BoxGeometry();
  broken.attributes.position.setX(0, Infinity);
  for (const [name, value, message] of [
    ['mesh', 'duck.glb', /mesh must be a BufferGeometry.*duck\.glb/],
    ['mesh', broken, /mesh has a vertex that is not finite/],
    ['material', {ambient: 0.3}, /material must be one of three's mesh materials/],
    ['material', new THREE.ShaderMaterial(), /not a ShaderMaterial/],
    ['sizeScale', -1, /sizeScale must be a number from 0 up/]
  ]) {
    layer.setProps({[name]: value});
    expect(middle()[3]).toBe(0);
    expect(viewer.errors.pop().message).toMatch(message);
    layer.setProps({[name]: good[name]});
    expect(middle()[3]).toBe(255);
  }
  layer.setProps({mesh: null});
  expect([middle()[3], viewer.errors]).toEqual([0, []]);
});
