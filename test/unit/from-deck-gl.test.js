// Nothing that is written for deck.gl is dropped or misread in silence.
import {MeshStandardMaterial} from 'three';
import {CompositeLayer, MapRoot} from 'three-strata';
import * as layers from 'three-strata/layers';
import {beforeEach, expect, test, vi} from 'vitest';
import {materialOf} from '../../layers/polygon/body-props.ts';
import {typedColumnReader} from '../../src/data/typed-columns.ts';
import {DECK_PROPS_BY_LAYER} from '../../src/layer/deck-props.ts';
import {warnOfOptions} from '../../src/viewer/option-warnings.ts';

const {PathLayer, ScatterplotLayer} = layers;
let said;
beforeEach(() => {
  said = [];
  vi.spyOn(console, 'warn').mockImplementation(line => said.push(line));
});

test.each([
  ['ScatterplotLayer', 'modelMatrix', 'position, rotation and scale'],
  ['ScatterplotLayer', 'getColor', 'getFillColor'],
  ['ScatterplotLayer', 'getFilColor', 'Did you mean getFillColor?'],
  ['ScatterplotLayer', 'getfillcolour', 'Did you mean getFillColor?'],
  ['ScatterplotLayer', 'collisionGroup', 'only labels and icons'],
  ['IconLayer', 'collisionEnabled', 'in a collisionGroup'],
  ['GeoJsonLayer', 'getCollisionPriority', 'getTextCollisionPriority'],
  ['ColumnLayer', 'shadowEnabled', 'castShadow and receiveShadow'],
  ['PathLayer', 'getWidht', 'Did you mean getWidth?'],
  ['PathLayer', 'rounded', 'capRounded and jointRounded'],
  ['GeoJsonLayer', 'parameters', 'depthTest, blending'],
  ['GeoJsonLayer', 'getRadius', 'getPointRadius'],
  ['GeoJsonLayer', 'textCharacterSet', 'not needed']
])('%s warns once of %s, with the way out', (kind, name, wayOut) => {
  const create = () => new layers[kind]({id: name, data: [], [name]: 1});
  create().setProps({[name]: 2});
  create().getBounds();
  expect(said).toEqual([expect.stringMatching(new RegExp(`^${kind}.* ${name} is ignored`))]);
  expect(said[0]).toContain(wayOut);
});

test('setProps and typed columns are checked too', () => {
  const column = {value: [0, 0, 0], size: 3};
  const attributes = {getColor: column, instancePositions: column, speed: column};
  new ScatterplotLayer({id: 'typed'}).setProps({data: {length: 1, attributes}, pickabel: true});
  expect(said).toEqual([
    expect.stringContaining('Did you mean pickable?'),
    expect.stringContaining("in data.attributes, deck.gl's getColor"),
    expect.stringContaining('instancePositions')
  ]);
});

test("a user's own props, and what a composite hands down, get no warning", () => {
  const own = {title: 'a', date: 1, getRadius2: 1, _data: [], rounded: true, modelMatrix: null};
  new ScatterplotLayer({...own, filled: true, filler: 1});
  class Stations extends CompositeLayer {
    static layerName = 'Stations';
    static defaultProps = {getColor: 'red', outline: true, parameters: {}};
    renderLayers() {
      return [new ScatterplotLayer({...this.props}), new PathLayer({...this.props})];
    }
  }
  const stations = new Stations({data: [], getColor: 'blue', parameters: {a: 1}});
  stations.getBounds();
  expect([stations.children.length, said]).toEqual([2, []]);
});

test('the table lists no prop that a layer has', () => {
  for (const [kind, table] of Object.entries(DECK_PROPS_BY_LAYER)) {
    const {props} = new layers[kind]();
    const names = Object.keys(table).flatMap(names => names.split(' '));
    expect(names.filter(name => name in props)).toEqual([]);
  }
});

test("a viewer warns once of deck.gl's options and of near misses", () => {
  const warned = new Set();
  const viewState = {zoom: 1, maxZoom: 15, lattitude: 3, name: 'Home'};
  const options = {viewState, initialViewState: {}, layers: [], controler: true, mine: 1};
  warnOfOptions(options, warned);
  warnOfOptions(options, warned);
  expect(said).toEqual([
    "MapViewer: deck.gl's initialViewState is ignored: use viewState.",
    "MapViewer: deck.gl's layers is ignored: use viewer.map.add(layer).",
    'MapViewer: controler is ignored. Did you mean controller?',
    expect.stringContaining("in viewState, deck.gl's maxZoom is ignored: give it to the viewer"),
    'MapViewer: in viewState, lattitude is ignored. Did you mean latitude?'
  ]);
});

test("a viewer warns once of a view's repeat, and of what a sky does not have", () => {
  const warned = new Set();
  const views = ['a', 'b'].map(id => ({id, repeat: true}));
  warnOfOptions({views, sky: {skyColor: 'red', 'fog-color': 'white'}}, warned);
  for (const wrong of ['blue', [null, 1], null, true])
    warnOfOptions({views: wrong, sky: wrong}, warned);
  expect(said).toEqual([
    "MapViewer: in views, deck.gl's repeat is ignored: give it to the viewer, beside views.",
    'MapViewer: in sky, fog-color is ignored: use skyColor and horizonColor.'
  ]);
});

test("a body's material is three's, or one of deck.gl's forms", () => {
  const stock = new MeshStandardMaterial();
  expect(materialOf({material: stock})).toBe(stock);
  for (const material of [true, false, null, undefined, {ambient: 0.5}])
    expect(materialOf({material})).toBe(null);
  for (const material of ['phong', MeshStandardMaterial, [stock]])
    expect(() => materialOf({material})).toThrow("material must be one of three's mesh materials");
});

test('wireframe reaches hexagons, and collisionGroup the icons and labels of GeoJSON', () => {
  const handedDown = (layer, name) => {
    new MapRoot().add(layer);
    layer.getBounds();
    return layer.children.map(child => child.props[name]);
  };
  const hexagons = new layers.HexagonLayer({data: [{position: [0, 0]}], wireframe: true});
  expect(handedDown(hexagons, 'wireframe')).toEqual([true]);
  const places = new layers.GeoJsonLayer({
    data: {type: 'Point', coordinates: [0, 0]},
    pointType: 'circle+icon+text',
    collisionGroup: 'all',
    onError: () => {}
  });
  expect(handedDown(places, 'collisionGroup')).toEqual([undefined, 'all', 'all']);
  places.setProps({textCollisionGroup: 'own'});
  expect(handedDown(places, 'collisionGroup')).toEqual([undefined, 'all', 'own']);
});

/** Two rows, of two and three vertices. */
function readAll(name, column, takes, startIndices = [0, 2]) {
  const getPolygon = {value: new Float32Array(10), size: 2};
  const data = {length: 2, startIndices, attributes: {getPolygon, [name]: column}};
  const read = typedColumnReader(data, name, column, takes);
  return [0, 1].map(row => structuredClone(read(row)));
}

test('a typed column is for each vertex if it has as many values, and else for each row', () => {
  expect(readAll('getElevation', {value: [7, 7, 9, 9, 9]}, 'one')).toEqual([7, 9]);
  expect(readAll('getElevation', {value: [7, 9]}, 'one')).toEqual([7, 9]);
  expect(readAll('getElevation', {value: [7, 9, 0, 0]}, 'one')).toEqual([7, 9]);
  expect(readAll('getElevation', {value: [7, 7, 9, 9]}, 'one', [0, 2, 4])).toEqual([7, 9]);
  const interleaved = {value: new Uint8Array([0, 1, 0, 1, 0, 2, 0, 3, 0, 4]), offset: 1, stride: 2};
  expect(readAll('getWidth', interleaved, 'either')).toEqual([1, [2, 3, 4]]);
  expect(said).toEqual([]);
  expect(readAll('getElevation', {value: [7, 8, 9, 9, 1]}, 'one')).toEqual([7, 9]);
  expect(said).toEqual([expect.stringMatching(/getElevation differs .* of row 0/)]);
});

test.each([
  [Float32Array, [1, 0.5, 0, 0, 0, 1], [255, 127.5, 0, 0, 0, 255]],
  [Float32Array, [1, 0, 0, 0, 0, 200], [1, 0, 0, 0, 0, 200]],
  [Uint8Array, [1, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 1]]
])('colours in a %o of %j', (Kind, given, wanted) => {
  const column = {value: new Kind(given), size: 3};
  expect(readAll('getFillColor', column, 'one').flat()).toEqual(wanted);
  expect(readAll('getScale', column, 'one').flat()).toEqual(given);
});
