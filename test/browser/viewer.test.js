import {LayerGroup, MapViewer} from 'three-strata';
import {describe, expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {oracleCamera, randomView, seeded} from '../support/oracle.js';
import {createViewer, dots, nextFrame, readPicture, sleep} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 12, pitch: 40, bearing: 25};
const at = (x, y) => ({position: oracleCamera(VIEW, SIZE).unproject([x, y])});
const near = (numbers, digits) => numbers.map(number => expect.closeTo(number, digits));
const pixelOf = (viewer, position) => oracleCamera(viewer.viewState, SIZE).project(position);
const drag = (from, to, button = 'left') =>
  commands.mouse([
    ['move', ...from],
    ['down', {button}],
    ['move', ...to, {steps: 4}],
    ['up', {button}]
  ]);

describe('the view', () => {
  test('project, unproject, zoom and bounds agree with the oracle in random views', () => {
    const viewer = createViewer();
    const random = seeded(9);
    for (let turn = 0; turn < 50; turn++) {
      const view = randomView(random);
      const camera = oracleCamera(view, SIZE);
      viewer.jumpTo(view);
      const pixel = [random.between(0, 240), random.between(0, 160)];
      const position = [...camera.unproject(pixel), 20 / camera.meter(view.latitude)];
      expect(viewer.viewport.project(position)).toEqual(near(camera.project(position), 3));
      expect(camera.project(viewer.viewport.unproject(pixel))).toEqual(near(pixel, 3));
      expect(viewer.viewport.zoom).toBeCloseTo(view.zoom, 6);
      const corners = [0, 240].flatMap(x => [0, 160].map(y => camera.unproject([x, y])));
      const bounds = [Math.min, Math.max].flatMap(most =>
        [0, 1].map(axis => most(...corners.map(corner => corner[axis])))
      );
      expect(viewer.viewport.getBounds()).toEqual(near(bounds, 8));
    }
  });

  test('the sky has no position, and bounds end at the far plane', () => {
    const {viewport} = createViewer({viewState: {...VIEW, pitch: 85, bearing: 0}});
    expect(viewport.unproject([120, 5])).toBeNull();
    expect(viewport.project([8.5, 40])).toEqual([NaN, NaN]);
    const [west, south, east, north] = viewport.getBounds();
    expect([west < 8.5, east > 8.5, south < 47.4, north > 50 && north < 55]).toEqual([
      true,
      true,
      true,
      true
    ]);
  });

  test('bad options are refused by name', () => {
    const viewer = createViewer({viewState: VIEW});
    expect(() => new MapViewer({container: null})).toThrow(
      /container must be an element, not null/
    );
    expect(() => viewer.jumpTo({zoom: NaN})).toThrow(
      /viewState.zoom must be a finite number, not NaN/
    );
    expect(() => viewer.jumpTo({latitude: 122})).toThrow(/latitude 122 is no place/);
    expect(viewer.viewState).toEqual(VIEW);
  });

  test('setProps changes nothing if any of it is wrong', () => {
    const viewer = createViewer({viewState: VIEW});
    const {viewport} = viewer;
    for (const [props, message] of [
      [{views: [{id: 'other', width: '10px'}]}, /width must be pixels .* not "10px"/],
      [{views: [{id: 'other', background: 'murky'}]}, /background.*murky/],
      [{views: {id: 'other'}}, /views must be an array/],
      [{maxZoom: 3, viewState: {latitude: 122}}, /latitude 122 is no place/],
      [{maxZoom: 3, widgets: [{}]}, /needs an id/],
      [{maxZoom: 3, controller: {dragpan: false}}, /controller has no "dragpan". It has dragPan/]
    ]) {
      expect(() => viewer.setProps(props)).toThrow(message);
      expect([viewer.viewport === viewport, viewer.viewState]).toEqual([true, VIEW]);
    }
  });

  test('a container with no height is warned of, and a hidden one is not', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const viewer = createViewer({height: 0});
    viewer.container.hidden = true;
    await nextFrame();
    await nextFrame();
    expect(warn).not.toHaveBeenCalled();
    viewer.container.hidden = false;
    await expect.poll(() => warn.mock.calls).toEqual([[expect.stringMatching(/0 pixels high/)]]);
  });
});

describe('with a real mouse', () => {
  test('a pan holds the ground under the pointer, and is no click', async () => {
    const [onClick, onViewStateChange] = [vi.fn(), vi.fn()];
    const viewer = createViewer({viewState: VIEW, onClick, onViewStateChange});
    const {position} = at(60, 40);
    await commands.mouse([['move', 60, 40], ['down'], ['move', 200, 130, {steps: 4}]]);
    expect(pixelOf(viewer, position)).toEqual(near([200, 130], 2));
    // It holds beyond the canvas as well.
    await commands.mouse([['move', 300, 150]]);
    await sleep(200);
    await commands.mouse([['up'], ['move', 10, 10]]);
    expect(pixelOf(viewer, position)).toEqual(near([300, 150], 2));
    expect(onViewStateChange.mock.lastCall[0].viewState).toBe(viewer.viewState);
    expect(onClick).not.toHaveBeenCalled();
  });

  test('the wheel zooms to the cursor', async () => {
    const viewer = createViewer({viewState: VIEW});
    await commands.mouse([
      ['move', 200, 30],
      ['wheel', 0, -200]
    ]);
    await expect.poll(() => viewer.viewState.zoom).toBeCloseTo(13, 6);
    expect(pixelOf(viewer, at(200, 30).position)).toEqual(near([200, 30], 2));
  });

  test('the right button turns and tilts around the centre', async () => {
    const viewer = createViewer({viewState: VIEW});
    await drag([100, 100], [150, 75], 'right');
    expect(viewer.viewState).toEqual({
      ...VIEW,
      bearing: expect.closeTo(45, 3),
      pitch: expect.closeTo(50, 3)
    });
  });

  test('hover and click use pickingRadius, and go to the layer, its groups, then the viewer', async () => {
    const heard = [];
    const listen = (who, result) => {
      const note = type => info => (heard.push(`${type} ${who} ${info.index}`), result?.(info));
      return {onHover: note('hover'), onClick: note('click')};
    };
    const viewer = createViewer({viewState: VIEW, pickingRadius: 8, ...listen('viewer')});
    const layer = dots({data: [at(60, 80), at(180, 80)], ...listen('layer')});
    viewer.map.add(new LayerGroup(listen('group', info => info.index === 1)).add(layer));
    await commands.mouse([['move', 400, 400]]);
    await viewer.whenIdle();
    const after = async (steps, expected) => {
      heard.length = 0;
      await commands.mouse(steps);
      await expect.poll(() => heard).toEqual(expected);
    };

    await after([['move', 70, 80]], ['hover layer 0', 'hover group 0', 'hover viewer 0']);
    await after([['down'], ['up']], ['click layer 0', 'click group 0', 'click viewer 0']);
    await after([['move', 74, 80]], ['hover layer -1', 'hover group -1', 'hover viewer -1']);
    await after([['down'], ['up']], ['click viewer -1']);
    await after([['move', 180, 80]], ['hover layer 1', 'hover group 1']);
    await after([['move', 400, 400]], ['hover layer -1', 'hover group -1', 'hover viewer -1']);
  });

  test('moves cost no pick until something listens, and autoHighlight follows the pointer', async () => {
    const viewer = createViewer({viewState: VIEW});
    const layer = dots({data: [at(60, 80), at(180, 80)], highlightColor: 'red'});
    viewer.map.add(layer);
    await viewer.whenIdle();
    const picks = vi.spyOn(viewer.viewport, 'pickObject');
    await commands.mouse([['move', 60, 80, {steps: 3}]]);
    expect(picks).not.toHaveBeenCalled();

    layer.setProps({autoHighlight: true});
    await viewer.whenIdle();
    const reds = () => [60, 180].map(x => readPicture(viewer).at(x, 80)[0]);
    await commands.mouse([['move', 180, 80]]);
    await expect.poll(reds).toEqual([0, 255]);
    await commands.mouse([['move', 120, 80]]);
    await expect.poll(reds).toEqual([0, 0]);
  });

  test('the newest event filter sees an event first, and can keep it from the map', async () => {
    const viewer = createViewer({viewState: VIEW, controller: {inertia: false}});
    const older = vi.fn();
    viewer.viewport.addEventFilter(older);
    const remove = viewer.viewport.addEventFilter(() => true);
    await drag([100, 100], [150, 75]);
    expect([viewer.viewState, older.mock.calls]).toEqual([VIEW, []]);
    remove();
    await drag([100, 100], [150, 75]);
    expect(viewer.viewState.longitude).not.toBe(VIEW.longitude);
    expect(older).toHaveBeenCalled();
  });
});

describe('frames', () => {
  test('are drawn once for a batch of changes, and never for nothing', async () => {
    const viewer = createViewer({viewState: VIEW});
    const [shown, hidden] = [dots({data: [at(60, 80)]}), dots({data: [at(90, 80)]})];
    const group = new LayerGroup({visible: false}).add(hidden);
    viewer.map.add(shown, group);
    await viewer.whenIdle();
    const render = vi.spyOn(viewer.renderer, 'render');
    const framesFor = async change => {
      render.mockClear();
      change();
      for (let frame = 0; frame < 3; frame++) await nextFrame();
      return render.mock.calls.length;
    };
    expect(await framesFor(() => {})).toBe(0);
    expect(await framesFor(() => viewer.jumpTo(VIEW))).toBe(0);
    expect(await framesFor(() => hidden.setProps({getRadius: 9}))).toBe(0);
    expect(await framesFor(() => (shown.setProps({getRadius: 9}), viewer.jumpTo({zoom: 11})))).toBe(
      1
    );
    expect(await framesFor(() => (group.visible = true))).toBe(1);
    expect(await framesFor(() => (hidden.visible = false))).toBe(1);
    expect(await framesFor(() => (group.opacity = 0.5))).toBe(1);
    expect(await framesFor(() => shown.removeFromParent())).toBe(1);
  });

  test('follow the container through a resize, and through no size at all', async () => {
    const viewer = createViewer({viewState: VIEW, pixelRatio: 2});
    viewer.map.add(dots({data: [at(120, 80)]}));
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    viewer.container.style.height = '0';
    await expect.poll(() => viewer.viewport.height).toBe(0);
    await viewer.whenIdle();
    expect(await viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE})).toEqual([]);

    Object.assign(viewer.container.style, {width: '100px', height: '300px'});
    await expect.poll(() => viewer.renderer.domElement.height).toBe(600);
    expect(readPicture(viewer).at(50, 150)[3]).toBe(255);
    expect((await viewer.viewport.pickObject({x: 50, y: 150})).index).toBe(0);
  });

  test('whenIdle waits for shown data, whether it comes or fails, and not for hidden data', async () => {
    const viewer = createViewer({viewState: VIEW});
    const coming = dots({data: sleep(60).then(() => [at(60, 80)])});
    const failing = dots({data: sleep(90).then(() => Promise.reject(new Error('no route')))});
    viewer.map.add(coming, failing, dots({data: new Promise(() => {}), visible: false}));
    await viewer.whenIdle();
    expect([coming.isLoaded, viewer.renderer.info.render.calls]).toEqual([true, 1]);
    expect(viewer.errors.map(error => error.message)).toEqual([
      'ScatterplotLayer: data failed to load: no route'
    ]);
  });

  test('stop with dispose, which also settles those who wait', async () => {
    const viewer = createViewer({viewState: VIEW});
    viewer.map.add(dots({data: [at(60, 80)]}), dots({data: new Promise(() => {})}));
    const pending = [viewer.whenIdle(), viewer.viewport.pickObject({x: 60, y: 80})];
    viewer.dispose();
    expect(await Promise.all(pending)).toEqual([undefined, null]);
    expect([
      viewer.container.children.length,
      viewer.renderer.getContext().isContextLost()
    ]).toEqual([0, true]);
  });
});

test('a data function loads when the view settles; old rows stay, and stale calls are aborted', async () => {
  const viewer = createViewer({viewState: VIEW});
  const calls = [];
  const data = request => new Promise(resolve => calls.push({...request, resolve}));
  const layer = dots({data, visible: false});
  viewer.map.add(layer);
  await viewer.whenIdle();
  expect(calls).toEqual([]);
  const rowsFound = async () =>
    (await viewer.viewport.pickObjects({x: 0, y: 0, ...SIZE})).map(hit => hit.object.name);

  layer.visible = true;
  viewer.redraw();
  expect(calls).toMatchObject([{bounds: viewer.viewport.getBounds(), zoom: expect.closeTo(12, 6)}]);
  calls[0].resolve([{...at(120, 80), name: 'first'}]);
  await viewer.whenIdle();

  for (const zoom of [12.1, 12.2, 12.3]) {
    viewer.jumpTo({zoom});
    viewer.redraw();
  }
  await expect.poll(() => calls.length).toBe(2);
  viewer.jumpTo({zoom: 13});
  await expect.poll(() => calls.length).toBe(3);
  expect(calls.map(({zoom, signal}) => [zoom, signal.aborted])).toEqual([
    [expect.closeTo(12, 6), false],
    [expect.closeTo(12.3, 6), true],
    [expect.closeTo(13, 6), false]
  ]);
  expect([await rowsFound(), layer.isLoaded]).toEqual([['first'], false]);
  calls[2].resolve([{...at(120, 80), name: 'newest'}]);
  calls[1].resolve([{...at(120, 80), name: 'stale'}]);
  await viewer.whenIdle();
  expect(await rowsFound()).toEqual(['newest']);

  viewer.jumpTo({zoom: 14});
  viewer.redraw();
  layer.visible = false;
  await sleep(250);
  expect(calls).toHaveLength(3);
});
