import * as THREE from 'three';
import {OrbitControls} from 'three/addons/controls/OrbitControls.js';
import {MapRoot, Viewport} from 'three-strata';
import {MeshLayer, TileSourceLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';
import {house, tower} from './buildings.ts';

interface City {
  name: string;
  population: number;
  position: [number, number];
}

/** Half of the table's side, in the scene's units. One of them is 1,000 km of the map. */
const HALF = 1.4;

// An ordinary three.js scene: a table, a sun, and a camera to walk around with.
const renderer = new THREE.WebGLRenderer({antialias: true, alpha: true});
renderer.shadowMap.enabled = true;
renderer.clippingPlanes = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1]
].map(([x, z]) => new THREE.Plane(new THREE.Vector3(x, 0, z), HALF + 0.001));
document.getElementById('map')?.append(renderer.domElement);

const camera = new THREE.PerspectiveCamera(35, 1, 0.02, 50);
camera.position.set(0.5, 2, 3.1);
const controls = new OrbitControls(camera, renderer.domElement);
Object.assign(controls, {maxPolarAngle: 1.45, minDistance: 0.2, maxDistance: 12});
controls.target.set(0, -0.15, 0.2);
controls.update();

const table = new THREE.Mesh(
  new THREE.BoxGeometry(2 * HALF, 0.12, 2 * HALF).translate(0, -0.061, 0),
  new THREE.MeshLambertMaterial({color: '#8a5a36'})
);
const sun = new THREE.DirectionalLight('#fff1d6', 2.6);
sun.castShadow = true;
sun.shadow.mapSize.set(2048, 2048);
sun.shadow.normalBias = 0.002;
Object.assign(sun.shadow.camera, {left: -2, right: 2, top: 2, bottom: -2, far: 8});

// The map is one more object in it.
const map = new MapRoot({origin: [9, 49]});
map.scale.setScalar(1e-6);
const scene = new THREE.Scene().add(
  table,
  map,
  sun,
  new THREE.HemisphereLight('#cfe3ff', '#7a6a58', 1.6)
);
const viewport = new Viewport({map, renderer, camera});
viewport.connect(renderer.domElement);

const cities = ((await (await fetch('/data/cities.json')).json()) as City[]).filter(city => {
  const {x, z} = map.toLocal(city.position).multiply(map.scale);
  return city.population >= 1e5 && Math.max(Math.abs(x), Math.abs(z)) < HALF - 0.03;
});
const common = {
  pickable: true,
  autoHighlight: true,
  highlightColor: [255, 200, 87, 200],
  onHover: tooltip<City>(city => `${city.name}\n${city.population.toLocaleString('en')} people`)
};
map.add(
  new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['light'], receiveShadow: true}),
  new MeshLayer<City>({
    ...common,
    data: cities.filter(city => city.population < 1e6),
    mesh: house,
    sizeScale: 300,
    getScale: city => Array<number>(3).fill(Math.cbrt(city.population)),
    getOrientation: (_, {index}) => [0, 37 * index, 0]
  }),
  new MeshLayer<City>({
    ...common,
    data: cities.filter(city => city.population >= 1e6),
    mesh: tower,
    sizeScale: 40_000,
    getScale: city => [1, Math.sqrt(city.population) / 350, 1]
  })
);

// It draws only when something has changed.
let frame = 0;
let waiting: (() => void)[] = [];

function requestFrame(): void {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    viewport.update();
    renderer.render(scene, camera);
    if (!viewport.isIdle || frame) return;
    for (const resolve of waiting) resolve();
    waiting = [];
  });
}

function whenIdle(): Promise<void> {
  requestFrame();
  return new Promise(resolve => waiting.push(resolve));
}

function resize(): void {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  requestFrame();
}

const hour = document.getElementById('hour') as HTMLInputElement;

function moveSun(): void {
  const angle = ((hour.valueAsNumber - 12) * Math.PI) / 12;
  sun.position.set(-Math.sin(angle), 0.7 * Math.cos(angle), 0.7 * Math.cos(angle)).setLength(4);
  requestFrame();
}

map.addEventListener('change', requestFrame);
controls.addEventListener('change', requestFrame);
hour.addEventListener('input', moveSun);
addEventListener('resize', resize);
resize();
moveSun();

Object.assign(window, {viewer: {map, viewport, renderer, whenIdle}});
