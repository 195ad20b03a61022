// Large line and polygon layers are drawn with fewer vertices from afar.
import {PathLayer, SolidPolygonLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {oracleCamera} from '../../testing/oracle-camera.ts';
import {seeded} from '../../testing/random.ts';
import {countGl, createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const VIEW = {longitude: 0, latitude: 0, zoom: 2};
const STEPS = 1500;

/** A line between two places that wanders at every scale, and most of all below a pixel. */
function wander([fromX, fromY], [toX, toY], random) {
  const waves = [2, 5, 13, 47, 211].map(turns => [turns, random.between(-0.9, 0.9) / turns]);
  return Array.from({length: STEPS + 1}, (_, step) => {
    const share = step / STEPS;
    const aside = waves.reduce(
      (sum, [turns, size]) => sum + size * Math.sin(Math.PI * turns * share),
      0
    );
    const shift = step % STEPS && aside;
    return [
      fromX + share * (toX - fromX) + (fromX === toX ? shift : 0),
      fromY + share * (toY - fromY) + (fromY === toY ? shift : 0)
    ];
  });
}

/** Three by two cells, 10 degrees wide, whose rings share their borders and start anywhere. */
function patchwork() {
  const random = seeded(3);
  const borders = new Map();
  const border = (from, to) => {
    const back = borders.get(`${to},${from}`);
    if (back) return back.toReversed();
    return borders.set(`${from},${to}`, wander(from, to, random)).get(`${from},${to}`);
  };
  return [-15, -5, 5].flatMap(x =>
    [-10, 0].map(y => {
      // prettier-ignore
      const corners = [[x, y], [x + 10, y], [x + 10, y + 10], [x, y + 10]];
      const ring = corners.flatMap((from, at) => border(from, corners[(at + 1) % 4]).slice(1));
      const start = Math.floor(random.between(0, ring.length));
      return [...ring.slice(start), ...ring.slice(0, start + 1)];
    })
  );
}

const rings = patchwork();

/** Moves a hair at a time until a frame takes under a fifth of the first one's vertices. */
async function untilSimplified(viewer, view = VIEW) {
  const counts = countGl(viewer.renderer);
  viewer.redraw();
  const all = counts().vertices;
  let turn = 0;
  await vi.waitFor(
    () => {
      viewer.jumpTo({...view, longitude: view.longitude + 1e-9 * ++turn});
      counts();
      viewer.redraw();
      expect(counts().vertices).toBeLessThan(all / 5);
    },
    {timeout: 30_000, interval: 150}
  );
  return counts;
}

/** For each pixel: how far its centre is from the nearest vertex, up to 3, and the ring that it is in. */
function survey(view) {
  const camera = oracleCamera(view, SIZE);
  const {width, height} = SIZE;
  const distances = new Float64Array(width * height).fill(3);
  const owners = new Int8Array(width * height).fill(-1);
  rings.forEach((ring, owner) => {
    const points = ring.map(position => camera.project(position));
    const crossings = Array.from({length: height}, () => []);
    points.forEach(([x, y], at) => {
      for (let row = Math.max(0, Math.floor(y) - 3); row <= Math.min(height - 1, y + 3); row++) {
        for (
          let column = Math.max(0, Math.floor(x) - 3);
          column <= Math.min(width - 1, x + 3);
          column++
        ) {
          const distance = Math.hypot(column + 0.5 - x, row + 0.5 - y);
          distances[row * width + column] = Math.min(distances[row * width + column], distance);
        }
      }
      const before = points.at(at - 1)[1];
      if (Math.round(before) !== Math.round(y)) crossings[Math.round(Math.min(before, y))]?.push(x);
    });
    owners.forEach((_, pixel) => {
      const toTheLeft = crossings[Math.floor(pixel / width)].filter(x => x < (pixel % width) + 0.5);
      if (toTheLeft.length % 2) owners[pixel] = owner;
    });
  });
  return {distances, owners};
}

test.each([0, 45])(
  'polygons keep their edges to a third of a pixel, with no gaps, at pitch %i',
  async pitch => {
    const view = {...VIEW, pitch, bearing: 20};
    const viewer = createViewer({...SIZE, viewState: view});
    const getFillColor = (_, {index}) => [10 * index, 0, 0];
    viewer.map.add(new SolidPolygonLayer({data: rings, getPolygon: ring => ring, getFillColor}));
    await untilSimplified(viewer, view);
    const {bytes} = readPicture(viewer);
    await saveScreenshot(viewer, `simplified-polygons-${pitch}`);

    const {distances, owners} = survey(view);
    const {width, height} = SIZE;
    const wrong = [];
    const gaps = [];
    owners.forEach((owner, pixel) => {
      const at = 4 * ((height - 1 - Math.floor(pixel / width)) * width + (pixel % width));
      const drawn = bytes[at + 3] ? bytes[at] / 10 : -1;
      // A tenth is for the rasteriser's own rounding, and for the way between two vertices.
      if (drawn !== owner && distances[pixel] > 1 / 3 + 0.1) wrong.push(pixel);
      const isInland = [-width, -1, 0, 1, width].every(step => owners[pixel + step] >= 0);
      if (drawn < 0 && isInland) gaps.push(pixel);
    });
    expect({wrong, gaps}).toEqual({wrong: [], gaps: []});
    expect(new Set(owners).size).toBe(7);
  }
);

test('paths stay where they are, and picks and near views have every vertex', async () => {
  const viewer = createViewer({...SIZE, viewState: VIEW});
  const data = rings.map(ring => [...ring]);
  const layer = new PathLayer({
    data,
    getPath: ring => ring,
    widthUnits: 'pixels',
    getWidth: 2,
    jointRounded: true,
    pickable: true
  });
  viewer.map.add(layer);
  const counts = await untilSimplified(viewer);
  const picture = readPicture(viewer);
  const wrong = [...survey(VIEW).distances.entries()].filter(([pixel, distance]) => {
    const alpha = picture.device(pixel % SIZE.width, Math.floor(pixel / SIZE.width))[3];
    return (distance < 0.15 && alpha < 200) || (distance > 1.5 + 1 / 3 + 0.1 && alpha > 0);
  });
  expect(wrong).toEqual([]);

  const [x, y] = oracleCamera(VIEW, SIZE).project(rings[0][700]);
  const hits = await viewer.viewport.pickMultipleObjects({x, y});
  expect(hits.map(hit => hit.index)).toContain(0);
  expect(await viewer.viewport.pickObject({x, y})).toMatchObject({
    index: hits[0].index,
    distance: 0
  });

  // At zoom 12 even the smallest waves are pixels high.
  const [longitude, latitude] = rings[0][700];
  viewer.jumpTo({longitude, latitude, zoom: 12});
  expect(readPicture(viewer).at(120, 80)[3]).toBeGreaterThan(200);

  // A changed row is drawn as it is now.
  viewer.jumpTo(VIEW);
  viewer.redraw();
  data[0].splice(0, Infinity, [-19, 12], [-17, 12]);
  layer.refresh([0]);
  counts();
  expect(readPicture(viewer).at(...oracleCamera(VIEW, SIZE).project([-18, 12]))[3]).toBe(255);
  expect(counts().vertices).toBeGreaterThan(6 * 5 * 4 * STEPS - 100);

  layer.dispose();
  viewer.viewport.dispose();
  expect(viewer.renderer.info.memory.textures).toBe(0);
});

test.each([
  ['dashes', {getDashArray: [3, 2]}],
  ['wide miters', {getWidth: 6}],
  ['wide round joints', {getWidth: 6, jointRounded: true, capRounded: true, opacity: 0.3}],
  // A pixel is 19.6 km at the equator, and a sixth of that at 80 degrees.
  ['a width in metres that grows towards the pole', {widthUnits: 'meters', getWidth: 15_000}]
])('paths with %s are never simplified', async (_, props) => {
  const viewer = createViewer({...SIZE, viewState: VIEW});
  // prettier-ignore
  const style = {data: [...rings, [[0, 80], [1, 80]]], getPath: ring => ring, widthUnits: 'pixels'};
  const layer = new PathLayer(style);
  viewer.map.add(layer);
  const counts = await untilSimplified(viewer);
  layer.setProps(props);
  counts();
  viewer.redraw();
  expect(counts().vertices).toBeGreaterThanOrEqual(6 * 6 * 4 * STEPS);
});

test('a layer whose data is emptied frees its levels', async () => {
  const wave = row =>
    Array.from({length: 1500}, (_, at) => [at / 1e3, row / 50 + Math.sin(at / 3) / 250]);
  const layer = new PathLayer({
    data: Array.from({length: 20}, (_, row) => ({path: wave(row)})),
    widthMinPixels: 1
  });
  const viewer = createViewer({viewState: {zoom: 4}});
  viewer.map.add(layer);
  viewer.redraw();
  const {memory} = viewer.renderer.info;
  const own = memory.textures;
  const texturesAfterMove = () => (
    viewer.jumpTo({zoom: viewer.viewState.zoom + 1e-4}),
    viewer.redraw(),
    memory.textures
  );
  await expect.poll(texturesAfterMove).toBeGreaterThan(own);
  layer.setProps({data: []});
  viewer.redraw();
  expect(memory.textures).toBe(0);
});
