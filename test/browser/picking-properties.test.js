import {LayerGroup} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {describe, expect, test} from 'vitest';
import {circleOutline} from '../support/circle-outline.js';
import {
  boxRing,
  gapBetween,
  oracleCamera,
  randomBox,
  randomLasso,
  randomView,
  seeded,
  signedDistance
} from '../support/oracle.js';
import {createViewer, sleep} from '../support/stage.js';

const SIZE = {width: 240, height: 160};
/** The oracle's circles are polygons a little inside the true ones, by less than this. */
const ROUNDING = 0.02;

/** Three layers of circles in random styles, from specks to large, around a random view. */
function createScene(seed) {
  const random = seeded(seed);
  const viewState = randomView(random);
  const pixelRatio = [1, 1.5, 2][seed % 3];
  const camera = oracleCamera(viewState, SIZE);
  const viewer = createViewer({...SIZE, pixelRatio});
  viewer.jumpTo(viewState);
  const metersPerPixel = 1 / camera.meter(viewState.latitude);
  const eyeHeight = 1.5 * SIZE.height * Math.cos((viewState.pitch * Math.PI) / 180);
  const objects = [];

  const layers = [300, 40, 20].map((count, order) => {
    const stroked = random.next() < 0.5;
    const units = random.oneOf(['meters', 'pixels']);
    const unit = units === 'meters' ? metersPerPixel : 1;
    const props = {
      billboard: random.next() < 0.4,
      stroked,
      filled: !stroked || random.next() < 0.5,
      radiusUnits: units,
      lineWidthUnits: units,
      radiusScale: random.oneOf([1, 0.5]),
      radiusMinPixels: random.oneOf([0, 0, 1.5]),
      radiusMaxPixels: random.oneOf([undefined, 12])
    };
    const data = Array.from({length: count}, () => {
      const pixel = [random.between(-40, SIZE.width + 40), random.between(-20, SIZE.height + 20)];
      const altitude = random.oneOf([0, 0, random.between(0, 25) * metersPerPixel]);
      return {
        position: [...camera.unproject(pixel), altitude],
        radius: random.oneOf([0.02, 1, 4, order > 0 ? 24 : 6]) * random.between(0.5, 1) * unit,
        lineWidth: random.between(0.1, 3) * unit
      };
    });
    const layer = new ScatterplotLayer({
      ...props,
      id: `layer ${order}`,
      data,
      getRadius: row => row.radius,
      getLineWidth: row => row.lineWidth,
      pickable: true
    });
    data.forEach((row, index) => {
      const center = camera.toWorld(row.position);
      // The screen's scale grows towards the eye. On a level disc it goes by the height under the eye.
      const nearnessAt = pixel =>
        props.billboard
          ? camera.worldToScreen(center)[2]
          : camera.worldToScreen(camera.screenToWorld(pixel))[2] / (1 - center[2] / eyeHeight);
      objects.push({
        key: `${layer.name}/${index}`,
        shape: circleOutline(camera, row, props),
        place: objects.length,
        isRaised: center[2] > 0,
        nearnessAt
      });
    });
    return layer;
  });
  viewer.map.add(new LayerGroup().add(layers[0], new LayerGroup().add(layers[1])), layers[2]);
  return {random, viewer, viewport: viewer.viewport, objects, pixelRatio};
}

const keyOf = hit => `${hit.layer.name}/${hit.index}`;

/** Whether one object must show over another at a pixel: by tree order on the ground, else by depth. */
function isOver(one, other, pixel) {
  if (!one.isRaised) return !other.isRaised && one.place > other.place;
  return one.nearnessAt(pixel) > 1.0001 * other.nearnessAt(pixel);
}

/** Holds hits against each object's gap to the query: no miss, no extra, and in tree order. */
function expectExactly(hits, objects, gapOf) {
  const found = new Set(hits.map(keyOf));
  const expected = objects.filter(object => {
    const gap = gapOf(object.shape);
    return gap <= 0
      ? gap < -ROUNDING || gap === 0 || found.has(object.key)
      : gap < ROUNDING && found.has(object.key);
  });
  expect(hits.map(keyOf)).toEqual(expected.map(object => object.key));
  return expected.length;
}

describe.each(Array.from({length: 12}, (_, seed) => seed))('random scene %i', seed => {
  test('boxes, lassos, stacks and radii match the oracle, on the CPU and the GPU', async () => {
    const {random, viewport, objects, pixelRatio} = createScene(seed);
    let total = 0;

    // The first round scans; by the second, the tree is built.
    for (const round of ['scan', 'tree']) {
      if (round === 'tree') await sleep(80);
      for (let turn = 0; turn < 3; turn++) {
        const box = randomBox(random, SIZE);
        const polygon = randomLasso(random, SIZE);
        total += expectExactly(await viewport.pickObjects(box), objects, shape =>
          gapBetween(shape, [boxRing(box)])
        );
        total += expectExactly(await viewport.pickObjects({polygon}), objects, shape =>
          gapBetween(shape, [polygon])
        );
      }

      for (let turn = 0; turn < 12; turn++) {
        const point = [random.between(0, SIZE.width), random.between(0, SIZE.height)];
        const query = {x: point[0], y: point[1], radius: random.oneOf([0, 2, 5, 20])};
        const signed = new Map(objects.map(({shape}) => [shape, signedDistance(shape, point)]));
        const distances = new Map(
          objects.map(({key, shape}) => [key, Math.max(0, signed.get(shape))])
        );

        const stack = await viewport.pickMultipleObjects(query);
        const objectOf = hit => objects.find(({key}) => key === keyOf(hit));
        total += expectExactly(
          stack.toSorted((a, b) => objectOf(a).place - objectOf(b).place),
          objects,
          shape => signed.get(shape) - query.radius
        );
        const under = stack.filter(hit => hit.distance === 0).map(objectOf);
        const grounded = stack.map(objectOf).filter(({isRaised}) => !isRaised);
        // A raised one that lies between two on the ground hides the farther, whichever is the later.
        const isInterleaved = stack.some(one =>
          stack.some(
            other =>
              objectOf(one).isRaised &&
              !objectOf(other).isRaised &&
              objectOf(other).nearnessAt(other.pixel) > objectOf(one).nearnessAt(one.pixel)
          )
        );
        const lists = isInterleaved ? [under.filter(({isRaised}) => isRaised)] : [under, grounded];
        for (const list of lists) {
          const misplaced = list.filter((one, at) =>
            list.slice(0, at).some(above => isOver(one, above, point))
          );
          expect(misplaced.map(({key}) => key)).toEqual([]);
        }
        for (const hit of stack) {
          expect(Math.abs(hit.distance - distances.get(keyOf(hit)))).toBeLessThan(ROUNDING);
          expect(Math.hypot(hit.pixel[0] - hit.x, hit.pixel[1] - hit.y)).toBeCloseTo(
            hit.distance,
            6
          );
        }

        const cpu = await viewport.pickObject({...query, method: 'cpu'});
        const gpu = await viewport.pickObject(query);
        expect([cpu === null, gpu === null]).toEqual([stack.length === 0, stack.length === 0]);
        if (!cpu) continue;
        const least = Math.min(...stack.map(hit => hit.distance));
        expect(keyOf(cpu)).toBe(keyOf(stack.find(hit => hit.distance <= least + 1e-4)));
        expect(distances.get(keyOf(gpu)) - least).toBeLessThan(1 / pixelRatio);
        if (least === 0 && signed.get(objectOf(cpu).shape) < -1) {
          expect(keyOf(gpu)).toBe(keyOf(cpu));
        }
      }
    }
    expect(total).toBeGreaterThan(50);
  });

  test('visibleOnly gives the objects that own a pixel, on the GPU and the CPU', async () => {
    const {random, viewport, objects, pixelRatio} = createScene(seed);
    const box = {
      x: Math.floor(random.between(0, 90)) * 2,
      y: Math.floor(random.between(0, 60)) * 2,
      width: 40,
      height: 30
    };
    const near = objects.filter(({shape}) => gapBetween(shape, [boxRing(box)]) < 1);
    // A rasteriser snaps corners to a 16th of a pixel, so a pixel that close to an edge may go either way.
    const [sure, possible] = [new Set(), new Set()];
    for (let y = box.y + 0.5 / pixelRatio; y < box.y + box.height; y += 1 / pixelRatio) {
      for (let x = box.x + 0.5 / pixelRatio; x < box.x + box.width; x += 1 / pixelRatio) {
        const distances = near.map(({shape}) => signedDistance(shape, [x, y]));
        const touching = near.filter((_, at) => distances[at] <= 0.1);
        const covering = near.filter((_, at) => distances[at] < -0.1);
        for (const one of touching) {
          if (!covering.some(other => isOver(other, one, [x, y]))) possible.add(one.key);
          const isTop = touching.every(other => other === one || isOver(one, other, [x, y]));
          if (isTop && covering.includes(one)) sure.add(one.key);
        }
      }
    }
    for (const method of ['gpu', 'cpu']) {
      const found = (await viewport.pickObjects({...box, visibleOnly: true, method})).map(keyOf);
      expect(
        [...sure].filter(key => !found.includes(key)),
        `missed on the ${method}`
      ).toEqual([]);
      expect(
        found.filter(key => !possible.has(key)),
        `extra on the ${method}`
      ).toEqual([]);
    }
  });
});
