import proj4 from 'proj4';
import {PathLayer, TripsLayer} from 'three-strata/layers';
import {describe, expect, test} from 'vitest';
import {oracleCamera} from '../support/oracle.js';
import {createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const CITY = {longitude: 8.5, latitude: 47.4, zoom: 14};

function stage(props, viewState = CITY, options = {}) {
  const viewer = createViewer({...SIZE, viewState, ...options});
  const camera = oracleCamera(viewState, SIZE);
  const layer = new PathLayer({
    getPath: row => row,
    widthUnits: 'pixels',
    pickable: true,
    ...props
  });
  viewer.map.add(layer);
  /** A path through x, y, x, y in pixels. */
  const through = (...xy) =>
    xy.flatMap((x, at) => (at % 2 ? [] : [camera.unproject([x, xy[at + 1]])]));
  const show = changes => {
    layer.setProps(changes);
    const picture = readPicture(viewer);
    return Object.assign((x, y) => picture.at(x, y)[3], picture);
  };
  const pick = async (x, y) => (await viewer.viewport.pickObject({x, y}))?.index;
  return {viewer, camera, layer, through, show, pick};
}

test('a translucent path is even at its joints: no pixel is drawn twice, or left out', async () => {
  const {viewer, through, show} = stage({getWidth: 12});
  const curve = Array.from({length: 60}, (_, at) => [
    180 + 35 * Math.cos(at / 12),
    110 + 35 * Math.sin(at / 12)
  ]);
  const data = [
    through(20, 20, 80, 20, 80, 70, 20, 70, 20, 20),
    through(15, 140, 50, 95, 70, 145, 95, 95, 125, 110),
    through(105, 15, 225, 30, 110, 55),
    through(...curve.flat())
  ];
  for (const billboard of [false, true]) {
    for (const style of [{miterLimit: 4}, {miterLimit: 1}, {jointRounded: true}]) {
      const props = {data, billboard, jointRounded: false, ...style};
      const opaque = show({...props, getColor: [0, 0, 0, 255]}).bytes;
      const {bytes} = show({getColor: [0, 0, 0, 128]});
      const uneven = bytes.filter((byte, at) => Math.abs(byte - opaque[at] / 2) > 2);
      expect(uneven).toHaveLength(0);
      const alpha = show({});
      for (let at = 16; at < 25; at++) expect(alpha(at + 1, at + 1)).toBe(128);
      for (const [x, y] of curve.slice(1, -1)) expect(alpha(x, y)).toBe(128);
    }
  }
  await saveScreenshot(viewer, 'path-joints');
});

test('a line thinner than a pixel has the ink of its width, and is picked', async () => {
  const {through, show, pick} = stage();
  for (const [getWidth, y] of [0.25, 1, 2.5].flatMap(width => [80, 80.3].map(y => [width, y]))) {
    const alpha = show({getWidth, data: [through(20, y, 220, y)]});
    const ink = [77, 78, 79, 80, 81, 82].reduce((sum, row) => sum + alpha(100, row), 0);
    expect(ink / 255).toBeCloseTo(getWidth, 1);
    expect(await pick(100, y)).toBe(0);
  }
});

describe('dashes', () => {
  test('are measured in widths, go on around joints, and have gaps that are picked', async () => {
    const {through, show, pick, camera} = stage({getDashArray: [3, 2]});
    const data = [through(10, 40, 75, 40, 75, 150)];
    const meters = {widthUnits: 'meters', getWidth: 4 / camera.meter(CITY.latitude)};
    for (const style of [{getWidth: 4}, {billboard: true}, {billboard: false, ...meters}]) {
      const alpha = show({data, ...style});
      for (let along = 0; along < 175; along++) {
        if (Math.abs(along - 65) < 4) continue;
        const found = along < 65 ? alpha(10 + along, 40) : alpha(75, along - 25);
        expect(Math.abs(found - (along % 20 < 12 ? 255 : 0))).toBeLessThan(8);
      }
    }
    expect(await pick(26, 40)).toBe(0);
  });

  test('keep their length at the centre of a tilted view, and can be dots', () => {
    const {through, show} = stage({getWidth: 10}, {...CITY, pitch: 55});
    const data = [through(20, 80, 220, 80)];
    const dashed = show({data, getDashArray: [2, 1], billboard: true});
    expect([38, 41, 48, 51, 188, 191].map(x => dashed(x, 80))).toEqual([255, 0, 0, 255, 255, 0]);
    const dotted = show({getDashArray: [0, 2], capRounded: true});
    expect([60, 63, 66, 70, 77].map(x => dotted(x, 80))).toEqual([255, 255, 0, 0, 255]);
    expect([dotted(60, 83), dotted(64, 84)]).toEqual([255, 0]);
  });
});

describe('the antimeridian', () => {
  const WORLD = {longitude: 0, latitude: 0, zoom: Math.log2(200 / 512)};
  const across = (from, to) => [from, to].map(longitude => [longitude, 0]);

  test('is crossed the short way, with the dashes going on', async () => {
    const {show, pick, layer} = stage({getWidth: 4}, WORLD);
    const alpha = show({data: [across(135, -90)], getDashArray: [3, 2]});
    // The world is from x = 20 to 220, and the path has gone 25 pixels when it comes back.
    expect([200, 210, 218, 222].map(x => alpha(x, 80))).toEqual([255, 0, 255, 0]);
    expect([18, 25, 28, 33, 36, 120].map(x => alpha(x, 80))).toEqual([0, 255, 0, 0, 255, 0]);
    expect([await pick(30, 80), await pick(120, 80)]).toEqual([0, undefined]);
    expect(layer.getBounds()[0]).toBeCloseTo(-180);
  });

  test('is no shortcut from -180 to 180, unless the path only steps over it', () => {
    const {show} = stage({getWidth: 4}, WORLD);
    expect(show({data: [across(-180, 180)]})(120, 80)).toBe(255);
    const stepped = show({data: [[...across(150, 180), ...across(-180, -150)]]});
    expect([25, 120, 215].map(x => stepped(x, 80))).toEqual([255, 0, 255]);
    const beyond = show({data: [across(170, 200)]});
    expect([25, 228].map(x => beyond(x, 80))).toEqual([0, 255]);
  });

  test('means nothing on a cartesian or a polar map', async () => {
    const flat = stage({getWidth: 4}, {zoom: -1}, {projection: 'cartesian'});
    expect(flat.show({data: [across(-170, 170)]})(120, 80)).toBe(255);

    const stereographic = proj4('+proj=stere +lat_0=90 +lon_0=0 +datum=WGS84');
    const {forward, inverse} = stereographic;
    const projection = {code: 'polar', forward, inverse};
    const polar = stage({getWidth: 4}, {longitude: 180, latitude: 80, zoom: 2}, {projection});
    const path = [150, -150].map(longitude => [longitude, 80]);
    const alpha = polar.show({data: [path]});
    const [from, to] = path.map(position => polar.viewer.viewport.project(position));
    expect(alpha((from[0] + to[0]) / 2, (from[1] + to[1]) / 2)).toBe(255);
  });
});

test('is exact at zoom 24, and survives passing behind the camera', async () => {
  const view = {longitude: 151.2, latitude: -33.9, zoom: 24, pitch: 60};
  const {camera, show, pick} = stage({getWidth: 8}, view);
  const path = [5000, -3000].map(south => camera.fromWorld([0, south]));
  for (const billboard of [false, true]) {
    const alpha = show({data: [path], billboard});
    for (const y of [20, 80, 155]) {
      expect([114, 117, 122, 125].map(x => alpha(x, y))).toEqual([0, 255, 255, 0]);
      expect([await pick(123.5, y), await pick(124.5, y)]).toEqual([0, undefined]);
    }
  }
});

test('takes typed columns and flat arrays', () => {
  const {through, show} = stage({getWidth: 5});
  const paths = [through(20, 20, 90, 60, 30, 120), through(120, 30, 200, 130)];
  const wanted = show({data: paths});
  expect(wanted(160, 80)).toBe(255);
  const getPath = {value: new Float64Array(paths.flat(2)), size: 2};
  for (const props of [
    {data: {length: 2, startIndices: [0, 3], attributes: {getPath}}},
    {data: paths.map(path => path.flatMap(position => [...position, 0]))},
    {data: paths.map(path => new Float64Array(path.flat())), positionFormat: 'XY'}
  ]) {
    expect(show(props).bytes.every((byte, at) => byte === wanted.bytes[at])).toBe(true);
  }
});

describe('a colour or a width for each vertex', () => {
  const RED = [255, 0, 0, 255];
  const BLUE = [0, 0, 255, 255];
  const between = share =>
    [255 * (1 - share), 0, 255 * share, 255].map(value => expect.closeTo(value, -0.6));

  test('is blended along segments, in every form; one for each segment is not', () => {
    const {through, show} = stage({getWidth: 6});
    const paths = [40, 120].map(y => through(20.5, y, 120.5, y, 220.5, y));
    const colors = [
      [RED, BLUE, BLUE],
      [BLUE, BLUE, BLUE]
    ];
    const typed = value => ({
      length: 2,
      startIndices: [0, 3],
      attributes: {
        getPath: {value: new Float64Array(paths.flat(2)), size: 2},
        getColor: {value, size: 4}
      }
    });
    for (const props of [
      {data: paths, getColor: (_, {index}) => (index ? 'blue' : ['red', 'blue', BLUE])},
      {data: paths, getColor: (_, {index}) => colors[index].flat()},
      {data: typed(new Uint8Array(colors.flat(2)))},
      {data: typed(Float32Array.from(colors.flat(2), byte => byte / 255))}
    ]) {
      const {at} = show(props);
      expect([at(45, 40), at(170, 40), at(45, 120)]).toEqual([between(0.25), BLUE, BLUE]);
    }
    const {at} = show({data: paths, getColor: [RED, BLUE]});
    expect([at(115, 40), at(125, 40), at(115, 120)]).toEqual([RED, BLUE, RED]);
  });

  test('is drawn and picked as wide as it says, also when it comes with a later row', async () => {
    const {viewer, layer, through, show, pick} = stage({
      getPath: row => row.path,
      getWidth: row => row.width
    });
    const thin = {path: through(20, 20, 220, 20), width: 4};
    show({data: [thin]});
    expect(await pick(120, 20)).toBe(0);
    const plainTextures = viewer.renderer.info.memory.textures;
    layer.append([{path: through(20, 80, 220, 80), width: [0, 80]}]);
    const alpha = show({});
    // It is 20 pixels to either side at x = 120, and 30 at 170.
    const places = [
      [120, 98],
      [120, 102],
      [170, 52],
      [170, 47],
      [120, 21],
      [120, 23]
    ];
    expect(places.map(place => alpha(...place))).toEqual([255, 0, 255, 0, 255, 0]);
    for (const method of ['gpu', 'cpu']) {
      const hits = places.map(([x, y]) => viewer.viewport.pickObject({x, y, method}));
      expect((await Promise.all(hits)).map(hit => hit?.index ?? -1)).toEqual([1, -1, 1, -1, 0, -1]);
    }

    thin.width = [10, 10];
    layer.refresh([0]);
    expect(show({})(120, 23)).toBe(255);
    show({data: [{...thin, width: 4}]});
    expect(viewer.renderer.info.memory.textures).toBe(plainTextures);
    show({getWidth: [1, 2, 3]});
    expect(viewer.errors.map(error => error.message)).toEqual([
      expect.stringContaining('it has 2 vertices, but 3 widths')
    ]);
  });

  test('goes on over the antimeridian, and along a trip', () => {
    const across = [
      [140, 0],
      [-160, 0]
    ];
    const world = {longitude: 0, latitude: 0, zoom: Math.log2(180 / 512)};
    const {viewer, show} = stage({data: [across], getWidth: 6, getColor: [RED, BLUE]}, world);
    const {at} = show({});
    // A pixel is two degrees, and their middles are at 171 and -169.
    expect([at(205, 80), at(35, 80)]).toEqual([between(31 / 60), between(51 / 60)]);

    const data = [
      {
        path: [
          [-80, -66.5],
          [80, -66.5]
        ],
        timestamps: [0, 10]
      }
    ];
    const style = {getColor: [RED, BLUE], getWidth: [2, 42], widthUnits: 'pixels'};
    viewer.map.add(new TripsLayer({data, ...style, currentTime: 5, fadeTrail: false}));
    const trip = show({});
    expect([trip.at(95, 125), trip(118, 134), trip(118, 137), trip(125, 125)]).toEqual([
      between(15.5 / 80),
      255,
      0,
      0
    ]);
  });
});

test('names bad rows and bad props', () => {
  const {viewer, through, show} = stage({getWidth: 5});
  const alpha = show({data: [[CITY, CITY], 'line', [1, 2, 3, 4], through(20, 80, 220, 80)]});
  expect(alpha(100, 80)).toBe(255);
  show({miterLimit: -1});
  show({miterLimit: 4, positionFormat: 'YX'});
  expect(viewer.errors.map(error => error.message)).toEqual([
    expect.stringMatching(/3 of 4 rows.*"line".*row 0: vertex 0 is \{.*row 2: its 4 numbers/),
    expect.stringContaining('miterLimit must be a number from 0 up, not -1'),
    expect.stringContaining(`positionFormat must be 'XY' or 'XYZ', not "YX"`)
  ]);
});
