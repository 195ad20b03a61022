import {LayerGroup} from 'three-strata';
import {TileSourceLayer, TripsLayer} from 'three-strata/layers';
import {
  AttributionWidget,
  LayerLoadingWidget,
  LegendWidget,
  TimelineWidget
} from 'three-strata/widgets';
import {describe, expect, test, vi} from 'vitest';
import {createViewer, dots, sleep} from '../support/stage.js';
import {
  click,
  fakeWms,
  find,
  findAll,
  labelled,
  press,
  settle,
  tap,
  textsOf
} from '../support/widgets.js';

const SIZE = {width: 320, height: 300};
const link = href => `<OnlineResource xlink:href="${href}"/>`;
const wmsLayer = (fetch, props) =>
  new TileSourceLayer({
    data: '/weather',
    serviceType: 'wms',
    layers: ['rain'],
    fetch,
    fadeDuration: 0,
    ...props
  });

test('LayerLoadingWidget shows progress, failures, warnings and what waits, worst first', async () => {
  let stream;
  const body = new ReadableStream({start: controller => (stream = controller)});
  vi.stubGlobal('fetch', async () => new Response(body, {headers: {'Content-Length': '40'}}));
  const widget = new LayerLoadingWidget({collapsed: false});
  const viewer = createViewer({...SIZE, widgets: [widget]});
  const broken = dots({id: 'Broken', data: Promise.reject(new Error('gone'))});
  const hidden = new LayerGroup({visible: false}).add(
    broken,
    dots({id: 'Later', data: '/later.json'})
  );
  viewer.map.add(hidden, dots({id: 'Holes', data: [{}]}), dots({id: 'File', data: '/file.json'}));
  const rows = () =>
    findAll('.strata-load').map(row => [1, 2].map(at => row.children[at].textContent).join(' '));

  stream.enqueue(new TextEncoder().encode('[         '));
  await expect.poll(rows).toEqual(['Broken Failed', 'Holes Warning', 'File 25%', 'Later Waiting']);
  expect(find('progress:not([hidden])').value).toBe(0.25);
  expect(textsOf('.strata-load-message').slice(0, 2)).toEqual([
    'data failed to load: gone',
    expect.stringContaining('skipped 1 of 1')
  ]);
  expect(find('[role=status]').textContent).toBe('Failed: 1, Warning: 1');

  stream.enqueue(new TextEncoder().encode(']'.padEnd(30)));
  stream.close();
  await expect
    .poll(rows)
    .toEqual(['Broken Failed', 'Holes Warning', 'Later Waiting', 'File Loaded']);
  widget.setProps({hideLoaded: true});
  expect(rows()).toEqual(['Broken Failed', 'Holes Warning']);
  await click(labelled('Dismiss problems'));
  expect(find('.strata-layer-loading').checkVisibility()).toBe(false);

  widget.setProps({hideLoaded: false});
  broken.setProps({data: Promise.resolve([])});
  await expect.poll(rows).toContain('Broken Loaded');
});

test("the legend and the credits are those of the shown layers, a service's among them", async () => {
  const legend = new LegendWidget({collapsed: false});
  const attributions = ['Mine', {title: 'Script', url: 'javascript:window.wasRun = true'}];
  const viewer = createViewer({...SIZE, widgets: [legend, new AttributionWidget({attributions})]});
  const fetch = fakeWms(`<Title>Rain</Title>
    <Attribution><Title>Met Office</Title>${link(`${location.origin}/credit`)}</Attribution>
    <Style><Name>blue</Name><LegendURL>${link(`${location.origin}/legend.png`)}</LegendURL></Style>`);
  const weather = new LayerGroup().add(wmsLayer(fetch), wmsLayer(fetch, {attribution: 'Mine'}));
  const [red, varied] = [
    dots({id: 'Red', getFillColor: [255, 0, 0]}),
    dots({getFillColor: () => 'red'})
  ];
  viewer.map.add(weather, red, varied);
  await settle(viewer);
  expect(textsOf('.strata-legend li')).toEqual(['Red', 'Rain', 'Rain']);
  expect(new URL(find('.strata-legend img').src).pathname).toBe('/legend.png');
  expect(find('.strata-attribution').textContent).toBe('Mine · Script · Met Office');
  expect(findAll('.strata-attribution a').map(a => a.pathname)).toEqual(['/credit']);

  weather.visible = false;
  red.setProps({getFillColor: 'blue'});
  await settle(viewer);
  expect(find('.strata-attribution').textContent).toBe('Mine · Script');
  expect(findAll('.strata-swatch').map(({style}) => style.background)).toEqual(['rgb(0, 0, 255)']);

  const ramp = {label: 'Depth', colors: ['white', [0, 0, 255]], ticks: [0, '9 m']};
  legend.setProps({getItems: layer => (layer === varied ? [ramp] : null)});
  expect(textsOf('.strata-legend li span')).toEqual(['Depth', '0', '9 m']);
  varied.visible = false;
  await settle(viewer);
  expect(find('.strata-legend').checkVisibility()).toBe(false);
});

describe('TimelineWidget', () => {
  const START = Date.UTC(2020, 0, 1);
  const HOUR = 3_600_000;
  const trips = props =>
    new TripsLayer({
      data: [
        {
          path: [
            [0, 0],
            [1, 1]
          ],
          timestamps: [START, START + 1000 * HOUR]
        }
      ],
      ...props
    });
  const slider = () => find('[type=range]');
  const DAYS = '<Dimension name="time" default="2020-01-02">2020-01-01/2020-01-03/P1D</Dimension>';

  test('spans its trips, sets and follows their time, and plays to the end', async () => {
    const widget = new TimelineWidget({playDuration: 300, loop: false});
    const viewer = createViewer({...SIZE, widgets: [widget]});
    await settle(viewer);
    expect(slider().checkVisibility()).toBe(false);
    const layer = trips();
    viewer.map.add(layer);
    await settle(viewer);
    await click(slider());
    expect((layer.props.currentTime - START) / HOUR / 1000).toBeCloseTo(0.5, 1);
    await press('Home', 'ArrowRight', 'ArrowRight');
    expect(layer.props.currentTime).toBe(START + 2 * HOUR);
    expect(slider().ariaValueText).toMatch(/^Jan 1, 2020.* 02:00$/);

    layer.setProps({currentTime: START + 700 * HOUR});
    await expect.poll(() => slider().value).toBe('700');
    await tap(labelled('Play'));
    await expect
      .poll(() => [layer.props.currentTime, widget.isPlaying], {timeout: 20_000})
      .toEqual([START + 1000 * HOUR, false]);

    const [late, rain] = [trips(), wmsLayer(fakeWms(DAYS))];
    widget.seek(START + 60 * HOUR);
    viewer.map.add(late, rain);
    await expect
      .poll(() => [late.props.currentTime, rain.props.time])
      .toEqual([START + 60 * HOUR, '2020-01-03']);
  });

  test("steps through a service's times, and waits for each image", async () => {
    const fetch = fakeWms(DAYS);
    const widget = new TimelineWidget({playInterval: 20});
    const viewer = createViewer({...SIZE, widgets: [widget]});
    viewer.map.add(wmsLayer(fetch, {data: '/weather?Layers=rain', layers: null}));
    await settle(viewer);
    expect([slider().value, slider().max, slider().ariaValueText]).toEqual([
      '1',
      '2',
      '2020-01-02'
    ]);

    let open;
    fetch.gate = new Promise(resolve => (open = resolve));
    labelled('Play').focus();
    await press('Space');
    await expect.poll(() => fetch.times).toEqual([null, '2020-01-03']);
    await sleep(150);
    expect(widget.time).toBe(START + 48 * HOUR);
    open();
    await expect
      .poll(() => fetch.times.slice(2, 4), {timeout: 20_000})
      .toEqual(['2020-01-01', '2020-01-02']);
    viewer.setProps({widgets: []});
    expect(widget.isPlaying).toBe(false);
  });

  test('with a range of its own it needs no layer', async () => {
    const onTimeChange = vi.fn();
    const widget = new TimelineWidget({timeRange: [1990, 2020], step: 10, onTimeChange});
    createViewer({...SIZE, widgets: [widget]});
    slider().focus();
    await press('ArrowRight', 'End');
    expect([onTimeChange.mock.calls, slider().ariaValueText]).toEqual([[[2000], [2020]], '2020']);
    expect(() => widget.setProps({timeRange: [2, 1]})).toThrow(/timeRange must be .* not \[2, 1\]/);
  });
});
