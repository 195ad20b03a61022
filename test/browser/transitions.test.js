import {Tween} from '@tweenjs/tween.js';
import {CompositeLayer} from 'three-strata';
import {PathLayer, PolygonLayer} from 'three-strata/layers';
import {expect, test, vi} from 'vitest';
import {oracleCamera} from '../support/oracle.js';
import {createViewer, dots, nextFrame, readPicture} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 20};
const camera = oracleCamera(VIEW, SIZE);
const at = (x, y, rest) => ({position: camera.unproject([x, y]), ...rest});

/** A drawn layer, and a clock that moves only when told. `after` draws the frame at a later time. */
function stage(layer) {
  const viewer = createViewer({viewState: VIEW});
  viewer.map.add(layer);
  viewer.redraw();
  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const after = milliseconds => ((now += milliseconds), readPicture(viewer));
  const rowAt = async (x, y) => (await viewer.viewport.pickObject({x, y}))?.index;
  return {viewer, after, rowAt};
}

test('rows move by their id, are picked on the way, and run no accessor meanwhile', async () => {
  const getPosition = vi.fn(row => row.position);
  const data = [at(20, 40, {id: 'a'}), at(20, 80, {id: 'b'}), at(20, 120, {id: 'gone'})];
  const layer = dots({data, getPosition, getId: row => row.id, transitions: {getPosition: 1000}});
  const {viewer, after, rowAt} = stage(layer);
  layer.setProps({
    data: [at(200, 120, {id: 'new'}), at(120, 80, {id: 'b'}), at(220, 40, {id: 'a'})]
  });
  const alphas = (picture, ...pixels) => pixels.map(pixel => picture.at(...pixel)[3]);
  expect(alphas(after(0), [20, 40], [20, 80], [20, 120], [200, 120])).toEqual([255, 255, 0, 255]);

  getPosition.mockClear();
  expect(alphas(after(250), [70, 40], [45, 80], [20, 40])).toEqual([255, 255, 0]);
  expect([await rowAt(70, 40), await rowAt(45, 80), await rowAt(220, 40)]).toEqual([
    2,
    1,
    undefined
  ]);
  expect(alphas(after(751), [220, 40], [120, 80], [70, 40])).toEqual([255, 255, 0]);
  expect([getPosition.mock.calls, viewer.map.tweens.getAll()]).toEqual([[], []]);
});

test('an interrupted transition goes on from where it is, also for a row that is refreshed', async () => {
  const settings = {duration: 1000, onStart: vi.fn(), onEnd: vi.fn(), onInterrupt: vi.fn()};
  const data = [at(20, 40), at(20, 140)];
  const layer = dots({data, transitions: {getPosition: settings}});
  const {after, rowAt} = stage(layer);
  const move = (...pixel) => {
    data[0] = at(...pixel);
    layer.refresh([0]);
    after(0);
  };
  move(220, 40);
  after(500);
  move(120, 120);
  expect(await rowAt(120, 40)).toBe(0);
  after(500);
  expect([await rowAt(120, 80), await rowAt(20, 140)]).toEqual([0, 1]);
  after(501);
  expect(
    [settings.onStart, settings.onInterrupt, settings.onEnd].map(mock => mock.mock.calls.length)
  ).toEqual([2, 1, 1]);
});

test('colours and sizes change gradually between constants and accessors, with an easing', async () => {
  const transitions = {
    getFillColor: 1000,
    getRadius: {duration: 1000, easing: share => share ** 2}
  };
  const layer = dots({
    data: [at(60, 80), at(180, 80)],
    getFillColor: [200, 0, 0],
    getRadius: 10,
    transitions
  });
  const {after, rowAt} = stage(layer);
  layer.setProps({getFillColor: (_, {index}) => [0, 100 * index, 0], getRadius: 50});
  after(0);
  const half = after(500);
  expect([half.at(60, 80), half.at(180, 80)]).toEqual([
    [100, 0, 0, 255],
    [100, 50, 0, 255]
  ]);
  expect([await rowAt(79, 80), await rowAt(81, 80)]).toEqual([0, undefined]);
  after(501);
  layer.append([at(120, 10)]);
  expect([after(0).at(120, 55), await rowAt(120, 55)]).toEqual([[0, 200, 0, 255], 2]);
});

test('numeric props change gradually, and only once in a composite', () => {
  class Wrapper extends CompositeLayer {
    renderLayers() {
      return dots(this.props);
    }
  }
  const layer = new Wrapper({
    data: [at(120, 80)],
    radiusScale: 1,
    transitions: {radiusScale: 1000, opacity: 1000}
  });
  const {after} = stage(layer);
  layer.setProps({radiusScale: 11, opacity: 0.2});
  expect([after(0).at(120, 80)[3], layer.props.radiusScale]).toEqual([255, 1]);
  const half = after(500);
  expect([half.at(142, 80)[3], half.at(145, 80)[3], layer.props.radiusScale]).toEqual([
    153,
    0,
    expect.closeTo(6, 6)
  ]);
  layer.setProps({pickable: true});
  after(501);
  expect([layer.props.radiusScale, layer.opacity]).toEqual([11, 0.2]);
  expect(() => layer.setProps({radiusScale: 1, transitions: {radiusScale: 'slow'}})).toThrow(
    /transitions.radiusScale must be/
  );
});

test("a host's tween wakes the viewer, which rests once the last has ended", async () => {
  const viewer = createViewer({viewState: VIEW});
  const layer = dots({data: [at(20, 80)], transitions: {getRadius: 60}});
  viewer.map.add(layer);
  await viewer.whenIdle();
  const state = {value: 0};
  viewer.map.tweens.add(new Tween(state).to({value: 1}, 30).start());
  await viewer.whenIdle();
  expect(state.value).toBe(1);
  layer.setProps({getRadius: 9});
  await viewer.whenIdle();
  const render = vi.spyOn(viewer.renderer, 'render');
  await nextFrame();
  await nextFrame();
  expect(render).not.toHaveBeenCalled();
  expect(readPicture(viewer).at(27, 80)[3]).toBe(255);
});

test('a fade that a callback ends in the same frame takes no further step', () => {
  const layer = dots({data: [at(20, 80)]});
  const {viewer, after} = stage(layer);
  const restore = () => (layer.opacity = 1);
  viewer.map.tweens.add(new Tween({}).to({}, 100).onComplete(restore).start());
  void layer.fadeOut(100);
  after(101);
  expect(layer.visible).toBe(true);
});

test.each(['easing', 'onStart', 'onInterrupt', 'onEnd'])(
  'an %s that throws, or a tween of the host that does, stops nothing else',
  name => {
    const [ours, hosts] = [new Error('transition'), new Error('host')];
    const throwing = error => () => {
      throw error;
    };
    const settings = {duration: 1000, [name]: throwing(ours)};
    const layer = dots({data: [at(20, 80)], transitions: {getPosition: settings}});
    const {viewer, after} = stage(layer);
    const logged = vi.mocked(console.error).mockImplementation(() => {});
    const tween = new Tween({}).to({}, 5000).onUpdate(throwing(hosts));
    viewer.map.tweens.add(tween.start());
    for (const x of [120, 220]) {
      layer.setProps({data: [at(x, 80)]});
      after(0);
      after(500);
    }
    expect(after(501).at(220, 80)[3]).toBe(255);
    expect(tween.isPlaying()).toBe(false);
    expect(new Set(logged.mock.calls.flat())).toEqual(new Set([ours, hosts]));
    logged.mockClear();
  }
);

test.each([
  ['getPath', props => new PathLayer({getWidth: 4, widthUnits: 'pixels', ...props})],
  ['getPolygon', props => new PolygonLayer({getLineWidth: 4, lineWidthUnits: 'pixels', ...props})]
])(
  '%s moves where it keeps its vertices, and jumps where it does not',
  async (accessor, create) => {
    const ring = (x, y, ...more) =>
      [[x, y], [x + 20, y], [x + 20, y + 20], ...more, [x, y]].map(pixel =>
        camera.unproject(pixel)
      );
    const layer = create({
      data: [ring(10, 20), ring(10, 100)],
      [accessor]: row => row,
      transitions: {[accessor]: 1000},
      pickable: true
    });
    const {after, rowAt} = stage(layer);
    layer.setProps({data: [ring(210, 20), ring(210, 100, [210, 120])]});
    after(0);
    const half = after(500);
    // Just outside the top edge, where only the stroke reaches.
    expect(
      [
        [120, 18.5],
        [220, 18.5],
        [120, 98.5],
        [220, 98.5]
      ].map(pixel => half.at(...pixel)[3])
    ).toEqual([255, 0, 0, 255]);
    expect([await rowAt(129, 30), await rowAt(229, 30)]).toEqual([0, undefined]);
  }
);
