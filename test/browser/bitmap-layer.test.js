import proj4 from 'proj4';
import {CanvasTexture, SRGBColorSpace} from 'three';
import {BitmapLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {oracleCamera, seeded} from '../support/oracle.js';
import {createViewer, readPicture, sleep} from '../support/stage.js';
import {colorsAround, paintCanvas, quarters, QUARTERS, serve, toBlob} from '../support/symbols.js';

const SIZE = {width: 240, height: 160};
const MIDDLE = [120, 80];

function show(props, options) {
  const viewer = createViewer({...SIZE, ...options});
  const layer = new BitmapLayer({bounds: [-20, -20, 20, 20], pickable: true, ...props});
  viewer.map.add(layer);
  const look = async change => {
    layer.setProps({...change});
    await viewer.whenIdle();
    return readPicture(viewer);
  };
  return {viewer, layer, look};
}

/** Each pixel's red and green are its column and row. */
const numbered = new ImageData(64, 32);
for (let at = 0; at < 64 * 32; at++) numbered.data.set([at % 64, at >> 6, 0, 255], 4 * at);

test('every kind of image is shown the same way up, in the same colours', async () => {
  const canvas = paintCanvas(16, 16, context => {
    context.globalAlpha = 0.6;
    context.drawImage(quarters(16, 16), 0, 0);
    context.fillStyle = 'rgb(100 150 200)';
    context.clearRect(8, 8, 8, 8);
    context.fillRect(8, 8, 8, 8);
  });
  const wanted = [...QUARTERS.slice(0, 3), [100, 150, 200, 255]].flat().map(value => 0.6 * value);
  const offscreen = new OffscreenCanvas(16, 16);
  offscreen.getContext('2d').drawImage(canvas, 0, 0);
  const images = {
    canvas,
    offscreen,
    url: canvas.toDataURL(),
    file: await toBlob(canvas),
    element: Object.assign(new Image(3, 3), {src: URL.createObjectURL(await toBlob(canvas))}),
    bitmap: await createImageBitmap(canvas),
    pixels: canvas.getContext('2d').getImageData(0, 0, 16, 16),
    texture: new CanvasTexture(canvas),
    srgb: Object.assign(new CanvasTexture(canvas), {colorSpace: SRGBColorSpace})
  };
  const {viewer, look} = show({data: null});
  for (const [kind, image] of Object.entries(images)) {
    expect((await look({image: null})).isBlank()).toBe(true);
    const colors = colorsAround(await look({image}), MIDDLE, 14).flat();
    expect(Math.max(...colors.map((value, at) => Math.abs(value - wanted[at]))), kind).toBeLessThan(
      2
    );
    const {bitmap} = await viewer.viewport.pickObject({x: 147, y: 53});
    expect([bitmap.size, bitmap.pixel], kind).toEqual([{width: 16, height: 16}, [15, 0]]);
  }
});

/** Holds the colours and the hits at random pixels against `shareAt`, which gives the true `uv`. */
async function checkPlaces({viewer, look}, props, shareAt) {
  const textureParameters = {magFilter: 'nearest', minFilter: 'nearest'};
  const picture = await look({image: numbered, textureParameters, ...props});
  const random = seeded(5);
  let checked = 0;
  for (let turn = 0; turn < 150; turn++) {
    const [x, y] = [SIZE.width, SIZE.height].map(side => Math.floor(random.between(0, side)) + 0.5);
    const uv = shareAt([x, y]);
    const exact = [uv[0] * 64, uv[1] * 32];
    if (exact.some(value => Math.abs(value - Math.round(value)) < 0.1)) continue;
    const hit = await viewer.viewport.pickObject({x, y, method: 'cpu'});
    if (!uv.every(share => share > 0 && share < 1)) {
      expect([hit, picture.at(x, y)[3]]).toEqual([null, 0]);
      continue;
    }
    expect(picture.at(x, y)).toEqual([...exact.map(Math.floor), 0, 255]);
    expect(hit.bitmap.pixel).toEqual(exact.map(Math.floor));
    expect(hit.bitmap.uv).toEqual(uv.map(share => expect.closeTo(share, 3)));
    checked++;
  }
  expect(checked).toBeGreaterThan(15);
}

test('pixels lie where the coordinate system says, and hits name them', async () => {
  const stage = show();
  const lookFrom = viewState => {
    stage.viewer.jumpTo(viewState);
    return oracleCamera(viewState, SIZE);
  };
  // A part of the image is behind the camera.
  let camera = lookFrom({longitude: 10, latitude: 55, zoom: 1.5, pitch: 55, bearing: 20});
  const [left, top] = camera.toWorld([-40, 75]);
  const [right, bottom] = camera.toWorld([50, -60]);
  await checkPlaces(stage, {bounds: [-40, -60, 50, 75]}, pixel => {
    const [x, y] = camera.screenToWorld(pixel);
    return [(x - left) / (right - left), (y - top) / (bottom - top)];
  });
  await checkPlaces(stage, {bounds: [-40, -90, 50, 90], imageCoordinateSystem: 'lnglat'}, pixel => {
    const [lng, lat] = camera.unproject(pixel);
    return [(lng + 40) / 90, lat > 85.05 ? -1 : (90 - lat) / 180];
  });

  // A trapezium, whose top is half as wide as its bottom.
  camera = lookFrom({longitude: 0, latitude: 50, zoom: 1, pitch: 0, bearing: 0});
  // prettier-ignore
  await checkPlaces(stage, {bounds: [[-40, 30], [-20, 65], [20, 65], [40, 30]]}, pixel => {
    const [lng, lat] = camera.unproject(pixel);
    const down = (65 - lat) / 35;
    return [0.5 + lng / (40 + 40 * down), down];
  });

  lookFrom({longitude: 0, latitude: 0, zoom: -1, pitch: 0, bearing: 0});
  await checkPlaces(stage, {bounds: [60, -70, -100, 70]}, pixel => {
    const [lng, lat] = stage.viewer.viewport.unproject(pixel);
    return [((lng + 300) % 360) / 200, (70 - lat) / 140];
  });

  camera = lookFrom({longitude: 151.2, latitude: -33.8, zoom: 24, pitch: 0, bearing: 0});
  const [[west, north], [east, south]] = [
    [20, 10],
    [212, 138]
  ].map(camera.unproject);
  await checkPlaces(stage, {bounds: [west, south, east, north]}, ([x, y]) => [
    (x - 20) / 192,
    (y - 10) / 128
  ]);
});

test('an image in degrees bends with a projection of the user’s', async () => {
  const grid = proj4('+proj=stere +lat_0=90 +lon_0=0');
  const projection = {code: 'polar', forward: grid.forward, inverse: grid.inverse};
  const stage = show({}, {projection, viewState: {longitude: 0, latitude: 65, zoom: 1}});
  await checkPlaces(stage, {bounds: [-70, 45, 70, 80], imageCoordinateSystem: 'lnglat'}, pixel => {
    const [lng, lat] = stage.viewer.viewport.unproject(pixel);
    return [(lng + 70) / 140, (80 - lat) / 35];
  });
});

test('the old image stays until the new has loaded, and failures are reported', async () => {
  const slow = Promise.withResolvers();
  serve({'/slow.png': () => slow.promise});
  const {viewer, layer, look} = show({image: quarters(16, 16)});
  await look();
  layer.setProps({image: '/slow.png'});
  expect(layer.isLoaded).toBe(false);
  expect(colorsAround(readPicture(viewer), MIDDLE, 14)).toEqual(QUARTERS);
  layer.setProps({bounds: [-30, -30, 30, 30]});
  expect(readPicture(viewer).isBlank()).toBe(true);

  // The answer for the older URL comes last, and is dropped.
  await look({image: '/gone.png'});
  slow.resolve(await toBlob(quarters(2, 2)));
  await sleep(100);
  expect((await look()).isBlank()).toBe(true);
  expect(await viewer.viewport.pickObject({x: 120, y: 80})).toBeNull();

  await look({image: new File(['a,b'], 'plan.csv')});
  await look({image: 7});
  await look({image: quarters(2, 2), bounds: [1, 2, 3]});
  await look({bounds: [0, 0, 10, 95]});
  await look({bounds: undefined, imageCoordinateSystem: 1});
  expect(viewer.errors.map(error => error.message)).toEqual(
    [
      'image failed to load: /gone.png answered HTTP 404',
      'image failed to load: plan.csv is no image',
      'or a Texture, not 7',
      'or four corners, not [1, 2, 3]',
      'bounds [0, 0, 10, 95] are not on the map',
      `must be 'map' or 'lnglat', not 1`
    ].map(text => expect.stringContaining(text))
  );
});

test('tint, desaturation and the colour behind it', async () => {
  const image = quarters(16, 16);
  image.getContext('2d').clearRect(0, 8, 8, 8);
  const {look} = show({image, desaturate: 1, tintColor: 'yellow', transparentColor: 'navy'});
  // prettier-ignore
  expect(colorsAround(await look(), MIDDLE, 14)).toEqual([
    [54, 54, 0, 255], [182, 182, 0, 255], [0, 0, 128, 255], [237, 237, 0, 255]
  ]);
});
