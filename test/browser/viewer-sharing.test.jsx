// A view in the page's address, and a picture of it.
import {useState} from 'react';
import {LayerGroup} from 'three-strata';
import {MapCanvas} from 'three-strata/react';
import {AttributionWidget} from 'three-strata/widgets';
import {expect, onTestFinished, test, vi} from 'vitest';
import {createTestRoot} from '../support/react.jsx';
import {createViewer, dots, sleep} from '../support/stage.js';

function startAt(hash) {
  const {href} = location;
  history.replaceState({mine: 1}, '', hash);
  onTestFinished(() => history.replaceState(null, '', href));
}

test('the address sets the view and follows it, with no new history', async () => {
  startAt('#9.5/47.4/8.5/-30/45');
  const onViewStateChange = vi.fn();
  const viewer = createViewer({hash: true, viewState: {zoom: 2}, onViewStateChange});
  const start = {zoom: 9.5, latitude: 47.4, longitude: 8.5, bearing: -30, pitch: 45};
  expect([viewer.viewState, onViewStateChange.mock.calls]).toEqual([start, []]);

  const write = vi.spyOn(history, 'replaceState');
  for (let zoom = 0; zoom <= 3; zoom++) viewer.jumpTo({zoom, longitude: 1.23456, bearing: 0});
  await expect.poll(() => location.hash).toBe('#3/47.4/1.235/0/45');
  expect([write.mock.calls.length, history.state]).toEqual([1, {mine: 1}]);
  viewer.jumpTo({pitch: 0});
  await expect.poll(() => location.hash).toBe('#3/47.4/1.235');

  location.replace('#5/-10/20');
  const typed = {zoom: 5, latitude: -10, longitude: 20, bearing: 0, pitch: 0};
  await expect.poll(() => onViewStateChange.mock.lastCall[0].viewState).toEqual(typed);
  for (const broken of ['#intro', '#1/2', '#1//3', '#1/95/3', '#1/2/x', '#1/2/3/4/5/6', '#']) {
    history.replaceState(null, '', broken);
    dispatchEvent(new Event('hashchange'));
    expect(viewer.viewState).toEqual(typed);
  }

  viewer.setProps({hash: false});
  viewer.jumpTo({zoom: 1});
  await sleep(400);
  expect(location.hash).toBe('');
});

test('React state that holds the view is offered that of the address', async () => {
  startAt('#4/10/20');
  const ref = {current: null};
  function App() {
    const [viewState, setViewState] = useState({zoom: 1, longitude: 0});
    const onViewStateChange = change => setViewState(change.viewState);
    return <MapCanvas hash ref={ref} {...{viewState, onViewStateChange}} />;
  }
  createTestRoot().render(<App />);
  expect(ref.current.viewState).toMatchObject({zoom: 4, latitude: 10, longitude: 20});
});

async function pixelsOf(blob) {
  const image = await createImageBitmap(blob);
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  return {
    size: [image.width, image.height],
    at: (x, y) => [...context.getImageData(x, y, 1, 1).data]
  };
}

test('a picture waits for the layers, and has the credits of those shown', async () => {
  const credited = (title, props) =>
    Object.assign(dots({data: [], ...props}), {getAttributions: () => [{title}]});
  const viewer = createViewer({
    pixelRatio: 2,
    widgets: [new AttributionWidget({attributions: ['Me']})],
    layerFilter: ({layer}) => layer.name !== 'filtered'
  });
  const long = 'The Survey of a great many places, with their rivers and roads';
  viewer.map.add(
    credited(long, {data: sleep(200).then(() => [{position: [0, 0]}]), getFillColor: 'red'}),
    credited(long),
    credited('Filtered', {id: 'filtered'}),
    new LayerGroup({visible: false}).add(credited('Hidden'))
  );
  const fillText = vi.spyOn(CanvasRenderingContext2D.prototype, 'fillText');
  const png = await pixelsOf(await viewer.toBlob({attributions: ['Title']}));
  const printed = fillText.mock.calls.map(([line]) => line);
  expect([printed.join(' '), printed.length]).toEqual([`Title · Me · ${long}`, 2]);
  expect([png.size, png.at(240, 160), png.at(9, 9)[3]]).toEqual([[480, 320], [255, 0, 0, 255], 0]);
  expect(png.at(478, 318)[3]).toBeGreaterThan(200);
  expect((await pixelsOf(await viewer.toBlob({attributions: false}))).at(478, 318)[3]).toBe(0);

  viewer.map.add(dots({data: new Promise(() => {})}));
  const jpeg = await viewer.toBlob({type: 'image/jpeg', timeout: 0});
  expect([jpeg.type, (await pixelsOf(jpeg)).at(9, 9)]).toEqual([
    'image/jpeg',
    [255, 255, 255, 255]
  ]);
  await expect(viewer.toBlob({type: 'image/tiff', timeout: 0})).rejects.toThrow('"image/tiff"');
  viewer.dispose();
  await expect(viewer.toBlob()).rejects.toThrow('disposed');
});
