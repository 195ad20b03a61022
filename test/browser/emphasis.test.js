import {CompositeLayer} from 'three-strata';
import {expect, test} from 'vitest';
import {oracleCamera} from '../support/oracle.js';
import {countGl, createViewer, dots, readPicture} from '../support/stage.js';

const camera = oracleCamera({zoom: 10}, {width: 240, height: 160});
const data = [0, 1, 2, 3].map(index => ({
  position: camera.unproject([30 + 60 * index, 80]),
  isOdd: index % 2 === 1
}));
const COLORS = {highlightColor: 'red', selectionColor: 'lime'};
const colorsOf = viewer => {
  const picture = readPicture(viewer);
  const names = {'0,0,0': 'plain', '255,0,0': 'lit', '0,255,0': 'selected'};
  return [0, 1, 2, 3].map(index => names[picture.at(30 + 60 * index, 80).slice(0, 3)]);
};

/** Each sublayer has a filtered copy of the rows. */
class Parity extends CompositeLayer {
  renderLayers() {
    return [true, false].map(isOdd =>
      dots({data: this.props.data.filter(row => row.isOdd === isOdd)})
    );
  }
}

test.each([dots, props => new Parity({pickable: true, ...props})])(
  "highlight, selection and hits count the user's rows (%#)",
  async create => {
    const viewer = createViewer({viewState: {zoom: 10}});
    const selection = new Set([0, 3]);
    const layer = create({
      data,
      ...COLORS,
      highlightedObjectIndex: 2,
      selectedObjectIndices: selection
    });
    viewer.map.add(layer);
    expect(colorsOf(viewer)).toEqual(['selected', 'plain', 'lit', 'selected']);
    expect(await viewer.viewport.pickObject({x: 210, y: 80})).toMatchObject({
      layer,
      index: 3,
      object: data[3]
    });

    selection.delete(3);
    layer.setProps({selectedObjectIndices: selection.add(1), highlightedObjectIndex: null});
    expect(colorsOf(viewer)).toEqual(['selected', 'selected', 'plain', 'plain']);
    layer.setProps({selectedObjectIndices: null});
    expect(colorsOf(viewer)).toEqual(['plain', 'plain', 'plain', 'plain']);
  }
);

test('a selection uploads its marks alone', () => {
  const viewer = createViewer({viewState: {zoom: 10}});
  const layer = dots({data, ...COLORS});
  viewer.map.add(layer);
  viewer.redraw();
  const takeCounts = countGl(viewer.renderer);
  layer.setProps({selectedObjectIndices: [1, 2]});
  expect(colorsOf(viewer)).toEqual(['plain', 'selected', 'selected', 'plain']);
  expect(takeCounts()).toMatchObject({uploads: 1, bytes: 12});
});
