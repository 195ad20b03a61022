import {BoxGeometry, DoubleSide, Group, Mesh, MeshBasicMaterial, PlaneGeometry} from 'three';
import {MeshLayer} from 'three-strata/layers';
import {describeConformance, GEOMETRY_ONLY, randomColor} from '../support/conformance.js';

/** Turns `[a, b]` anticlockwise. */
function turn(a, b, degrees) {
  const [sin, cos] = [Math.sin, Math.cos].map(each => each((degrees * Math.PI) / 180));
  return [a * cos - b * sin, a * sin + b * cos];
}

/** The pixel of a mesh's vertex, by the docs, worked out in east, north and up. */
function pixelOf([x, y, z], row, camera, style) {
  const anchor = camera.toWorld(row.position);
  const meter = camera.meter(row.position[1]);
  const perUnit = style.sizeUnits === 'pixels' ? 1 / camera.worldToScreen(anchor)[2] : meter;
  const unit = perUnit * (style.sizeScale ?? 1);
  const [pitch, yaw, roll] = row.orientation;
  let [east, north, up] = [x * row.scale[0], -z * row.scale[2], y * row.scale[1]];
  [north, up] = turn(north, up, roll);
  [up, east] = turn(up, east, pitch);
  [east, north] = turn(east, north, yaw);
  const [dx, dy, dz] = [east, north, up].map((at, axis) => at * unit + row.shift[axis] * meter);
  return camera.worldToScreen([anchor[0] + dx, anchor[1] - dy, anchor[2] + dz]).slice(0, 2);
}

/** The convex hull, by gift wrapping. */
function hull(points) {
  const ring = [points.reduce((a, b) => (b[0] < a[0] ? b : a))];
  while (ring.length <= points.length) {
    const from = ring.at(-1);
    const isOutside = (a, b) =>
      (a[0] - from[0]) * (b[1] - from[1]) < (a[1] - from[1]) * (b[0] - from[0]);
    const next = points.filter(each => each !== from).reduce((a, b) => (isOutside(a, b) ? b : a));
    if (next === ring[0]) break;
    ring.push(next);
  }
  return ring;
}

const corners = (xs, ys, zs) => xs.flatMap(x => ys.flatMap(y => zs.map(z => [x, y, z])));

/** `bodies` are the corners of the mesh's convex pieces. */
const specimen = (style, bodies) => ({
  create: props => new MeshLayer(props),
  props: {
    ...style,
    getPosition: row => row.position,
    getOrientation: row => row.orientation,
    getScale: row => row.scale,
    getTranslation: row => row.shift,
    getColor: row => row.color
  },
  createRow({pixel, camera, random, metersPerPixel}) {
    const three = (low, high, unit = 1) => [0, 1, 2].map(() => random.between(low, high) * unit);
    return {
      position: [...camera.unproject(pixel), random.oneOf([0, 8 * metersPerPixel])],
      orientation: three(-400, 400),
      scale: three(8, 20, style.sizeUnits === 'pixels' ? 0.5 : metersPerPixel),
      shift: three(-5, 5, metersPerPixel),
      color: randomColor(random)
    };
  },
  outline: (row, camera) =>
    bodies.map(body => [hull(body.map(at => pixelOf(at, row, camera, style)))]),
  degenerateRows: ({pixel, camera}) => [
    null,
    {position: []},
    {position: camera.unproject(pixel), scale: [0, 0, 0]},
    {position: camera.unproject(pixel), scale: [1, NaN], orientation: 'north'}
  ]
});

describeConformance(
  'boxes in metres',
  specimen({mesh: new BoxGeometry().translate(0, 0.5, 0)}, [
    corners([-0.5, 0.5], [0, 1], [-0.5, 0.5])
  ])
);

const mirrored = new Mesh(new BoxGeometry(), Array(6).fill(new MeshBasicMaterial()));
mirrored.position.x = 1;
mirrored.scale.x = -1;
const sail = new Mesh(
  new PlaneGeometry().toNonIndexed(),
  new MeshBasicMaterial({side: DoubleSide})
);
const scene = new Group().add(mirrored, sail);
scene.position.z = 0.25;

describeConformance(
  'a model of several meshes, in pixels',
  specimen({mesh: {scene}, sizeUnits: 'pixels', sizeScale: 2}, [
    corners([0.5, 1.5], [-0.5, 0.5], [-0.25, 0.75]),
    corners([-0.5, 0.5], [-0.5, 0.5], [0.25])
  ]),
  GEOMETRY_ONLY
);
