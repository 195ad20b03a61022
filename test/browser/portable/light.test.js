// Shadows, stock materials and wireframes on extrusions and columns, against three's own meshes.
import * as THREE from 'three';
import {ColumnLayer, GeoJsonLayer, HeatmapLayer, PathLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {
  addSun,
  at,
  block,
  BLUE,
  createStage,
  floor,
  RED,
  square,
  WHITE
} from '../../support/bodies.js';
import {differences, near, tiles} from '../../support/host.js';

const column = props =>
  new ColumnLayer({
    data: [{position: at(0, 0)}],
    diskResolution: 4,
    angle: 45,
    radius: 60 * Math.SQRT2,
    getElevation: 150,
    ...props
  });
const house = props =>
  new GeoJsonLayer({
    data: {type: 'Polygon', coordinates: [square(60)]},
    extruded: true,
    getElevation: 150,
    ...props
  });
const box = material =>
  new THREE.Mesh(new THREE.BoxGeometry(120, 150, 120).translate(0, 75, 0), material);
const SHADOWS = {castShadow: true, receiveShadow: true};

test('with a stock material, a body is lit and casts a shadow as a mesh of three does', async () => {
  const stage = createStage({pitch: 45});
  const {scene, show, draw, pixelOf, errors} = stage;
  addSun(stage, 2).position.z = 300;
  scene.add(
    new THREE.AmbientLight('white', 1),
    Object.assign(floor(new THREE.MeshLambertMaterial()), {receiveShadow: true})
  );
  const twin = Object.assign(box(new THREE.MeshLambertMaterial({color: 'red'})), SHADOWS);
  scene.add(twin);
  const wanted = draw();
  scene.remove(twin);
  const shaded = pixelOf(150, 60);
  expect(wanted.at(...shaded)[1]).toBeLessThan(wanted.at(...pixelOf(-200, 0))[1] - 40);

  const material = new THREE.MeshLambertMaterial();
  for (const create of [column, house]) {
    const layer = create({material, getFillColor: RED, ...SHADOWS});
    // Edges, of the body and of its shadow, may fall either way.
    expect(differences(await show(layer), wanted, 24)).toBeLessThan(120);
    layer.castShadow = false;
    expect(draw().at(...shaded)).toEqual(wanted.at(...pixelOf(-200, 0)));
  }

  // With no material it keeps its colour, and does not shade itself.
  const plain = await show(block(60, 150, BLUE, SHADOWS));
  expect([plain.at(...pixelOf(0, 0, 150)), plain.at(...shaded)]).toEqual([
    BLUE,
    wanted.at(...shaded)
  ]);
  expect((await show(block(60, 150, [0, 0, 0, 0], SHADOWS))).at(...shaded)).toEqual(
    wanted.at(...pixelOf(-200, 0))
  );
  expect(errors).toEqual([]);
});

test("the host's mesh throws its shadow on whatever lies on the ground", async () => {
  const stage = createStage();
  const {scene, show, draw, pixelOf, errors} = stage;
  addSun(stage);
  scene.add(Object.assign(box(new THREE.MeshBasicMaterial()), {castShadow: true}));
  const [shaded, lit] = [pixelOf(150, 0), pixelOf(300, 0)];
  const data = [{position: at(200, 0), path: [at(0, 0), at(400, 0)]}];
  for (const layer of [
    tiles(),
    new PathLayer({data, getWidth: 50, getColor: WHITE}),
    new HeatmapLayer({data, radiusPixels: 90, colorRange: [RED, RED]})
  ]) {
    layer.receiveShadow = true;
    const after = await show(layer);
    layer.receiveShadow = false;
    const before = draw();
    expect(after.at(...lit), layer.name).toEqual(before.at(...lit));
    expect(after.at(...shaded), layer.name).toEqual(
      near(before.at(...shaded).map((byte, part) => (part < 3 ? 0.55 * byte : byte)))
    );
    for (const wanted of [after, before]) {
      layer.receiveShadow = wanted === after;
      expect(draw().at(...shaded), layer.name).toEqual(wanted.at(...shaded));
    }
  }
  expect(errors).toEqual([]);
});

test('a wireframe has the edges that can be seen, and with no fill all of them', async () => {
  const {show, pixelOf, viewport} = createStage({pitch: 45});
  const has = (picture, color, metres) => {
    const [x, y] = pixelOf(...metres);
    return [-1, 0, 1].some(dx =>
      [-1, 0, 1].some(dy => String(picture.at(x + dx, y + dy)) === String(color))
    );
  };
  const edges = {
    farRoof: [0, 60, 150],
    upright: [60, -60, 75],
    foot: [0, -60, 0],
    hidden: [0, 60, 0]
  };
  for (const create of [column, house]) {
    const props = {wireframe: true, getFillColor: BLUE, getLineColor: RED, pickable: true};
    const filled = await show(create(props));
    expect(Object.values(edges).map(edge => has(filled, RED, edge))).toEqual([
      true,
      true,
      true,
      false
    ]);
    expect(filled.at(...pixelOf(0, 0, 150))).toEqual(BLUE);
    const bare = await show(create({...props, filled: false}));
    expect(Object.values(edges).map(edge => has(bare, RED, edge))).toEqual([
      true,
      true,
      true,
      true
    ]);
    expect(bare.at(...pixelOf(0, 0, 150))).toEqual(WHITE);
    const isHit = async ([x, y]) => (await viewport.pickObject({x, y, radius: 1})) !== null;
    expect([await isHit(pixelOf(...edges.upright)), await isHit(pixelOf(0, 0, 150))]).toEqual([
      true,
      false
    ]);
  }
});
