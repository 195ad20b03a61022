import {Group} from 'three';
import {CompositeLayer, LayerGroup} from 'three-strata';
import {LayerTreeWidget} from 'three-strata/widgets';
import {expect, test, vi} from 'vitest';
import {commands, userEvent} from 'vitest/browser';
import {createViewer, dots, nextFrame} from '../support/stage.js';
import {centerOf, click, find, findAll, press, settle, tap, textsOf} from '../support/widgets.js';

const names = () => textsOf('[role=treeitem]');
const row = name => findAll('[role=treeitem]').find(({textContent}) => textContent === name);
const activeName = () =>
  document.getElementById(find('[role=tree]').getAttribute('aria-activedescendant')).textContent;

async function createTree(props) {
  const widget = new LayerTreeWidget({collapsed: false, ...props});
  const viewer = createViewer({width: 300, height: 320, widgets: [widget]});
  const zurich = dots({id: 'Zürich', data: [{position: [8, 47]}, {position: [9, 47.2]}]});
  const swiss = new LayerGroup({id: 'Swiss'}).add(dots({id: 'Bern'}), zurich);
  const places = new LayerGroup({id: 'Places'}).add(swiss, new Group().add(dots({id: 'Oslo'})));
  viewer.map.add(dots({id: 'Base'}), places);
  await settle(viewer);
  return {viewer, widget, places, swiss, zurich};
}

test('mouse and touch open folders, switch, fade and zoom', async () => {
  const onChange = vi.fn();
  const {viewer, places, zurich} = await createTree({onChange});
  expect(names()).toEqual(['Places', 'Oslo', 'Swiss', 'Base']);
  await click(find('.strata-row-fold', row('Swiss')));
  expect(names()).toEqual(['Places', 'Oslo', 'Swiss', 'Zürich', 'Bern', 'Base']);
  expect(row('Bern')).toMatchObject({ariaLevel: '3', ariaPosInSet: '2', ariaSetSize: '2'});

  await tap(find('input', row('Places')));
  await expect.poll(() => places.visible).toBe(false);
  expect([row('Places').ariaChecked, row('Zürich').ariaChecked]).toEqual(['false', 'true']);
  expect(onChange.mock.calls).toEqual([[{node: places, visible: false, opacity: 1}]]);

  await click(row('Zürich'));
  await click(find('[aria-label="Opacity: Zürich"]'));
  expect(zurich.opacity).toBeCloseTo(0.5, 1);
  await click(find('[aria-label="Zoom to: Zürich"]'));
  await settle(viewer);
  expect(
    [
      [8, 47],
      [9, 47]
    ].map(at => Math.round(viewer.viewport.project(at)[0]))
  ).toEqual([30, 270]);

  await click(find('.strata-heading'));
  expect(find('[role=tree]').checkVisibility()).toBe(false);
});

test('keys do all of it', async () => {
  const onZoomTo = vi.fn();
  const {viewer, zurich} = await createTree({onZoomTo});
  viewer.renderer.domElement.focus();
  await press('Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'Space');
  expect([activeName(), zurich.visible]).toEqual(['Zürich', false]);
  await press('Enter', 'Tab', 'ArrowLeft', 'ArrowLeft');
  expect(onZoomTo.mock.lastCall[0].node).toBe(zurich);
  expect(zurich.opacity).toBe(0.98);
  await press('Shift+Tab', 'ArrowLeft', 'ArrowLeft');
  expect([activeName(), row('Swiss').ariaExpanded]).toEqual(['Swiss', 'false']);
  await press('End', 'Enter');
  expect([activeName(), find('[role=status]').textContent]).toEqual(['Base', 'Nothing to zoom to']);
});

test('a search opens the way to its matches, and leaves the folders as they were', async () => {
  await createTree();
  const search = find('[type=search]');
  const type = async text => (await userEvent.fill(search, text), names());
  expect(await type('ZURI')).toEqual(['Places', 'Swiss', 'Zürich']);
  expect(await type('swiss')).toEqual(['Places', 'Swiss']);
  await click(find('.strata-row-fold', row('Swiss')));
  expect(names()).toEqual(['Places', 'Swiss', 'Zürich', 'Bern']);
  expect([await type('('), find('[role=status]').textContent]).toEqual([[], 'No layers']);
  expect(await type('')).toEqual(['Places', 'Oslo', 'Swiss', 'Base']);
});

test('it follows changes made in code, inside hidden groups too', async () => {
  const {viewer, widget, places, swiss, zurich} = await createTree({expandDepth: 9});
  places.visible = false;
  await settle(viewer);
  zurich.setProps({id: 'Geneva', visible: false, getFillColor: 'red', onError: () => {}});
  swiss.remove(swiss.children[0]).add(dots({id: ''}));
  places.opacity = 0.25;
  await nextFrame();
  expect(names()).toEqual(['Places', 'Oslo', 'Swiss', 'Unnamed', 'Geneva', 'Base']);
  expect(row('Geneva').ariaChecked).toBe('false');
  expect(find('.strata-swatch', row('Geneva')).style.background).toBe('rgb(255, 0, 0)');
  expect(find('[type=range]').value).toBe('25');
  zurich.setProps({data: Promise.reject(new Error('gone'))});
  await expect.poll(() => row('Geneva').title).toMatch(/failed to load: gone/);

  widget.setProps({root: places, reverse: false, filter: node => node !== zurich});
  expect(names()).toEqual(['Swiss', 'Unnamed', 'Oslo']);
});

test('a composite shows its named folders, and not its sublayers', async () => {
  class FileLayer extends CompositeLayer {
    renderLayers() {
      const folder = id => new LayerGroup({id}).add(dots({id: 'points'}));
      return [dots({id: 'loose'}), folder('Day 1'), folder('Day 2')];
    }
  }
  const {viewer} = await createTree();
  viewer.map.clear().add(new FileLayer({id: 'Trip'}));
  await settle(viewer);
  expect(names()).toEqual(['Trip', 'Day 1', 'Day 2']);
});

test('with 10,000 layers it has DOM for a few, and a switch lists none again', async () => {
  const {viewer} = await createTree();
  const group = new LayerGroup({id: 'All', visible: false});
  for (let at = 0; at < 10_000; at++) group.add(dots({id: `Layer ${at}`}));
  viewer.map.clear().add(group);
  await settle(viewer);
  expect(row('Layer 9999').ariaSetSize).toBe('10000');

  let visits = 0;
  const {children} = group;
  group.children = new Proxy(children, {get: (list, key) => (visits++, list[key])});
  await click(row('Layer 9998'));
  await commands.mouse([
    ['move', ...centerOf(find('[role=tree]'))],
    ['wheel', 0, 28 * 5000]
  ]);
  await expect.poll(() => row('Layer 5000')).toBeDefined();
  expect(activeName()).toBe('Layer 9998');
  await press('End', 'Space');
  await settle(viewer);
  expect(document.elementFromPoint(...centerOf(row('Layer 0'))).textContent).toBe('Layer 0');
  expect([visits, group.children[0].visible]).toEqual([0, false]);
  group.children = children;
  expect(names().length).toBeLessThan(25);

  await userEvent.fill(find('[type=search]'), '4242');
  expect(names()).toEqual(['All', 'Layer 4242']);
});
