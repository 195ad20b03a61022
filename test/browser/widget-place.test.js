// The widgets that tell of a place: its coordinates, and what services have there.
import {TileSourceLayer} from 'three-strata/layers';
import {CoordinatesWidget, FeatureInfoWidget} from 'three-strata/widgets';
import {expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {createViewer, dots} from '../support/stage.js';
import {
  click,
  expectAccessible,
  find,
  findAll,
  HOSTILE,
  press,
  settle
} from '../support/widgets.js';

test('the readout has the place under the mouse, or else the centre, and costs no pick', async () => {
  const widget = new CoordinatesWidget();
  await commands.mouse([['move', 600, 600]]);
  const viewer = createViewer({
    viewState: {longitude: 190.5, latitude: -33.99999, zoom: 10},
    widgets: [widget]
  });
  const pick = vi.spyOn(viewer.viewport, 'pickObject');
  await settle(viewer);
  const text = () => find('.strata-coordinates').textContent;
  expect(text()).toBe('34.0000° S, 169.5000° W');
  widget.setProps({format: 'dms'});
  expect(text()).toBe('34°00′00″ S, 169°30′00″ W');
  widget.setProps({digits: 2});
  expect(text()).toBe('33°59′59.96″ S, 169°30′00.00″ W');

  widget.setProps({format: position => position.map(Math.round).join()});
  viewer.jumpTo({longitude: 0, latitude: 0, zoom: Math.log2(360 / 512)});
  await commands.mouse([['move', 150, 80]]);
  await expect.poll(text).toBe('30,0');
  viewer.jumpTo({longitude: 10});
  await expect.poll(text).toBe('40,0');
  await commands.mouse([['move', 600, 600]]);
  await expect.poll(text).toBe('10,0');
  expect(pick).not.toHaveBeenCalled();
});

/** A WMS layer that gives feature info in one format, with what `answer` returns. */
function service(id, format, answer, props) {
  const capabilities = `<WMS_Capabilities version="1.3.0"><Service><Title>Atlas</Title></Service><Capability><Request>
    <GetMap><Format>image/png</Format></GetMap><GetFeatureInfo><Format>${format}</Format></GetFeatureInfo>
    </Request><Layer queryable="1"><Name>a</Name><CRS>EPSG:3857</CRS></Layer></Capability></WMS_Capabilities>`;
  const fetch = async url => {
    const request = new URL(url, location.href).searchParams.get('REQUEST');
    if (request === 'GetCapabilities') return new Response(capabilities);
    if (request === 'GetMap')
      return new Response(await new OffscreenCanvas(1, 1).getContext('2d').canvas.convertToBlob());
    const body = await answer();
    return body instanceof Response
      ? body
      : new Response(body, {headers: {'Content-Type': format}});
  };
  return new TileSourceLayer({
    id,
    data: `/${id}`,
    serviceType: 'wms',
    layers: ['a'],
    fetch,
    ...props
  });
}

const features = (...all) => JSON.stringify({features: all.map(properties => ({properties}))});
const lines = () => find('.strata-feature-list').innerText.split(/\n+/).filter(Boolean);

test("a layer with no id has its service's title, and the links of a page are kept", async () => {
  const viewer = createViewer({width: 300, height: 300, widgets: [new FeatureInfoWidget()]});
  const [plan, photo, site] = ['a%20b.pdf', 'c.jpg', 'd'].map(
    path => `https://maps.invalid/${path}`
  );
  const page = `<body><a href="https://maps.invalid/a b.pdf">Plan</a><img src="${photo}">
    <a href="javascript:alert(1)">Run</a><br><a href="${site}">${site}</a>.`;
  viewer.map.add(service(undefined, 'text/html', () => page));
  await settle(viewer);
  await click([150, 280]);
  await expect.poll(lines).toEqual(['Atlas', `Plan ${plan} ${photo} Run`, `${site}.`]);
  expect(findAll('a', viewer.element).map(link => link.href)).toEqual([plan, photo, site]);
});

test('a click lists what each shown service says, as it comes and as text', async () => {
  const slow = Promise.withResolvers();
  const unasked = vi.fn(features);
  const widget = new FeatureInfoWidget({filter: layer => layer.name !== 'Left out'});
  const viewer = createViewer({width: 400, height: 400, widgets: [widget]});
  const json = 'application/json';
  const values = {[HOSTILE]: HOSTILE, list: [1, {a: 0}], site: 'https://example.org/a'};
  const top = service('Slow', json, () => slow.promise);
  viewer.map.add(
    service('Broken', json, () => new Response('', {status: 404})),
    service('Page', 'text/html', () => `<table><tr><th>soil<td>clay${HOSTILE}<tr><td>2</table>`),
    service('Empty', json, features),
    service('Off', json, unasked, {visible: false}),
    service('Left out', json, unasked),
    service('Towns', json, () => features(values, {site: 'javascript:alert(1)', size: 0})),
    dots({data: []}),
    top
  );
  await settle(viewer);
  await click([200, 350]);
  await expect
    .poll(lines)
    .toEqual([
      'Towns',
      `${HOSTILE}\t${HOSTILE}`,
      'list\t[1,{"a":0}]',
      'site\thttps://example.org/a',
      'site\tjavascript:alert(1)',
      'size\t0',
      'Page',
      `soil · clay ${location.origin}/x`,
      '2',
      'Broken',
      expect.stringContaining('404'),
      'Loading…'
    ]);
  slow.resolve(features({depth: 3}));
  await expect.poll(() => lines().slice(0, 3)).toEqual(['Slow', 'depth\t3', 'Towns']);
  expect(lines()).not.toContain('Loading…');
  expect(findAll('a', viewer.element).map(link => link.href)).toEqual([
    values.site,
    `${location.origin}/x`
  ]);
  expect([findAll('img', viewer.element), window.wasRun]).toEqual([[], undefined]);
  expect(unasked).not.toHaveBeenCalled();
  await expectAccessible(viewer.element);

  const popup = find('.strata-feature-info');
  top.visible = false;
  await expect.poll(() => popup.hidden).toBe(true);
  widget.setProps({filter: layer => layer.name === 'Empty'});
  await press('Enter');
  await expect.poll(lines).toEqual(['Nothing here']);
  expect(document.activeElement).toBe(popup);
  await press('Escape');
  expect([popup.hidden, document.activeElement]).toEqual([true, viewer.renderer.domElement]);
});
