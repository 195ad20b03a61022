import {CompositeLayer, MapRoot} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';

/** One dot at the mean longitude, which it works out only when it must. */
class MeanLayer extends CompositeLayer {
  static defaultProps = {getPosition: row => row.position, getRadius: 1};
  derivedIn = [];

  renderLayers() {
    if (this.hasChanged('getPosition')) {
      const read = this.getRowReader('getPosition');
      const longitudes = Array.from({length: this.data.length}, (_, row) => read(row)[0]);
      const mean = longitudes.reduce((sum, value) => sum + value) / longitudes.length;
      this.parts = [this.getSubLayerRow({position: [mean, 0]}, this.data[0], 0)];
      this.derivedIn.push(this.plane.code);
    }
    const getRadius = this.getSubLayerAccessor(this.props.getRadius);
    return new ScatterplotLayer({data: this.parts, getRadius, radiusScale: this.props.scale});
  }
}

const data = [{position: [10, 0]}, {position: [30, 0]}];

test('a composite derives again only for its inputs, other data or another projection', () => {
  const layer = new MeanLayer({data});
  const stepsAfter = props => {
    layer.setProps(props);
    layer.getBounds();
    return layer.derivedIn.splice(0);
  };
  expect(stepsAfter({})).toEqual(['EPSG:3857']);
  expect(stepsAfter({scale: 2, getRadius: 3})).toEqual([]);
  expect(stepsAfter({updateTriggers: {getPosition: 1}})).toHaveLength(1);
  expect(stepsAfter({updateTriggers: {data: 1}})).toHaveLength(1);
  expect(stepsAfter({data: [...data]})).toHaveLength(1);
  new MapRoot({projection: 'equirectangular'}).add(layer);
  layer.getBounds();
  expect(layer.derivedIn).toEqual(['EPSG:4326']);
});

test('a composite reads typed columns as it does accessors', () => {
  const getPosition = {value: new Float64Array([10, 0, 50, 0]), size: 2};
  const layer = new MeanLayer({data: {length: 2, attributes: {getPosition}}});
  expect(layer.getBounds()[0]).toBeCloseTo(30);
});

test('an adapted accessor runs for its trigger, and for no other change', () => {
  const getRadius = vi.fn(() => 1);
  const layer = new MeanLayer({data, getRadius});
  layer.getBounds();
  layer.setProps({scale: 2});
  layer.getBounds();
  expect(getRadius).toHaveBeenCalledTimes(1);
  layer.setProps({updateTriggers: {getRadius: 1}});
  layer.getBounds();
  expect(getRadius).toHaveBeenCalledTimes(2);
});

test("parts that are skipped are counted and named as the user's row", () => {
  class LastLayer extends CompositeLayer {
    renderLayers() {
      const parts = [{}, {}].map(part => this.getSubLayerRow(part, this.data[1], 1));
      return new ScatterplotLayer({data: parts});
    }
  }
  const onError = vi.fn();
  new LastLayer({data, onError}).getBounds();
  expect(onError.mock.calls[0][0].message).toMatch(/skipped 1 of 2 rows.*row 1: getPosition/);
});

test("a report counts the user's rows, and names the one that an accessor threw on", () => {
  class ManyPartsLayer extends CompositeLayer {
    renderLayers() {
      const parts = [0, 0, 0, 1, 1].map(row => this.getSubLayerRow({}, this.data[row], row));
      return new ScatterplotLayer({data: parts, getPosition: this.props.placePart});
    }
  }
  const messageOf = placePart => {
    const onError = vi.fn();
    new ManyPartsLayer({data, placePart, onError}).getBounds();
    return onError.mock.calls[0][0].message;
  };
  expect(messageOf((_, {index}) => (index < 4 ? [0, 0] : new Date(0)))).toMatch(
    /skipped 1 of 2 rows.*row 1: getPosition gave \[Date\]/
  );
  expect(messageOf((part, {index}) => (index < 4 ? [0, 0] : part.no.such))).toContain(
    'threw on row 1'
  );
});

test('sublayers start with the mask and the place of their composite', () => {
  const layer = new MeanLayer({data});
  layer.layers.set(3);
  layer.position.x = 7;
  layer.updateMatrixWorld();
  layer.getBounds();
  const [{layers, matrixWorld}] = layer.children;
  expect([layers.mask, matrixWorld.elements[12]]).toEqual([8, 7]);
});
