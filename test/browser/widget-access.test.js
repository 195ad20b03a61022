import {LayerGroup} from 'three-strata';
import {TileSourceLayer} from 'three-strata/layers';
import * as widgets from 'three-strata/widgets';
import {expect, test} from 'vitest';
import {commands} from 'vitest/browser';
import {createViewer, dots} from '../support/stage.js';
import {
  expectAccessible,
  fakeWms,
  find,
  findAll,
  HOSTILE,
  labelled,
  press,
  settle
} from '../support/widgets.js';

const PROPS = {
  PopupWidget: {position: [-6, 0], content: HOSTILE},
  TooltipWidget: {getTooltip: ({layer}) => layer.name},
  TimelineWidget: {formatLabel: () => HOSTILE.slice(0, 12)}
};

/** Every widget that the package has, over layers and a service with hostile names. */
async function createFullMap(size, common) {
  const all = Object.entries(widgets)
    .filter(([name]) => /^(?!Base).+Widget$/.test(name))
    .map(([name, Widget]) => new Widget({...common, ...PROPS[name]}));
  const viewer = createViewer({...size, viewState: {zoom: 4}, widgets: all});
  const text = `<![CDATA[${HOSTILE}]]>`;
  const fetch = fakeWms(`<Title>${text}</Title><Attribution><Title>${text}</Title></Attribution>
    <Dimension name="time">2020/2024/P1Y</Dimension>`);
  viewer.map.add(
    new TileSourceLayer({
      id: 'Rain',
      data: '/weather',
      serviceType: 'wms',
      layers: ['rain'],
      fetch
    }),
    new LayerGroup({id: HOSTILE}).add(
      dots({id: HOSTILE, data: [{position: [0, -2]}], getFillColor: 'teal'}),
      dots({id: 'Off', visible: false, data: Promise.reject(new Error(HOSTILE))})
    )
  );
  await settle(viewer);
  return viewer;
}

test.each(['light', 'dark'])(
  'in the %s theme, axe finds nothing and names stay text',
  async theme => {
    const viewer = await createFullMap({width: 900, height: 700}, {theme});
    await commands.mouse([['move', ...viewer.viewport.project([0, -2])]]);
    await expect.poll(() => find('.strata-tooltip').textContent, {timeout: 20_000}).toBe(HOSTILE);
    expect(findAll('.strata-widget').filter(element => element.checkVisibility())).toHaveLength(14);
    for (const part of ['layer-tree', 'layer-loading', 'legend', 'attribution', 'popup']) {
      expect(find(`.strata-${part}:not([hidden])`).textContent).toContain(HOSTILE);
    }
    expect([findAll('img', viewer.element), window.wasRun]).toEqual([[], undefined]);
    await expectAccessible(viewer.element);

    labelled('Select with a lasso').focus();
    await press('Enter');
    await expectAccessible(find('.strata-selection'));

    for (const heading of findAll('.strata-heading')) {
      heading.focus();
      await press('Enter');
      expect(heading.nextElementSibling.checkVisibility()).toBe(false);
      await press('Space', 'Tab');
      expect(heading.nextElementSibling.contains(document.activeElement)).toBe(true);
    }
  }
);

test.each([
  {width: 360, height: 640},
  {width: 740, height: 300}
])(
  'at $width by $height the panels close, and no widget covers another or a minimap',
  async size => {
    const viewer = await createFullMap({width: 800, height: 420});
    const minimap = {id: 'minimap', right: 10, bottom: 10, width: 90, height: 60};
    viewer.setProps({views: [{id: 'main'}, minimap]});
    await settle(viewer);
    const expanded = () => findAll('.strata-heading').map(button => button.ariaExpanded);
    expect(expanded()).toEqual(['true', 'true', 'true']);
    Object.assign(viewer.container.style, {width: `${size.width}px`, height: `${size.height}px`});
    await expect.poll(expanded).toEqual(['false', 'false', 'false']);

    const expectApart = () => {
      const boxes = [
        ...findAll('.strata-widget:not(.strata-popup, [hidden])'),
        labelled('minimap')
      ].map(element => element.getBoundingClientRect());
      const overlaps = (a, b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      const isOutside = box => box.right > size.width || box.bottom > size.height;
      expect(boxes.filter(a => isOutside(a) || boxes.some(b => a !== b && overlaps(a, b)))).toEqual(
        []
      );
    };
    expectApart();
    await expectAccessible(viewer.element);
    find('.strata-layer-tree .strata-heading').click();
    expect(find('[role=tree]').clientHeight).toBeGreaterThan(0);
    expectApart();
  }
);
