import fc from 'fast-check';
import React, {createRef, lazy, memo, Suspense, useEffect, useState} from 'react';
import {createPortal, flushSync} from 'react-dom';
import * as core from 'three-strata';
import * as classes from 'three-strata/layers';
import {
  layerComponent,
  LayerDefaults,
  LayerGroup,
  MapCanvas,
  ScatterplotLayer,
  useViewer
} from 'three-strata/react';
import {describe, expect, test, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {oracleCamera} from '../support/oracle.js';
import {createTestRoot, Dot, namesIn, SIZE} from '../support/react.jsx';
import {dots, nextFrame, readPicture} from '../support/stage.js';

const ROWS = Array.from({length: 100}, (_, index) => ({position: [index / 10, 0]}));
const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255]
];

/** `show(children, props)` renders a MapCanvas, and gives its viewer. */
function createMap() {
  const root = createTestRoot();
  const ref = createRef();
  const show = (children, props) => {
    root.render(
      <MapCanvas ref={ref} antialias={false} {...props}>
        {children}
      </MapCanvas>
    );
    return ref.current;
  };
  return {...root, show};
}

const centerOf = viewer => readPicture(viewer).at(120, 80);
const drag = (from, to) =>
  commands.mouse([['move', ...from], ['down'], ['move', ...to, {steps: 4}]]);

function whenDisposed(node) {
  const listener = vi.fn();
  node.addEventListener('dispose', listener);
  return listener;
}

describe('JSX order is draw order', () => {
  test('when a wrapper mounts a layer later, or moves its layers without rendering them', async () => {
    const Still = memo(Dot);
    let setIds;
    function Wrapper() {
      const [ids, set] = useState([]);
      useEffect(() => void (setIds = set), []);
      return (
        <div>
          {ids.map(id => (
            <Still key={id} id={id} />
          ))}
        </div>
      );
    }
    const viewer = createMap().show(
      <>
        <Dot id="black" />
        <Wrapper />
        <Dot id="white" visible={false} />
      </>
    );
    flushSync(() => setIds(['red', 'blue']));
    expect(namesIn(viewer.map)).toEqual(['black', 'red', 'blue', 'white']);
    expect(centerOf(viewer)).toEqual(BLUE);

    await viewer.whenIdle();
    const draws = vi.spyOn(viewer.renderer, 'render');
    setIds(['blue', 'red']);
    await expect.poll(() => draws.mock.calls.length).toBe(1);
    expect(centerOf(viewer)).toEqual(RED);
    expect((await viewer.viewport.pickObject({x: 120, y: 80})).layer.name).toBe('red');
  });

  test('through any series of trees', async () => {
    const {show} = createMap();
    const Leaf = memo(({id}) => (id < 'c' ? <Dot id={id} data={null} /> : <LayerGroup id={id} />));
    const toJsx = ([id, inside]) =>
      inside ? (
        <LayerGroup key={id} id={id}>
          <span>{inside.map(toJsx)}</span>
        </LayerGroup>
      ) : (
        <Leaf key={id} id={id} />
      );
    const toNames = ([id, inside]) =>
      inside || id >= 'c' ? {[id]: (inside ?? []).map(toNames)} : id;
    const forest = depth =>
      fc.uniqueArray(
        fc.tuple(
          fc.constantFrom('a1', 'a2', 'b1', 'b2', 'c', 'd'),
          depth > 0 ? fc.option(forest(depth - 1), {freq: 2}) : fc.constant(null)
        ),
        {selector: ([id]) => id, maxLength: 4}
      );
    const holds = async tree => {
      const viewer = show(tree.map(toJsx));
      await Promise.resolve();
      expect(namesIn(viewer.map)).toEqual(tree.map(toNames));
    };
    await fc.assert(fc.asyncProperty(forest(2), holds), {seed: 6, numRuns: 100});
  });

  test('with `layers` below, and a portal above', () => {
    const viewer = createMap().show(
      <>
        {createPortal(<Dot id="blue" />, document.body)}
        <Dot id="red" />
      </>,
      {layers: [dots({id: 'listed'})]}
    );
    expect(namesIn(viewer.map)).toEqual(['listed', 'red', 'blue']);
  });
});

describe('a render', () => {
  test('runs no inline accessor over the data and draws nothing, unless a trigger has changed', async () => {
    const {show} = createMap();
    const ran = {getPosition: 0, getFillColor: 0};
    const render = color =>
      show(
        <Dot
          data={ROWS}
          getPosition={row => (ran.getPosition++, row.position)}
          getFillColor={() => (ran.getFillColor++, color)}
          updateTriggers={{getFillColor: [color]}}
          onClick={() => {}}
        />,
        {viewState: {zoom: 1}, onHover: () => {}}
      );
    const viewer = render('red');
    await viewer.whenIdle();
    expect(ran).toEqual({getPosition: 100, getFillColor: 100});

    const draws = vi.spyOn(viewer.renderer, 'render');
    render('red');
    await nextFrame().then(nextFrame);
    expect(draws).not.toHaveBeenCalled();
    expect(centerOf(viewer)).toEqual(RED);
    // The spot check tries the old and the new closure on three rows.
    expect(ran).toEqual({getPosition: 106, getFillColor: 106});
    render('blue');
    expect(centerOf(viewer)).toEqual(BLUE);
    expect(ran).toEqual({getPosition: 112, getFillColor: 206});
  });

  test('warns once of a missing trigger, and once of one that names no accessor', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const {show} = createMap();
    for (const radius of [1, 2, 3]) {
      show(
        <LayerDefaults updateTriggers={{getWidth: 1}}>
          <Dot getRadius={() => radius} updateTriggers={{getColour: 1}} />
        </LayerDefaults>
      ).map.getBounds();
    }
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('updateTriggers.getColour names no accessor')],
      [expect.stringContaining('List what it depends on in updateTriggers.getRadius')]
    ]);
  });

  test('takes back the props that it leaves out, and leaves a switch made in code', () => {
    const {show} = createMap();
    const [group, layer] = [createRef(), createRef()];
    const render = (props, viewerProps) =>
      show(
        <LayerGroup ref={group} {...props}>
          <ScatterplotLayer ref={layer} {...props} />
        </LayerGroup>,
        viewerProps
      );
    render({id: 'a', opacity: 0.5, onClick: () => {}}, {pickingRadius: 9});
    const nodes = [group.current, layer.current];
    const states = () => nodes.map(({name, opacity, visible}) => [name, opacity, visible]);
    expect(states()).toEqual(Array(2).fill(['a', 0.5, true]));
    for (const node of nodes) node.visible = false;
    const viewer = render();
    expect(states()).toEqual([
      ['', 1, false],
      ['ScatterplotLayer', 1, false]
    ]);
    expect([group.current.handlers, layer.current.props.onClick]).toEqual([{}, null]);
    expect(viewer.viewport.props.pickingRadius).toBeUndefined();
  });
});

test('defaults reach all layers below; nearer ones win, and a layer’s own win over all', () => {
  class Loading extends core.CompositeLayer {
    renderLayers() {}
  }
  const LoadingLayer = layerComponent(Loading);
  const {show} = createMap();
  const render = loaders =>
    show(
      <LayerDefaults loaders={loaders} opacity={0.5}>
        <LoadingLayer />
        <LayerGroup layers={new Loading()}>
          <LayerDefaults opacity={0.25} loaders={undefined}>
            <LoadingLayer />
            <LoadingLayer loaders="own" opacity={1} />
          </LayerDefaults>
        </LayerGroup>
      </LayerDefaults>
    );
  render('old');
  const found = render('new').map.getObjectsByProperty('isCompositeLayer', true);
  expect(found.map(layer => [layer.props.loaders, layer.opacity])).toEqual([
    ['new', 0.5],
    ['new', 0.5],
    ['new', 0.25],
    ['own', 1]
  ]);
});

describe('the `layers` prop', () => {
  test('puts the instance on the map, and hands it the props of its successors', () => {
    const {show} = createMap();
    const getPosition = vi.fn(row => row.position);
    const make = getFillColor => dots({id: 'a', data: ROWS, getPosition, getFillColor});
    const first = make('red');
    const viewer = show(null, {layers: [false, [first]]});
    expect(centerOf(viewer)).toEqual(RED);
    show(null, {layers: [make('blue')]});
    expect(centerOf(viewer)).toEqual(BLUE);
    expect(viewer.map.children[0]).toBe(first);
    expect(getPosition).toHaveBeenCalledTimes(100);
    const disposed = whenDisposed(first);
    show(null);
    expect([namesIn(viewer.map), disposed.mock.calls.length]).toEqual([[], 1]);
  });

  test.each([
    ['layers', layer => layer],
    ['groups', layer => new core.LayerGroup().add(layer)]
  ])('shows memoized %s that stay, swap, leave and come back', (_, wrap) => {
    const {show} = createMap();
    const [red, blue] = [RED, BLUE].map(getFillColor => wrap(dots({data: ROWS, getFillColor})));
    const series = [red, red, blue, blue, red, red, null, red, blue, null, blue];
    expect(series.map(node => centerOf(show(null, {layers: [node]})))).toEqual(
      series.map(node => (node ? (node === red ? RED : BLUE) : [0, 0, 0, 0]))
    );
  });
});

describe('the view', () => {
  const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 10};
  const grabbed = oracleCamera(VIEW, SIZE).unproject([100, 60]);

  /** Where a drag from 100, 60 to 140, 90 has taken the ground, while the button is still down. */
  async function dragged(viewer) {
    await drag([100, 60], [140, 90]);
    await nextFrame().then(nextFrame);
    const pixel = oracleCamera(viewer.viewState, SIZE).project(grabbed).slice(0, 2);
    await commands.mouse([['up']]);
    return pixel.map(Math.round);
  }

  test('is the map’s own after `initialViewState`', async () => {
    const {show} = createMap();
    const viewer = show(null, {initialViewState: VIEW});
    expect(await dragged(viewer)).toEqual([140, 90]);
    viewer.jumpTo({zoom: 3});
    expect(show(null, {initialViewState: {...VIEW, zoom: 5}}).viewState.zoom).toBe(3);
  });

  test('stays where `viewState` holds it, and is free in what that leaves out', async () => {
    const {show} = createMap();
    const onViewStateChange = vi.fn();
    const viewer = show(null, {viewState: VIEW, onViewStateChange});
    expect(await dragged(viewer)).toEqual([100, 60]);
    expect(onViewStateChange.mock.calls[0][0].viewState.longitude).toBeLessThan(8.5);
    viewer.jumpTo({zoom: 3, pitch: 30});
    expect(viewer.viewState).toEqual({...VIEW, pitch: 30, bearing: 0});
    expect(show(null, {viewState: {...VIEW, zoom: 5}}).viewState.zoom).toBe(5);
  });

  test.each([
    ['later', update => update()],
    ['at once', flushSync]
  ])('follows drags and flights through state that is set %s', async (_, commit) => {
    const ref = createRef();
    function App() {
      const [view, setView] = useState(VIEW);
      const onChange = ({viewState}) => commit(() => setView(viewState));
      return (
        <MapCanvas ref={ref} viewState={view} onViewStateChange={onChange}>
          {view.zoom}
        </MapCanvas>
      );
    }
    const {render, container} = createTestRoot();
    render(<App />);
    expect(await dragged(ref.current)).toEqual([140, 90]);
    expect(await ref.current.flyTo({longitude: 9, zoom: 7}, {duration: 150})).toBe(true);
    await expect.poll(() => container.textContent).toBe('7');
    expect(ref.current.viewState).toMatchObject({longitude: 9, zoom: 7});
  });
});

test('a click reaches the latest handlers of layer, group and canvas, but not through DOM above', async () => {
  const {show} = createMap();
  const heard = [];
  for (const turn of ['old', 'new']) {
    const hear = name => info => void heard.push(`${turn} ${name} ${info.index}`);
    show(
      <LayerGroup onClick={hear('group')}>
        <Dot onClick={hear('layer')} />
        <button onClick={() => heard.push('button')}>A button</button>
      </LayerGroup>,
      {onClick: hear('canvas')}
    ).redraw();
  }
  await commands.mouse([['move', 10, 10], ['down'], ['up'], ['move', 120, 80], ['down'], ['up']]);
  await expect.poll(() => heard).toEqual(['button', 'new layer 0', 'new group 0', 'new canvas 0']);
});

describe('lifetimes', () => {
  test('StrictMode makes one context and one load, and unmounting frees everything', async () => {
    const getContext = vi.spyOn(HTMLCanvasElement.prototype, 'getContext');
    const {render, container} = createTestRoot();
    const refs = {viewer: createRef(), group: createRef(), layer: createRef()};
    const [data, onDataLoad, atMount] = [Promise.resolve(ROWS), vi.fn(), []];
    const Zoom = () => useViewer()?.viewState.zoom;
    function App({hasLayers}) {
      useEffect(() => void atMount.push(Object.values(refs).map(ref => ref.current)), []);
      return (
        <MapCanvas ref={refs.viewer} initialViewState={{zoom: 2}}>
          <Zoom />
          {hasLayers && (
            <LayerGroup ref={refs.group}>
              <Dot ref={refs.layer} data={data} onDataLoad={onDataLoad} />
            </LayerGroup>
          )}
        </MapCanvas>
      );
    }
    render(<App hasLayers />);
    const [viewer, group, layer] = atMount[0];
    expect(viewer).toBeInstanceOf(core.MapViewer);
    expect(viewer.map.children[0]).toBe(group);
    expect(layer).toBeInstanceOf(classes.ScatterplotLayer);
    await viewer.whenIdle();
    expect(container.textContent).toBe('2');
    expect([getContext.mock.calls.length, onDataLoad.mock.calls.length]).toEqual([1, 1]);
    const {memory} = viewer.renderer.info;
    expect(memory.textures).toBeGreaterThan(0);

    render(<App />);
    await viewer.whenIdle();
    await expect.poll(() => memory).toEqual({geometries: 0, textures: 0});
    expect([refs.layer.current, refs.group.current]).toEqual([null, null]);
    render(null);
    await expect.poll(() => viewer.renderer.getContext().isContextLost()).toBe(true);
  });

  test('a layer that Suspense hides keeps its place and its work, and is freed if it goes meanwhile', async () => {
    const {show} = createMap();
    const layer = createRef();
    const render = Late =>
      show(
        <>
          <Suspense fallback={<Dot id="grey" />}>
            <Dot id="red" ref={layer} />
            {Late && <Late />}
          </Suspense>
          <Dot id="blue" visible={false} />
        </>
      );
    const viewer = render();
    const disposed = whenDisposed(layer.current);
    const {promise, resolve} = Promise.withResolvers();
    render(lazy(() => promise));
    expect(namesIn(viewer.map)).toEqual(['grey', 'blue']);
    resolve({default: () => null});
    await expect.poll(() => namesIn(viewer.map)).toEqual(['red', 'blue']);
    expect([centerOf(viewer), disposed.mock.calls.length]).toEqual([RED, 0]);
    render(lazy(() => new Promise(() => {})));
    show(null);
    await expect.poll(() => disposed.mock.calls.length).toBe(1);
  });

  // React has it from 19.2 on.
  const {Activity} = React;
  test.runIf(Activity)('a map that Activity hides keeps its viewer and its view', async () => {
    const root = createTestRoot();
    const ref = createRef();
    const render = mode =>
      root.render(
        <Activity mode={mode}>
          <MapCanvas ref={ref} layers={dots({id: 'listed'})}>
            <Dot id="red" />
          </MapCanvas>
        </Activity>
      );
    render('visible');
    const viewer = ref.current;
    viewer.jumpTo({zoom: 4});
    render('hidden');
    await nextFrame();
    render('visible');
    expect(ref.current).toBe(viewer);
    expect([viewer.viewState.zoom, centerOf(viewer)]).toEqual([4, RED]);
    expect(namesIn(viewer.map)).toEqual(['listed', 'red']);
  });

  test('`repeat` reaches the map, and another projection makes another viewer, with the same layers', async () => {
    const {show} = createMap();
    const layers = [dots({data: ROWS, getFillColor: 'red'})];
    const first = show(null, {layers, repeat: true});
    expect(first.map.repeat).toBe(true);
    expect(show(null, {layers})).toBe(first);
    expect(first.map.repeat).toBe(false);
    show(null, {layers, repeat: true});
    expect(first.map.repeat).toBe(true);
    const second = show(null, {layers, projection: 'cartesian'});
    await expect.poll(() => first.viewport.isDisposed).toBe(true);
    expect([second.map.plane.geographic, centerOf(second)]).toEqual([false, RED]);
  });
});

test.each([
  [<Dot />, '<ScatterplotLayer> must be inside a <MapCanvas>'],
  [<MapCanvas layers={[<Dot />]} />, 'not JSX, which goes in children'],
  [<MapCanvas layers={['roads']} />, 'layers must hold layer or group instances, not "roads"'],
  [<MapCanvas viewState={{zoom: NaN}} children={<Dot />} />, 'zoom must be a finite number']
])('mistake %# is thrown to React, with its cause', (tree, message) => {
  const {render, errors} = createTestRoot();
  // React 18 also reports what a boundary catches, to the window and to the console.
  const silence = event => event.preventDefault();
  addEventListener('error', silence);
  console.error.mockImplementation(() => {});
  render(tree);
  removeEventListener('error', silence);
  if (React.version.startsWith('18.')) console.error.mockClear();
  const messages = new Set(errors.splice(0).map(error => error.message));
  expect([...messages]).toEqual([expect.stringContaining(message)]);
});
