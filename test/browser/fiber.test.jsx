import {Canvas} from '@react-three/fiber';
import {createRef, memo, useLayoutEffect, useState, version} from 'react';
import {OrthographicCamera} from 'three';
import {LayerGroup, MapRoot, useViewport} from 'three-strata/fiber';
import {expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {createTestRoot, Dot, namesIn} from '../support/react.jsx';
import {dots, nextFrame, readCanvas} from '../support/stage.js';

const [RED, BLUE, NOTHING] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0]
];
/** Straight down, with north up and a metre to a pixel. */
const CAMERA = {position: [0, 500, 0], rotation: [-Math.PI / 2, 0, 0]};

/** A Canvas that draws on demand, so that a map which failed to ask for a frame would show it. */
function createScene(canvasProps) {
  const root = createTestRoot();
  const scene = {...root, state: null};
  const gl = {antialias: false, preserveDrawingBuffer: true};
  const props = {gl, camera: CAMERA, frameloop: 'demand', orthographic: true, flat: true};
  scene.show = children =>
    root.render(
      <Canvas {...props} {...canvasProps?.(root)} onCreated={state => (scene.state = state)}>
        {children}
      </Canvas>
    );
  scene.expectAt = (x, y) =>
    expect.poll(() => scene.state && readCanvas(scene.state.gl).at(x, y), {timeout: 20_000});
  return scene;
}

test('layers are drawn in JSX order, beside fiber’s own objects, and are freed', async () => {
  const scene = createScene();
  const map = createRef();
  const Still = memo(Dot);
  let setIds;
  function Wrapper() {
    const [ids, set] = useState([]);
    useLayoutEffect(() => void (setIds = set), []);
    return ids.map(id => <Still key={id} id={id} />);
  }
  const tree = visible => (
    <MapRoot ref={map} position={[30, 0, 0]} layers={[dots({id: 'listed'})]}>
      <LayerGroup id="folder" visible={visible}>
        <Wrapper />
        <mesh name="box" position={[-60, 0, 0]}>
          <boxGeometry args={[10, 10, 10]} />
          <meshBasicMaterial color="blue" />
        </mesh>
      </LayerGroup>
    </MapRoot>
  );
  scene.show(tree(true));
  await scene.expectAt(90, 80).toEqual(BLUE);
  setIds(['red', 'blue']);
  await scene.expectAt(150, 80).toEqual(BLUE);
  setIds(['blue', 'red']);
  await scene.expectAt(150, 80).toEqual(RED);
  expect(namesIn(map.current)).toEqual(['listed', {folder: ['blue', 'red', 'box']}]);

  map.current.getObjectByName('red').visible = false;
  await scene.expectAt(150, 80).toEqual(BLUE);
  scene.show(tree(false));
  await scene.expectAt(90, 80).toEqual(NOTHING);

  const {info} = scene.state.gl;
  await nextFrame().then(nextFrame);
  const {frame} = info.render;
  await nextFrame().then(nextFrame);
  expect(info.render.frame).toBe(frame);
  expect(info.memory.textures).toBeGreaterThan(0);
  scene.show(null);
  // fiber 8 frees nothing of its own inside a primitive, so there the box stays.
  const geometries = version.startsWith('18.') ? 1 : 0;
  await expect.poll(() => info.memory).toEqual({geometries, textures: 0});
});

test.each([
  ['its canvas', () => ({})],
  ['an eventSource', ({container}) => ({eventSource: container})]
])('the pointer on %s is picked through the current camera', async (_, canvasProps) => {
  const scene = createScene(canvasProps);
  const heard = [];
  const hear = name => info => void heard.push([name, info.index]);
  scene.show(
    <MapRoot onClick={hear('map')}>
      <Dot id="red" onClick={hear('layer')} />
    </MapRoot>
  );
  await scene.expectAt(120, 80).toEqual(RED);
  const camera = new OrthographicCamera().copy(scene.state.camera).translateX(-50);
  scene.state.set({camera});
  await scene.expectAt(170, 80).toEqual(RED);
  await commands.mouse([['move', 170, 80], ['down'], ['up']]);
  await expect.poll(() => heard.flat()).toEqual(['layer', 0, 'map', 0]);
});

test('another origin makes another map, and failures reach `onError`', async () => {
  const scene = createScene();
  const onError = vi.fn();
  let viewport;
  function Probe() {
    viewport = useViewport();
  }
  const tree = (longitude, data) => (
    <MapRoot origin={[longitude, 0]} onError={onError}>
      <Dot id="red" {...data} />
      <Probe />
    </MapRoot>
  );
  scene.show(tree(0));
  await scene.expectAt(120, 80).toEqual(RED);
  const first = viewport;
  // 40 metres on the equator.
  const east = 40 / 111_319.49;
  scene.show(tree(east));
  await scene.expectAt(80, 80).toEqual(RED);
  expect(viewport.project([0, 0]).map(Math.round)).toEqual([80, 80]);
  expect(first.isDisposed).toBe(true);

  const second = viewport;
  scene.show(tree(east, {data: 7}));
  await expect.poll(() => onError.mock.calls.length).toBe(1);
  expect(onError.mock.calls[0][0].message).toContain('ScatterplotLayer "red"');
  expect(viewport).toBe(second);
});
