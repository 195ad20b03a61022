import {GeoJsonLayer, PolygonLayer, SolidPolygonLayer} from 'three-strata/layers';
import {feature} from 'topojson-client';
import {describe, expect, test} from 'vitest';
import {commands} from 'vitest/browser';
import url110m from 'world-atlas/countries-110m.json?url';
import url50m from 'world-atlas/countries-50m.json?url';
import url10m from 'world-atlas/countries-10m.json?url';
import {box, meridianTest} from '../support/areas.js';
import {oracleCamera, seeded} from '../support/oracle.js';
import {createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const SIZE = {width: 256, height: 256};
const WORLD = {longitude: 0, latitude: 0, zoom: -1};

function stage(options) {
  const viewer = createViewer({...SIZE, viewState: WORLD, ...options});
  const layer = new SolidPolygonLayer({getPolygon: row => row, pickable: true});
  viewer.map.add(layer);
  return {viewer, layer};
}

/** Holds pixels and picks against `testAt(longitude)(latitude)`, but within a pixel of an edge. */
async function expectCover(viewer, viewState, testAt) {
  viewer.jumpTo(viewState);
  const picture = readPicture(viewer);
  const camera = oracleCamera(viewer.viewState, SIZE);
  const [wrong, inside, outside] = [[], [], []];
  for (let x = 0.5; x < SIZE.width; x += 3) {
    const tests = [-1, 0, 1].map(step => {
      const [longitude] = camera.unproject([x + step + 1e-4, 0]);
      return Math.abs(longitude) > 180 ? () => false : testAt(longitude);
    });
    for (let y = 1.5; y < SIZE.height - 1; y += 3) {
      const latitudes = [-1, 0, 1].map(step => camera.unproject([x, y + step])[1]);
      const answers = tests.flatMap(isInside => latitudes.map(isInside));
      if (answers.includes(!answers[0]) || Math.abs(latitudes[1]) > 84.9) continue;
      (answers[0] ? inside : outside).push({x, y});
      if (picture.at(x, y)[3] > 0 !== answers[0]) wrong.push(camera.unproject([x, y]));
    }
  }
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(inside.length).toBeGreaterThan(4);
  const random = seeded(1);
  for (const method of ['gpu', 'cpu', 'cpu', 'cpu']) {
    const pick = places => viewer.viewport.pickObject({...random.oneOf(places), method});
    expect(await pick(inside)).toMatchObject({index: 0});
    if (outside.length > 0) expect(await pick(outside)).toBeNull();
  }
  expect(viewer.errors).toEqual([]);
}

const parallel = (latitude, longitudes) => longitudes.map(longitude => [longitude, latitude]);
const AROUND = [-135, -45, 45, 135];

// prettier-ignore
const SHORT_WAY = {
  'a box with a hole across': [box(150, 0, -150, 60), box(165, 20, -165, 40)],
  'a hole on each side': [box(120, 0, -120, 60), box(130, 20, 160, 40), box(-160, 10, -130, 30)],
  'a comb': [[[150, 0], [-150, 0], [-150, 20], [165, 20], [165, 40], [-150, 40], [-150, 60], [150, 60]]],
  'corners on both sides of the seam': [[...parallel(0, [150, 180, -180, -150]), ...parallel(40, [-150, -180, 180, 150])]],
  'a side on the seam, written as the other': [box(140, 0, -180, 40)],
  'a step along the seam': [[[150, 0], [180, 0], [180, 20], [-150, 20], [-150, 50], [150, 50]]],
  'a southern cap': [parallel(-60, AROUND)],
  'a cap from -180 to 180': [parallel(-60, [-180, ...AROUND, 180])],
  'a cap with holes': [parallel(-40, AROUND), box(160, -70, -160, -55), box(0, -70, 40, -55)],
  'a cap that crosses three times': [[...parallel(-30, [0, 100, -150]), ...parallel(-50, [-150, 150]), ...parallel(-65, [150, -100]), [-100, -30]]],
  'a band between two rings': [parallel(30, AROUND), parallel(60, AROUND)]
};

/** Every start and both directions of each ring, open and closed. */
function* spellings(rings) {
  for (let start = 0; start < rings[0].length; start++) {
    yield rings.map((ring, which) => {
      const turned = ring.map((_, at) => ring[(at + start) % ring.length]);
      if ((start >> which) & 1) turned.reverse();
      return start % 3 ? turned : [...turned, turned[0]];
    });
  }
}

test('rings take the short way, wherever they start and however they wind', async () => {
  const {viewer, layer} = stage();
  const cases = [...Object.values(SHORT_WAY).map(rings => [rings]), [[parallel(50, AROUND)], true]];
  for (const [rings, hasNorthPole] of cases) {
    for (const spelling of spellings(rings)) {
      layer.setProps({data: [spelling]});
      await expectCover(viewer, WORLD, lng => meridianTest(rings, lng, hasNorthPole));
    }
  }
});

test('rings that span the world, or are cut already, stay as they are', async () => {
  const {viewer, layer} = stage();
  const hole = box(150, 0, -150, 40);
  const inHole = (lng, lat) => Math.abs(lng) > 150 && lat > 0 && lat < 40;
  // prettier-ignore
  for (const [polygon, isInside] of [
    [[box(-180, -90, 180, 90)], () => true],
    [[box(-180, -20, 180, 30)], (_, lat) => lat > -20 && lat < 30],
    [[[[-180, -20], [180, -20], ...parallel(30, [180, 60, -60, -180])]], (_, lat) => lat > -20 && lat < 30],
    [[[...parallel(20, [-180, ...AROUND, 180]), [180, -90], [-180, -90]]], (_, lat) => lat < 20],
    [[box(-180, -90, 180, 90), hole], (lng, lat) => !inHole(lng, lat)],
    [[box(-180, -90, 180, 90), parallel(-60, AROUND)], (_, lat) => lat > -60]
  ]) {
    for (const spelling of spellings(polygon)) {
      layer.setProps({data: [spelling]});
      await expectCover(viewer, WORLD, lng => lat => isInside(lng, lat));
    }
  }
  layer.setProps({data: [[[box(150, 0, 180, 40)], [box(-180, 0, -150, 40)]]]});
  await expectCover(viewer, WORLD, lng => lat => inHole(lng, lat));
});

test('longitudes beyond 180 are drawn where they say, and cut at Greenwich', async () => {
  const {viewer, layer} = stage({viewState: {...WORLD, longitude: 180}});
  const isAt = async lng => {
    const [x, y] = viewer.viewport.project([lng, 10]);
    return (await viewer.viewport.pickObject({x, y})) !== null;
  };
  layer.setProps({data: [box(170, 0, 200, 20), box(340, 0, 20, 20)]});
  const found = [];
  for (const lng of [10, 100, 175, 190, 300, 350]) found.push(await isAt(lng));
  expect(found).toEqual([true, false, true, true, false, true]);
});

test.for(['anti-one-hole.json', 'anti-south-pole.json'])('%s', async (name, {skip}) => {
  const text = await commands.readCorpus(`files/${name}`);
  skip(!text, 'CORPUS_DIR is not set');
  const data = JSON.parse(text);
  const viewer = createViewer(SIZE);
  viewer.map.add(new GeoJsonLayer({data, pickable: true}));
  await expectCover(viewer, WORLD, lng => meridianTest(data.coordinates, lng));
});

test('an outline follows the ring, and not the cut', () => {
  const viewer = createViewer({...SIZE, viewState: {...WORLD, zoom: -1.2}});
  const layer = new PolygonLayer({getPolygon: row => row, filled: false, lineWidthMinPixels: 3});
  viewer.map.add(layer);
  const across = [
    [165, 0],
    [-165, 0],
    [165, 40],
    [-165, 40],
    [150, 20],
    [-150, 20]
  ];
  const cut = [
    [180, 20],
    [-180, 20],
    [0, 0]
  ];
  // prettier-ignore
  for (const [polygon, on, off] of [
    [box(150, 0, -150, 40), across, cut],
    [[[box(150, 0, 180, 40)], [box(-180, 0, -150, 40)]], across, cut],
    [[parallel(-89.999, AROUND), parallel(-60, AROUND)], [[179, -60], [0, -60]], [[180, -75], [0, -85]]],
    [box(150, 0, 180, 40), [[180, 20]], [[-180, 20]]],
    [box(-180, 0, 180, 40), [...cut, [100, 40]], [[0, 20]]]
  ]) {
    layer.setProps({data: [polygon]});
    const picture = readPicture(viewer);
    const isDrawn = position => picture.at(...viewer.viewport.project(position))[3] > 0;
    expect(on.filter(isDrawn)).toEqual(on);
    expect(off.filter(isDrawn)).toEqual([]);
  }
});

describe.each([
  ['110m', url110m],
  ['50m', url50m],
  ['10m', url10m]
])('world-atlas %s', (scale, url) => {
  test('Russia, Fiji and Antarctica come out right', async () => {
    const topology = await (await fetch(url)).json();
    const {features} = feature(topology, topology.objects.countries);
    const {viewer, layer} = stage();
    const bothSides = (latitude, zoom) =>
      [1, -1].map(side => ({longitude: side * (180 - 80 / 2 ** zoom), latitude, zoom}));
    for (const [name, views] of [
      ['Russia', [WORLD, ...bothSides(68, 2.5)]],
      ['Fiji', bothSides(-16.6, 7.5)],
      ['Antarctica', [WORLD, ...bothSides(-83.5, 2)]]
    ]) {
      const {coordinates} = features.find(({properties}) => properties.name === name).geometry;
      layer.setProps({data: [coordinates]});
      for (const view of views) {
        await expectCover(viewer, view, lng => meridianTest(coordinates.flat(), lng));
      }
    }
    layer.setProps({data: features.map(({geometry}) => geometry?.coordinates ?? [])});
    viewer.jumpTo(WORLD);
    await saveScreenshot(viewer, `world-atlas-${scale}`);
    expect(viewer.errors).toEqual([]);
  });
});
