import {ColumnLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {describeConformance, GEOMETRY_ONLY, randomColor} from '../support/conformance.js';
import {createViewer, readPicture} from '../support/stage.js';

/** A regular ring on the screen, around a point of the oracle's world. */
function ringAround([x, y, z], radius, {diskResolution, angle = 0}, camera) {
  return Array.from({length: diskResolution}, (_, at) => {
    const turn = (angle / 180 + (2 * at) / diskResolution) * Math.PI;
    const corner = [x + radius * Math.cos(turn), y - radius * Math.sin(turn), z];
    return camera.worldToScreen(corner).slice(0, 2);
  });
}

const specimen = style => ({
  create: props => new ColumnLayer(props),
  props: {
    ...style,
    getPosition: row => row.position,
    getElevation: row => row.elevation,
    getFillColor: row => row.color,
    getLineColor: row => row.color
  },
  propsFor: ({metersPerPixel}) => ({radius: style.radiusUnits ? 14 : 14 * metersPerPixel}),
  createRow: ({pixel, camera, random, metersPerPixel}) => ({
    position: [...camera.unproject(pixel), random.oneOf([0, 6 * metersPerPixel])],
    elevation: random.between(3, 25) * metersPerPixel,
    color: randomColor(random)
  }),
  outline({position, elevation}, camera, {metersPerPixel}) {
    const {coverage = 1, offset = [0, 0], extruded = true, filled = true, stroked} = style;
    const [x, y, z] = camera.toWorld(position);
    const [meter, pixel] = [camera.meter(position[1]), 1 / camera.worldToScreen([x, y, z])[2]];
    const radius = 14 * (style.radiusUnits ? pixel : metersPerPixel * meter);
    const ring = (more, height = 0) => {
      const axis = [x + offset[0] * radius, y - offset[1] * radius, z + height];
      return ringAround(axis, radius * coverage + more, style, camera);
    };
    if (!extruded) {
      const mitre = stroked ? (2 * pixel) / Math.cos(Math.PI / style.diskResolution) : 0;
      return [filled ? [ring(mitre)] : [ring(mitre), ring(-mitre)]];
    }
    const [foot, top] = [ring(0), ring(0, elevation * meter)];
    const walls = foot.map((_, at) => [[foot.at(at - 1), foot[at], top[at], top.at(at - 1)]]);
    return [[top], ...walls];
  },
  colorOf: style.extruded === false ? row => row.color : undefined,
  degenerateRows: ({pixel, camera}) => [
    null,
    {position: []},
    {position: camera.unproject(pixel), elevation: 0},
    {position: camera.unproject(pixel), elevation: NaN}
  ]
});

const STROKE = {extruded: false, stroked: true, getLineWidth: 4, lineWidthUnits: 'pixels'};

describeConformance('columns', specimen({diskResolution: 7, angle: 20}));
describeConformance(
  'flat columns in pixels, moved aside',
  specimen({...STROKE, diskResolution: 20, radiusUnits: 'pixels', coverage: 0.8, offset: [1, 0.5]}),
  GEOMETRY_ONLY
);
describeConformance(
  'hollow triangles',
  specimen({...STROKE, diskResolution: 3, filled: false}),
  GEOMETRY_ONLY
);

test('a near column hides a later one behind it, and its walls are shaded', async () => {
  const viewer = createViewer({viewState: {longitude: 0, latitude: 0, zoom: 10, pitch: 60}});
  const data = [
    {position: [0, 0], color: [200, 0, 0]},
    {position: [0, 0.03], color: [0, 0, 200]}
  ];
  const style = {diskResolution: 4, getElevation: 4000, getFillColor: row => row.color};
  viewer.map.add(new ColumnLayer({data, ...style, pickable: true}));
  const picture = readPicture(viewer);
  const pixelAt = position => viewer.viewport.project(position);
  const [west, east] = [-0.004, 0.004].map(lng => picture.at(...pixelAt([lng, -0.005, 3000])));
  expect(picture.at(...pixelAt([0, 0, 4000]))).toEqual([200, 0, 0, 255]);
  expect([west[2], east[2]]).toEqual([0, 0]);
  expect(west[0]).toBeLessThan(190);
  expect(east[0]).toBeLessThan(west[0] - 20);

  const [x, y] = pixelAt([0, -0.005, 3000]);
  const stack = await viewer.viewport.pickMultipleObjects({x, y});
  expect(stack.map(hit => hit.index)).toEqual([0, 1]);
  expect((await viewer.viewport.pickObject({x, y})).index).toBe(0);
});

test.each([
  [{diskResolution: 2}, 'diskResolution must be a whole number from 3 to 1000, not 2'],
  [{radius: -1}, 'radius must be a finite number from 0 up, not -1'],
  [{radiusUnits: 'feet'}, 'radiusUnits must be'],
  [{offset: [1]}, 'offset must be [x, y]']
])('%j is refused by name', (props, message) => {
  const layer = new ColumnLayer({data: [{position: [0, 0]}], onError: () => {}, ...props});
  expect(layer.getBounds()).toBeNull();
  expect(layer.error.message).toContain(message);
});
