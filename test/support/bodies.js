// Things with height, in metres around [0, 0], and a host that looks at them.
import {DirectionalLight, Mesh, PlaneGeometry} from 'three';
import {SolidPolygonLayer} from 'three-strata/layers';
import {createHost} from './host.js';

export const [RED, GREEN, BLUE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255]
];
export const WHITE = [255, 255, 255, 255];

/** The position so many metres east, north and up. */
export const at = (east, north, up = 0) => [east / 111319.49, north / 111319.49, up];

export const square = (half, up = 0, [east, north] = [0, 0]) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1]
  ].map(([x, y]) => at(east + x * half, north + y * half, up));

export const block = (half, height, color, props) =>
  new SolidPolygonLayer({
    data: [{polygon: square(half)}],
    extruded: true,
    getElevation: height,
    getFillColor: color,
    pickable: true,
    ...props
  });

export const floor = material =>
  new Mesh(new PlaneGeometry(4000, 4000).rotateX(-Math.PI / 2), material);

/** A pixel is 4.8 metres, and the camera is 1,433 metres off. `show` replaces what the map holds. */
export function createStage({pitch = 0, ...options} = {}) {
  const host = createHost({
    view: {longitude: 0, latitude: 0, zoom: 14, pitch, bearing: 0},
    ...options
  });
  const show = (...layers) => {
    host.map.clear().add(...layers);
    return host.settle();
  };
  const pixelOf = (...metres) => host.viewport.project(at(...metres));
  return {...host, show, pixelOf};
}

/** A sun in the west, 45 degrees up, with shadows. */
export function addSun({renderer, scene}, intensity = 3) {
  const sun = Object.assign(new DirectionalLight('white', intensity), {castShadow: true});
  sun.position.set(-600, 600, 0);
  Object.assign(sun.shadow.camera, {left: -500, right: 500, top: 500, bottom: -500, far: 2000});
  sun.shadow.mapSize.set(256, 256);
  renderer.shadowMap.enabled = true;
  scene.add(sun);
  return sun;
}
