import {DirectionalLight, HemisphereLight, MeshLambertMaterial} from 'three';
import {MapViewer} from 'three-strata';
import {ArcLayer, SolidPolygonLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';
import {blocks, buildings, square, type Building} from './town.ts';

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {zoom: 16, pitch: 72, bearing: -25},
  sky: true
});

// Shadows are three's own. The scene's units are metres at the first view's centre.
viewer.renderer.shadowMap.enabled = true;
const sun = new DirectionalLight('#fff1d6', 2.2);
sun.castShadow = true;
sun.shadow.mapSize.set(2048, 2048);
Object.assign(sun.shadow.camera, {left: -900, right: 900, top: 900, bottom: -900, far: 4000});
viewer.scene.add(sun, new HemisphereLight('#cfe3ff', '#8a7f70', 1.5));

const ground = new SolidPolygonLayer({
  data: [
    {polygon: square(0, 0, 200), isPark: true},
    {polygon: square(0, 0, 5.6), isPark: false}
  ],
  getFillColor: ({isPark}) => (isPark ? '#a9c795' : '#9a9da3'),
  receiveShadow: true
});
const plots = new SolidPolygonLayer({
  data: blocks,
  getFillColor: ({isPark}) => (isPark ? '#8fbf7a' : '#ddd8cf'),
  receiveShadow: true
});
const flights = new ArcLayer({
  data: [-4, -2, 1, 3],
  getSourcePosition: at => [-0.005, at / 1000],
  getTargetPosition: at => [0.005, -at / 1000],
  getSourceColor: '#ff4f8b',
  getTargetColor: '#ff9f1c',
  getHeight: 0.15,
  getWidth: 3
});
const bodies = new SolidPolygonLayer<Building>({
  data: buildings,
  extruded: true,
  getElevation: ({height}) => height,
  getFillColor: ({height}) => (height > 60 ? '#b9d0e6' : '#f2e3d0'),
  material: new MeshLambertMaterial(),
  castShadow: true,
  receiveShadow: true,
  pickable: true,
  autoHighlight: true,
  onHover: tooltip<Building>(({height}) => `${Math.round(height)} m`)
});
viewer.map.add(ground, plots, flights, bodies);

function moveSun(): void {
  const angle = ((byId('hour').valueAsNumber - 12) * Math.PI) / 12;
  sun.position.set(-Math.sin(angle), 0.8 * Math.cos(angle), 0.6 * Math.cos(angle)).setLength(2000);
  viewer.redraw();
}

byId('hour').addEventListener('input', moveSun);
byId('wireframe').addEventListener('change', () =>
  bodies.setProps({wireframe: byId('wireframe').checked})
);
moveSun();

Object.assign(window, {viewer});
