import {CanvasTexture, SRGBColorSpace} from 'three';
import {BitmapLayer, IconLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {Atlas} from '../../layers/symbol/atlas.ts';
import {createViewer, readPicture, sleep} from '../support/stage.js';
import {colorsAround, paintCanvas, quarters, QUARTERS, serve, toBlob} from '../support/symbols.js';

const NOTHING = [0, 0, 0, 0];
const svg = (body, size = 'viewBox="0 0 10 10"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${body}</svg>`;
const square = color => svg(`<rect width="10" height="10" fill="${color}"/>`);
const dataUrl = text => `data:image/svg+xml,${encodeURIComponent(text)}`;

/** Icons in a line, 40 pixels apart from (20, 80) on. */
function show(icons, props) {
  const viewer = createViewer({width: 320});
  const layer = new IconLayer({
    data: icons,
    getPosition: (_, {index}) => viewer.viewport.unproject([20 + 40 * index, 80]),
    getIcon: icon => icon,
    getSize: 32,
    pickable: true,
    ...props
  });
  viewer.jumpTo({zoom: 4});
  viewer.redraw();
  viewer.map.add(layer);
  const look = async () => {
    await viewer.whenIdle();
    return readPicture(viewer);
  };
  return {viewer, layer, look};
}

test('images by URL are fetched once each and waited for, and a failure spoils no other', async () => {
  const slow = Promise.withResolvers();
  const requests = serve({
    '/slow.png': () => slow.promise,
    '/untyped.svg': `\ufeff<?xml version="1.0"?>${square('blue')}`,
    '/page.png': '<html>Please log in</html>'
  });
  const blob = URL.createObjectURL(await toBlob(quarters(8, 8)));
  const urls = [
    '/slow.png',
    '/gone.png',
    dataUrl(square('lime')),
    blob,
    '/untyped.svg',
    '/page.png'
  ];
  const icons = [...urls, {url: '/slow.png', mask: true}, '/gone.png'];
  const {viewer, layer, look} = show(icons, {getColor: 'magenta'});
  expect(layer.isLoaded).toBe(false);
  await expect.poll(() => readPicture(viewer).at(100, 80), {timeout: 20_000}).toEqual(QUARTERS[1]);
  expect(layer.isLoaded).toBe(false);
  slow.resolve(await toBlob(quarters(64, 64)));

  const picture = await look();
  expect(layer.isLoaded).toBe(true);
  expect(colorsAround(picture, [20, 80], 8)).toEqual(QUARTERS);
  expect(colorsAround(picture, [140, 80], 8)).toEqual(QUARTERS);
  expect([60, 180, 220, 260].map(x => picture.at(x, 80))).toEqual([
    NOTHING,
    QUARTERS[2],
    NOTHING,
    [255, 0, 255, 255]
  ]);
  const hits = await viewer.viewport.pickObjects({x: -99, y: 0, width: 999, height: 160});
  expect(hits.map(hit => hit.index)).toEqual([0, 2, 3, 4, 6]);

  layer.setProps({data: icons.toReversed()});
  expect(colorsAround(await look(), [300, 80], 8)).toEqual(QUARTERS);
  expect(requests.toSorted()).toEqual(urls.filter(url => !url.startsWith('data:')).sort());
  expect(viewer.errors.map(error => error.message).sort()).toEqual([
    expect.stringContaining('/gone.png answered HTTP 404'),
    expect.stringContaining('/page.png is no image')
  ]);
});

test('an image is fitted into its box, and anchors count in that', async () => {
  const url = quarters(40, 20).toDataURL();
  const {viewer, layer, look} = show([{url, width: 100, height: 100, anchorX: 0, anchorY: 100}]);
  const picture = await look();
  expect(colorsAround(picture, [36, 64], 6)).toEqual(QUARTERS);
  expect(colorsAround(picture, [36, 64], 10)).toEqual(Array(4).fill(NOTHING));

  layer.setProps({data: [url], sizeBasis: 'width', getAngle: 90});
  expect(colorsAround(await look(), [20, 80], 6)).toEqual([1, 3, 0, 2].map(at => QUARTERS[at]));
  const hit = await viewer.viewport.pickObject({x: 20, y: 100, radius: 9, method: 'cpu'});
  expect(hit.distance).toBeCloseTo(4);
});

test('an atlas and its mapping load by URL, or are a texture and an object', async () => {
  const atlas = paintCanvas(64, 48, context => {
    context.fillRect(0, 0, 64, 48);
    context.drawImage(quarters(16, 16), 40, 4);
  });
  const iconMapping = {flag: {x: 40, y: 4, width: 16, height: 16}, broken: {x: 1}};
  const requests = serve({'/a.png': await toBlob(atlas), '/a.json': JSON.stringify(iconMapping)});
  const {viewer, layer, look} = show(['flag', 'flog', 'broken'], {
    iconAtlas: '/a.png',
    iconMapping: '/a.json'
  });
  // At the very edge, where the black around the icon would bleed in.
  expect(colorsAround(await look(), [19.5, 79.5], 15.4)).toEqual(QUARTERS);
  expect(viewer.errors).toHaveLength(1);
  expect(viewer.errors[0].message).toMatch(/no icon "flog".*"broken" is \{x: 1\}/);

  const texture = Object.assign(new CanvasTexture(atlas), {colorSpace: SRGBColorSpace});
  const onDispose = vi.fn();
  texture.addEventListener('dispose', onDispose);
  layer.setProps({iconAtlas: texture, iconMapping});
  expect(colorsAround(await look(), [20, 80], 8)).toEqual(QUARTERS);
  expect(requests).toEqual(['/a.png', '/a.json']);

  layer.setProps({iconMapping: null});
  expect((await look()).isBlank()).toBe(true);
  expect(layer.error.message).toContain('iconAtlas needs an iconMapping');
  layer.dispose();
  expect(onDispose).not.toHaveBeenCalled();
});

test('what is below alphaCutoff is neither drawn nor picked', async () => {
  const veil = svg('<rect width="5" height="10" fill="white" opacity="0.4"/>');
  const {viewer, layer, look} = show([dataUrl(veil)]);
  const isPicked = async x => Boolean(await viewer.viewport.pickObject({x, y: 80}));
  expect((await look()).at(12, 80)).toEqual([102, 102, 102, 102]);
  expect([await isPicked(12), await isPicked(28)]).toEqual([true, false]);
  layer.setProps({alphaCutoff: 0.5});
  expect((await look()).isBlank()).toBe(true);
  expect(await isPicked(12)).toBe(false);
});

test('an SVG is drawn again for a larger size, and stays sharp', async () => {
  const {viewer, layer, look} = show([dataUrl(svg('<rect width="5" height="10"/>'))]);
  await look();
  viewer.renderer.setPixelRatio(2);
  layer.setProps({getSize: 128});
  const picture = await look();
  expect([39, 40].map(column => picture.device(column, 160)[3])).toEqual([255, 0]);
});

test('more images than fit at the size that is asked for are all shown', async () => {
  const pixelOf = at => [8 + 16 * (at % 10), 8 + 16 * Math.floor(at / 10)];
  const urls = Array.from({length: 60}, (_, at) => dataUrl(square(`rgb(${at},0,0)`)));
  const {viewer, look} = show([...urls, urls[0]], {
    // The last one is huge, and out of view.
    getPosition: (_, {index}) => viewer.viewport.unproject(index < 60 ? pixelOf(index) : [900, 0]),
    getSize: (_, {index}) => (index < 60 ? 15 : 512)
  });
  const picture = await look();
  expect(urls.map((_, at) => picture.at(...pixelOf(at)))).toEqual(
    urls.map((_, at) => [at, 0, 0, 255])
  );
});

test('many images are fetched in turns, and none for a layer that is gone', async () => {
  const [answer, image] = [Promise.withResolvers(), await toBlob(quarters(2, 2))];
  const urlsOf = folder => Array.from({length: 270}, (_, at) => `/${folder}/${at}.png`);
  const bodies = urlsOf('kept').map(url => [url, () => answer.promise]);
  const requests = serve(Object.fromEntries(bodies));
  const {viewer, layer, look} = show(urlsOf('kept'), {getPosition: [0, 0], getSize: 4});
  const gone = layer.clone();
  gone.setProps({data: urlsOf('gone')});
  viewer.map.add(gone);
  viewer.redraw();
  expect(requests).toHaveLength(256);
  gone.dispose();
  answer.resolve(image);
  await look();
  expect(requests).toEqual(urlsOf('kept'));
  expect(await viewer.viewport.pickMultipleObjects({x: 160, y: 80})).toHaveLength(270);
  expect(viewer.errors).toEqual([]);
});

test('many SVGs are decoded a few at a time, once each, and drawn on one canvas', async () => {
  const [open, {createObjectURL, revokeObjectURL}] = [new Set(), URL];
  let most = 0;
  const decode = vi.spyOn(URL, 'createObjectURL').mockImplementation(blob => {
    const url = createObjectURL(blob);
    most = Math.max(most, open.add(url).size);
    return url;
  });
  vi.spyOn(URL, 'revokeObjectURL').mockImplementation(
    url => open.delete(url) && revokeObjectURL(url)
  );
  const svgs = Array.from({length: 40}, (_, at) => square(`rgb(0,${at},0)`));
  const files = Object.fromEntries(svgs.map((svg, at) => [`/${at}.svg`, svg]));
  serve(files);
  // Those in data: URLs need no Blob.
  const urls = [...svgs.map(dataUrl), ...Object.keys(files)];
  const {look} = show(urls, {getPosition: [0, 0], getSize: 40});
  const getContext = vi.spyOn(HTMLCanvasElement.prototype, 'getContext');
  const draw = vi.spyOn(CanvasRenderingContext2D.prototype, 'drawImage');
  expect((await look()).at(160, 80)).toEqual([0, 39, 0, 255]);
  expect([decode.mock.calls.length, draw.mock.calls.length, most]).toEqual([40, 80, 8]);
  expect(getContext.mock.calls.length).toBeLessThan(2);
});

test('includeHidden waits for the images of layers that have never been shown', async () => {
  const image = await toBlob(quarters(8, 8));
  const late = body => () => sleep(50).then(() => body);
  serve({'/atlas.png': late(image), '/own.png': late(image), '/map.png': late(image)});
  const viewer = createViewer();
  const common = {data: [0], getPosition: [0, 0], getSize: 20, pickable: true, visible: false};
  const iconMapping = {a: {x: 0, y: 0, width: 8, height: 8}};
  viewer.map.add(
    new IconLayer({...common, id: 'url', getIcon: '/own.png'}),
    new IconLayer({...common, id: 'broken', getIcon: '/gone.png'}),
    new IconLayer({...common, id: 'atlas', getIcon: 'a', iconAtlas: '/atlas.png', iconMapping}),
    new BitmapLayer({
      id: 'bitmap',
      image: '/map.png',
      bounds: [-9, -9, 9, 9],
      pickable: true,
      visible: false
    })
  );
  const query = {x: 0, y: 0, width: 240, height: 160, includeHidden: true};
  const hits = await viewer.viewport.pickObjects(query);
  expect(hits.map(hit => hit.layer.name)).toEqual(['url', 'atlas', 'bitmap']);
});

test('images that overflow the atlas fail the layer, until there are fewer', async () => {
  // An atlas with room for two, as it takes 13,000 images to fill a real one.
  const {pack} = Atlas.prototype;
  vi.spyOn(Atlas.prototype, 'pack').mockImplementation(function (rasters) {
    return rasters.length <= 2 && pack.call(this, rasters);
  });
  const urls = ['red', 'lime', 'blue'].map(color => dataUrl(square(color)));
  const {viewer, layer, look} = show(urls);
  expect((await look()).isBlank()).toBe(true);
  expect(viewer.errors.map(error => error.message)).toEqual([
    expect.stringContaining('3 images do not fit into an atlas')
  ]);
  layer.setProps({data: urls.slice(1)});
  expect((await look()).at(60, 80)).toEqual([0, 0, 255, 255]);
  expect(layer.error).toBeNull();
});
