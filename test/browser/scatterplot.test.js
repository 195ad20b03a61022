import {Color} from 'three';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {oracleCamera, seeded} from '../support/oracle.js';
import {countGl, createViewer, dots, readPicture, saveScreenshot, sleep} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const VIEW = {longitude: 20, latitude: 60, zoom: 14};
const camera = oracleCamera(VIEW, SIZE);
const at = (x, y) => ({position: camera.unproject([x, y])});
const inkOf = ({bytes, ratio}) =>
  bytes.reduce((sum, byte, index) => sum + (index % 4 === 3 ? byte / 255 : 0), 0) / ratio ** 2;

test.each([1, 2])(
  'smooth edges add up to the area, and hard ones have no shades (ratio %i)',
  pixelRatio => {
    const viewer = createViewer({viewState: VIEW, pixelRatio});
    const layer = new ScatterplotLayer({data: [at(120.3, 80.4)], getRadius: 30});
    viewer.map.add(layer);
    const radius = 30 * camera.meter(60);
    const shades = picture => new Set(picture.bytes).size;
    expect(inkOf(readPicture(viewer)) / (Math.PI * radius ** 2)).toBeCloseTo(1, 2);
    expect(shades(readPicture(viewer))).toBeGreaterThan(20);

    layer.setProps({stroked: true, filled: false, lineWidthUnits: 'pixels', getLineWidth: 0.5});
    expect(inkOf(readPicture(viewer)) / (Math.PI * radius)).toBeCloseTo(1, 1);
    layer.setProps({antialiasing: false});
    expect(shades(readPicture(viewer))).toBe(2);
  }
);

test('takes every form of colour, and strokes across the radius', () => {
  const viewer = createViewer({viewState: VIEW});
  const colors = [
    [10, 120, 230],
    new Uint8Array([10, 120, 230, 255]),
    '#0a78e6',
    'rgb(10 120 230)',
    new Color('#0a78e6'),
    'rgba(200, 100, 0, 0.6)',
    'RebeccaPurple',
    null
  ];
  const data = colors.map((color, index) => ({...at(15 + 30 * index, 80), color}));
  viewer.map.add(
    dots({
      data,
      getRadius: 10,
      getFillColor: row => row.color,
      stroked: true,
      lineWidthUnits: 'pixels',
      getLineWidth: 4,
      getLineColor: 'lime'
    })
  );
  const picture = readPicture(viewer);
  expect(colors.map((_, index) => picture.at(15 + 30 * index, 80))).toEqual([
    ...Array(5).fill([10, 120, 230, 255]),
    [120, 60, 0, 153],
    [102, 51, 153, 255],
    [0, 0, 0, 255]
  ]);
  expect([6, 8.6, 11, 13].map(away => picture.at(15, 80 + away)[1])).toEqual([
    120,
    expect.closeTo(255, -1),
    expect.closeTo(255, -1),
    0
  ]);
  expect(viewer.errors).toEqual([]);
});

test('a disc that passes behind the camera is drawn and picked up to its edge', async () => {
  const view = {...VIEW, pitch: 60};
  const viewer = createViewer({viewState: view});
  const tilted = oracleCamera(view, SIZE);
  // Its centre is 5,000 pixels to the south, and its northern edge at the centre of the view.
  const position = tilted.fromWorld([0, 5000]);
  viewer.map.add(
    new ScatterplotLayer({
      data: [{position}],
      getRadius: 5000 / tilted.meter(position[1]),
      pickable: true
    })
  );
  const picture = readPicture(viewer);
  expect([78, 82, 159].map(y => picture.at(120, y)[3])).toEqual([0, 255, 255]);
  const {viewport} = viewer;
  expect((await viewport.pickObject({x: 120, y: 75, radius: 8})).distance).toBeCloseTo(5, 3);
  expect(await viewport.pickObjects({x: 100, y: 60, width: 40, height: 19.9})).toHaveLength(0);
  expect(await viewport.pickObjects({x: 100, y: 60, width: 40, height: 20.1})).toHaveLength(1);
  expect(await viewport.pickObjects({x: 100, y: 140, width: 5, height: 5})).toHaveLength(1);
});

test('culling draws few, and the same picture as a view that holds all', async () => {
  const random = seeded(5);
  const data = Array.from({length: 30000}, () => ({
    ...at(random.between(-3000, 3000), random.between(-2000, 2000)),
    color: [0, 0, 0].map(() => random.between(0, 255))
  }));
  const style = {getRadius: 25, getFillColor: row => row.color};
  const viewer = createViewer({viewState: VIEW});
  const layer = dots({data, ...style});
  viewer.map.add(layer);
  const takeCounts = countGl(viewer.renderer);
  const scanned = readPicture(viewer);
  const {draws, vertices} = takeCounts();
  expect(draws).toBe(1);
  expect(vertices).toBeLessThan(6 * 200);
  await sleep(300);
  viewer.jumpTo({zoom: 15});
  viewer.redraw();
  viewer.jumpTo(VIEW);
  const searched = readPicture(viewer);
  await saveScreenshot(viewer, 'scatterplot-culled');

  // So few that they are not culled.
  const near = data.filter(({position}) =>
    camera.project(position).every((pixel, axis) => pixel > -40 && pixel < [280, 200][axis])
  );
  layer.setProps({data: near});
  const {bytes} = readPicture(viewer);
  expect(near.length).toBeGreaterThan(50);
  expect(
    [scanned, searched].map(picture => picture.bytes.every((byte, index) => byte === bytes[index]))
  ).toEqual([true, true]);
});

test('a change uploads its own column, or its own rows, and a layer of 10 rows stays tiny', () => {
  const viewer = createViewer({viewState: VIEW});
  const takeCounts = countGl(viewer.renderer);
  const bytesOf = change => (takeCounts(), change(), viewer.redraw(), takeCounts().bytes);
  const data = Array.from({length: 10000}, (_, index) => at(10 + (index % 200), 10 + index / 100));
  const layer = dots({data, getRadius: () => 0.1, getFillColor: () => 'red'});
  const texels = 5 * 2048;
  viewer.map.add(layer);
  viewer.redraw();

  expect(bytesOf(() => layer.setProps({getFillColor: () => 'blue'}))).toBe(4 * texels);
  expect(bytesOf(() => layer.setProps({radiusScale: 2, opacity: 0.5, getLineColor: 'red'}))).toBe(
    0
  );
  expect(bytesOf(() => layer.refresh([5, 9000]))).toBe(2 * 24);
  expect(bytesOf(() => layer.append(data.slice(0, 3)))).toBe(3 * 24);
  expect(bytesOf(() => viewer.jumpTo({zoom: 13}))).toBe(0);
  expect(bytesOf(() => viewer.map.add(dots({data: data.slice(0, 10)})))).toBe(10 * 16);
});

test('bad rows are skipped and reported once, and a layer that fails stops no other', async () => {
  const viewer = createViewer({viewState: VIEW});
  const bad = [[NaN, 60], null, [20, 95], [500000, 60], ['20', '60'], [20, 60, NaN]].map(
    position => ({position})
  );
  const rows = [at(20, 80), ...bad, null, at(60, 80)];
  const skipping = dots({id: 'Skipping', data: rows});
  const throwing = dots({
    id: 'Throwing',
    data: [at(100, 80), {}],
    getPosition: row => row.position.slice()
  });
  viewer.map.add(skipping, throwing, dots({data: []}), dots({data: [at(140, 80)]}));
  await viewer.whenIdle();
  skipping.setProps({getFillColor: () => 'red'});
  throwing.setProps({radiusScale: 2});

  const picture = readPicture(viewer);
  expect([20, 60, 100, 140].map(x => picture.at(x, 80)[3])).toEqual([255, 255, 0, 255]);
  expect(inkOf(picture)).toBeCloseTo(3 * Math.PI * 16, -1);
  const hits = await viewer.viewport.pickObjects({x: -1e7, y: -1e7, width: 2e7, height: 2e7});
  expect(hits.map(hit => hit.index)).toEqual([0, 8, 0]);
  expect(viewer.errors.map(error => [error.layer, error.message])).toEqual([
    [
      skipping,
      expect.stringMatching(
        /^ScatterplotLayer "Skipping": skipped 7 of 9 rows.*row 1: getPosition gave \[NaN, 60\].*row 2: getPosition gave null.*row 3: getPosition gave \[20, 95\]/
      )
    ],
    [
      throwing,
      expect.stringMatching(/^ScatterplotLayer "Throwing": getPosition threw on row 1: .*slice/)
    ]
  ]);

  rows[1] = at(180, 80);
  skipping.refresh([1]);
  throwing.setProps({data: [at(100, 80)]});
  const mended = readPicture(viewer);
  expect([
    mended.at(180, 80)[3],
    mended.at(100, 80)[3],
    throwing.error,
    viewer.errors.length
  ]).toEqual([255, 255, null, 2]);
});

test.each([0, 60])(
  'small circles take half the vertices, for the same picture (pitch %i)',
  pitch => {
    const viewer = createViewer({viewState: {...VIEW, pitch}});
    const data = Array.from({length: 100}, (_, index) =>
      at(20.13 + 20.1 * (index % 10), 30.3 + 11.1 * Math.floor(index / 10))
    );
    const layer = dots({data, getRadius: (row, {index}) => row.radius ?? 0.2 + index / 27});
    viewer.map.add(layer);
    const takeCounts = countGl(viewer.renderer);
    const small = readPicture(viewer).bytes;
    expect(takeCounts().vertices).toBe(300);
    layer.append([{...at(-100, 80), radius: 5}]);
    const large = readPicture(viewer).bytes;
    expect(takeCounts().vertices).toBe(606);
    // Corners snap to a 16th of a pixel, and so do the edges between them.
    expect(
      Math.max(...new Set(small.map((byte, index) => Math.abs(byte - large[index]))))
    ).toBeLessThan(32);
  }
);
