import {Box3, Group, Raycaster, Vector2, Vector3} from 'three';
import {Layer, LayerGroup} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {describe, expect, test} from 'vitest';
import {oracleCamera, seeded} from '../support/oracle.js';
import {countGl, createViewer, dots, readPicture, sleep} from '../support/stage.js';

const VIEW = {longitude: 8.5, latitude: 47.4, zoom: 12};
const SIZE = {width: 240, height: 160};
const ALL = {x: 0, y: 0, ...SIZE};
const camera = oracleCamera(VIEW, SIZE);
const at = (x, y) => ({position: camera.unproject([x, y])});
const indices = hits => hits.map(hit => hit.index);
const names = hits => hits.map(hit => hit.layer.name);

function stage(...layers) {
  const viewer = createViewer({viewState: VIEW, ...SIZE});
  viewer.map.add(...layers);
  return viewer;
}

describe('a point query', () => {
  test('describes its hit', async () => {
    const data = [at(20, 20), at(100, 80)];
    const layer = dots({data});
    const hit = await stage(layer).viewport.pickObject({x: 108, y: 80, radius: 5});
    expect(hit).toEqual({
      layer,
      sourceLayer: layer,
      index: 1,
      object: data[1],
      x: 108,
      y: 80,
      pixel: [expect.closeTo(104, 4), expect.closeTo(80, 4)],
      distance: expect.closeTo(4, 4),
      coordinate: camera.unproject([108, 80]).map(degrees => expect.closeTo(degrees, 9))
    });
  });

  test.each(['gpu', 'cpu'])(
    'searches a circle, nearest first, then top first (%s)',
    async method => {
      const {viewport} = stage(
        dots({id: 'below', data: [at(100, 80), at(50, 50)]}),
        dots({id: 'above', data: [at(120, 80), at(50, 50)]})
      );
      const pick = async (x, y, radius) =>
        (await viewport.pickObject({x, y, radius, method}))?.layer.name;
      expect(await pick(109, 80, 10)).toBe('below');
      expect(await pick(110, 80, 10)).toBe('above');
      expect(await pick(50, 50, 0)).toBe('above');
      // Inside the square around the radius, and outside its circle.
      expect(await pick(40, 40, 10)).toBeUndefined();
      expect(await pick(40, 40, 10.2)).toBe('above');
    }
  );

  test.each(['gpu', 'cpu'])(
    'lets an area yield to a mark above it, not below (%s)',
    async method => {
      class Areas extends ScatterplotLayer {
        pickAs = 'area';
      }
      const area = new Areas({
        id: 'area',
        data: [at(100, 80)],
        getRadius: 60,
        radiusUnits: 'pixels',
        pickable: true
      });
      const {viewport} = stage(
        dots({id: 'below', data: [at(70, 80)]}),
        area,
        dots({id: 'above', data: [at(130, 80)]})
      );
      const pick = async x => (await viewport.pickObject({x, y: 80, radius: 5, method})).layer.name;
      expect([await pick(76), await pick(124), await pick(118)]).toEqual(['area', 'above', 'area']);
    }
  );

  test('sees on the GPU what a shader discards', async () => {
    class RightHalves extends ScatterplotLayer {
      getShader() {
        const shader = super.getShader();
        const fragment = shader.fragment.replace(
          'vec4 fragment() {',
          '$& if (vOffset.x < 0.0) discard;'
        );
        return {...shader, fragment};
      }
    }
    const {viewport} = stage(
      new RightHalves({data: [at(100, 80)], getRadius: 20, radiusUnits: 'pixels', pickable: true})
    );
    expect(await viewport.pickObject({x: 90, y: 80})).toBeNull();
    expect((await viewport.pickObject({x: 90, y: 80, method: 'cpu'})).distance).toBe(0);
    expect((await viewport.pickObject({x: 110, y: 80})).distance).toBe(0);
    expect(
      Math.abs((await viewport.pickObject({x: 90, y: 80, radius: 15})).distance - 10)
    ).toBeLessThanOrEqual(1);
  });

  test('draws only the candidates, and nothing where there are none', async () => {
    const random = seeded(1);
    const data = Array.from({length: 20000}, () =>
      at(random.between(0, 200), random.between(0, 160))
    );
    const viewer = stage(dots({data, getRadius: 1}));
    viewer.redraw();
    const takeCounts = countGl(viewer.renderer);
    expect(await viewer.viewport.pickObject({x: 230, y: 80, radius: 5})).toBeNull();
    expect(takeCounts().draws).toBe(0);
    const near = await viewer.viewport.pickMultipleObjects({x: 100, y: 80, radius: 5});
    await viewer.viewport.pickObject({x: 100, y: 80, radius: 5});
    const {draws, vertices} = takeCounts();
    expect(draws).toBe(1);
    expect(vertices).toBeLessThanOrEqual(6 * near.length);
  });

  test('can run many at once', async () => {
    const data = Array.from({length: 20}, (_, index) => at(10 + 11 * index, 80));
    const {viewport} = stage(dots({data}));
    const hits = await Promise.all(
      data.map((_, index) => viewport.pickObject({x: 10 + 11 * index, y: 80, radius: index % 3}))
    );
    expect(indices(hits)).toEqual([...data.keys()]);
  });
});

describe('at scale', () => {
  test('70,000 points at one position give 70,000 hits, before the index is built and after', async () => {
    const {viewport} = stage(
      dots({data: Array.from({length: 70000}, () => at(100, 80)), getRadius: 1})
    );
    for (const wait of [0, 600]) {
      await sleep(wait);
      expect((await viewport.pickObjects({x: 100.5, y: 70, width: 20, height: 20})).length).toBe(
        70000
      );
      expect(new Set(indices(await viewport.pickObjects(ALL))).size).toBe(70000);
      expect((await viewport.pickMultipleObjects({x: 100, y: 80})).length).toBe(70000);
    }
    expect(indices(await viewport.pickMultipleObjects({x: 100, y: 80, depth: 2}))).toEqual([
      69999, 69998
    ]);
    // Its id needs the third byte.
    expect((await viewport.pickObject({x: 100, y: 80})).index).toBe(69999);
  });

  test('each of 1,000 layers can be picked', async () => {
    const pixels = Array.from({length: 1000}, (_, index) => [
      3 + 6 * (index % 40),
      3 + 6 * Math.floor(index / 40)
    ]);
    const layers = pixels.map((pixel, index) =>
      dots({id: `${index}`, data: [at(...pixel)], getRadius: 2})
    );
    const {viewport} = stage(...layers);
    const expected = layers.map(layer => layer.name);
    expect(names(await Promise.all(pixels.map(([x, y]) => viewport.pickObject({x, y}))))).toEqual(
      expected
    );
    expect(names(await viewport.pickObjects({...ALL, visibleOnly: true}))).toEqual(expected);
  });

  test.each([3, 40000])(
    'a moved or appended row among %i is found at its new place',
    async count => {
      const random = seeded(2);
      const data = Array.from({length: count}, () =>
        at(random.between(10, 90), random.between(10, 150))
      );
      const layer = dots({data, getRadius: 1});
      const viewer = stage(layer);
      const [left, right] = [0, 120].map(
        x => async () => indices(await viewer.viewport.pickObjects({...ALL, x, width: 120}))
      );
      viewer.redraw();
      expect(await right()).toEqual([]);
      await sleep(400);

      data[1].position = at(200.5, 40.5).position;
      layer.refresh([1]);
      layer.append([at(200.5, 120.5)]);
      expect(await right()).toEqual([1, count]);
      expect(await left()).toEqual([...data.keys()].filter(index => index !== 1));
      expect((await viewer.viewport.pickObject({x: 200.5, y: 40.5})).object).toBe(data[1]);
      expect((await viewer.viewport.pickObject({x: 200.5, y: 120.5})).index).toBe(count);
      const picture = readPicture(viewer);
      expect([picture.at(200, 40)[3], picture.at(200, 120)[3], data.length]).toEqual([
        255,
        255,
        count
      ]);
    }
  );
});

describe('options', () => {
  test('what is switched off or not pickable is not picked, and what has opacity 0 is', async () => {
    const data = [at(100, 80)];
    const {viewport} = stage(
      new LayerGroup({visible: false}).add(dots({id: 'in a hidden group', data})),
      dots({id: 'hidden', data, visible: false}),
      dots({id: 'clear', data, opacity: 0, getFillColor: [0, 0, 0, 0]}),
      dots({id: 'not pickable', data, pickable: false}),
      dots({id: 'blank', data, filled: false})
    );
    expect((await viewport.pickObject({x: 100, y: 80})).layer.name).toBe('clear');
    expect(names(await viewport.pickObjects(ALL))).toEqual(['clear']);
    const all = ['in a hidden group', 'hidden', 'clear'];
    expect(names(await viewport.pickObjects({...ALL, includeHidden: true}))).toEqual(all);
    expect(names(await viewport.pickMultipleObjects({x: 100, y: 80, includeHidden: true}))).toEqual(
      all.toReversed()
    );
  });

  test('includeHidden fetches the data of a layer that never showed', async () => {
    const url = URL.createObjectURL(new Blob([JSON.stringify([at(100, 80)])]));
    const {viewport} = stage(dots({data: url, visible: false}));
    expect(indices(await viewport.pickObjects({...ALL, includeHidden: true}))).toEqual([0]);
  });

  test('layers narrows a query to some layers and groups', async () => {
    const [a, b, c] = ['a', 'b', 'c'].map(id => dots({id, data: [at(100, 80)]}));
    const group = new LayerGroup().add(new Group().add(a));
    const {viewport} = stage(group, b, c);
    expect(names(await viewport.pickObjects({...ALL, layers: [b, group, a]}))).toEqual(['a', 'b']);
    expect((await viewport.pickObject({x: 100, y: 80, layers: [group]})).layer).toBe(a);
    expect(await viewport.pickObjects({...ALL, layers: []})).toEqual([]);
  });

  test.each([
    ['pickObject', {x: NaN, y: 0}, /x must be a finite number, not NaN/],
    ['pickObject', {x: 0, y: 0, radius: -1}, /radius can't be negative/],
    ['pickObject', {x: 0, y: 0, layers: ['Cities']}, /layers must be an array of layers or groups/],
    ['pickMultipleObjects', {x: 0, y: 0, depth: -1}, /depth must be a count, not -1/],
    ['pickObjects', {x: 0, y: 0}, /width must be a finite number, not undefined/],
    ['pickObjects', {polygon: [[0, 0], [1]]}, /polygon must be an array of \[x, y\]/],
    ['pickObjects', {...ALL, includeHidden: true, visibleOnly: true}, /contradict/]
  ])('%s refuses %j', async (method, query, message) => {
    await expect(stage(dots({})).viewport[method](query)).rejects.toThrow(message);
  });

  test('all queries are answered while the context is lost, and the picture comes back', async () => {
    const data = [at(100, 80), at(100, 80), at(30, 30)];
    const layer = dots({data});
    const viewer = stage(layer);
    readPicture(viewer);
    const event = type =>
      new Promise(resolve => viewer.renderer.domElement.addEventListener(type, resolve));
    const during = viewer.viewport.pickObject({x: 100, y: 80});
    viewer.renderer.forceContextLoss();
    await event('webglcontextlost');
    expect((await during).index).toBe(1);
    expect((await viewer.viewport.pickObject({x: 100, y: 80})).index).toBe(1);
    expect(indices(await viewer.viewport.pickObjects({...ALL, visibleOnly: true}))).toEqual([1, 2]);

    data[2] = at(200, 30);
    layer.refresh([2]);
    await sleep(0);
    viewer.renderer.forceContextRestore();
    await event('webglcontextrestored');
    const picture = readPicture(viewer);
    expect([picture.at(100, 80)[3], picture.at(30, 30)[3], picture.at(200, 30)[3]]).toEqual([
      255, 0, 255
    ]);
  });
});

describe('THREE.Raycaster', () => {
  const through = (viewer, x, y) => {
    const raycaster = new Raycaster();
    raycaster.setFromCamera(
      new Vector2((2 * x) / SIZE.width - 1, 1 - (2 * y) / SIZE.height),
      viewer.viewport.camera
    );
    return raycaster;
  };

  test('finds rows from the camera, nearest first, and leaves out what is switched off', () => {
    const raised = {position: [VIEW.longitude, VIEW.latitude, 500]};
    const layer = dots({data: [at(20, 20), at(120, 80), raised]});
    const hidden = new LayerGroup({visible: false}).add(dots({data: [at(120, 80)]}));
    const viewer = stage(layer, hidden);
    viewer.redraw();
    const hits = through(viewer, 120, 80).intersectObject(viewer.scene);
    expect(hits.map(hit => [hit.object, hit.instanceId])).toEqual([
      [layer, 2],
      [layer, 1]
    ]);
    expect(hits.map(hit => hit.point.y)).toEqual([expect.closeTo(500, 3), expect.closeTo(0, 3)]);
    expect(hits[1].distance).toBeCloseTo((1.5 * SIZE.height) / camera.meter(VIEW.latitude), 3);
    expect(through(viewer, 23.9, 20).intersectObject(viewer.scene)).toHaveLength(1);
    expect(through(viewer, 24.1, 20).intersectObject(viewer.scene)).toHaveLength(0);
    expect(through(viewer, 120, 80).intersectObject(hidden.children[0])).toEqual([]);
  });

  test('finds rows along any ray, also out of view', () => {
    const position = [9.5, 47.4];
    const viewer = stage(new ScatterplotLayer({data: [{position}], getRadius: 10, pickable: true}));
    const cast = offset => {
      const target = viewer.map.toLocal(position).add(offset);
      const origin = target.clone().add(new Vector3(30, 40, 0));
      return new Raycaster(origin, new Vector3(-0.6, -0.8, 0)).intersectObject(viewer.scene);
    };
    expect(cast(new Vector3(9.9, 0, 0)).map(hit => hit.distance)).toEqual([expect.closeTo(50, 6)]);
    expect(cast(new Vector3(0, 0, 10.1))).toEqual([]);
  });

  test('bounds and clones work as they do for other objects', () => {
    const layer = dots({id: 'a', data: [at(0, 0), at(240, 160)]});
    const viewer = stage(new LayerGroup({opacity: 0.5}).add(layer));
    viewer.redraw();
    const size = new Box3()
      .setFromObject(viewer.scene)
      .getSize(new Vector3())
      .multiplyScalar(camera.meter(VIEW.latitude));
    expect(size.toArray()).toEqual([240, 0, 160].map(pixels => expect.closeTo(pixels, 3)));

    const copy = viewer.map.clone();
    expect([copy.origin, copy.children[0].opacity]).toEqual([viewer.map.origin, 0.5]);
    expect(copy.getObjectByName('a')).toBeInstanceOf(Layer);
    expect(copy.getBounds()).toEqual(layer.getBounds());
  });
});
