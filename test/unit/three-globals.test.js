import * as THREE from 'three';
import {expect, test} from 'vitest';

const globals = () => [
  THREE.Object3D.DEFAULT_UP.toArray(),
  {...THREE.ColorManagement},
  {...THREE.ShaderChunk},
  Object.keys(THREE.UniformsLib),
  ...Object.values(THREE)
    .filter(value => value?.prototype)
    .map(Class => Object.values(Object.getOwnPropertyDescriptors(Class.prototype)))
];

test("importing the engine and its layers changes none of three's globals", async () => {
  const before = globals();
  const {MapRoot} = await import('three-strata');
  const {ScatterplotLayer} = await import('three-strata/layers');
  new MapRoot().add(new ScatterplotLayer({data: [{position: [1, 2]}]})).getBounds();
  expect(globals()).toEqual(before);
});
