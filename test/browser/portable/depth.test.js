// What has height is ordered by depth, in the picture and in picks.
import {BoxGeometry, MeshBasicMaterial} from 'three';
import * as kinds from 'three-strata/layers';
import {expect, test} from 'vitest';
import {
  at,
  block,
  BLUE,
  createStage,
  floor,
  GREEN,
  RED,
  square,
  WHITE
} from '../../support/bodies.js';
import {differences, near} from '../../support/host.js';

const {
  ArcLayer,
  LineLayer,
  MeshLayer,
  PolygonLayer,
  ScatterplotLayer,
  SolidPolygonLayer,
  TextLayer
} = kinds;

const sheet = (up, color, props) =>
  new SolidPolygonLayer({
    data: [{polygon: square(100, up)}],
    getFillColor: color,
    pickable: true,
    ...props
  });
const discs = (rows, props) =>
  new ScatterplotLayer({
    data: rows,
    getPosition: ([up]) => at(0, 0, up),
    getFillColor: ([, color]) => color,
    getRadius: 80,
    pickable: true,
    ...props
  });
const arc = props =>
  new ArcLayer({
    data: [{sourcePosition: at(-300, 0), targetPosition: at(300, 0)}],
    getWidth: 10,
    getSourceColor: RED,
    getTargetColor: RED,
    pickable: true,
    ...props
  });

/** The colour in the middle, once every kind of query has agreed on the top row there. */
async function expectTop({show, viewport}, layers, layer, index, color) {
  expect((await show(...layers)).at(100, 100)).toEqual(near(color));
  const [point, box] = [
    {x: 100.5, y: 100.5},
    {x: 100, y: 100, width: 1, height: 1, visibleOnly: true}
  ];
  const hits = [
    await viewport.pickObject(point),
    await viewport.pickObject({...point, method: 'cpu'}),
    (await viewport.pickMultipleObjects(point))[0],
    ...(await viewport.pickObjects(box)),
    ...(await viewport.pickObjects({...box, method: 'cpu'}))
  ];
  expect(hits.map(hit => [layers.indexOf(hit.layer), hit.index])).toEqual(
    Array(5).fill([layers.indexOf(layer), index])
  );
}

test.each([{}, {logarithmicDepthBuffer: true}])(
  'the higher is on top, in any order of layers and rows (%j)',
  async options => {
    const stage = createStage(options);
    const [high, shed, ground] = [arc(), block(100, 20, BLUE), sheet(0, GREEN)];
    await expectTop(stage, [high, shed, ground], high, 0, RED);
    await expectTop(stage, [ground, shed, high], high, 0, RED);
    const tower = block(100, 400, BLUE);
    await expectTop(stage, [tower, high], tower, 0, BLUE);

    const rows = discs([
      [0, BLUE],
      [200, RED],
      [100, GREEN],
      [-50, BLUE]
    ]);
    await expectTop(stage, [rows, sheet(150, BLUE)], rows, 1, RED);
    // Rows on the ground, and under it, stay in their layer's place in the tree.
    const low = discs([
      [0, RED],
      [-50, BLUE]
    ]);
    await expectTop(stage, [ground, low], low, 0, RED);
    await expectTop(stage, [low, ground], ground, 0, GREEN);

    const [marker, mesh] = [
      discs([[0, RED]], {depthTest: false}),
      new MeshLayer({
        data: [{position: at(0, 0)}],
        mesh: new BoxGeometry(50, 50, 50),
        material: new MeshBasicMaterial({color: 'lime'}),
        depthTest: false,
        pickable: true
      })
    ];
    await expectTop(stage, [tower, high, marker], marker, 0, RED);
    await expectTop(stage, [marker, tower], tower, 0, BLUE);
    await expectTop(stage, [tower, mesh], mesh, 0, GREEN);
    const data = [
      {polygon: square(50), height: 30, color: GREEN},
      {polygon: square(60), height: 10, color: RED}
    ];
    const through = block(
      0,
      row => row.height,
      row => row.color,
      {data, depthTest: false}
    );
    await expectTop(stage, [tower, through], through, 0, GREEN);
    expect(stage.errors).toEqual([]);
  }
);

test('alpha 0 hides nothing, and what is translucent blends over what is lower', async () => {
  const stage = createStage();
  const bodies = color => {
    const data = [
      {polygon: square(200), height: 300, color},
      {polygon: square(50), height: 100, color: RED}
    ];
    return block(
      0,
      row => row.height,
      row => row.color,
      {data}
    );
  };
  const clear = bodies([0, 0, 0, 0]);
  await expectTop(stage, [clear], clear, 1, RED);
  expect((await stage.viewport.pickObject({x: 130, y: 100})).index).toBe(0);
  const ground = sheet(0, GREEN);
  await expectTop(stage, [sheet(200, [0, 0, 0, 0]), ground], ground, 0, GREEN);

  const HALF_BLUE = [0, 0, 255, 128];
  const mixed = near([127, 0, 128, 255]);
  for (const layers of [
    [bodies(HALF_BLUE)],
    [block(200, 300, HALF_BLUE), block(50, 100, RED)],
    [block(200, 300, HALF_BLUE), discs([[100, RED]])],
    [sheet(200, HALF_BLUE), sheet(0, RED)],
    [sheet(200, HALF_BLUE), block(50, 100, RED)],
    [sheet(200, BLUE, {opacity: 0.5}), discs([[100, RED]])],
    [
      discs([
        [200, HALF_BLUE],
        [100, RED]
      ])
    ]
  ]) {
    expect((await stage.show(...layers)).at(100, 100)).toEqual(mixed);
  }
});

test('what is level keeps its order, and does not fight, under a tilted camera', async () => {
  const {show, pixelOf} = createStage({pitch: 55});
  const create = props => [
    new PolygonLayer({
      data: [{polygon: square(150, 80)}],
      getFillColor: BLUE,
      getLineColor: RED,
      getLineWidth: 40,
      ...props
    }),
    new ScatterplotLayer({
      data: [RED, GREEN, WHITE],
      getPosition: (_, {index}) => at(30 * index, 20 * index, 80),
      getFillColor: color => color,
      getRadius: 60,
      ...props
    })
  ];
  const painted = await show(...create({depthTest: false}));
  expect(painted.at(...pixelOf(-100, 0, 80))).toEqual(BLUE);
  expect(differences(await show(...create()), painted, 0)).toBe(0);

  // A label on the ground is in front of a line that hangs behind it.
  const label = new TextLayer({
    data: [{position: at(0, -200), text: ' a '}],
    getSize: 90,
    background: true,
    getBackgroundColor: GREEN
  });
  const line = new LineLayer({
    data: [{sourcePosition: at(-300, -100, 30), targetPosition: at(300, -100, 30)}],
    getWidth: 6,
    getColor: RED
  });
  const pixel = pixelOf(200, -100, 30);
  expect([(await show(line)).at(...pixel), (await show(line, label)).at(...pixel)]).toEqual([
    RED,
    GREEN
  ]);
});

test('what is translucent and high blends over what is low, whatever stands between them in the tree', async () => {
  const stage = createStage();
  const label = () => new TextLayer({data: [{position: at(-300, 200), text: 'a'}]});
  const body = (getElevation, color, props) =>
    sheet(0, color, {extruded: true, getElevation, ...props});
  const veil = () => arc({opacity: 0.8});
  const glass = () => body(200, RED, {opacity: 0.8});
  for (const high of [veil, glass]) {
    for (const [low, color] of [
      [() => sheet(0, BLUE), [204, 0, 51, 255]],
      [() => body(5, BLUE), [204, 0, 51, 255]],
      [() => body(5, BLUE, {opacity: 0.8}), [214, 10, 51, 255]]
    ]) {
      const layers = [high(), label(), low()];
      await expectTop(stage, layers, layers[0], 0, color);
    }
  }
});

test('a mesh inside a low body is not picked through it, from afar', async () => {
  const stage = createStage();
  const shed = sheet(0, BLUE, {extruded: true, getElevation: 0.5});
  const mesh = new BoxGeometry(90, 0.1, 90);
  const inside = new MeshLayer({data: [{position: at(0, 0)}], mesh, pickable: true});
  await expectTop(stage, [shed, inside], shed, 0, BLUE);
});

test("a line shows above the host's water, and not below it", async () => {
  const {show, scene} = createStage();
  const water = floor(new MeshBasicMaterial({color: 'blue', transparent: true, opacity: 0.9}));
  scene.add(water);
  expect((await show(arc())).at(100, 100)).toEqual(RED);
  expect((await show(arc({opacity: 0.6}))).at(100, 100)[0]).toBe(255);
  expect((await show(arc({opacity: 0.4}))).at(100, 100)).toEqual(near([117, 15, 153, 255]));
  expect((await show(arc({blending: 'additive'}))).at(100, 100)).toEqual(near([255, 26, 255, 255]));
  water.position.y = 400;
  expect((await show(arc())).at(100, 100)).toEqual(near([26, 0, 230, 255]));
});

test('additive layers add up, at any height, and a bad blending is named', async () => {
  const {show, scene, errors} = createStage();
  scene.background.set('black');
  const blending = 'additive';
  const data = [{polygon: square(100)}];
  const picture = await show(
    discs(
      [
        [100, [100, 0, 0]],
        [0, [50, 0, 0]]
      ],
      {blending}
    ),
    new PolygonLayer({data, getFillColor: [0, 200, 0, 128], blending}),
    block(100, 300, [0, 0, 80], {blending})
  );
  expect(picture.at(100, 100)).toEqual(near([150, 100, 80, 255]));
  await show(sheet(0, RED, {blending: 'multiply'}));
  expect(errors.map(String)).toEqual([
    expect.stringContaining(`'normal' or 'additive', not "multiply"`)
  ]);
});

test('a layer that is named among the occluders blocks what it covers', async () => {
  const {show, viewport, map} = createStage();
  const dots = discs(
    [
      [0, RED],
      [500, RED]
    ],
    {getPosition: ([up]) => at(up / 20, 0, up), getRadius: 10}
  );
  const found = async occluders => [
    (await viewport.pickObject({x: 100, y: 100, occluders}))?.index,
    (await viewport.pickObjects({x: 0, y: 0, width: 200, height: 200, occluders})).map(
      hit => hit.index
    )
  ];
  const [open, blocked] = [
    [0, [0, 1]],
    [undefined, [1]]
  ];
  const house = block(100, 200, BLUE, {pickable: false});
  await show(house, dots);
  expect([await found([]), await found([map]), await found([house])]).toEqual([
    open,
    open,
    blocked
  ]);
  const paint = new PolygonLayer({data: [{polygon: square(100)}]});
  await show(dots, paint);
  expect(await found([paint])).toEqual(blocked);
  await show(paint, dots);
  expect(await found([paint])).toEqual(open);
});

test('a highlight and a selection show on a clear fill, and leave a translucent one its alpha', async () => {
  const {show} = createStage();
  const data = {type: 'Polygon', coordinates: [square(100)]};
  const tints = {highlightColor: RED, selectionColor: BLUE, getFillColor: [0, 0, 0, 0]};
  const colorOf = async layer => (await show(layer)).at(100, 100);
  expect(
    await colorOf(new kinds.GeoJsonLayer({data, ...tints, highlightedObjectIndex: 0}))
  ).toEqual(RED);
  expect(
    await colorOf(new kinds.GeoJsonLayer({data, ...tints, selectedObjectIndices: [0]}))
  ).toEqual(BLUE);
  expect(await colorOf(discs([[0]], {...tints, highlightedObjectIndex: 0}))).toEqual(RED);
  expect(
    await colorOf(sheet(0, [0, 0, 0, 128], {highlightColor: RED, highlightedObjectIndex: 0}))
  ).toEqual(near([255, 127, 127, 255]));
});
