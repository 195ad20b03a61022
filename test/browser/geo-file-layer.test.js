import {zipSync} from 'fflate';
import {LayerGroup} from 'three-strata';
import {GeoFileLayer} from 'three-strata/layers';
import {readGeoFile} from 'three-strata/sources';
import {expect, test, vi} from 'vitest';
import {bytesOf, folder, HIDDEN, kml, line, point} from '../support/files.js';
import {oracleCamera} from '../support/oracle.js';
import {countGl, createViewer, readPicture} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const VIEW = {longitude: 8, latitude: 47, zoom: 13};
const camera = oracleCamera(VIEW, SIZE);
const [RED, GREEN, BLUE, NONE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0]
];

const place = pixel => camera.unproject(pixel).slice(0, 2);
/** KML coordinates of some pixels. */
const at = (...pixels) => pixels.map(pixel => place(pixel).join()).join(' ');
const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y]
];
const polygon = (ring, more = '', inside = '') =>
  `<Placemark>${more}<Polygon>${inside}<outerBoundaryIs><LinearRing><coordinates>${ring}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>`;
const RED_LINE = '<Style><LineStyle><color>ff0000ff</color><width>6</width></LineStyle></Style>';

async function show(content, props, viewState = VIEW) {
  const viewer = createViewer({...SIZE, viewState});
  const data = typeof content === 'string' ? new Blob([content]) : content;
  const layer = new GeoFileLayer({data, pickable: true, ...props});
  viewer.map.add(layer);
  await viewer.whenIdle();
  const colors = (...pixels) => {
    const picture = readPicture(viewer);
    return pixels.map(pixel => picture.at(...pixel));
  };
  return {viewer, layer, colors};
}

/** A PNG of 32 x 32 pixels, with a colour on its left and one on its right. */
async function png(left, right) {
  const context = new OffscreenCanvas(32, 32).getContext('2d');
  [left, right].forEach((color, half) => {
    context.fillStyle = color;
    context.fillRect(16 * half, 0, 16, 32);
  });
  return new Uint8Array(await (await context.canvas.convertToBlob()).arrayBuffer());
}

test("draws KML's styles, and hits are its features", async () => {
  const area = (color, more) =>
    `<Style><PolyStyle><color>${color}</color>${more}</PolyStyle><LineStyle><color>ffff0000</color><width>4</width></LineStyle></Style>`;
  const {viewer, layer, colors} = await show(
    kml(
      line(at([10, 20], [230, 20]), RED_LINE) +
        polygon(at(...square(20, 60, 50)), area('ff00ff00', '')) +
        polygon(at(...square(90, 60, 50)), area('ff00ff00', '<outline>0</outline>')) +
        polygon(at(...square(160, 60, 50)), area('ff00ff00', '<fill>0</fill>'))
    )
  );
  expect(colors([100, 17], [100, 22], [100, 24])).toEqual([RED, RED, NONE]);
  expect(colors([45, 85], [45, 58], [115, 85], [115, 58], [185, 85], [185, 58])).toEqual([
    GREEN,
    BLUE,
    GREEN,
    NONE,
    NONE,
    BLUE
  ]);
  const hit = await viewer.viewport.pickObject({x: 115, y: 85});
  expect([hit.layer, hit.index]).toEqual([layer, 2]);
  expect(hit.object).toBe(layer.file.features[2]);
  expect(await viewer.viewport.pickObject({x: 185, y: 85})).toBeNull();
});

test('draws the tracks of a gx:MultiTrack apart, as one feature', async () => {
  const track = (...pixels) =>
    `<gx:Track>${pixels.map(pixel => `<gx:coord>${place(pixel).join(' ')} 900</gx:coord>`).join('')}</gx:Track>`;
  const tracks = track([10, 20], [90, 20]) + track([150, 20], [230, 20]);
  const {viewer, colors} = await show(
    kml(`<Placemark>${RED_LINE}<gx:MultiTrack>${tracks}</gx:MultiTrack></Placemark>`)
  );
  expect(colors([50, 20], [120, 20], [190, 20])).toEqual([RED, NONE, RED]);
  expect(await viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE})).toHaveLength(1);
});

test('draws simplestyle, and its own colour where there is none', async () => {
  const feature = (type, coordinates, properties) => ({
    type: 'Feature',
    geometry: {type, coordinates},
    properties
  });
  const features = [
    feature('LineString', [place([10, 20]), place([230, 20])], {
      stroke: '#f00',
      'stroke-width': '6'
    }),
    feature('Polygon', [square(20, 60, 50).map(place)], {fill: '00ff00', 'fill-opacity': 0.2}),
    feature('Point', place([120, 80]), {'marker-color': '#00f', 'marker-size': 'large'}),
    feature('Point', [...place([180, 80]), 9000], {'marker-color': 'no colour', n: 1})
  ];
  const {layer, colors} = await show(JSON.stringify({features}), {color: 'lime'});
  expect(colors([100, 17], [45, 85], [124, 80], [180, 80])).toEqual([
    RED,
    [0, 51, 0, 51],
    BLUE,
    GREEN
  ]);
  layer.setProps({
    color: 'red',
    getFilterValue: ({properties}) => properties.n,
    filterRange: [1, 1]
  });
  expect(colors([100, 17], [45, 85], [124, 80], [180, 80])).toEqual([NONE, NONE, NONE, RED]);
  layer.setProps({data: features, filterRange: null});
  expect([...colors([124, 80]), layer.file]).toEqual([BLUE, null]);
});

test('has a group for each folder, which keeps its switch', async () => {
  const across = (y, more = '') => line(at([10, y], [230, y]), RED_LINE + more);
  const file = await readGeoFile(
    bytesOf(
      kml(
        folder('On', across(20) + across(40, HIDDEN) + folder('Off', HIDDEN + across(60, HIDDEN)))
      )
    )
  );
  const {viewer, layer, colors} = await show(file);
  const lines = () => colors([100, 20], [100, 40], [100, 60]);
  const [on, off] = ['On', 'Off'].map(name => layer.getObjectByName(name));
  expect([on.constructor, on.parent, off.parent, off.visible]).toEqual([
    LayerGroup,
    layer,
    on,
    false
  ]);
  expect(lines()).toEqual([RED, NONE, NONE]);
  expect(
    await viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE, includeHidden: true})
  ).toHaveLength(3);
  off.visible = true;
  layer.setProps({color: 'blue'});
  expect(lines()).toEqual([RED, NONE, RED]);
});

test('draws a folder of 10,000 lines in one call, and switches it with no upload', async () => {
  const lines = Array.from({length: 10_000}, (_, n) => {
    const [x, y] = [20 + 2 * (n % 100), 30 + Math.floor(n / 100)];
    return line(at([x, y], [x + 1, y]), n % 2 ? RED_LINE : '');
  });
  const {viewer, layer} = await show(kml(folder('Lines', lines.join(''))));
  const counts = countGl(viewer.renderer);
  for (const visible of [false, true]) {
    layer.getObjectByName('Lines').visible = visible;
    viewer.redraw();
    expect(counts()).toMatchObject({draws: Number(visible), uploads: 0});
  }
});

test("draws a KMZ's icons and overlays, asks no server, and frees them", async () => {
  const [fetch, created, revoked] = [
    vi.spyOn(globalThis, 'fetch'),
    vi.spyOn(URL, 'createObjectURL'),
    vi.spyOn(URL, 'revokeObjectURL')
  ];
  const icon = (href, more = '') =>
    `<Style><IconStyle>${more}<Icon><href>${href}</href></Icon></IconStyle></Style>`;
  const [[west, north], [east, south]] = [place([20, 100]), place([100, 150])];
  const document = kml(
    point(at([30, 40]), icon('a.png')) +
      point(at([80, 40]), icon('a.png', '<color>ff00ff00</color><heading>180</heading>')) +
      point(
        at([130, 40]),
        icon('a.png', '<hotSpot x="0" y="32" xunits="fraction" yunits="pixels"/>')
      ) +
      point(at([200, 40]), icon(`${location.origin}/pin.png`, '<color>ffff0000</color>')) +
      point(at([200, 100]), icon('broken.png', '<color>ff0000ff</color>')) +
      `<GroundOverlay><Icon><href>b.png</href></Icon><LatLonBox><west>${west}</west><east>${east}</east>
      <south>${south}</south><north>${north}</north></LatLonBox></GroundOverlay>`
  );
  const {viewer, layer, colors} = await show(
    zipSync({
      'doc.kml': bytesOf(document),
      'a.png': await png('red', 'cyan'),
      'b.png': await png('blue', 'lime'),
      'broken.png': bytesOf('no')
    })
  );
  expect(colors([20, 40], [70, 40], [138, 65], [138, 35])).toEqual([RED, GREEN, RED, NONE]);
  expect(colors([200, 40], [200, 100])).toEqual([BLUE, RED]);
  expect(colors([25, 105], [95, 145], [105, 145])).toEqual([BLUE, GREEN, NONE]);
  expect(viewer.errors.map(String)).toEqual([expect.stringContaining('"broken.png"')]);
  expect(layer.file.warnings).toEqual([expect.stringContaining('Did not fetch 1 image')]);
  expect(fetch.mock.calls.filter(([url]) => !/^(blob|data):/.test(url))).toEqual([]);
  layer.dispose();
  expect(revoked.mock.calls.flat().sort()).toEqual(
    created.mock.results.map(({value}) => value).sort()
  );
});

test("draws Google's stock icons in their colours and rough shapes, and hairlines", async () => {
  const fetch = vi.spyOn(globalThis, 'fetch');
  const icon = (x, name, more = '') =>
    point(
      at([x, 60]),
      `<Style><IconStyle>${more}<Icon><href>http://maps.google.com/mapfiles/kml/${name}.png</href></Icon></IconStyle></Style>`
    );
  const thin = width => RED_LINE.replace('>6<', `>${width}<`);
  const {colors} = await show(
    kml(
      icon(30, 'pushpin/ylw-pushpin') +
        icon(80, 'paddle/grn-circle') +
        icon(130, 'shapes/donut', '<color>ffff0000</color>') +
        icon(180, 'shapes/triangle', '<color>ff0000ff</color>') +
        line(at([10, 100.5], [230, 100.5]), thin(0)) +
        line(at([10, 120.5], [230, 120.5]), thin(0.1))
    )
  );
  const hues = (...pixels) =>
    colors(...pixels).map(color => color.map(value => Number(value > 160)).join(''));
  // The pins stand on their points.
  expect(hues([38, 43], [30, 66], [80, 40], [80, 66])).toEqual(['1101', '0000', '0101', '0000']);
  expect(hues([136, 60], [130, 60], [180, 63], [171, 51])).toEqual([
    '0011',
    '0000',
    '1001',
    '0000'
  ]);
  expect(hues([100, 100], [100, 102], [100, 120])).toEqual(['1001', '0000', '1001']);
  expect(fetch.mock.calls.filter(([url]) => !/^(blob|data):/.test(url))).toEqual([]);
});

test('stacks overlays by drawOrder across folders, which still switch and fade them', async () => {
  const [[west, north], [east, south]] = [place([20, 20]), place([200, 140])];
  const overlay = (color, order) =>
    `<GroundOverlay><drawOrder>${order}</drawOrder><Icon><href>${color}.png</href></Icon><LatLonBox>
    <west>${west}</west><east>${east}</east><south>${south}</south><north>${north}</north></LatLonBox></GroundOverlay>`;
  const files = {
    'doc.kml': bytesOf(
      kml(
        folder('A', overlay('red', 3) + overlay('blue', 1)) +
          folder('B', folder('C', overlay('lime', 2)))
      )
    )
  };
  for (const color of ['red', 'lime', 'blue']) files[`${color}.png`] = await png(color, color);
  const {layer, colors} = await show(zipSync(files));
  const [a, b] = ['A', 'B'].map(name => layer.getObjectByName(name));
  expect(colors([100, 80])).toEqual([RED]);
  a.visible = false;
  expect(colors([100, 80])).toEqual([GREEN]);
  b.opacity = 0.2;
  expect(colors([100, 80])).toEqual([[0, 51, 0, 51]]);
  a.visible = true;
  expect(colors([100, 80])).toEqual([RED]);
});

test('has its bounds as soon as it has its data, while icons are still decoded', async () => {
  const style = '<Style><IconStyle><Icon><href>a.png</href></Icon></IconStyle></Style>';
  const files = {'doc.kml': bytesOf(kml(point('8,47', style))), 'a.png': await png('red', 'red')};
  const layer = new GeoFileLayer({data: await readGeoFile(zipSync(files))});
  expect(layer.getBounds()?.map(Math.round)).toEqual([8, 47, 8, 47]);
  expect(layer.isLoaded).toBe(false);
  layer.dispose();
});

test('labels points with their names', async () => {
  const {layer, colors} = await show(
    kml(
      point(
        at([40, 80]),
        '<name>████</name><Style><LabelStyle><color>ff00ff00</color></LabelStyle></Style>'
      )
    )
  );
  expect(colors([53, 80])).toEqual([GREEN]);
  layer.setProps({labels: false});
  expect(colors([53, 80])).toEqual([NONE]);
});

test('extrudes, and lifts only what has a height above the ground', async () => {
  const pitched = {...VIEW, pitch: 60};
  const {project} = oracleCamera(pitched, SIZE);
  const lifted = (pixels, height) =>
    pixels.map((pixel, n) => `${at(pixel)},${height(n)}`).join(' ');
  const mode = (name, extrude) =>
    `<extrude>${extrude}</extrude><altitudeMode>${name}</altitudeMode>`;
  const path = (x, how) =>
    `<Placemark><LineString>${how}<coordinates>${lifted(
      [
        [x, 80],
        [x + 20, 80]
      ],
      () => 300
    )}</coordinates></LineString></Placemark>`;
  const {viewer, layer} = await show(
    kml(
      polygon(
        lifted(square(30, 60, 20), () => 300),
        '',
        mode('relativeToGround', 1)
      ) +
        polygon(
          lifted(square(60, 60, 20), n => (n % 4 < 2 ? 400 : 300)),
          '',
          mode('absolute', 1)
        ) +
        path(90, mode('absolute', 1)) +
        path(120, mode('relativeToGround', 0)) +
        path(150, mode('absolute', 0)) +
        path(180, mode('clampToGround', 1))
    ),
    {},
    pitched
  );
  const indicesAt = height =>
    Promise.all(
      [40, 70, 100, 130, 160, 190].map(async across => {
        const [x, y] = project([...place([across, 80]), height]);
        return (await viewer.viewport.pickObject({x, y, radius: 1}))?.index ?? null;
      })
    );
  expect(await indicesAt(0)).toEqual([0, 1, 2, null, 4, 5]);
  expect(await indicesAt(150)).toEqual([0, 1, 2, null, null, null]);
  expect(await indicesAt(300)).toEqual([0, 1, 2, 3, null, null]);
  layer.setProps({absoluteHeights: true});
  expect(await indicesAt(300)).toEqual([0, 1, 2, 3, 4, null]);
});

test('reports a file that it cannot read, and goes on with the next', async () => {
  const {viewer, layer, colors} = await show(new File(['a,b\n1,2'], 'towns.csv'), {color: 'red'});
  expect(viewer.errors.map(String)).toEqual([
    expect.stringContaining('towns.csv has no coordinate columns')
  ]);
  expect(layer.file).toBeNull();
  layer.setProps({
    data: new Blob([`a,b\n${at([50, 50])}`]),
    loadOptions: {csv: {longitude: 'a', latitude: 'b'}}
  });
  await viewer.whenIdle();
  expect([...colors([50, 50]), layer.error]).toEqual([RED, null]);
});
