// A `projection` that is a code, whose definition arrives after the map is made.
import {Canvas} from '@react-three/fiber';
import {Component, createRef} from 'react';
import {GeoAnchor, MapRoot} from 'three-strata';
import {MapRoot as FiberMapRoot} from 'three-strata/fiber';
import {MapCanvas} from 'three-strata/react';
import {PopupWidget, ScaleWidget} from 'three-strata/widgets';
import {expect, onTestFinished, test, vi} from 'vitest';
import {createTestRoot, Dot} from '../support/react.jsx';
import {createViewer, dots, readPicture} from '../support/stage.js';

const projection = 'EPSG:27700';
/** By gdaltransform. Grid north is 3.5° from true north here, so no other projection would pass. */
const CENTER = {longitude: -6.12088380930558, latitude: 57.0231607558922};
const TEN_KM_EAST = [-5.95656916665909, 57.028468868642];
/** At which 10 km are about 65 pixels. */
const viewState = {...CENTER, zoom: 9};
const EAST = [120 + (10_000 * 512 * 2 ** 9) / 40_075_016.686, 80];

function expectAt([x, y], [expectedX, expectedY]) {
  expect(Math.hypot(x - expectedX, y - expectedY)).toBeLessThan(0.1);
}

/** Call it after making a viewer or a root, which fail a test that leaves errors on the console. */
function muteConsole() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  // fiber reports what a boundary has caught as an error of the page's.
  const mute = event => event.preventDefault();
  addEventListener('error', mute);
  onTestFinished(() => {
    spy.mockReset();
    removeEventListener('error', mute);
  });
  return spy;
}

test('what comes before the definition works, waits, or says what to await', async () => {
  const widgets = [new ScaleWidget(), new PopupWidget({position: TEN_KM_EAST, content: 'Here'})];
  const viewer = createViewer({projection, viewState: {...CENTER, zoom: 3}, widgets});
  const {map, viewport} = viewer;
  const anchor = new GeoAnchor(TEN_KM_EAST);
  map.add(dots({data: [{position: TEN_KM_EAST}]}), anchor);
  const overtaken = viewer.fitBounds([0, 50, 1, 51]);
  viewer.jumpTo(viewState);
  const pick = viewport.pickObject({x: EAST[0], y: EAST[1]});

  expect(map.isReady).toBe(false);
  expect(readPicture(viewer).bytes.some(Boolean)).toBe(false);
  expect(viewport.isIdle).toBe(false);
  for (const call of [() => map.toLocal([0, 50]), () => viewport.project([0, 50])]) {
    expect(call).toThrow('projection "EPSG:27700" has not loaded: await map.whenReady()');
  }

  await viewer.whenIdle();
  expectAt(viewport.project(TEN_KM_EAST), EAST);
  expect(readPicture(viewer).at(...EAST)[3]).toBe(255);
  expect((await pick).index).toBe(0);
  expect(await overtaken).toBe(false);
  expect(anchor.position.z).toBeCloseTo(0, 1);
  expect(anchor.scale.x).toBeCloseTo(1, 6);
  expect(viewer.element.textContent).toMatch(/km.*Here|Here.*km/);
  expect(map.clone(false).isReady).toBe(true);
  expect(viewer.errors).toEqual([]);
});

test('early bounds and limits come to the same view as late ones', async () => {
  const options = {projection, viewState, maxBounds: [-8, 55, -4, 59]};
  const [early, late] = [createViewer(options), createViewer(options)];
  const fit = viewer => viewer.fitBounds([-7, 56, -6, 57], {duration: 0});
  await Promise.all([fit(early), late.whenIdle().then(() => fit(late))]);
  expect(early.viewState).toEqual(late.viewState);
  expect(early.viewState.latitude).toBeCloseTo(56.5, 1);
  expect(early.getLimits().maxBounds).toEqual(options.maxBounds);
});

test('an unknown code rejects what waits, or else goes to the console', async () => {
  const viewer = createViewer({projection: 'EPSG:99999'});
  const logged = muteConsole();
  const message = 'projection "EPSG:99999" is no code that can be computed';
  await expect(viewer.whenIdle()).rejects.toThrow(message);
  expect(logged).not.toHaveBeenCalled();
  new MapRoot({projection: 'EPSG:99999'});
  await expect.poll(() => logged.mock.calls[0]?.[0].message).toContain(message);
  expect(() => new MapRoot({projection, repeat: true})).toThrow('not "EPSG:27700"');
  expect(new MapRoot({projection: 'EPSG:3857'}).isReady).toBe(true);
});

class Boundary extends Component {
  state = {error: null};
  static getDerivedStateFromError = error => ({error});
  render = () => this.state.error?.message ?? this.props.children;
}

test('the React roots take a code, and throw an unknown one to a boundary', async () => {
  const [viewer, map] = [createRef(), createRef()];
  const root = createTestRoot();
  const roots = code => [
    <MapCanvas key="canvas" ref={viewer} projection={code} initialViewState={viewState}>
      <Dot data={[{position: TEN_KM_EAST}]} />
    </MapCanvas>,
    <Canvas key="fiber" frameloop="demand">
      <FiberMapRoot ref={map} projection={code} origin={[CENTER.longitude, CENTER.latitude]} />
    </Canvas>
  ];
  root.render(roots(projection));
  await viewer.current.whenIdle();
  expect(readPicture(viewer.current).at(...EAST)[3]).toBe(255);
  await expect.poll(() => map.current?.isReady, {timeout: 20_000}).toBe(true);
  expect(map.current.toLocal(TEN_KM_EAST).z).toBeCloseTo(0, 1);

  muteConsole();
  root.render(roots('EPSG:99999').map(node => <Boundary key={node.key}>{node}</Boundary>));
  await expect
    .poll(() => document.body.textContent.match(/is no code/g)?.length, {timeout: 20_000})
    .toBe(2);
});
