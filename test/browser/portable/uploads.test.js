// What reaches the GPU: changed rows, the pool of small layers, and images.
import {CanvasTexture} from 'three';
import {BitmapLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {createHost, near, oracleOf, VIEW} from '../../support/host.js';
import {countGl, dots} from '../../support/stage.js';

const oracle = oracleOf(VIEW);
const placeAt = pixel => oracle.unproject(pixel);
const gridPixel = index => [20 + 20 * (index % 9), 20 + 20 * Math.floor(index / 9)];
const [WHITE, RED, GREEN, BLUE] = [
  [255, 255, 255, 255],
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255]
];

test('refresh uploads only its rows, also after the host has uploaded a flipped image', async () => {
  const {renderer, map, viewport, draw, errors} = createHost();
  // Several lines of each column's texture, nearly all out of view.
  const data = Array.from({length: 20_000}, () => ({position: [0, 0], color: BLUE}));
  const edited = [0, 7001, 7002, 19_999];
  edited.forEach((row, at) => (data[row].position = placeAt(gridPixel(at))));
  const layer = dots({data, getFillColor: row => row.color});
  map.add(layer);
  const colorsFrom = (picture, first) =>
    edited.map((_, at) => picture.at(...gridPixel(first + at)));
  expect(colorsFrom(draw(), 0)).toEqual(edited.map(() => BLUE));

  const uploadImage = () => {
    const canvas = Object.assign(document.createElement('canvas'), {width: 1, height: 2});
    canvas.getContext('2d');
    renderer.initTexture(Object.assign(new CanvasTexture(canvas), {premultiplyAlpha: true}));
  };
  uploadImage();
  const counts = countGl(renderer);
  edited.forEach((row, at) => {
    Object.assign(data[row], {position: placeAt(gridPixel(36 + at)), color: [255, 0, 0, 128]});
  });
  layer.refresh(edited);
  const picture = draw();
  expect(counts().bytes).toSatisfy(bytes => bytes > 0 && bytes < data.length);
  expect(colorsFrom(picture, 0)).toEqual(edited.map(() => WHITE));
  expect(colorsFrom(picture, 36)).toEqual(edited.map(() => near([255, 127, 127, 255])));

  layer.append([{position: placeAt([100, 170]), color: GREEN}]);
  expect(draw().at(100, 170)).toEqual(GREEN);
  for (const method of ['gpu', 'cpu']) {
    const indexAt = async ([x, y]) => (await viewport.pickObject({x, y, method}))?.index;
    const pixels = [gridPixel(1), gridPixel(37), [100, 170]];
    expect(await Promise.all(pixels.map(indexAt))).toEqual([undefined, 7001, 20_000]);
  }
  expect([errors, renderer.getContext().getError()]).toEqual([[], 0]);
});

test('small layers share a draw, and are switched, changed and disposed of one by one', async () => {
  const {renderer, map, viewport, draw, errors} = createHost();
  const wanted = Array.from({length: 27}, (_, at) => [9 * at, 250 - 9 * at, 40, 255]);
  const layers = wanted.map((getFillColor, at) =>
    dots({data: [{position: placeAt(gridPixel(at))}], getFillColor})
  );
  map.add(...layers);
  const colorsOf = picture => layers.map((_, at) => picture.at(...gridPixel(at)));
  const counts = countGl(renderer);
  expect(colorsOf(draw())).toEqual(wanted);
  expect(counts().draws).toBe(1);

  layers[0].dispose();
  layers[5].visible = false;
  layers[12].setProps({getFillColor: BLUE});
  expect(colorsOf(draw())).toEqual(Object.assign(wanted, {0: WHITE, 5: WHITE, 12: BLUE}));
  const [x, y] = gridPixel(20);
  expect(layers.indexOf((await viewport.pickObject({x, y})).layer)).toBe(20);
  const hits = await viewport.pickObjects({x: 0, y: 0, width: 130, height: 30});
  expect(hits.map(hit => layers.indexOf(hit.layer)).sort()).toEqual([1, 2, 3, 4]);

  viewport.dispose();
  map.dispose();
  expect([renderer.info.memory, errors]).toMatchObject([{geometries: 0, textures: 0}, []]);
});

/** Red and green above; blue, and red that is half clear, below. */
function quarters() {
  const canvas = Object.assign(document.createElement('canvas'), {width: 32, height: 32});
  const context = canvas.getContext('2d');
  ['#f00', '#0f0', '#00f', '#ff000080'].forEach((color, at) => {
    context.fillStyle = color;
    context.fillRect(16 * (at % 2), 16 * (at >> 1), 16, 16);
  });
  return canvas;
}

test('an image is upright, and as clear as it was made, in each form that it can have', async () => {
  const {map, viewport, settle, errors} = createHost();
  const canvas = quarters();
  const images = {
    canvas,
    url: canvas.toDataURL(),
    blob: await new Promise(resolve => canvas.toBlob(resolve)),
    bitmap: await createImageBitmap(canvas),
    pixels: canvas.getContext('2d').getImageData(0, 0, 32, 32),
    texture: new CanvasTexture(canvas)
  };
  const [west, south, east, north] = [8.499, 47.3993, 8.501, 47.4007];
  const layer = new BitmapLayer({bounds: [west, south, east, north], pickable: true});
  map.add(layer);
  const pixels = [47.40035, 47.39965].flatMap(latitude =>
    [8.4995, 8.5005].map(longitude => oracle.project([longitude, latitude]))
  );
  for (const [form, image] of Object.entries(images)) {
    layer.setProps({image});
    const picture = await settle();
    expect
      .soft(
        pixels.map(pixel => picture.at(...pixel)),
        form
      )
      .toEqual([RED, GREEN, BLUE, [255, 127, 127, 255]].map(color => near(color)));
  }
  const [x, y] = pixels[1];
  expect((await viewport.pickObject({x, y})).bitmap.pixel).toEqual(near([24, 8], 1));
  expect(errors).toEqual([]);
});
