import {BoxGeometry, Color, Mesh, MeshBasicMaterial, PlaneGeometry, Vector4} from 'three';
import {Fog, OrthographicCamera, PerspectiveCamera, Scene} from 'three';
import {WebGLRenderer, WebGLRenderTarget} from 'three';
import {MapRoot, Viewport} from 'three-strata';
import {HeatmapLayer, ScatterplotLayer} from 'three-strata/layers';
import {expect, onTestFinished, test, vi} from 'vitest';
import {oracleCamera, seeded} from '../support/oracle.js';
import {OTHER_PROJECTIONS} from '../support/projections.js';
import {countGl, createViewer, readCanvas, readPicture, sleep} from '../support/stage.js';

const SIZE = {width: 160, height: 100};
const HOME = {longitude: 8.5, latitude: 47.4, zoom: 11, pitch: 0, bearing: 0};
/** So that a pixel's red is its density, from 0 to 255. */
const GREYS = {colorRange: ['black', 'white'], threshold: 0, getWeight: row => row.weight};

function scatter(viewState, count, spread = 60) {
  const random = seeded(count);
  const camera = oracleCamera(viewState, SIZE);
  return Array.from({length: count}, () => ({
    position: camera.fromWorld([random.between(-spread, spread), random.between(-spread, spread)]),
    weight: random.between(0.2, 3)
  }));
}

/** The density at a pixel, by the docs, in float64. */
function densityOf(rows, camera, radiusPixels) {
  const kernels = rows.map(({position, weight}) => {
    const [x, y] = camera.toWorld(position);
    return {x, y, weight, radius: radiusPixels / camera.worldToScreen([x, y])[2]};
  });
  return pixel => {
    const ground = camera.screenToWorld(pixel);
    let sum = 0;
    for (const {x, y, weight, radius} of kernels) {
      const squared = ((ground[0] - x) ** 2 + (ground[1] - y) ** 2) / radius ** 2;
      if (radius > 0 && squared <= 1) sum += weight * Math.exp(-18 * squared);
    }
    return sum;
  };
}

/** The largest difference between a picture's red and `expected`, and the largest red. */
function compare(picture, expected, {x = 0, width, height} = SIZE) {
  const found = {error: 0, most: 0};
  const {ratio} = picture;
  for (let row = 0; row < height * ratio; row += 3) {
    for (let column = row % 2; column < width * ratio; column += 2) {
      const [red] = picture.device(column + x * ratio, row);
      const wanted = 255 * Math.min(1, expected([(column + 0.5) / ratio, (row + 0.5) / ratio]));
      found.error = Math.max(found.error, Math.abs(red - wanted));
      found.most = Math.max(found.most, red);
    }
  }
  return found;
}

function stage(props, options) {
  const viewer = createViewer({...SIZE, viewState: HOME, ...options});
  const layer = new HeatmapLayer({...GREYS, ...props});
  viewer.map.add(layer);
  return {viewer, layer};
}

test('the density is the oracle’s in the first frame of every view', () => {
  const {viewer, layer} = stage({colorDomain: [0, 12], radiusPixels: 20}, {pixelRatio: 1.5});
  for (const zoom of [11, 24]) {
    // Enough, and far enough out, to be culled.
    const data = scatter({...HOME, zoom}, 700, 190);
    layer.setProps({data});
    for (const change of [{}, {zoom: zoom - 1}, {pitch: 60, bearing: 50}]) {
      viewer.jumpTo({...HOME, zoom, ...change});
      const density = densityOf(data, oracleCamera(viewer.viewState, SIZE), 20);
      const {error, most} = compare(readPicture(viewer), pixel => density(pixel) / 12);
      expect(most).toBeGreaterThan(60);
      expect(error).toBeLessThan(change.pitch ? 4 : 2);
    }
  }
});

test('colours follow the peak, intensity, threshold and colorDomain', () => {
  const data = scatter(HOME, 12, 40);
  const camera = oracleCamera(HOME, SIZE);
  const {viewer, layer} = stage({data});
  // The second is summed on a coarser grid.
  for (const [radiusPixels, intensity] of [
    [30, 1],
    [100, 0.5]
  ]) {
    layer.setProps({radiusPixels, intensity});
    const density = densityOf(data, camera, radiusPixels);
    let peak = 0;
    for (let y = 0.5; y < 100; y++)
      for (let x = 0.5; x < 160; x++) peak = Math.max(peak, density([x, y]));
    const {error} = compare(readPicture(viewer), pixel => (intensity * density(pixel)) / peak);
    expect(error).toBeLessThan(2.5);
  }

  const one = [{position: camera.unproject([80.5, 50.5]), weight: 1e9}];
  const middle = props => {
    layer.setProps({data: one, radiusPixels: 30, colorRange: ['red', 'lime', 'blue'], ...props});
    return readPicture(viewer).at(80, 50);
  };
  const near = color => color.map(channel => expect.closeTo(channel, -0.5));
  expect(middle({intensity: 1})).toEqual([0, 0, 255, 255]);
  expect(middle({intensity: 0.5, threshold: 1})).toEqual(near([0, 128, 0, 128]));
  expect(middle({intensity: 1, colorDomain: [5e8, 1.5e9]})).toEqual(near([0, 255, 0, 255]));
  expect(middle({colorDomain: [4e9, 5e9]})).toEqual(near([64, 0, 0, 64]));
  expect(middle({colorDomain: [0, 1], opacity: 0.5})).toEqual(near([0, 0, 128, 128]));

  const outside = [{position: camera.unproject([-24, 50]), weight: 1}];
  middle({data: outside, colorDomain: null, opacity: 1, threshold: 0.05});
  expect(readPicture(viewer).at(0, 50)[3]).toBe(0);
});

test('picks give the rows under the kernel, and a selection tints by its share', async () => {
  const camera = oracleCamera(HOME, SIZE);
  // Twelve rows in one place, then one with no weight and one out of reach.
  const data = [...Array(12).fill([80.5, 1]), [80.5, 0], [130, 1]].map(([x, weight]) => ({
    position: camera.unproject([x, 50.5]),
    weight
  }));
  const {viewer, layer} = stage({data, radiusPixels: 30, colorRange: ['black'], pickable: true});
  const {viewport} = viewer;
  const point = {x: 90, y: 50};
  const indices = hits => hits.map(hit => hit.index).sort((a, b) => a - b);
  const twelve = [...Array(12).keys()];
  expect(indices(await viewport.pickMultipleObjects(point))).toEqual(twelve);
  expect(indices(await viewport.pickObjects({...point, width: 0, height: 0}))).toEqual(twelve);
  expect((await viewport.pickObject(point)).index).toBe(11);

  layer.setProps({selectedObjectIndices: [0, 1, 2, 3], selectionColor: 'red'});
  expect(readPicture(viewer).at(80, 50)).toEqual([85, 0, 0, 255]);
});

test('each viewport has its own density, and the renderer is left as it was', () => {
  const data = scatter(HOME, 40);
  const {viewer} = stage({data, colorDomain: [0, 8], radiusPixels: 25});
  const {renderer, scene, map} = viewer;
  const views = [
    {x: 0, width: 100, height: 100, state: HOME},
    {x: 100, width: 60, height: 100, state: {...HOME, zoom: 10, pitch: 40}}
  ].map(view => {
    viewer.jumpTo(view.state);
    const camera = viewer.viewport.camera.clone();
    camera.aspect = view.width / view.height;
    camera.updateProjectionMatrix();
    return {...view, viewport: new Viewport({map, renderer, camera})};
  });
  const gl = renderer.getContext();
  const state = () => [
    renderer.getRenderTarget(),
    renderer.autoClear,
    renderer.info.autoReset,
    renderer.getClearColor(new Color()),
    renderer.getClearAlpha(),
    renderer.getCurrentViewport(new Vector4()),
    [gl.VIEWPORT, gl.SCISSOR_BOX, gl.SCISSOR_TEST].map(name => String(gl.getParameter(name)))
  ];
  const draw = ({x, width, height, viewport}) => {
    renderer.setViewport(x, 0, width, height);
    renderer.setScissor(x, 0, width, height);
    renderer.setScissorTest(true);
    const before = state();
    viewport.update();
    renderer.render(scene, viewport.camera);
    expect(state()).toEqual(before);
  };

  renderer.setClearColor('navy', 1);
  views.forEach(draw);
  const picture = readCanvas(renderer);
  for (const view of views) {
    const density = densityOf(data, oracleCamera(view.state, view), 25);
    const {error, most} = compare(picture, pixel => density(pixel) / 8, view);
    expect(most).toBeGreaterThan(60);
    expect(error).toBeLessThan(3);
  }

  const takeCounts = countGl(renderer);
  views.forEach(draw);
  expect(takeCounts().draws, 'views at rest are not summed again').toBe(2);

  draw({...views[0], x: 0.7, width: 99.6});
  const target = new WebGLRenderTarget(64, 64);
  renderer.setRenderTarget(target);
  draw({...views[0], width: 64, height: 64});
  renderer.setRenderTarget(null);
  target.dispose();
});

test('it lies on a floor, behind what stands on it, and in tree order', () => {
  const viewState = {...HOME, pitch: 50};
  const data = [{position: [HOME.longitude, HOME.latitude], weight: 1}];
  const {viewer} = stage({data, colorRange: ['red'], radiusPixels: 60}, {viewState});
  const pixel = 1 / oracleCamera(viewState, SIZE).meter(HOME.latitude);
  const floor = new PlaneGeometry(400 * pixel, 400 * pixel).rotateX(-Math.PI / 2);
  const post = new BoxGeometry(6 * pixel, 20 * pixel, 6 * pixel).translate(20 * pixel, 0, 0);
  viewer.scene.add(
    new Mesh(floor, new MeshBasicMaterial({color: 'blue'})),
    new Mesh(post, new MeshBasicMaterial({color: 'lime'}))
  );
  viewer.map.add(new ScatterplotLayer({data, radiusMinPixels: 4, getFillColor: 'white'}));
  const picture = readPicture(viewer);
  for (let y = 30; y < 70; y++) expect(picture.at(60, y)).toEqual([255, 0, 0, 255]);
  expect(picture.at(100, 48)).toEqual([0, 255, 0, 255]);
  expect(picture.at(80, 50)).toEqual([255, 255, 255, 255]);
  expect(picture.at(5, 50)).toEqual([0, 0, 255, 255]);
});

test.each([
  ['logarithmicDepthBuffer', new PerspectiveCamera(40, 1, 1, 1e4)],
  ['reversedDepthBuffer', new OrthographicCamera(-50, 50, 50, -50, 1, 1e4)]
])('in a host’s scene with a %s, it has the ground’s depth and fog', (option, camera) => {
  const renderer = new WebGLRenderer({[option]: true});
  renderer.setSize(100, 100);
  const map = new MapRoot();
  onTestFinished(() => [map, renderer].forEach(each => each.dispose()));
  map.add(new HeatmapLayer({data: [{position: [0, 0]}], colorRange: ['red'], threshold: 0}));
  const look = new MeshBasicMaterial({color: 'lime', fog: false});
  const post = new Mesh(new BoxGeometry(6, 60, 2).translate(20, 0, 0), look);
  const scene = new Scene().add(map, post);
  scene.fog = new Fog('blue', 0, 200 * Math.SQRT2);
  camera.position.set(0, 100, 100);
  camera.lookAt(0, 0, 0);
  const viewport = new Viewport({map, renderer, camera});
  // three gives a camera its reversed projection in the first frame.
  for (let frame = 0; frame < 2; frame++) {
    viewport.update();
    renderer.render(scene, camera);
  }
  const picture = readCanvas(renderer);
  expect(picture.at(50, 50)).toEqual([128, 0, 128, 255].map(each => expect.closeTo(each, -0.7)));
  expect(picture.at(70, 42), 'above the ground').toEqual([0, 255, 0, 255]);
  expect(picture.at(69, 58)[1], 'below the ground').toBe(0);
});

test('it sums again after a lost context, and in 16 bits where it must', async () => {
  const data = scatter(HOME, 30).map(row => ({...row, weight: row.weight * 1e7}));
  const {viewer, layer} = stage({data, colorDomain: [0, 8e7], radiusPixels: 25});
  const {renderer} = viewer;
  const density = densityOf(data, oracleCamera(HOME, SIZE), 25);
  const error = () => compare(readPicture(viewer), pixel => density(pixel) / 8e7).error;
  expect(error()).toBeLessThan(2);

  const event = name => new Promise(resolve => renderer.domElement.addEventListener(name, resolve));
  renderer.forceContextLoss();
  await event('webglcontextlost');
  await sleep(0);
  renderer.forceContextRestore();
  await event('webglcontextrestored');
  const has = vi.spyOn(renderer.extensions, 'has');
  has.mockImplementation(name => name === 'EXT_color_buffer_float');
  expect(error()).toBeLessThan(3);

  has.mockReturnValue(false);
  layer.setProps({radiusPixels: 26});
  expect(readPicture(viewer).isBlank()).toBe(true);
  expect(layer.error.message).toMatch(/no float targets/);
});

test.each(OTHER_PROJECTIONS)(
  'a kernel is round and in place on a %s map',
  async (_, projection) => {
    const data = [{position: [12, 53], weight: 1}];
    const viewState = {longitude: 10, latitude: 52, zoom: 3};
    const props = {data, colorDomain: [0, 1], radiusPixels: 40, pickable: true};
    const {viewer} = stage(props, {projection, viewState});
    const picture = readPicture(viewer);
    const [x, y] = viewer.viewport.project(data[0].position);
    const density = pixel => Math.exp(-18 * (Math.hypot(pixel[0] - x, pixel[1] - y) / 40) ** 2);
    const {error, most} = compare(picture, density);
    expect(most).toBeGreaterThan(200);
    expect(error).toBeLessThan(2);
    const hit = await viewer.viewport.pickObject({x: x - 45, y, radius: 9, method: 'cpu'});
    expect(hit.distance).toBeCloseTo(5, 0);
  }
);

test('a bad prop is named, and a good one mends the layer', () => {
  const {viewer, layer} = stage({data: scatter(HOME, 3, 20)});
  for (const [name, value, message] of [
    ['radiusPixels', -1, /radiusPixels must be a number from 0 up, not -1/],
    ['intensity', '2', /intensity must be a number/],
    ['threshold', NaN, /threshold must be a number/],
    ['colorDomain', [3, 3], /colorDomain must be \[min, max\]/],
    ['aggregation', 'MEAN', /has no aggregation "MEAN"/],
    ['colorRange', [], /colorRange must be an array/],
    ['colorRange', ['red', 'reddish'], /colorRange\[1\] must be a colour.*reddish/]
  ]) {
    layer.setProps({[name]: value});
    expect(readPicture(viewer).isBlank()).toBe(true);
    expect(viewer.errors.pop().message).toMatch(message);
    layer.setProps({[name]: undefined});
    expect(readPicture(viewer).isBlank()).toBe(false);
  }
});
