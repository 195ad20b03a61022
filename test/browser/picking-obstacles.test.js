// What of the host's keeps a pick from a layer: occluders and clipping planes.
import {
  BoxGeometry,
  Mesh,
  MeshBasicMaterial,
  OrthographicCamera,
  PerspectiveCamera,
  Plane,
  PlaneGeometry,
  Vector3
} from 'three';
import {SolidPolygonLayer} from 'three-strata/layers';
import {expect, onTestFinished, test, vi} from 'vitest';
import {aim, createHost, oracleOf, SIZE, VIEW} from '../support/host.js';
import {seeded} from '../support/oracle.js';
import {dots} from '../support/stage.js';

const oracle = oracleOf(VIEW);
const METER = 1 / oracle.meter(VIEW.latitude);
const rowAt = (x, y) => ({position: oracle.unproject([x, y]).slice(0, 2)});
const indices = hits => hits.map(hit => hit.index).sort((a, b) => a - b);
const box = (...size) =>
  new Mesh(
    new BoxGeometry(...size.map(side => side * METER)),
    new MeshBasicMaterial({color: 'blue'})
  );

/** Shapes that do not overlap, each with its own green, which tells whose a pixel is. */
function shapes() {
  const data = Array.from({length: 16}, (_, at) => ({
    x: 25 + 50 * (at % 4),
    y: 25 + 50 * (at >> 2),
    at
  }));
  const props = kind => ({
    data: data.filter(({at}) => at % 3 === kind),
    getPosition: ({x, y}) => rowAt(x, y).position,
    getRadius: 16,
    getFillColor: ({at}) => [255, 10 * at, 0],
    antialiasing: false,
    pickable: true
  });
  const corners = [
    [-18, -15],
    [18, -8],
    [0, 18]
  ];
  const getPolygon = ({x, y}) =>
    corners.map(([across, down]) => rowAt(x + across, y + down).position);
  return [
    dots(props(0)),
    dots({...props(1), billboard: true}),
    new SolidPolygonLayer({...props(2), getPolygon})
  ];
}

/** The shapes that the picture shows in a rectangle, grown by `margin`. */
function shownIn(picture, {x, y, width, height}, margin) {
  const found = new Set();
  for (let down = Math.max(0, y - margin); down < Math.min(SIZE, y + height + margin); down++) {
    for (
      let across = Math.max(0, x - margin);
      across < Math.min(SIZE, x + width + margin);
      across++
    ) {
      const [red, green, blue] = picture.device(across, down);
      if (red === 255 && blue === 0) found.add(green / 10);
    }
  }
  return [...found];
}

const OBSTACLES = {
  'clipping planes': ({renderer}, random) => {
    const plane = () =>
      new Plane(
        new Vector3(
          random.between(-1, 1),
          random.between(-1, 1),
          random.between(-1, 1)
        ).normalize(),
        random.between(0, 50) * METER
      );
    renderer.clippingPlanes = [plane(), plane()];
    return {};
  },
  occluders: ({scene, map}, random) => {
    const floor = new Mesh(
      new PlaneGeometry(9000, 9000).rotateX(-Math.PI / 2),
      new MeshBasicMaterial()
    );
    scene.clear().add(map, floor);
    for (let count = 0; count < 4; count++) {
      const wall = box(random.between(30, 90), 40, 30).rotateY(random.between(0, 3));
      wall.position
        .set(random.between(-70, 70), random.between(-10, 30), random.between(-70, 70))
        .multiplyScalar(METER);
      scene.add(wall);
    }
    return {occluders: [scene]};
  }
};

test.each(Object.keys(OBSTACLES))(
  'under %s, every query finds what the picture shows',
  async name => {
    const host = createHost();
    const {map, viewport, draw} = host;
    map.add(...shapes());
    const random = seeded(7);
    const tally = {found: 0, blocked: 0};
    for (const Camera of [
      PerspectiveCamera,
      OrthographicCamera,
      PerspectiveCamera,
      OrthographicCamera
    ]) {
      viewport.camera = aim(new Camera(), VIEW);
      const options = OBSTACLES[name](host, random);
      const picture = draw();
      for (let turn = 0; turn < 40; turn++) {
        const [x, y] = [0, 0].map(() => Math.floor(random.between(10, SIZE - 10)));
        const rect = {x: x - 8, y: y - 8, width: 16, height: 16};
        const expectShown = (hits, inner, outer) => {
          const found = hits.map(hit => hit.object.at);
          expect(found).toEqual(expect.arrayContaining(shownIn(picture, rect, inner)));
          expect(shownIn(picture, rect, outer)).toEqual(expect.arrayContaining(found));
          tally[found.length > 0 ? 'found' : 'blocked']++;
        };
        for (const more of [{}, {visibleOnly: true}, {visibleOnly: true, method: 'cpu'}]) {
          expectShown(await viewport.pickObjects({...rect, ...options, ...more}), -2, 4);
        }
        const circle = {x, y, radius: 8, ...options};
        const stack = await viewport.pickMultipleObjects(circle);
        expectShown(stack, -4, 4);
        for (const method of ['gpu', 'cpu']) {
          const hit = await viewport.pickObject({...circle, method});
          if (shownIn(picture, rect, -4).length > 0) expect(hit).not.toBeNull();
          if (hit) expect(stack.map(({object}) => object)).toContain(hit.object);
        }
      }
    }
    expect(Math.min(tally.found, tally.blocked)).toBeGreaterThan(80);
    expect(host.errors).toEqual([]);
  }
);

test('the distance to a clipped disc is that to what is left of it', async () => {
  const view = {...VIEW, pitch: 0, bearing: 0};
  const {renderer, map, viewport} = createHost({view});
  map.add(dots({data: [{position: [view.longitude, view.latitude]}], getRadius: 50}));
  // What is left is east of x = 130, where the cut runs from y = 60 to 140.
  renderer.clippingPlanes = [new Plane(new Vector3(1, 0, 0), -30 * METER)];
  const pick = (x, y) => viewport.pickObject({x, y, radius: 90, method: 'cpu'});
  expect((await pick(100, 110)).pixel).toEqual([expect.closeTo(130, 3), expect.closeTo(110, 3)]);
  expect((await pick(100, 20)).distance).toBeCloseTo(50, 3);
});

test('only what is listed and shown blocks, in queries and in pointer events', async () => {
  const {renderer, map, scene, viewport, draw, errors} = createHost();
  const onClick = vi.fn();
  map.add(dots({data: [rowAt(100, 100)], onClick}));
  const wall = box(40, 40, 40);
  scene.add(wall);
  const found = async occluders =>
    indices(await viewport.pickMultipleObjects({x: 100, y: 100, occluders}));
  expect([await found(), await found([wall])]).toEqual([[0], []]);
  wall.visible = false;
  expect(await found([wall])).toEqual([0]);
  wall.visible = true;
  renderer.clippingPlanes = [new Plane(new Vector3(0, -1, 0), 5)];
  expect(await found([wall])).toEqual([0]);
  renderer.clippingPlanes = [];

  const canvas = document.body.appendChild(renderer.domElement);
  onTestFinished(() => canvas.remove());
  viewport.connect(canvas);
  draw();
  const {left, top} = canvas.getBoundingClientRect();
  for (const [occluders, isPicked] of [
    [[wall], false],
    [null, true]
  ]) {
    const info = await new Promise(resolve => {
      viewport.setProps({occluders, onClick: resolve});
      for (const type of ['pointerdown', 'pointerup']) {
        canvas.dispatchEvent(new PointerEvent(type, {clientX: left + 100, clientY: top + 100}));
      }
    });
    expect([info.picked, onClick.mock.calls.length]).toEqual([isPicked, Number(isPicked)]);
  }

  await expect(found(wall)).rejects.toThrow('occluders must be an array of Object3Ds, not');
  wall.raycast = () => JSON.parse('{');
  await expect(found([wall])).rejects.toThrow("An occluder's raycast threw");
  expect([await found(), errors]).toEqual([[0], []]);
});
