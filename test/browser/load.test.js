// Long runs and large data.
import {LayerGroup} from 'three-strata';
import {expect, test, vi} from 'vitest';
import {aim, createHost, oracleOf, SIZE, tiles, VIEW} from '../support/host.js';
import {seeded} from '../support/oracle.js';
import {dots} from '../support/stage.js';

test('10,000 random operations agree with a model of plain objects', async () => {
  const {map, viewport, draw, errors} = createHost();
  const random = seeded(2024);
  const {between, oneOf} = random;
  let oracle = oracleOf(VIEW);
  const first = oracle;
  let serial = 0;
  const newRows = most =>
    Array.from({length: between(0, most)}, () => ({
      id: serial++,
      position: first.unproject([between(0, SIZE), between(0, SIZE)]).slice(0, 2)
    }));

  const root = {object: map, children: [], visible: true};
  const below = node => [node, ...(node.children ?? []).flatMap(below)];
  const shown = node => (!node.visible ? [] : node.rows ? [node] : node.children.flatMap(shown));
  const detach = node => node.parent?.children.splice(node.parent.children.indexOf(node), 1);
  const attach = (node, parent) => {
    detach(node);
    parent.children.push(Object.assign(node, {parent}));
    parent.object.add(node.object);
  };
  const any = test => oneOf(below(root).filter(test));
  const [isGroup, isLayer, isChild] = [
    node => node.children,
    node => node.rows,
    node => node.parent
  ];
  const colorOf = ({id}) => [id % 251, (id >> 8) % 251, 0];

  /** The discs at a pixel, top first. Null if it is too near the edge of one to tell. */
  const stackAt = (x, y, margin) => {
    const all = shown(root).flatMap(({rows, radius, pickable}) =>
      rows.map(row => {
        const [across, down] = oracle.project(row.position);
        return {row, pickable, beyond: Math.hypot(across - x, down - y) - radius};
      })
    );
    if (all.some(({beyond}) => Math.abs(beyond) < margin)) return null;
    return all.filter(({beyond}) => beyond < 0).reverse();
  };
  const checks = {stack: 0, nearest: 0, pixel: 0};

  const operations = {
    addLayer() {
      if (below(root).length > 24) return;
      const rows = newRows(oneOf([5, 40]));
      const object = dots({data: [...rows], billboard: true, getRadius: 8, getFillColor: colorOf});
      attach({object, rows, radius: 8, pickable: true, visible: true}, any(isGroup));
    },
    addGroup() {
      if (below(root).filter(isGroup).length > 5) return;
      attach({object: new LayerGroup(), children: [], visible: true}, any(isGroup));
    },
    remove(node = any(isChild)) {
      if (!node || random.next() < 0.6) return;
      detach(node);
      node.object.dispose();
    },
    reparent(node = any(isChild)) {
      if (node)
        attach(
          node,
          any(other => isGroup(other) && !below(node).includes(other))
        );
    },
    toggle(node = any(isChild)) {
      if (node) node.object.visible = node.visible = random.next() < 0.8;
    },
    setProps(node = any(isLayer)) {
      if (!node) return;
      const change = oneOf([
        () => ({data: [...(node.rows = newRows(40))]}),
        () => ({getRadius: (node.radius = between(2, 16))}),
        () => ({pickable: (node.pickable = random.next() < 0.8)})
      ]);
      node.object.setProps(change());
    },
    append(node = any(isLayer)) {
      const rows = newRows(oneOf([4, 4, 4, 300]));
      node?.rows.push(...rows);
      node?.object.append(rows);
    },
    moveView() {
      const view = {
        ...VIEW,
        zoom: between(14.5, 15.5),
        pitch: between(0, 45),
        bearing: between(-180, 180)
      };
      aim(viewport.camera, view);
      oracle = oracleOf(view);
    },
    update: () => viewport.update(),
    async pick() {
      const [x, y] = [between(0, SIZE), between(0, SIZE)];
      const wanted = stackAt(x, y, 0.01)
        ?.filter(disc => disc.pickable)
        .map(({row}) => row);
      if (!wanted) return;
      expect((await viewport.pickMultipleObjects({x, y})).map(hit => hit.object)).toEqual(wanted);
      checks.stack += wanted.length;
      if (random.next() > 0.2 || !stackAt(x, y, 0.1)) return;
      expect((await viewport.pickObject({x, y}))?.object).toBe(wanted[0]);
      checks.nearest++;
    },
    draw() {
      if (random.next() > 0.1) return;
      const picture = draw();
      for (let count = 0; count < 10; count++) {
        const [x, y] = [0, 0].map(() => Math.floor(between(0, SIZE)) + 0.5);
        const stack = stackAt(x, y, 1);
        if (!stack) continue;
        expect(picture.at(x, y).slice(0, 3)).toEqual(
          stack[0] ? colorOf(stack[0].row) : [255, 255, 255]
        );
        checks.pixel++;
      }
    }
  };

  for (let step = 0; step < 10_000; step++) await oneOf(Object.values(operations))();
  expect(errors).toEqual([]);
  expect(Math.min(...Object.values(checks))).toBeGreaterThan(100);
});

test('a long pan over tiles levels off in memory', async () => {
  const {renderer, map, viewport, settle, errors} = createHost();
  const bitmaps = [];
  const decode = window.createImageBitmap;
  vi.stubGlobal('createImageBitmap', async (...values) => {
    const bitmap = await decode(...values);
    bitmaps.push(bitmap);
    return bitmap;
  });
  const base = tiles({maxCacheByteSize: 6e6});
  map.add(base);
  const sizes = [];
  for (let step = 0; step < 30; step++) {
    viewport.camera.position.x += 900;
    expect((await settle()).at(100, 100)[0]).toBeLessThan(255);
    let nodes = 0;
    base.traverse(() => nodes++);
    const open = bitmaps.filter(bitmap => bitmap.width > 0).length;
    sizes.push({textures: renderer.info.memory.textures, open, nodes});
  }
  expect(base.userData.requests.length).toBeGreaterThan(100);
  // Six megabytes are 23 tiles, and each patch has a few textures of its own.
  for (const [name, most] of Object.entries({open: 23, textures: 60, nodes: 16})) {
    expect(Math.max(...sizes.map(size => size[name])), name).toBeLessThanOrEqual(most);
  }
  expect(errors).toEqual([]);
});

/** Typed columns of a square grid of points, whose south-west corner is the view's centre. */
function grid(columns, length) {
  const value = new Float64Array(2 * length);
  for (let at = 0; at < length; at++) {
    value[2 * at] = VIEW.longitude + (at % columns) * 1e-3;
    value[2 * at + 1] = VIEW.latitude + Math.floor(at / columns) * 1e-3;
  }
  return {length, attributes: {getPosition: {value, size: 2}}};
}

test('10,000,000 points from typed columns load and are queried', async () => {
  // The view is on the grid's last rows, and draws only the few that are there.
  const view = {
    longitude: VIEW.longitude + 3.9,
    latitude: VIEW.latitude + 2.499,
    zoom: 15,
    pitch: 0,
    bearing: 0
  };
  const {map, viewport, draw, errors} = createHost({view});
  map.add(dots({data: grid(4000, 1e7), getFillColor: 'red'}));
  const index = 2499 * 4000 + 3900;
  expect((await viewport.pickObject({x: 105, y: 100, radius: 3})).index).toBe(index);
  const hits = await viewport.pickObjects({x: 40, y: 0, width: 120, height: 180});
  expect(hits.map(hit => hit.index - index)).toEqual([-4001, -4000, -3999, -1, 0, 1]);
  expect([draw().at(100, 100), errors]).toEqual([[255, 0, 0, 255], []]);
});

test("data past the device's limit fails its layer alone, and the error names the limit", async () => {
  const {renderer, map, viewport, draw, errors} = createHost();
  renderer.capabilities.maxTextureSize = 16;
  map.add(
    dots({data: grid(200, 40_000), id: 'large'}),
    dots({data: grid(1, 1), getFillColor: 'red'})
  );
  expect(draw().at(100, 100)).toEqual([255, 0, 0, 255]);
  expect(errors.map(error => error.message)).toEqual([
    expect.stringMatching(/"large".* more than the 32768 .*MAX_TEXTURE_SIZE is 16/)
  ]);
  expect(await viewport.pickMultipleObjects({x: 100, y: 100})).toHaveLength(1);
});
