import {PopupWidget, SelectionWidget} from 'three-strata/widgets';
import {describe, expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {oracleCamera} from '../support/oracle.js';
import {createViewer, dots} from '../support/stage.js';
import {click, drag, find, labelled, press, settle, tap} from '../support/widgets.js';

const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 12, pitch: 30, bearing: 25};
const camera = oracleCamera(VIEW, {width: 240, height: 160});
const PIXELS = {a: [90, 40], b: [190, 40], c: [90, 120], d: [190, 120], e: [140, 95]};

async function createMap(widget) {
  const viewer = createViewer({viewState: VIEW, widgets: [widget]});
  const data = Object.entries(PIXELS).map(([name, pixel]) => ({
    name,
    position: camera.unproject(pixel)
  }));
  const layer = dots({data});
  viewer.map.add(layer);
  await settle(viewer);
  return {viewer, layer};
}

describe('SelectionWidget', () => {
  async function createSelection(props) {
    const onSelect = vi.fn();
    const widget = new SelectionWidget({onSelect, ...props});
    const selected = () => onSelect.mock.lastCall?.[0].map(hit => hit.object.name).join('');
    return {...(await createMap(widget)), widget, selected};
  }

  test('a box by mouse selects, Ctrl adds, and the map stays still', async () => {
    const {viewer, layer, selected} = await createSelection();
    const button = labelled('Select with a box');
    await click(button);
    expect(button.ariaPressed).toBe('true');
    await drag([
      [210, 60],
      [70, 20]
    ]);
    await expect.poll(selected).toBe('ab');
    expect([button.ariaPressed, layer.props.selectedObjectIndices]).toEqual(['false', [0, 1]]);

    await commands.mouse([['keyDown', 'Control']]);
    await drag(
      [
        [170, 20],
        [300, 300]
      ],
      'Shift'
    );
    await commands.mouse([['keyUp', 'Control']]);
    await expect.poll(selected).toBe('abd');
    expect(find('[role=status]').textContent).toBe('Selected: 3');
    expect(viewer.viewState).toEqual(VIEW);

    // prettier-ignore
    await commands.mouse([['keyDown', 'Shift'], ['move', 70, 100], ['down'], ['move', 110, 140], ['keyUp', 'Shift'], ['keyPress', 'Escape'], ['up']]);
    await settle(viewer);
    expect(selected()).toBe('abd');

    await click(labelled('Clear selection'));
    expect([selected(), layer.props.selectedObjectIndices]).toEqual(['', null]);
    await drag([
      [170, 20],
      [200, 50]
    ]);
    expect(viewer.viewState).not.toEqual(VIEW);
  });

  test('Shift draws a box in any view, and leaves clicks and double clicks alone', async () => {
    const {viewer, selected} = await createSelection();
    const onClick = vi.fn();
    viewer.setProps({onClick, views: [{id: 'main'}, {id: 'above'}]});
    await settle(viewer);
    // prettier-ignore
    await drag([[170, 100], [180, 110], [210, 140]], 'Shift');
    await expect.poll(selected).toBe('d');
    await commands.mouse([['move', 150, 60]]);
    expect(viewer.getViewState('above')).toEqual(VIEW);

    viewer.setProps({views: undefined});
    await settle(viewer);
    await drag([PIXELS.a], 'Shift');
    await expect.poll(() => onClick.mock.lastCall?.[0].object.name).toBe('a');
    const second = [
      ['down', {clickCount: 2}],
      ['up', {clickCount: 2}]
    ];
    await commands.mouse([['keyDown', 'Shift'], ...second, ['keyUp', 'Shift']]);
    await expect.poll(() => viewer.viewState.zoom).toBe(VIEW.zoom - 1);
    expect(selected()).toBe('d');
  });

  test('what a data function gave is no longer selected once it is asked again', async () => {
    const {viewer, layer, selected} = await createSelection();
    const rows = layer.props.data;
    layer.setProps({data: ({zoom}) => (zoom > 12.5 ? rows.toReversed() : rows)});
    await settle(viewer);
    // prettier-ignore
    await drag([[70, 20], [110, 60]], 'Shift');
    await expect.poll(selected).toBe('a');
    viewer.jumpTo({zoom: 13});
    await expect.poll(selected).toBe('');
    expect(layer.props.selectedObjectIndices).toBeNull();
  });

  test('a lasso by touch leaves out what its bay holds', async () => {
    const {viewer, layer, selected} = await createSelection();
    await tap(labelled('Select with a lasso'));
    await expect.poll(() => find('.strata-sketch').checkVisibility()).toBe(true);
    // prettier-ignore
    const path = [[70, 20], [110, 20], [110, 110], [210, 110], [210, 140], [70, 140]];
    await commands.touch([...path.map(point => [point]), []]);
    await expect.poll(selected).toBe('acd');
    expect(viewer.viewState).toEqual(VIEW);

    layer.setProps({data: layer.props.data.slice(1)});
    await expect.poll(selected).toBe('');
    expect(layer.props.selectedObjectIndices).toBeNull();
  });

  test('keys draw both shapes, and Escape gives up', async () => {
    const {viewer, layer, selected} = await createSelection();
    const times = (count, key) => Array(count).fill(`Arrow${key}`);
    labelled('Select with a box').focus();
    await press('Enter', 'Space', ...times(5, 'Right'), ...times(3, 'Down'), 'Enter');
    await expect.poll(selected).toBe('de');
    expect(document.activeElement).toBe(labelled('Select with a box'));
    await press('Tab', 'Space', 'Space', ...times(4, 'Up'), 'Space', ...times(3, 'Left'), 'Enter');
    await expect.poll(selected).toBe('a');

    await press('Enter', 'Space', 'ArrowLeft', 'Escape');
    expect([selected(), find('.strata-sketch').checkVisibility()]).toEqual(['a', false]);
    expect(document.activeElement).toBe(labelled('Select with a lasso'));
    viewer.setProps({widgets: []});
    expect(layer.props.selectedObjectIndices).toBeNull();
  });
});

describe('PopupWidget', () => {
  const popup = () => find('[role=dialog]');

  test('a click opens it, it follows the map, and keys or a click elsewhere close it', async () => {
    const onClose = vi.fn();
    const getContent = info => info.object?.name;
    const {viewer} = await createMap(new PopupWidget({getContent, onClose}));
    await click(PIXELS.c);
    await expect.poll(() => document.activeElement).toBe(popup());
    const box = popup().getBoundingClientRect();
    expect([popup().textContent, box.x + box.width / 2, box.bottom].map(String)).toEqual([
      'c',
      '90',
      '108'
    ]);

    const view = {...VIEW, bearing: 190};
    viewer.jumpTo(view);
    await settle(viewer);
    const [, y] = oracleCamera(view, {width: 240, height: 160}).project(camera.unproject(PIXELS.c));
    expect(popup().getBoundingClientRect().bottom).toBeCloseTo(y - 12, 0);
    await press('Escape');
    expect([popup().checkVisibility(), document.activeElement]).toEqual([
      false,
      viewer.renderer.domElement
    ]);

    viewer.jumpTo(VIEW);
    await tap(PIXELS.d);
    await expect.poll(() => popup().checkVisibility() && popup().textContent).toBe('d');
    await click([20, 20]);
    await expect.poll(() => onClose.mock.calls.length).toBe(2);
    expect(popup().checkVisibility()).toBe(false);
  });

  test('Enter opens it, or a tooltip, at the object nearest the centre', async () => {
    const {viewer} = await createMap(new PopupWidget({getContent: info => info.object?.name}));
    viewer.renderer.domElement.focus();
    await press('Enter');
    await expect.poll(() => document.activeElement).toBe(popup());
    const {x, width, bottom} = popup().getBoundingClientRect();
    expect(popup().textContent).toBe('e');
    expect(Math.hypot(x + width / 2 - PIXELS.e[0], bottom + 12 - PIXELS.e[1])).toBeLessThan(6);

    await press('Escape');
    const onClick = vi.fn();
    viewer.setProps({widgets: [], getTooltip: ({object}) => object.name, onClick});
    await press('Enter');
    await expect.poll(() => find('[role=tooltip]').textContent).toBe('e');
    viewer.jumpTo({longitude: 9});
    await press('Enter');
    await expect.poll(() => onClick.mock.calls.length).toBe(2);
    expect(onClick.mock.lastCall[0]).toMatchObject({picked: false, x: 120, y: 80});
  });

  test('props open it, it stays closed until they move it, and a late answer is dropped', async () => {
    const answers = [];
    const getContent = () => new Promise(resolve => answers.push(resolve));
    const at = name =>
      new PopupWidget({position: camera.unproject(PIXELS[name]), content: name, getContent});
    const {viewer} = await createMap(at('c'));
    expect(() => new PopupWidget({position: {lng: 8, lat: 47}})).toThrow(/position .* not {lng/);
    await click(labelled('Close'));
    viewer.setProps({widgets: [at('c')]});
    expect(popup().checkVisibility()).toBe(false);
    viewer.setProps({widgets: [at('d')]});
    expect(popup().checkVisibility() && popup().textContent).toBe('d');

    for (const [count, name] of ['a', 'c'].entries()) {
      await click(PIXELS[name]);
      await expect.poll(() => answers.length).toBe(count + 1);
    }
    answers[1]('new');
    answers[0]('old');
    await settle(viewer);
    expect(popup().textContent).toBe('new');
    viewer.jumpTo({longitude: 9});
    await expect.poll(() => popup().checkVisibility()).toBe(false);
  });
});
