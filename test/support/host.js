// A host's own renderer, scene and camera, with a map in them; and a layer of every kind.
import {BoxGeometry, Color, PerspectiveCamera, Scene, WebGLRenderer} from 'three';
import {MapRoot, Viewport} from 'three-strata';
import * as kinds from 'three-strata/layers';
import {expect, onTestFinished} from 'vitest';
import {oracleCamera} from './oracle.js';
import {readCanvas, sleep} from './stage.js';

export const SIZE = 200;
export const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 15, pitch: 35, bearing: 20};
export const oracleOf = view => oracleCamera(view, {width: SIZE, height: SIZE});

/** Puts a camera where a view state's is, over a map whose origin is at the view's centre. */
export function aim(camera, view) {
  const distance = (1.5 * SIZE) / oracleOf(view).meter(view.latitude);
  const radians = Math.PI / 180;
  camera.rotation.set((view.pitch - 90) * radians, -view.bearing * radians, 0, 'YXZ');
  camera.position.set(0, 0, 0);
  camera.translateZ(distance);
  const [near, far] = [distance / 100, distance * 100];
  const half = distance / 3;
  const lens = camera.isPerspectiveCamera
    ? {fov: (2 * Math.atan(1 / 3)) / radians, aspect: 1}
    : {left: -half, right: half, top: half, bottom: -half};
  Object.assign(camera, lens, {near, far}).updateProjectionMatrix();
  return camera;
}

/** A white scene that lasts until `dispose()`. Layer failures are kept in `errors`. */
export function openHost({view = VIEW, camera, projection, ...options} = {}) {
  const renderer = new WebGLRenderer(options);
  renderer.setSize(SIZE, SIZE);
  const map = new MapRoot({origin: [view.longitude, view.latitude], projection});
  const scene = new Scene().add(map);
  scene.background = new Color('white');
  const viewport = new Viewport({
    map,
    renderer,
    camera: aim(camera ?? new PerspectiveCamera(), view)
  });
  const errors = [];
  map.addEventListener('error', ({error}) => errors.push(error));
  const draw = () => {
    viewport.update();
    renderer.render(scene, viewport.camera);
    return readCanvas(renderer);
  };
  const dispose = () => {
    for (const part of [viewport, map, renderer]) part.dispose();
    renderer.forceContextLoss();
  };
  const settle = async () => (await whenIdle(viewport), draw());
  return {renderer, map, scene, viewport, errors, draw, settle, dispose};
}

/** A host that goes when the test ends. */
export function createHost(options) {
  const host = openHost(options);
  onTestFinished(host.dispose);
  return host;
}

export async function whenIdle(viewport) {
  for (viewport.update(); !viewport.isIdle; viewport.update()) await sleep(2);
}

function swatch(color, size) {
  const canvas = Object.assign(document.createElement('canvas'), {width: size, height: size});
  const context = canvas.getContext('2d');
  context.fillStyle = `rgb(${color})`;
  context.fillRect(0, 0, size, size);
  return canvas;
}

/** The colour that tells a tile from those around, above and below it. */
export const tileColor = (z, x, y) => [100 + 8 * (z % 16), 100 + 30 * (x % 4), 100 + 30 * (y % 4)];

/** The colour of the tile of a zoom level that lies at a pixel of `VIEW`. */
export function tileAt(pixel, zoom) {
  const [longitude, latitude] = oracleOf(VIEW).unproject(pixel);
  const north = Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI);
  const [x, y] = [0.5 + longitude / 360, 0.5 - north].map(share => Math.floor(share * 2 ** zoom));
  return [...tileColor(zoom, x, y), 255];
}

const blobs = new Map();

/** A layer over a made-up XYZ service, whose requests are kept in `userData.requests`. */
export function tiles(props) {
  const requests = [];
  const fetch = async (url, {signal}) => {
    const tile = url
      .match(/(\d+)\/(\d+)\/(\d+)\.png/)
      .slice(1)
      .map(Number);
    const request = {tile, signal, isAnswered: false};
    requests.push(request);
    const color = tileColor(...tile).join();
    if (!blobs.has(color)) blobs.set(color, new Promise(done => swatch(color, 256).toBlob(done)));
    const blob = await blobs.get(color);
    signal?.throwIfAborted();
    request.isAnswered = true;
    return new Response(blob);
  };
  const layer = new kinds.TileSourceLayer({
    data: '/tiles/{z}/{x}/{y}.png',
    fetch,
    fadeDuration: 0,
    ...props
  });
  Object.defineProperty(layer.userData, 'requests', {value: requests});
  return layer;
}

export const INK = [200, 60, 20];

/** A pickable layer of each kind but tiles, in a grid over the view. `userData.pixel` is on it. */
export function everyKind(view = VIEW) {
  const oracle = oracleOf(view);
  const meters = 1 / oracle.meter(view.latitude);
  const color = {getColor: INK, getFillColor: INK, getSourceColor: INK, getTargetColor: INK};
  const wide = {getWidth: 10, widthUnits: 'pixels'};
  const url = swatch(INK, 8).toDataURL();
  const ends = at => ({getSourcePosition: at(-12, 0), getTargetPosition: at(12, 0)});
  const ring = at => [at(-12, -12), at(12, -12), at(12, 12), at(-12, 12), at(-12, -12)];
  const recipes = {
    ScatterplotLayer: () => ({getRadius: 12 * meters}),
    PathLayer: at => ({...wide, getPath: () => [at(-12, 0), at(12, 0)]}),
    LineLayer: at => ({...wide, ...ends(at)}),
    ArcLayer: at => ({...wide, ...ends(at), getHeight: 0.05}),
    TripsLayer: at => ({
      ...wide,
      getPath: () => [at(-12, 0), at(12, 0)],
      getTimestamps: () => [0, 1],
      currentTime: 2,
      fadeTrail: false
    }),
    BitmapLayer: at => ({
      data: undefined,
      image: url,
      bounds: [at(-12, 12), at(-12, -12), at(12, -12), at(12, 12)]
    }),
    IconLayer: () => ({getIcon: () => url, getSize: 20}),
    TextLayer: () => ({
      getText: () => 'a',
      getSize: 20,
      background: true,
      getBackgroundColor: INK,
      backgroundPadding: [4, 2]
    }),
    HeatmapLayer: () => ({radiusPixels: 16, colorRange: [INK, INK]}),
    MeshLayer: () => ({mesh: new BoxGeometry(16, 4, 16), sizeScale: meters}),
    SolidPolygonLayer: at => ({getPolygon: () => ring(at)}),
    PolygonLayer: at => ({getPolygon: () => ring(at), getLineWidth: meters}),
    GeoJsonLayer: at => ({
      data: [
        {type: 'Feature', properties: {}, geometry: {type: 'Polygon', coordinates: [ring(at)]}}
      ],
      getLineWidth: meters
    }),
    GeoFileLayer: at => {
      const properties = {fill: `rgb(${INK})`, 'fill-opacity': 1};
      const geometry = {type: 'Polygon', coordinates: [ring(at)]};
      return {data: new Blob([JSON.stringify({type: 'Feature', properties, geometry})])};
    },
    ColumnLayer: () => ({radius: 10 * meters, getElevation: 4 * meters}),
    HexagonLayer: at => ({radius: 12 * meters, gridOrigin: at(0, 0), colorRange: [INK]})
  };
  return Object.entries(recipes).map(([name, recipe], index) => {
    const pixel = [25 + 50 * (index % 4), 25 + 50 * Math.floor(index / 4)];
    const at = (x, y) => oracle.unproject([pixel[0] + x, pixel[1] + y]).slice(0, 2);
    const layer = new kinds[name]({
      data: [{position: at(0, 0)}],
      pickable: true,
      ...color,
      ...(/Scatterplot|Column/.test(name) && {getColor: undefined}),
      ...recipe(at)
    });
    layer.userData.pixel = pixel;
    return layer;
  });
}

/** Kinds whose faces are shaded, and so darker than `INK`. */
export const SHADED = ['MeshLayer', 'ColumnLayer'];

/** Kinds that lie flat on the ground. */
export const LYING = /Scatterplot|Path|Bitmap|Heatmap|SolidPolygon/;

/** Each layer is found at its own pixel, by every kind of query. */
export async function expectPicks(viewport, layers, [left, top] = [0, 0]) {
  for (const layer of layers) {
    const [x, y] = [layer.userData.pixel[0] + left, layer.userData.pixel[1] + top];
    const box = {x: x - 2, y: y - 2, width: 4, height: 4};
    const hits = [
      await viewport.pickObject({x, y}),
      ...(await viewport.pickMultipleObjects({x, y})),
      ...(await viewport.pickObjects(box))
    ];
    expect(hits.map(hit => hit?.layer.name)).toEqual(Array(3).fill(layer.name));
  }
}

/** How many pixels differ, in any channel, by more than `tolerance`. */
export function differences({bytes}, other, tolerance = 8) {
  let count = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    if ([0, 1, 2, 3].some(part => Math.abs(bytes[at + part] - other.bytes[at + part]) > tolerance))
      count++;
  }
  return count;
}

export const near = (color, tolerance = 2) =>
  color.map(wanted =>
    expect.toSatisfy(found => Math.abs(found - wanted) <= tolerance, `about ${wanted}`)
  );
