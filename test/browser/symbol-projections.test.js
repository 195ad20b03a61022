import {BitmapLayer, IconLayer, TextLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {createViewer, readPicture} from '../support/stage.js';
import {colorsAround, quarters, QUARTERS} from '../support/symbols.js';

// At zoom 0 a Cartesian unit is a metre and a pixel, and a degree is 512 / 360 pixels.
test.each([
  ['cartesian', 1, 1],
  ['equirectangular', 360 / 512, 40075016.686 / 512]
])(
  'images and labels in metres fit a %s map, and free their memory',
  async (projection, unit, meter) => {
    const viewer = createViewer({projection});
    const image = quarters(32, 32).toDataURL();
    const flat = {getSize: 40 * meter, sizeUnits: 'meters', billboard: false, pickable: true};
    const layers = [
      new BitmapLayer({image, bounds: [-100, -20, -60, 20].map(at => at * unit), pickable: true}),
      new IconLayer({...flat, data: [{position: [0, 0], icon: image}]}),
      new TextLayer({...flat, data: [{position: [80 * unit, 0], text: '🚲'}], background: true})
    ];
    viewer.map.add(...layers);
    await viewer.whenIdle();
    const picture = readPicture(viewer);
    expect(colorsAround(picture, [40, 80], 17)).toEqual(QUARTERS);
    expect(colorsAround(picture, [120, 80], 17)).toEqual(QUARTERS);
    expect([59, 60].map(y => picture.at(200, y)[3])).toEqual([0, 255]);
    for (const x of [40, 120, 200]) {
      expect(
        (await viewer.viewport.pickObject({x, y: 55, radius: 9, method: 'cpu'})).distance
      ).toBeCloseTo(5);
    }

    for (const layer of layers) layer.dispose();
    expect(viewer.renderer.info.memory).toEqual({geometries: 0, textures: 0});
  }
);
