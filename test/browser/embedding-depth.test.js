// The order of the map's layers, of several maps, and of the host's own objects.
import {
  BoxGeometry,
  Group,
  Mesh,
  MeshBasicMaterial,
  OrthographicCamera,
  PerspectiveCamera,
  PlaneGeometry
} from 'three';
import {GeoAnchor, LayerGroup, MapRoot, Viewport} from 'three-strata';
import {HeatmapLayer, MeshLayer} from 'three-strata/layers';
import {expect, onTestFinished, test, vi} from 'vitest';
import {
  aim,
  createHost,
  differences,
  everyKind,
  LYING,
  near,
  oracleOf,
  tiles,
  VIEW
} from '../support/host.js';
import {seeded} from '../support/oracle.js';
import {dots} from '../support/stage.js';

const CENTER = [VIEW.longitude, VIEW.latitude];
const DEPTHS = [{}, {logarithmicDepthBuffer: true}, {reversedDepthBuffer: true}];
const dot = (color, props) =>
  dots({data: [{position: CENTER}], getRadius: 30, getFillColor: color, ...props});
const sheet = (size, look) =>
  new Mesh(new PlaneGeometry(size, size).rotateX(-Math.PI / 2), new MeshBasicMaterial(look));

test.each(DEPTHS)(
  "flat layers lie clean on a host's floor from street to continent with %j",
  async options => {
    const {renderer, map, scene, viewport, draw, settle, errors} = createHost(options);
    expect(renderer.capabilities).toMatchObject(options);
    const floor = sheet(1, {color: 'black'});
    scene.add(floor);
    let old = [];
    for (const zoom of [21, 17, 10, 3]) {
      for (const [Camera, pitch] of [
        [PerspectiveCamera, 0],
        [PerspectiveCamera, 3],
        [PerspectiveCamera, 60],
        [OrthographicCamera, 0],
        [OrthographicCamera, 50]
      ]) {
        const view = {...VIEW, zoom, pitch};
        viewport.camera = aim(new Camera(), view);
        floor.scale.setScalar(8 * viewport.camera.position.length());
        const layers = [
          tiles(),
          ...everyKind({...view, pitch: 0}).filter(({name}) => LYING.test(name))
        ];
        map.add(...layers).remove(...old);
        floor.visible = false;
        const alone = await settle();
        // Only now, so that the programs stay.
        for (const layer of old) layer.dispose();
        old = layers;
        floor.visible = true;
        floor.material.colorWrite = false;
        expect
          .soft(differences(draw(), alone, 0), `${Camera.name} at zoom ${zoom}, pitch ${pitch}`)
          .toBe(0);
        // A floor that is raised by a pixel hides them.
        floor.position.y = (pitch > 10 ? 5 : 1) / oracleOf(view).meter(view.latitude);
        expect(draw().at(100, 150)).toEqual([255, 255, 255, 255]);
        floor.position.y = 0;
      }
    }
    expect(errors).toEqual([]);
  }
);

test.each(DEPTHS)(
  'nor do they fight a wide floor in a turned scene, off its centre, with %j',
  options => {
    const {map, scene, viewport, draw} = createHost(options);
    const floor = sheet(1e4, {colorWrite: false});
    const stand = new Group().add(map, floor, viewport.camera);
    scene.add(stand);
    map.add(dot('red', {getRadius: 5000}));
    const {between} = seeded(3);
    for (let turn = 0; turn < 30; turn++) {
      stand.rotation.set(between(-3, 3), between(-3, 3), 0);
      const pitch = [0, between(0, 5), between(0, 65)][turn % 3];
      const camera = aim(viewport.camera, {...VIEW, pitch, bearing: between(0, 360)});
      camera.position.x += between(-300, 300);
      Object.assign(camera, {
        near: 10 ** between(-1, 2),
        far: 10 ** between(4, 7)
      }).updateProjectionMatrix();
      floor.visible = false;
      const alone = draw();
      floor.visible = true;
      expect.soft(differences(draw(), alone, 0), `turn ${turn}`).toBe(0);
    }
  }
);

test('a floor cuts what faces the camera, unless it writes no depth', () => {
  const {map, scene, draw} = createHost();
  const floor = sheet(2000, {color: 'blue'});
  scene.add(floor);
  map.add(dot('red', {billboard: true}));
  const reds = picture => [picture.at(100, 80)[0], picture.at(100, 120)[0]];
  expect(reds(draw())).toEqual([255, 0]);
  floor.material.depthWrite = false;
  expect(reds(draw())).toEqual([255, 255]);
});

test.each([PerspectiveCamera, OrthographicCamera])(
  'the first frame under reversed depth is like the second (%#)',
  Camera => {
    const {map, scene, draw} = createHost({reversedDepthBuffer: true, camera: new Camera()});
    // Nothing of the host's is drawn first, and its transparent floor is below the map.
    const mesh = new BoxGeometry(60, 60, 60);
    map.add(
      new MeshLayer({data: [{position: CENTER}], mesh, getColor: 'green'}),
      dot('red', {getRadius: 60})
    );
    scene.add(sheet(50, {color: 'blue', transparent: true}).translateY(-5));
    const first = draw();
    expect(first.at(150, 100)).toEqual([255, 0, 0, 255]);
    expect(differences(first, draw(), 0)).toBe(0);
  }
);

test('of two maps the later is on top as a whole, and each is picked by its own viewport', async () => {
  const {renderer, map, scene, viewport, draw} = createHost();
  const second = new MapRoot({origin: CENTER}).add(dot('green'));
  const other = new Viewport({map: second, renderer, camera: viewport.camera});
  onTestFinished(() => [other, second].forEach(part => part.dispose()));
  map.add(dot('black'), dot('blue'), dot('red'));
  const top = () => (other.update(), draw().at(100, 100));

  scene.add(new Group().add(second));
  expect(top()).toEqual([0, 128, 0, 255]);
  scene.add(map);
  expect(top()).toEqual([255, 0, 0, 255]);
  second.renderOrder = 1;
  expect(top()).toEqual([0, 128, 0, 255]);
  expect(await viewport.pickMultipleObjects({x: 100, y: 100})).toHaveLength(3);
  expect(await other.pickMultipleObjects({x: 100, y: 100})).toHaveLength(1);
});

test("the host's glass tints the map, and a transparent floor goes below it by renderOrder", () => {
  const {map, scene, draw} = createHost();
  map.add(new LayerGroup().add(dot('red')));
  const glass = sheet(500, {color: 'blue', transparent: true, opacity: 0.5}).translateY(10);
  scene.add(glass);
  expect(draw().at(100, 100)).toEqual(near([128, 0, 128, 255]));
  glass.position.y = 0;
  glass.renderOrder = -1;
  expect([draw().at(100, 100), draw().at(100, 150)]).toEqual([
    [255, 0, 0, 255],
    near([128, 128, 255, 255])
  ]);
});

test('a GeoAnchor holds objects at a place, in metres there, and is switched with its group', () => {
  const view = {...VIEW, latitude: 20, zoom: 0.5, pitch: 0, bearing: 0};
  const {map, draw} = createHost({view});
  const oracle = oracleOf(view);
  const anchor = new GeoAnchor([30, 50]).add(sheet(1e6, {color: 'blue'}));
  const group = new LayerGroup().add(anchor);
  map.add(group);
  const onChange = vi.fn();
  map.addEventListener('change', onChange);

  for (const coordinate of [
    [30, 50],
    [-20, -10]
  ]) {
    anchor.coordinate = coordinate;
    const [x, y] = oracle.project(coordinate);
    const half = 5e5 * oracle.meter(coordinate[1]);
    const picture = draw();
    const reds = [-half - 1, -half + 1, half - 1, half + 1].map(by => picture.at(x + by, y)[0]);
    expect(reds).toEqual([255, 0, 0, 255]);
  }
  expect(onChange).toHaveBeenCalledTimes(2);
  expect(anchor.clone().coordinate).toEqual([-20, -10]);
  group.visible = false;
  expect(draw().bytes.every(byte => byte === 255)).toBe(true);

  expect(() => (anchor.coordinate = [10, 120])).toThrow('not [10, 120]');
  expect(() => new GeoAnchor(['8', 47])).toThrow(
    'coordinate must be [longitude, latitude, metres?]'
  );
  const consoleError = vi.spyOn(console, 'error').mockImplementation(() => {});
  map.add(new GeoAnchor([10, 120]).add(sheet(1e6, {color: 'blue'})));
  expect([draw(), draw()][1].bytes.every(byte => byte === 255)).toBe(true);
  expect(consoleError).toHaveBeenCalledOnce();
});

const SHEARED = {
  code: 'sheared',
  forward: ([x, y]) => [(x + y / 2) * 1e5, y * 1e5],
  inverse: ([x, y]) => [(x - y / 2) / 1e5, y / 1e5]
};

test.each([
  ['cartesian', (x, y) => [CENTER[0] + x, CENTER[1] + y]],
  ['equirectangular', (x, y) => [CENTER[0] + x / 111319.49, CENTER[1] + y / 111319.49]],
  [SHEARED, null]
])(
  'meshes and heatmaps are drawn and picked in other projections (%#)',
  async (projection, offset) => {
    const view = {...VIEW, pitch: 0, bearing: 0};
    const {map, viewport, draw, errors} = createHost({
      view,
      projection,
      camera: new OrthographicCamera()
    });
    const meter = oracleOf(view).meter(view.latitude);
    const unit =
      map.toLocal(map.origin.map((part, at) => part + (at ? 1e-3 : -5e-4))).length() / 100;
    const at =
      offset ??
      ((x, y) =>
        SHEARED.inverse(SHEARED.forward(CENTER).map((part, axis) => part + [x, y][axis] / unit)));
    const mesh = new MeshLayer({
      data: [{position: at(-50 / meter, 30 / meter)}],
      mesh: new BoxGeometry(20, 20, 20),
      sizeScale: 1 / meter,
      getColor: 'blue',
      pickable: true
    });
    const heat = new HeatmapLayer({
      data: [{position: at(40 / meter, -60 / meter)}],
      radiusPixels: 20,
      colorRange: ['red', 'red'],
      pickable: true
    });
    map.add(mesh, heat);
    const picture = draw();
    expect([39, 41, 58, 61].map(x => picture.at(x, 70)[0])).toEqual([255, 0, 0, 255]);
    expect([picture.at(140, 160), picture.at(140, 135)]).toEqual([
      [255, 0, 0, 255],
      [255, 255, 255, 255]
    ]);
    for (const method of ['gpu', 'cpu']) {
      expect((await viewport.pickObject({x: 65, y: 70, radius: 8, method})).distance).toBeCloseTo(
        5,
        1
      );
      expect((await viewport.pickObject({x: 140, y: 160, method})).layer.name).toBe('HeatmapLayer');
    }
    expect(errors).toEqual([]);
  }
);
