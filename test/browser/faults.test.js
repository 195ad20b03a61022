// Layers that fail, and what is left behind when all is disposed of.
import {BoxGeometry, Raycaster} from 'three';
import {LayerError, MapRoot, MapViewer, Viewport} from 'three-strata';
import {HeatmapLayer, MeshLayer, ScatterplotLayer} from 'three-strata/layers';
import {expect, onTestFinished, test, vi} from 'vitest';
import {createHost, everyKind, SIZE, tiles, VIEW, whenIdle} from '../support/host.js';
import {createViewer, dots, nextFrame, readPicture, sleep} from '../support/stage.js';

const data = [{position: [VIEW.longitude, VIEW.latitude]}];
const AROUND = {x: 99, y: 99, width: 2, height: 2};

test('a layer whose getShape throws fails alone, whichever query meets it', async () => {
  class Faulty extends ScatterplotLayer {
    getShape() {
      throw new Error('no shape');
    }
  }
  const {map, scene, viewport, draw, errors} = createHost();
  map.add(dots({data, id: 'sound'}));
  const raycaster = new Raycaster();
  const queries = [
    async () => [await viewport.pickObject({x: 100, y: 100})],
    () => viewport.pickMultipleObjects({x: 100, y: 100}),
    () => viewport.pickObjects(AROUND),
    () => viewport.pickObjects({...AROUND, visibleOnly: true}),
    () => (raycaster.setFromCamera({x: 0, y: 0}, viewport.camera), raycaster.intersectObject(scene))
  ];
  for (const query of queries) {
    const faulty = new Faulty({data, getRadius: 20, pickable: true});
    map.add(faulty);
    draw();
    for (let turn = 0; turn < 2; turn++) {
      expect((await query()).map(hit => (hit.layer ?? hit.object).name)).toEqual(['sound']);
    }
    expect(faulty.error).toBeInstanceOf(LayerError);
    expect(errors.splice(0).map(error => error.message)).toEqual(['ScatterplotLayer: no shape']);
  }
});

test.each([ScatterplotLayer, MeshLayer, HeatmapLayer])(
  'a shader that does not compile fails its layer alone (%#)',
  async Base => {
    class Faulty extends Base {
      getShader() {
        const shader = super.getShader();
        return this.props.isBroken
          ? {...shader, vertex: `${shader.vertex}\nfloat x = typo;`}
          : shader;
      }
    }
    const {renderer, map, viewport, draw, errors} = createHost();
    renderer.debug.onShaderError = () => {};
    const faulty = new Faulty({
      data,
      isBroken: true,
      pickable: true,
      getRadius: 40,
      mesh: new BoxGeometry(80, 1, 80),
      getColor: 'blue'
    });
    map.add(faulty, dots({data, getFillColor: 'red', id: 'sound'}));
    expect([draw().at(100, 100), draw().at(110, 100)]).toEqual([
      [255, 0, 0, 255],
      [255, 255, 255, 255]
    ]);
    expect(errors.map(error => error.message)).toEqual([
      expect.stringMatching(/Layer: its shader does not compile: .*typo/)
    ]);
    expect(faulty.error).toBeInstanceOf(LayerError);
    expect((await viewport.pickObjects(AROUND)).map(hit => hit.layer.name)).toEqual(['sound']);

    faulty.setProps({isBroken: false});
    expect([draw().at(110, 100)[1] < 255, faulty.error]).toEqual([true, null]);
  }
);

/** Follows what is made and not yet freed. The function returned lists it. */
function watchResources() {
  const live = new Map();
  const wrap = (owner, name, after) => {
    const original = owner[name];
    owner[name] = function (...values) {
      const result = original.apply(this, values);
      after(result, values, this);
      return result;
    };
    onTestFinished(() => void (owner[name] = original));
  };
  const gl = WebGL2RenderingContext.prototype;
  for (const kind of [
    'Buffer',
    'Texture',
    'Framebuffer',
    'Renderbuffer',
    'VertexArray',
    'Program',
    'Sync'
  ]) {
    wrap(gl, kind === 'Sync' ? 'fenceSync' : `create${kind}`, (made, _, context) =>
      live.set(made, () => !context.isContextLost() && kind)
    );
    wrap(gl, `delete${kind}`, (_, [made]) => live.delete(made));
  }
  wrap(
    HTMLCanvasElement.prototype,
    'getContext',
    made =>
      made?.isContextLost &&
      made.drawArrays &&
      live.set(made, () => !made.isContextLost() && 'context')
  );
  for (const {prototype} of [ResizeObserver, MutationObserver, IntersectionObserver]) {
    wrap(prototype, 'observe', (_, __, observer) => live.set(observer, () => 'observer'));
    wrap(prototype, 'disconnect', (_, __, observer) => live.delete(observer));
  }
  // Other targets go with the objects that own them.
  const lasts = target =>
    !(target instanceof Element || target instanceof AbortSignal) || target.isConnected;
  wrap(EventTarget.prototype, 'addEventListener', (_, [type, listener, options], target) =>
    live.set(
      listener,
      () => !options?.signal?.aborted && lasts(target ?? window) && `${type} listener`
    )
  );
  wrap(EventTarget.prototype, 'removeEventListener', (_, [, listener]) => live.delete(listener));
  for (const [start, stop] of [
    ['setTimeout', 'clearTimeout'],
    ['setInterval', 'clearInterval'],
    ['requestAnimationFrame', 'cancelAnimationFrame']
  ]) {
    const original = window[start];
    vi.stubGlobal(start, (run, delay) => {
      const id = original(
        (...values) => (start === 'setInterval' || live.delete(start + id), run(...values)),
        delay
      );
      live.set(start + id, () => start);
      return id;
    });
    wrap(window, stop, (_, [id]) => live.delete(start + id));
  }
  return () => [...live.values()].map(describe => describe()).filter(Boolean);
}

/** A picture's decoding, or a pick's reading, ends a moment after its owner has gone. */
async function expectNothingLeft(leftOver) {
  for (let turn = 0; turn < 100 && leftOver().length > 0; turn++) await sleep(5);
  expect(leftOver()).toEqual([]);
}

test("fifty maps in turn leave nothing in a host's renderer", async () => {
  const {renderer, scene, viewport: keeper, map: kept, settle} = createHost();
  // These keep the programs, which would take long to compile fifty times.
  kept.add(tiles(), ...everyKind());
  await settle();
  await keeper.pickObjects({x: 0, y: 0, width: SIZE, height: SIZE, visibleOnly: true});
  kept.visible = false;
  const leftOver = watchResources();
  const layers = [];

  for (let cycle = 0; cycle < 50; cycle++) {
    const map = new MapRoot({origin: kept.origin}).add(tiles(), ...everyKind());
    const viewport = new Viewport({map, renderer, camera: keeper.camera});
    layers.push(map.children[0]);
    scene.add(map);
    viewport.update();
    if (cycle === 0)
      expect(leftOver().filter(name => /context|listener|observer|Frame$/.test(name))).toEqual([]);
    viewport.connect(document.body);
    // Every third is disposed of in mid-load, and all in mid-pick.
    if (cycle % 3 > 0) await whenIdle(viewport);
    renderer.render(scene, keeper.camera);
    const picks = [
      viewport.pickObject({x: 25, y: 25}),
      viewport.pickObjects({x: 0, y: 0, width: SIZE, height: SIZE, visibleOnly: true})
    ];
    expect(leftOver()).toContain('Texture');
    viewport.dispose();
    map.dispose();
    expect(await Promise.all(picks)).toEqual([null, []]);
  }
  await expectNothingLeft(leftOver);
  const requests = layers.flatMap(layer => layer.userData.requests);
  expect(requests.length).toBeGreaterThan(50);
  expect(requests.filter(({isAnswered, signal}) => !isAnswered && !signal.aborted)).toEqual([]);

  kept.dispose();
  expect(renderer.info.programs).toEqual([]);
});

test('fifty viewers in turn leave no context, listener, observer, timer or request', async () => {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = 'width: 32px; height: 32px';
  onTestFinished(() => container.remove());
  const signals = [];
  vi.stubGlobal('fetch', (url, {signal}) => {
    signals.push(signal);
    return new Promise((_, reject) => (signal.onabort = () => reject(signal.reason)));
  });
  const leftOver = watchResources();
  for (let cycle = 0; cycle < 50; cycle++) {
    const viewer = new MapViewer({
      container,
      viewState: VIEW,
      antialias: false,
      getTooltip: () => 'tip'
    });
    viewer.map.add(dots({data: '/never.json'}), dots({data: async () => data}));
    if (cycle % 10 === 0) viewer.map.add(dots({data}), tiles());
    viewer.redraw();
    const pending = [
      viewer.flyTo({zoom: 3}),
      viewer.whenIdle(),
      viewer.viewport.pickObject({x: 16, y: 16}),
      viewer.map.fadeOut()
    ];
    expect(leftOver()).toContain('context');
    await Promise.resolve();
    viewer.dispose();
    await Promise.all(pending);
  }
  await expectNothingLeft(leftOver);
  expect([
    container.children.length,
    signals.length,
    signals.every(signal => signal.aborted)
  ]).toEqual([0, 50, true]);
});

test('a container of no size does no harm, and the map comes when it has one', async () => {
  const viewer = createViewer({width: 0, height: 0, viewState: VIEW});
  const base = tiles();
  viewer.map.add(base, dots({data, getFillColor: 'red'}), new HeatmapLayer({data: []}));
  await viewer.whenIdle();
  expect([
    await viewer.viewport.pickObject({x: 0, y: 0}),
    await viewer.viewport.pickObjects(AROUND),
    base.userData.requests
  ]).toEqual([null, [], []]);
  Object.assign(viewer.container.style, {width: '60px', height: '60px'});
  await nextFrame();
  expect([readPicture(viewer).at(30, 30), viewer.errors]).toEqual([[255, 0, 0, 255], []]);
});
