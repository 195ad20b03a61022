import {GeoFileLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {commands} from 'vitest/browser';
import {createViewer, readPicture, saveScreenshot} from '../support/stage.js';

const read = name => commands.readCorpus(`files/${name}`, 'base64');
const expected = await read('expected.json');
const SIZE = {width: 320, height: 220};

test.skipIf(!expected)('every public file draws (skipped unless CORPUS_DIR is set)', async () => {
  const viewer = createViewer(SIZE);
  for (const [name, {features}] of Object.entries(JSON.parse(atob(expected)))) {
    const data = Uint8Array.from(atob(await read(name)), character => character.charCodeAt(0));
    const layer = new GeoFileLayer({id: name, data, pickable: true});
    await new Promise(resolve => {
      layer.setProps({onDataLoad: resolve, onError: error => resolve(viewer.errors.push(error))});
      layer.getBounds();
    });
    viewer.map.add(layer);
    await viewer.fitBounds(layer.getBounds(), {duration: 0, padding: 20});
    layer.traverse(node => (node.visible = true));
    await viewer.whenIdle();

    expect(viewer.errors, name).toEqual([]);
    expect(readPicture(viewer).isBlank(), name).toBe(false);
    const hits = await viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE});
    expect.soft(hits.length, name).toBe(features);
    await saveScreenshot(viewer, `file-${name}`);
    layer.dispose();
  }
});
