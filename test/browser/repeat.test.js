// The world drawn again to the east and west.
import {BoxGeometry, Mesh, MeshBasicMaterial, Raycaster, Vector2} from 'three';
import {GeoAnchor, MapRoot} from 'three-strata';
import {HeatmapLayer, TextLayer, TileSourceLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {tileColor, tiles} from '../support/host.js';
import {oracleCamera} from '../support/oracle.js';
import {countGl, createViewer, dots, readPicture} from '../support/stage.js';
import {paintCanvas} from '../support/symbols.js';

const SIZE = {width: 400, height: 120};
const ALL = {x: 0, y: 0, ...SIZE};
/** A world is 128 pixels wide here. */
const FAR = {longitude: 170, latitude: 0, zoom: -2};

test('every copy is drawn and picked from the same columns, and an area gives a row once', async () => {
  const viewer = createViewer({...SIZE, viewState: FAR});
  const {map, viewport} = viewer;
  const camera = oracleCamera(FAR, SIZE);
  const small = Array.from({length: 8}, (_, index) =>
    dots({data: [{position: [-150 + 30 * index, -50]}]})
  );
  const large = dots({
    data: Array.from({length: 300}, (_, index) => ({position: [index % 2 ? 179 : 20, 40]}))
  });
  const labels = new TextLayer({
    data: [{position: [100, 0], text: 'a'}],
    getSize: 10,
    background: true,
    collisionEnabled: true,
    pickable: true
  });
  const heat = new HeatmapLayer({data: [{position: [-60, 0]}], radiusPixels: 8, pickable: true});
  map.add(...small, large, labels, heat);
  const places = [
    [small[0], -150, -50],
    [small[7], 60, -50],
    [large, 179, 40],
    [labels, 100, 0],
    [heat, -60, 0]
  ];
  const look = async () => {
    const picture = readPicture(viewer);
    const seen = [];
    for (const [layer, longitude, latitude] of places) {
      for (const turn of [-1, 0, 1, 2]) {
        const [x, y] = camera.project([longitude + 360 * turn, latitude]);
        if (x < 0 || x > SIZE.width) continue;
        const raycaster = new Raycaster();
        raycaster.setFromCamera(
          new Vector2((2 * x) / SIZE.width - 1, 1 - (2 * y) / SIZE.height),
          viewport.camera
        );
        const hit = await viewport.pickObject({x, y});
        const signs = [
          picture.at(x, y)[3] > 0,
          hit?.layer === layer,
          raycaster.intersectObject(layer).length > 0
        ];
        expect(signs, `${layer.name} on copy ${turn}`).toEqual(
          Array(3).fill(map.repeat || turn === 0)
        );
        if (hit) seen.push(Math.abs(hit.coordinate[0] - longitude) < 1e-6);
      }
    }
    return seen;
  };
  expect(await look()).toEqual(Array(5).fill(true));
  map.repeat = true;
  expect(await look()).toEqual(Array(15).fill(true));
  expect(await viewport.pickObjects(ALL)).toHaveLength(8 + 300 + 2);
  expect(await viewport.pickObjects({...ALL, visibleOnly: true})).toHaveLength(8 + 2 + 2);
  const counts = countGl(viewer.renderer);
  viewer.redraw();
  expect(counts().uploads).toBe(0);
});

test('positions, anchors and bounds go by the copy in view', async () => {
  const view = {longitude: 179, latitude: 0, zoom: 4};
  const viewer = createViewer({...SIZE, viewState: view});
  const {map, viewport} = viewer;
  map.repeat = true;
  const pixel = oracleCamera(view, SIZE).project([182, 1]);
  map.add(
    new GeoAnchor([-178, 1]).add(
      new Mesh(new BoxGeometry(5e4, 1, 5e4), new MeshBasicMaterial({color: 'red'}))
    )
  );
  expect(readPicture(viewer).at(...pixel)).toEqual([255, 0, 0, 255]);
  expect(viewport.project([-178, 1])).toEqual(pixel.map(part => expect.closeTo(part)));
  expect(viewport.unproject(pixel)).toEqual([expect.closeTo(-178), expect.closeTo(1)]);
  const [west, , east] = viewport.getBounds();
  expect([west, east]).toEqual([expect.closeTo(179 - 8.789), expect.closeTo(-181 + 8.789)]);
  const asked = [];
  map.add(dots({data: ({bounds}) => (asked.push(bounds[0], bounds[2]), [])}));
  await viewer.whenIdle();
  viewer.jumpTo({longitude: -179});
  await viewer.whenIdle();
  expect(asked).toEqual([170.211, 187.789, -187.789, -170.211].map(x => expect.closeTo(x)));
  expect(() => new MapRoot({projection: 'cartesian', repeat: true})).toThrow(
    /repeat takes .*, not "CRS:1"/
  );
});

test.each([0, 50])(
  'tiles go on across the antimeridian with no seam, each fetched once, at pitch %i',
  async pitch => {
    const view = {longitude: 178, latitude: 10, zoom: 3, pitch};
    const viewer = createViewer({...SIZE, viewState: view});
    viewer.map.repeat = true;
    const layer = tiles({opacity: 0.5, minZoom: 4, maxZoom: 4});
    viewer.map.add(layer);
    await viewer.whenIdle();
    const picture = readPicture(viewer);
    expect(new Set(picture.bytes.filter((_, at) => at % 4 === 3)).size).toBe(1);
    const camera = oracleCamera(view, SIZE);
    for (const [longitude, column] of [
      [175, 15],
      [185, 0]
    ]) {
      const found = picture.at(...camera.project([longitude, 10]));
      tileColor(4, column, 7).forEach((byte, at) =>
        expect(Math.abs(found[at] - byte / 2)).toBeLessThan(2)
      );
    }
    const asked = layer.userData.requests.map(({tile}) => tile.join());
    expect(asked).toEqual([...new Set(asked)]);
  }
);

test('images for each view are asked for within the world, and within an extent across its edge', async () => {
  const boxes = [];
  const canvas = paintCanvas(2, 2, context => context.fillRect(0, 0, 2, 2));
  const blob = await new Promise(resolve => canvas.toBlob(resolve));
  const fetch = async url => {
    boxes.push(
      new URL(url).searchParams
        .get('bbox')
        .split(',')
        .map(x => (x * 180) / 20037508.34)
    );
    return new Response(blob);
  };
  const viewer = createViewer({...SIZE, viewState: FAR});
  const layer = new TileSourceLayer({
    data: '/map?bbox={bbox}',
    serviceType: 'template',
    srs: 'EPSG:3857',
    fetch,
    fadeDuration: 0
  });
  viewer.map.add(layer);
  const camera = oracleCamera(FAR, SIZE);
  const drawnAt = async (...longitudes) => {
    await viewer.whenIdle();
    const picture = readPicture(viewer);
    return longitudes.filter(longitude => picture.at(...camera.project([longitude, 0]))[3] > 0);
  };
  expect(await drawnAt(-300, 0, 200, 600)).toEqual([0]);
  viewer.map.repeat = true;
  expect(await drawnAt(-300, 0, 200, 600)).toEqual([-300, 0, 200, 600]);
  expect(boxes.length).toBeLessThanOrEqual(2);

  boxes.length = 0;
  layer.setProps({extent: [150, -40, -120, 40]});
  expect(await drawnAt(-150, -100, 0, 140, 160, 230, 250)).toEqual([-150, 160, 230]);
  viewer.map.repeat = false;
  expect(await drawnAt(-150, -100, 0, 140, 160, 230, 250)).toEqual([-150, 160]);
  expect(
    boxes.filter(
      ([west, , east]) => !(west > 149.9 || east < -119.9) || west < -180.1 || east > 180.1
    )
  ).toEqual([]);
  expect(viewer.errors).toEqual([]);
});
