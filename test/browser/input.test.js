import {LayerGroup} from 'three-strata';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {oracleCamera} from '../support/oracle.js';
import {createViewer, dots, nextFrame, readPicture, sleep} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 12, pitch: 0, bearing: 0};
const groundAt = (x, y) => oracleCamera(VIEW, SIZE).unproject([x, y]);
const near = (numbers, digits = 1) => numbers.map(number => expect.closeTo(number, digits));
const pixelOf = (viewer, position) => oracleCamera(viewer.viewState, SIZE).project(position);
const drag = (from, to) =>
  commands.mouse([['move', ...from], ['down'], ['move', ...to, {steps: 4}], ['up']]);
const still = options => createViewer({viewState: VIEW, controller: {inertia: false}, ...options});

/** Fingers that go from one set of places to another, and are lifted. */
function swipe(from, to) {
  const along = share =>
    from.map((start, finger) =>
      start.map((value, axis) => value + share * (to[finger][axis] - value))
    );
  return commands.touch([...Array.from({length: 9}, (_, step) => along(step / 8)), []]);
}

/** Sends a pointer event with a time of the test's choosing, which real input can't have. */
function send(viewer, type, clientX, clientY, timeStamp = 0) {
  const buttons = type === 'pointerup' || timeStamp === 0 ? 0 : 1;
  const event = new PointerEvent(type, {clientX, clientY, buttons, isPrimary: true});
  viewer.renderer.domElement.dispatchEvent(
    Object.defineProperty(event, 'timeStamp', {value: timeStamp})
  );
}

describe('touch', () => {
  test('one finger pans, and a tap is a click', async () => {
    const onClick = vi.fn();
    const viewer = still({onClick});
    await swipe([[60, 40]], [[160, 100]]);
    await expect.poll(() => pixelOf(viewer, groundAt(60, 40))).toEqual(near([160, 100]));
    expect(onClick).not.toHaveBeenCalled();
    await commands.touch([[[50, 60]], []]);
    await expect
      .poll(() => onClick.mock.calls)
      .toMatchObject([[{x: expect.closeTo(50, 1)}, {pointerType: 'touch'}]]);
  });

  test('two fingers pinch and twist, and both keep their ground', async () => {
    const onClick = vi.fn();
    const viewer = still({onClick});
    await swipe(
      [
        [100, 80],
        [140, 80]
      ],
      [
        [90, 30],
        [170, 110]
      ]
    );
    await expect.poll(() => pixelOf(viewer, groundAt(100, 80))).toEqual(near([90, 30]));
    expect(pixelOf(viewer, groundAt(140, 80))).toEqual(near([170, 110]));
    expect(viewer.viewState).toMatchObject({
      zoom: expect.closeTo(13.5, 2),
      bearing: expect.closeTo(-45, 1),
      pitch: 0
    });
    expect(onClick).not.toHaveBeenCalled();
  });

  test('two fingers side by side tilt, and do nothing else', async () => {
    const viewer = still();
    await swipe(
      [
        [80, 130],
        [160, 130]
      ],
      [
        [80, 55],
        [160, 55]
      ]
    );
    await expect.poll(() => viewer.viewState).toEqual({...VIEW, pitch: expect.closeTo(30, 1)});
  });
});

test('keys pan, zoom, turn and tilt, and add up when pressed quickly', async () => {
  const viewer = still();
  const press = async (...keys) => {
    await commands.mouse(keys.map(key => ['keyPress', key]));
    await viewer.whenIdle();
  };
  viewer.renderer.domElement.focus();
  await press('ArrowRight', 'ArrowRight', 'ArrowUp');
  expect(pixelOf(viewer, groundAt(120, 80))).toEqual(near([-80, 180], 3));
  await press('+', '+', '-', 'Shift+ArrowRight', 'Shift+ArrowUp', 'a', 'Alt+ArrowUp');
  expect(viewer.viewState).toMatchObject({zoom: 13, bearing: 15, pitch: 10});
});

test('a double click zooms in on its place, unless the controller is told not to', async () => {
  const viewer = still();
  const doubleClick = async () => {
    await commands.mouse([
      ['move', 200, 40],
      ['down'],
      ['up'],
      ['down', {clickCount: 2}],
      ['up', {clickCount: 2}]
    ]);
    await viewer.whenIdle();
  };
  await doubleClick();
  expect([viewer.viewState.zoom, ...pixelOf(viewer, groundAt(200, 40))]).toEqual(
    near([13, 200, 40])
  );
  const {viewState} = viewer;
  viewer.setProps({controller: {doubleClickZoom: false}});
  await doubleClick();
  viewer.setProps({controller: false});
  await drag([50, 50], [90, 90]);
  expect(viewer.viewState).toBe(viewState);
});

test.each([
  ['glides on after a quick release', 1070, 200],
  ['stays after a rest', 1300, 0]
])('a pan %s', async (_, releaseTime, glide) => {
  const viewer = createViewer({viewState: VIEW});
  send(viewer, 'pointerdown', 20, 80, 1000);
  for (const step of [20, 40, 60]) send(viewer, 'pointermove', 20 + step, 80, 1000 + step);
  send(viewer, 'pointerup', 80, 80, releaseTime);
  await viewer.whenIdle();
  expect(pixelOf(viewer, groundAt(20, 80))).toEqual(near([80 + glide, 80]));
});

test('limits hold against input and against code', async () => {
  const [west, north] = groundAt(-100, -100);
  const [east, south] = groundAt(380, 260);
  const viewer = still({maxZoom: 12.5, maxPitch: 20, maxBounds: [west, south, east, north]});
  await commands.mouse([
    ['move', 200, 30],
    ['wheel', 0, -400]
  ]);
  await expect.poll(() => viewer.viewState.zoom).toBe(12.5);
  expect(pixelOf(viewer, groundAt(200, 30))).toEqual(near([200, 30]));
  viewer.jumpTo(VIEW);
  await drag([10, 10], [230, 150]);
  expect(pixelOf(viewer, [west, north])).toEqual(near([0, 0]));
  viewer.jumpTo({longitude: 100, zoom: 2, pitch: 70});
  expect(viewer.viewState).toMatchObject({
    longitude: expect.closeTo((west + east) / 2, 6),
    zoom: expect.closeTo(11, 6),
    pitch: 20
  });
  expect(() => viewer.setProps({minZoom: 14})).toThrow(
    /limits leave no view.*minZoom: 14, maxZoom: 12.5/
  );
});

describe('flights', () => {
  const SYDNEY = {longitude: 151.2, latitude: -33.9, zoom: 12, pitch: 30, bearing: 170};

  test('zoom out on the way, turn the short way, arrive exactly, and then draw no more', async () => {
    const states = [];
    const viewer = still({onViewStateChange: ({viewState}) => void states.push(viewState)});
    viewer.jumpTo({bearing: -170});
    let now = performance.now();
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const flight = viewer.flyTo(SYDNEY, {duration: 1000});
    for (let step = 0; step < 11; step++) {
      now += 100;
      viewer.redraw();
    }
    expect([await flight, viewer.viewState]).toEqual([true, SYDNEY]);
    expect(Math.min(...states.map(state => state.zoom))).toBeLessThan(3);
    expect(states.every(state => Math.abs(state.bearing) >= 170)).toBe(true);
    const render = vi.spyOn(viewer.renderer, 'render');
    await nextFrame();
    await nextFrame();
    expect(render).not.toHaveBeenCalled();
  });

  test('stop where they are when the user takes hold', async () => {
    const viewer = still();
    const flight = viewer.flyTo(SYDNEY, {duration: 60_000});
    await commands.mouse([['move', 50, 50], ['down'], ['up']]);
    expect(await flight).toBe(false);
    await viewer.whenIdle();
    expect(viewer.viewState.longitude).toBeLessThan(100);
  });

  test('are jumps for those who prefer reduced motion', async () => {
    await commands.emulateMedia({reducedMotion: 'reduce'});
    onTestFinished(() => commands.emulateMedia({reducedMotion: null}));
    const viewer = still();
    const flight = viewer.flyTo(SYDNEY);
    expect([viewer.viewState, await flight]).toEqual([SYDNEY, true]);
  });

  test('fitBounds fills the view up to its padding', async () => {
    const viewer = still({viewState: SYDNEY});
    await viewer.fitBounds([5, 45, 15, 48], {padding: {left: 50, right: 10}, duration: 50});
    const [left, bottom] = pixelOf(viewer, [5, 45]);
    const [right, top] = pixelOf(viewer, [15, 48]);
    expect([left, right, top + bottom]).toEqual(near([50, 230, 160], 4));
    await viewer.fitBounds([1, 2, 1, 2], {duration: 0});
    expect(Object.values(viewer.viewState)).toEqual(near([1, 2, 16, 0, 0], 9));
    expect(await viewer.fitBounds(null)).toBe(false);
    expect(() => viewer.fitBounds([5, 48, 15, 45])).toThrow(
      'bounds must be [west, south, east, north], not [5, 48, 15, 45]'
    );
  });

  test('onViewStateChange can put another view in the place of the one proposed', async () => {
    const viewer = still({
      onViewStateChange: ({viewState}) => ({...viewState, latitude: VIEW.latitude})
    });
    await drag([50, 50], [90, 120]);
    expect(pixelOf(viewer, groundAt(50, 50))).toEqual(near([90, 50]));
  });
});

describe('drags', () => {
  function stage(isHandled) {
    const heard = [];
    const note = (type, result) => info => (
      heard.push([type, info.index, Math.round(info.x)]),
      result
    );
    const viewer = still({onClick: note('click'), onDragEnd: note('viewer end')});
    const layer = dots({
      data: [{position: groundAt(60, 80)}, {position: groundAt(140, 80)}],
      onDragStart: note('start', isHandled),
      onDrag: note('drag')
    });
    viewer.map.add(new LayerGroup({onDragEnd: note('group end')}).add(layer));
    viewer.redraw();
    return {viewer, heard, picks: vi.spyOn(viewer.viewport, 'pickObject')};
  }

  test('keep the object from their start, pick no more, and leave the map alone when handled', async () => {
    const {viewer, heard, picks} = stage(true);
    await drag([60, 80], [140, 80]);
    await expect.poll(() => heard.at(-1)).toEqual(['viewer end', 0, 140]);
    expect(heard).toEqual([
      ['start', 0, 60],
      ...[80, 100, 120, 140].map(x => ['drag', 0, x]),
      ['group end', 0, 140],
      ['viewer end', 0, 140]
    ]);
    expect([picks.mock.calls.length, viewer.viewState]).toEqual([1, VIEW]);
  });

  test.each([true, false])(
    'wait for their pick, however quick the hand (handled: %s)',
    async isHandled => {
      const {viewer, heard} = stage(isHandled);
      send(viewer, 'pointerdown', 60, 80, 1);
      send(viewer, 'pointermove', 100, 80, 2);
      send(viewer, 'pointerup', 100, 80, 3);
      await expect
        .poll(() => heard.map(([type]) => type))
        .toEqual(['start', 'drag', 'group end', 'viewer end']);
      expect(pixelOf(viewer, groundAt(60, 80))).toEqual(near([isHandled ? 60 : 100, 80]));
    }
  );
});

test('hover picks once for a burst of moves, drops the stale answer, and rests during a pan', async () => {
  const onHover = vi.fn();
  const viewer = still({onHover});
  viewer.map.add(dots({data: [{position: groundAt(60, 80)}, {position: groundAt(140, 80)}]}));
  await commands.mouse([['move', 400, 400]]);
  await viewer.whenIdle();
  await sleep(50);
  onHover.mockClear();
  const picks = vi.spyOn(viewer.viewport, 'pickObject');
  for (let x = 60; x <= 140; x++) send(viewer, 'pointermove', x, 80);
  expect(picks).toHaveBeenCalledTimes(1);
  await expect.poll(() => onHover.mock.calls.map(([info]) => info.index)).toEqual([1]);
  expect(picks).toHaveBeenCalledTimes(2);

  send(viewer, 'pointerdown', 140, 80, 1);
  for (let x = 141; x < 200; x++) send(viewer, 'pointermove', x, 80, x);
  await sleep(50);
  expect([picks.mock.calls.length, onHover.mock.lastCall[0].picked]).toEqual([2, false]);
});

test('a resting pointer hears of a view that has moved under it, and of a layer that has gone', async () => {
  const onHover = vi.fn();
  const viewer = still({onHover});
  const data = [{position: groundAt(120, 80)}, {position: groundAt(180, 80)}];
  const layer = dots({data});
  viewer.map.add(layer);
  await commands.mouse([['move', 400, 400]]);
  await viewer.whenIdle();
  const hovered = () => onHover.mock.lastCall?.[0].index;
  send(viewer, 'pointermove', 120, 80);
  await expect.poll(hovered).toBe(0);
  viewer.jumpTo({longitude: data[1].position[0]});
  await expect.poll(hovered).toBe(1);
  layer.visible = false;
  await expect.poll(hovered).toBe(-1);

  const picks = vi.spyOn(viewer.viewport, 'pickObject');
  viewer.redraw();
  await sleep(200);
  expect(picks).not.toHaveBeenCalled();
});

describe('views', () => {
  const MINIMAP = {
    id: 'minimap',
    right: 10,
    bottom: 10,
    width: 80,
    height: '25%',
    background: 'white'
  };

  function stage(minimap, props) {
    const viewer = still({views: [{id: 'main'}, {...MINIMAP, ...minimap}], ...props});
    const data = [{position: groundAt(160, 80)}];
    viewer.map.add(
      dots({id: 'both', data, getFillColor: 'red'}),
      dots({id: 'main only', data, getFillColor: 'blue'})
    );
    return viewer;
  }

  test('a minimap follows the main view, with its own rectangle, layers and picks', async () => {
    const onClick = vi.fn();
    const layerFilter = ({layer}) => layer.name === 'both';
    const viewer = stage({viewState: ({zoom}) => ({zoom: zoom - 2}), layerFilter}, {onClick});
    // The minimap's centre is at 190, 130, and the point a quarter as far from it.
    const picture = readPicture(viewer);
    expect(
      [
        [160, 80],
        [200, 130],
        [151, 111],
        [149, 109]
      ].map(pixel => picture.at(...pixel))
    ).toEqual([
      [0, 0, 255, 255],
      [255, 0, 0, 255],
      [255, 255, 255, 255],
      [0, 0, 0, 0]
    ]);
    await commands.mouse([
      ['move', 200, 130],
      ['down'],
      ['up'],
      ['move', 160, 80],
      ['down'],
      ['up']
    ]);
    const clicks = () =>
      onClick.mock.calls.map(([info]) => `${info.viewport.id}: ${info.layer.name}`).sort();
    await expect.poll(clicks).toEqual(['main: main only', 'minimap: both']);

    await drag([170, 120], [200, 140]);
    expect(viewer.viewState).toEqual(VIEW);
    viewer.jumpTo({zoom: 14, bearing: 30});
    expect(viewer.getViewState('minimap')).toEqual({...VIEW, zoom: 12, bearing: 30});
  });

  test('each takes its own input, and keeps its state when the views change', async () => {
    const onViewStateChange = vi.fn();
    const viewer = stage(
      {viewState: {zoom: 10}, controller: {inertia: false}},
      {onViewStateChange}
    );
    const [main, minimap] = viewer.viewports;
    await drag([200, 130], [170, 120]);
    expect(minimap.project(groundAt(160, 80))).toEqual(near([170, 120]));
    expect([viewer.viewState, onViewStateChange.mock.lastCall[0].viewId]).toEqual([
      VIEW,
      'minimap'
    ]);

    viewer.setProps({
      views: [
        {id: 'main', width: '50%'},
        {id: 'minimap', x: '50%', viewState: {zoom: 10}}
      ]
    });
    expect(viewer.viewports).toEqual([main, minimap]);
    expect(minimap.project(groundAt(160, 80))).toEqual(near([160, 70]));
    expect(readPicture(viewer).at(160, 70)).toEqual([0, 0, 255, 255]);
    viewer.setProps({views: undefined});
    expect([viewer.viewports.length, main.width, minimap.isDisposed]).toEqual([1, 240, true]);
    expect(() => viewer.jumpTo({}, {viewId: 'minimap'})).toThrow(
      'There is no view "minimap". The views: ["main"]'
    );
    expect(() => viewer.setProps({views: [{id: 'a'}, {id: 'a'}]})).toThrow(
      /each with an id of its own/
    );
  });
});
