import {PerspectiveCamera, Scene, WebGLRenderer} from 'three';
import {LayerGroup, MapRoot, Viewport} from 'three-strata';
import {CompassWidget, ScaleWidget, SelectionWidget, ZoomWidget} from 'three-strata/widgets';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {createViewer, dots, sleep} from '../support/stage.js';
import {click, drag, find, HOSTILE, labelled, press, settle, tap} from '../support/widgets.js';

const METHODS = ['setProps', 'onRemove', 'onViewportChange', 'onRedraw'];
const POINTER = ['onHover', 'onClick', 'onDragStart', 'onDrag', 'onDragEnd'];
const INSET = {id: 'inset', x: 140, y: 0, width: 100, height: 60};

/** A plain object of 20 by 10 pixels that records its calls. */
function spy(id, fields = {}, methods = METHODS) {
  const element = document.createElement('div');
  element.style.cssText = 'width: 20px; height: 10px';
  const spies = Object.fromEntries(methods.map(name => [name, vi.fn()]));
  return {id, element, onAdd: vi.fn(() => element), ...spies, ...fields};
}

const cornerOf = element => {
  const {left, top} = element.getBoundingClientRect();
  return [left, top];
};
const firstArguments = mock => mock.mock.calls.map(([first]) => first);

describe('a list of widgets', () => {
  test('is matched by id, and goes with its viewer', () => {
    const [kept, dropped] = [spy('kept'), spy('dropped')];
    const viewer = createViewer({widgets: [kept, false, dropped, {id: 'bare', onAdd: () => null}]});
    expect(kept.onAdd.mock.calls).toEqual([[{viewer, viewId: null}]]);

    const heir = Object.freeze(spy('kept', {props: Object.freeze({size: 2})}));
    viewer.setProps({widgets: Object.freeze([heir])});
    viewer.setProps({pickingRadius: 2});
    expect(kept.setProps.mock.calls).toEqual([[{size: 2}]]);
    expect([heir.onAdd, kept.onRemove, dropped.onRemove].map(fn => fn.mock.calls.length)).toEqual([
      0, 0, 1
    ]);
    expect([kept.element.isConnected, dropped.element.isConnected]).toEqual([true, false]);

    expect(() => viewer.setProps({widgets: [spy('a'), spy('a')]})).toThrow(/Two widgets .* "a"/);
    expect(() => viewer.setProps({widgets: [{id: 'a'}]})).toThrow(/needs an id and an onAdd/);
    expect(() => viewer.setProps({widgets: [spy('a', {placement: 'top'})]})).toThrow(/"top"/);
    expect(kept.element.isConnected).toBe(true);
    viewer.dispose();
    expect(kept.onRemove).toHaveBeenCalledOnce();
  });

  test('a built-in keeps its element, focus and state, and follows new props', async () => {
    const first = new ZoomWidget({className: 'a', style: {opacity: 0.5}, zoomInLabel: 'Closer'});
    const viewer = createViewer({widgets: [first]});
    const [element, button] = [find('.strata-zoom'), labelled('Closer')];
    button.focus();
    viewer.setProps({
      widgets: [new ScaleWidget({placement: 'top-left'}), new ZoomWidget({className: 'b'})]
    });
    await settle(viewer);
    expect(document.activeElement).toBe(labelled('Zoom in'));
    expect([element.matches('.b:not(.a)'), element.style.opacity]).toEqual([true, '']);
    expect(element.previousSibling).toBe(find('.strata-scale'));

    first.setProps({placement: 'bottom-right'});
    expect(element.getBoundingClientRect()).toMatchObject({right: 230, bottom: 150});
    viewer.setProps({widgets: [new CompassWidget({id: 'zoom'})]});
    expect([element.isConnected, find('.strata-compass').isConnected]).toEqual([false, true]);
  });

  test("one may set its viewer's props while it is added or removed", () => {
    const [own, other] = [spy('own'), spy('other')];
    own.onAdd.mockImplementation(({viewer}) => {
      viewer.setProps({widgets: [own, other]});
      own.onRemove.mockImplementation(() => viewer.setProps({widgets: []}));
      return own.element;
    });
    const viewer = createViewer({widgets: [own]});
    expect(own.element.nextSibling).toBe(other.element);
    viewer.setProps({widgets: [other]});
    for (const method of [own.onAdd, own.onRemove, other.onAdd, other.onRemove])
      expect(method).toHaveBeenCalledOnce();
  });

  test('one that throws is reported, and stops neither the map nor the others', async () => {
    const reportError = vi.fn();
    vi.stubGlobal('reportError', reportError);
    const fail = () => {
      throw new Error('faulty');
    };
    const good = spy('good');
    const viewer = createViewer({
      widgets: [spy('a', {onAdd: fail}), spy('b', {onRedraw: fail}), good]
    });
    viewer.redraw();
    expect(reportError).toHaveBeenCalledTimes(2);
    expect(good.onRedraw).toHaveBeenCalledOnce();

    viewer.setProps({widgets: [{id: 'markup', onAdd: () => '<b>'}, good]});
    expect(reportError.mock.lastCall[0].message).toBe(
      'Widget "markup": onAdd must return an element or null, not "<b>"'
    );
    viewer.setProps({widgets: [good]});
    expect(good.element.isConnected).toBe(true);
  });
});

test.each(['ltr', 'rtl'])('corners are those of the view, in %s text', async dir => {
  document.body.dir = dir;
  onTestFinished(() => document.body.removeAttribute('dir'));
  const placements = ['top-left', 'top-right', 'bottom-left', 'bottom-right'];
  const widgets = [
    ...placements.map(placement => spy(placement, {placement})),
    spy('second', {viewId: 'main'}),
    spy('inset', {viewId: 'inset', placement: 'bottom-right'})
  ];
  const viewer = createViewer({widgets});
  expect(widgets[5].element.isConnected).toBe(false);
  viewer.setProps({views: [{id: 'main'}, INSET]});
  await settle(viewer);
  // The top right corner's stack starts below the inset.
  // prettier-ignore
  expect(widgets.map(({element}) => cornerOf(element))).toEqual([[10, 10], [210, 68], [10, 140], [210, 140], [10, 28], [210, 40]]);
  expect(document.elementFromPoint(60, 15)).toBe(viewer.renderer.domElement);
  expect(document.elementFromPoint(15, 15)).toBe(widgets[0].element);
  viewer.setProps({views: ['left', 'right'].map((id, at) => ({id, x: 120 * at, width: 120}))});
  expect(cornerOf(widgets[1].element)).toEqual([210, 10]);
});

test('a widget hears its own view, or all', async () => {
  const [all, inset] = [null, 'inset'].map(viewId =>
    spy(`${viewId}`, {viewId, placement: 'bottom-left'}, [...METHODS, ...POINTER])
  );
  const [both, mainOnly] = ['both', 'main only'].map(id => dots({id, data: [{position: [0, 0]}]}));
  const viewer = createViewer({
    views: [{id: 'main'}, {...INSET, layerFilter: ({layer}) => layer === both}],
    viewState: {zoom: 5},
    widgets: [all, inset]
  });
  viewer.map.add(both, mainOnly, new LayerGroup({visible: false}).add(dots()));
  viewer.redraw();
  const names = ({viewports, layers}) => [
    viewports.map(({id}) => id),
    layers.map(({name}) => name)
  ];
  expect(firstArguments(all.onRedraw).map(names)).toEqual([
    [
      ['main', 'inset'],
      ['both', 'main only']
    ]
  ]);
  expect(firstArguments(inset.onRedraw).map(names)).toEqual([[['inset'], ['both']]]);

  viewer.redraw();
  viewer.jumpTo({zoom: 6});
  viewer.redraw();
  expect(firstArguments(all.onViewportChange).map(({id}) => id)).toEqual(['main', 'inset', 'main']);
  expect(firstArguments(inset.onViewportChange).map(({id}) => id)).toEqual(['inset']);

  await click([120, 80]);
  await vi.waitFor(() => expect(all.onClick).toHaveBeenCalledOnce());
  await drag([
    [120, 80],
    [100, 90],
    [90, 100]
  ]);
  await vi.waitFor(() => expect(all.onDragEnd).toHaveBeenCalledOnce());
  for (const name of ['onClick', 'onDragStart', 'onDrag', 'onDragEnd']) {
    expect(all[name].mock.calls[0][0].layer).toBe(mainOnly);
    expect(all[name].mock.calls[0][1]).toBeInstanceOf(PointerEvent);
  }
  for (const name of POINTER) expect(inset[name]).not.toHaveBeenCalled();
  await commands.mouse([['move', 190, 30]]);
  await vi.waitFor(() => expect(inset.onHover.mock.lastCall[0].layer).toBe(both));
  expect(all.onHover.mock.lastCall[0].viewport.id).toBe('inset');
});

test('getTooltip shows text by mouse and by touch, and costs no pick once it is gone', async () => {
  const viewer = createViewer({viewState: {zoom: 5}, getTooltip: ({object}) => object.tip});
  const at = pixel => viewer.viewport.unproject(pixel);
  const styled = {text: 'Corner', className: 'own', style: {color: 'red'}};
  viewer.map.add(
    dots({
      data: [
        {position: at([40, 40]), tip: HOSTILE},
        {position: at([230, 150]), tip: styled}
      ]
    })
  );
  await settle(viewer);
  const tooltip = find('[role=tooltip]');

  await commands.mouse([['move', 230, 150]]);
  await expect.poll(() => tooltip.textContent).toBe('Corner');
  expect([tooltip.matches('.own'), tooltip.style.color]).toEqual([true, 'red']);
  expect(tooltip.getBoundingClientRect().right).toBeCloseTo(216, -0.3);
  await press('Escape');
  expect(tooltip.checkVisibility()).toBe(false);

  await tap([40, 40]);
  await expect.poll(() => tooltip.textContent).toBe(HOSTILE);
  expect([tooltip.childElementCount, tooltip.matches('.own'), tooltip.style.color]).toEqual([
    0,
    false,
    ''
  ]);
  viewer.jumpTo({zoom: 6});
  await expect.poll(() => tooltip.checkVisibility()).toBe(false);

  viewer.jumpTo({zoom: 5});
  await settle(viewer);
  await commands.mouse([['move', 41, 40]]);
  await expect.poll(() => tooltip.checkVisibility()).toBe(true);
  viewer.map.children[0].visible = false;
  await expect.poll(() => tooltip.checkVisibility()).toBe(false);

  viewer.setProps({getTooltip: null, widgets: [new ZoomWidget()]});
  await commands.mouse([['move', 110, 100]]);
  await sleep(100);
  const pick = vi.spyOn(viewer.viewport, 'pickObject');
  await commands.mouse([['move', 140, 100, {steps: 3}]]);
  expect(pick).not.toHaveBeenCalled();
});

test('themes follow the page, a prop and variables, also in a shadow root', async () => {
  const zoom = new ZoomWidget();
  const viewer = createViewer({widgets: [zoom]});
  const element = find('.strata-zoom');
  const background = () => getComputedStyle(element).backgroundColor;
  viewer.container.attachShadow({mode: 'open'});
  await settle(viewer);
  viewer.container.shadowRoot.append(viewer.element);
  await expect.poll(background).toBe('rgb(255, 255, 255)');
  viewer.container.style.colorScheme = 'dark';
  expect(background()).toBe('rgb(24, 33, 47)');
  zoom.setProps({theme: 'light'});
  expect(background()).toBe('rgb(255, 255, 255)');
  viewer.container.style.setProperty('--strata-background', 'rgb(1, 2, 3)');
  expect(background()).toBe('rgb(1, 2, 3)');
});

test('widgets lie over an embedded viewport, wherever the page has its canvas', async () => {
  const renderer = new WebGLRenderer();
  renderer.setSize(200, 150);
  const camera = new PerspectiveCamera(50, 4 / 3, 1, 1e4);
  // From the west, looking east and down.
  camera.position.set(-500, 500, 0);
  camera.lookAt(0, 0, 0);
  const map = new MapRoot();
  new Scene().add(map);
  const own = spy('own', {placement: 'bottom-right'});
  const zoom = new ZoomWidget();
  const viewport = new Viewport({map, renderer, camera, widgets: [own, zoom, new CompassWidget()]});
  const page = document.createElement('div');
  onTestFinished(() => [page.remove(), renderer.dispose()]);
  page.style.cssText = 'position: fixed; left: 0; top: 0; padding: 30px 50px';
  renderer.domElement.style.border = '3px solid';
  page.append(renderer.domElement);
  document.body.append(page);
  viewport.update();

  const [[{viewer}]] = own.onAdd.mock.calls;
  expect([viewer.map === map, viewer.viewports[0] === viewport, viewer.element]).toEqual([
    true,
    true,
    page
  ]);
  expect(cornerOf(own.element)).toEqual([223, 163]);
  expect(page.offsetHeight).toBe(216);
  expect(find('.strata-needle').style.transform).toMatch(/rotate\(-90deg\)/);
  page.style.paddingLeft = '10px';
  viewport.update();
  expect(cornerOf(own.element)).toEqual([183, 163]);

  expect(labelled('Zoom in').ariaDisabled).toBe('true');
  const onZoom = vi.fn();
  viewport.setProps({widgets: [own, new ZoomWidget({onZoom})]});
  await click(labelled('Zoom in'));
  expect(onZoom.mock.calls).toEqual([[{viewId: 'main', delta: 1, zoom: viewport.zoom + 1}]]);

  const [onSelect, ownControls] = [vi.fn(), vi.fn()];
  renderer.domElement.addEventListener('pointerdown', ownControls);
  map.add(dots({data: [{position: [0, 0]}]}));
  viewport.setProps({widgets: [own, new SelectionWidget({onSelect})]});
  viewport.update();
  // prettier-ignore
  await drag([[100, 95], [125, 120]], 'Shift');
  await expect.poll(() => onSelect.mock.lastCall?.[0].length).toBe(1);
  expect(ownControls).not.toHaveBeenCalled();
  renderer.domElement.style.display = 'none';
  await expect.poll(() => own.element.checkVisibility()).toBe(false);
  viewport.dispose();
  expect([...page.children]).toEqual([renderer.domElement]);
});
