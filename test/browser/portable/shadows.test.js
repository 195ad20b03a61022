import * as THREE from 'three';
import {MeshLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {createHost, oracleOf, VIEW} from '../../support/host.js';

const LIGHTS = {
  sun() {
    const sun = new THREE.DirectionalLight('white', 3);
    Object.assign(sun.shadow.camera, {left: -150, right: 150, top: 150, bottom: -150});
    sun.shadow.bias = -0.005;
    return sun.translateX(200).translateY(200);
  },
  // So far off that its rays are as good as parallel. The slabs are on two sides of its cube.
  lamp() {
    const lamp = new THREE.PointLight('white', 3, 0, 0);
    Object.assign(lamp.shadow.camera, {near: 1000, far: 3500}).updateProjectionMatrix();
    lamp.shadow.mapSize.set(1024, 1024);
    return lamp.translateX(2000).translateY(2040);
  }
};

test.each(Object.keys(LIGHTS))(
  'a MeshLayer casts and receives shadows where a %s puts them',
  async kind => {
    const consoleError = vi.spyOn(console, 'error');
    const view = {...VIEW, pitch: 0, bearing: 0};
    const {renderer, scene, map, viewport, draw, errors} = createHost({view});
    const oracle = oracleOf(view);
    const meter = oracle.meter(view.latitude);
    const placeAt = (east, south, up = 0) => [
      ...oracle.fromWorld([east * meter, south * meter]),
      up
    ];

    // From the east, 45 degrees high: a shadow lies as far to the west as its cause is above it.
    const light = LIGHTS[kind]();
    renderer.shadowMap.enabled = light.castShadow = true;
    const material = new THREE.MeshLambertMaterial();
    const floor = new THREE.Mesh(new THREE.PlaneGeometry(600, 600).rotateX(-Math.PI / 2), material);
    floor.receiveShadow = true;
    scene.add(light, floor);
    // The first slab shades the floor, and the second shades the third.
    const positions = [placeAt(40, -60, 80), placeAt(40, 60, 90), placeAt(-40, 60, 10)];
    const layer = new MeshLayer({
      data: positions.map(position => ({position})),
      mesh: new THREE.BoxGeometry(30, 4, 30),
      material,
      getColor: 'white',
      pickable: true
    });
    map.add(layer);

    const pixels = [
      placeAt(-40, -60),
      placeAt(-40, 60, 12),
      placeAt(-40, 0),
      placeAt(40, 60, 92)
    ].map(place => oracle.project(place));
    const areLit = picture => pixels.map(pixel => picture.at(...pixel)[0] > 100);
    expect(areLit(draw())).toEqual([false, false, true, true]);
    layer.setProps({receiveShadow: false});
    expect(areLit(draw())).toEqual([false, true, true, true]);
    layer.setProps({castShadow: false});
    expect(areLit(draw())).toEqual([true, true, true, true]);

    const hits = await Promise.all(pixels.map(([x, y]) => viewport.pickObject({x, y})));
    expect(hits.map(hit => hit?.index)).toEqual([undefined, 2, undefined, 1]);
    expect([errors, consoleError.mock.calls]).toEqual([[], []]);
  }
);
