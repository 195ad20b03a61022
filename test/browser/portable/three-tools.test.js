// three's own passes, cameras and exporters, with a map in the scene.
import * as THREE from 'three';
import {GLTFExporter} from 'three/addons/exporters/GLTFExporter.js';
import {OBJExporter} from 'three/addons/exporters/OBJExporter.js';
import {STLExporter} from 'three/addons/exporters/STLExporter.js';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';
import {EffectComposer} from 'three/addons/postprocessing/EffectComposer.js';
import {OutlinePass} from 'three/addons/postprocessing/OutlinePass.js';
import {RenderPass} from 'three/addons/postprocessing/RenderPass.js';
import {MeshLayer, TextLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {at, block, createStage, RED} from '../../support/bodies.js';
import {dots, nextFrame, readCanvas, sleep} from '../../support/stage.js';

const dot = (east, up = 0, props) =>
  dots({data: [{position: at(east, 0, up)}], getRadius: 10, getFillColor: RED, ...props});
const cube = east =>
  new MeshLayer({
    data: [{position: at(east, 0)}],
    mesh: new THREE.BoxGeometry(96, 2, 96),
    getColor: RED
  });

test('a host that renders on each change does not recurse, and sees a fade to its end', async () => {
  const {map, show, draw} = createStage();
  const layer = dot(0);
  await show(layer);
  let [depth, deepest, frames, last] = [0, 0, 0, null];
  map.addEventListener('change', () => {
    deepest = Math.max(deepest, ++depth);
    if (depth < 20) last = draw();
    [depth, frames] = [depth - 1, frames + 1];
  });
  await layer.fadeTo(0, 200);
  await nextFrame();
  expect([deepest, last.at(100, 100)]).toEqual([1, [255, 255, 255, 255]]);
  const before = frames;
  await nextFrame().then(nextFrame);
  expect(frames).toBe(before);

  const errors = vi.spyOn(console, 'error');
  layer.setProps({opacity: 1, radiusScale: 0, getFillColor: 'lime'});
  await nextFrame().then(nextFrame);
  await new Promise(onEnd => {
    const transitions = {radiusScale: {duration: 50, onEnd}, getFillColor: 20};
    layer.setProps({transitions, radiusScale: 1, getFillColor: RED});
  });
  await nextFrame().then(nextFrame);
  expect([deepest, last.at(100, 100), errors.mock.calls]).toEqual([1, RED, []]);
});

test('OutlinePass outlines the layer that it is given, and lets the map rest', async () => {
  const {renderer, scene, viewport, map, show, pixelOf} = createStage();
  scene.background.set('black');
  // The first eight share a draw.
  const pooled = Array.from({length: 8}, (_, index) => dot(index === 3 ? -300 : -150));
  const layers = [...pooled, dot(0, 1), cube(300)];
  await show(...layers);
  const outline = new OutlinePass(new THREE.Vector2(200, 200), scene, viewport.camera);
  outline.visibleEdgeColor.set('lime');
  outline.hiddenEdgeColor.set('lime');
  const composer = new EffectComposer(renderer);
  composer.addPass(new RenderPass(scene, viewport.camera));
  composer.addPass(outline);
  const onChange = vi.fn();
  map.addEventListener('change', onChange);
  map.addEventListener('nodechange', onChange);

  const places = [-300, -150, 0, 300];
  for (const [layer, east] of [
    [pooled[3], -300],
    [layers[8], 0],
    [layers[9], 300]
  ]) {
    outline.selectedObjects = [layer];
    viewport.update();
    composer.render();
    const picture = readCanvas(renderer);
    const isOutlined = place => picture.at(pixelOf(place, 0)[0], 88)[1] > 40;
    expect(places.filter(isOutlined)).toEqual([east]);
  }
  await sleep(0);
  expect(onChange).not.toHaveBeenCalled();
  layers[8].visible = false;
  expect(onChange).toHaveBeenCalled();
});

test('a material that is swapped in for a pass, as for selective bloom, draws each layer', async () => {
  const {scene, show, draw, pixelOf} = createStage();
  const places = [-300, -150, 0, 150, 300];
  const pooled = Array.from({length: 8}, (_, index) => dot(index === 5 ? -300 : -150));
  const own = await show(...pooled, dot(0, 50), block(20, 1, RED).translateX(150), cube(300));
  const black = new THREE.MeshBasicMaterial({color: 'black'});
  const kept = new Map();
  scene.traverse(node => {
    if (!node.isMesh || node === pooled[5]) return;
    kept.set(node, node.material);
    node.material = black;
  });
  const reds = picture =>
    places.map(east =>
      picture
        .at(...pixelOf(east, 0))
        .slice(0, 2)
        .join()
    );
  expect(reds(draw())).toEqual(['255,0', '0,0', '0,0', '0,0', '0,0']);
  for (const [node, material] of kept) node.material = material;
  expect(reds(draw())).toEqual(reds(own));
});

test('a label stands upright in a CubeCamera', async () => {
  const {renderer, scene, show} = createStage();
  const corner = {
    getTextAnchor: 'start',
    getAlignmentBaseline: 'bottom',
    background: true,
    getBackgroundColor: RED
  };
  await show(
    new TextLayer({data: [{position: at(0, 200, 50), text: 'iii'}], getColor: RED, ...corner})
  );
  const target = new THREE.WebGLCubeRenderTarget(128);
  const camera = new THREE.CubeCamera(1, 5000, target).translateY(50);
  camera.update(renderer, scene);
  renderer.render(
    Object.assign(new THREE.Scene(), {background: target.texture}),
    new THREE.PerspectiveCamera(90)
  );
  const picture = readCanvas(renderer);
  const quarters = [
    [115, 85],
    [85, 85],
    [115, 115],
    [85, 115]
  ];
  expect(quarters.map(pixel => picture.at(...pixel)[1] < 50)).toEqual([true, false, false, false]);
});

test("exporters write the host's meshes whole, and nothing of the layers", async () => {
  const {scene, show} = createStage();
  scene.add(new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial()));
  const unculled = Object.assign(dot(50), {frustumCulled: false});
  await show(
    dot(0),
    dot(0, 50),
    unculled,
    block(20, 20, RED, {castShadow: true}),
    cube(300),
    dot(0, 0, {data: []})
  );

  const obj = new OBJExporter().parse(scene);
  expect([obj.match(/^v /gm).length, obj.match(/^f /gm).length]).toEqual([24, 12]);
  expect(new STLExporter().parse(scene).match(/endfacet/g)).toHaveLength(12);
  const warn = vi.spyOn(console, 'warn');
  const gltf = await new GLTFExporter().parseAsync(scene);
  expect(JSON.stringify(gltf.nodes)).not.toContain('null');
  const meshes = (
    await new GLTFLoader().parseAsync(JSON.stringify(gltf), '')
  ).scene.getObjectsByProperty('isMesh', true);
  expect([meshes.map(mesh => mesh.geometry.index.count), warn.mock.calls]).toEqual([[36], []]);
});
