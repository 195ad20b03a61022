import {GeoJsonLayer, PolygonLayer, SolidPolygonLayer} from 'three-strata/layers';
import {bodyRegions, flatRegions, oddPolygons, randomArea} from '../support/areas.js';
import {describeConformance, GEOMETRY_ONLY} from '../support/conformance.js';
import {circleRing} from '../support/oracle.js';

const flat = {
  create: props => new SolidPolygonLayer(props),
  props: {getPolygon: row => row.polygon, getFillColor: row => row.color},
  createRow: randomArea,
  outline: (row, camera) => flatRegions(row.polygons, camera),
  colorOf: row => row.color,
  degenerateRows: site => [null, {}, ...oddPolygons(site).map(polygon => ({polygon}))]
};

const extruded = {
  ...flat,
  props: {...flat.props, extruded: true, elevationScale: 2, getElevation: row => row.elevation},
  outline: (row, camera) => bodyRegions(row.polygons, 2 * row.elevation, camera),
  colorOf: undefined
};

describeConformance('flat polygons', flat);
describeConformance('extruded polygons', extruded, GEOMETRY_ONLY);

const ROUND_LINES = {lineJointRounded: true, lineWidthUnits: 'pixels', lineBillboard: true};

/** A line, 4 pixels wide on the screen, with round joints and ends. */
function lineRegions(positions, camera) {
  const pixels = positions.map(camera.project);
  return pixels.flatMap(([x, y], at) => {
    const [toX, toY] = pixels[Math.min(at + 1, pixels.length - 1)];
    const heading = Math.atan2(toY - y, toX - x);
    const half = (turn, [cx, cy]) =>
      Array.from({length: 9}, (_, step) => {
        const angle = heading + turn + (step * Math.PI) / 8;
        return [cx + 2 * Math.cos(angle), cy + 2 * Math.sin(angle)];
      });
    return [[[...half(Math.PI / 2, [x, y]), ...half(-Math.PI / 2, [toX, toY])]]];
  });
}

const borderRegions = (polygons, camera) =>
  polygons.flat().flatMap(ring => lineRegions([...ring, ring[0]], camera));

const lineProps = {...ROUND_LINES, getLineColor: row => row.color, getLineWidth: () => 4};

const outlined = {
  ...flat,
  create: props => new PolygonLayer(props),
  props: {...flat.props, ...lineProps},
  outline: (row, camera) => [...flat.outline(row, camera), ...borderRegions(row.polygons, camera)],
  colorOf: undefined,
  tolerance: 0.1
};

describeConformance('outlined polygons', outlined);
describeConformance(
  'outlines alone',
  {
    ...outlined,
    props: {...outlined.props, filled: false},
    outline: (row, camera) => borderRegions(row.polygons, camera)
  },
  GEOMETRY_ONLY
);

const geometry = (type, coordinates) => ({type, coordinates});

describeConformance('features', {
  create: props => new GeoJsonLayer(props),
  props: {
    ...lineProps,
    lineCapRounded: true,
    pointBillboard: true,
    pointRadiusUnits: 'pixels',
    getPointRadius: () => 5,
    getFillColor: row => row.color
  },
  createRow(site) {
    const {polygons, color} = randomArea(site);
    const ring = polygons[0][0];
    const [lines, points] = [
      [ring.slice(0, 3), ring.slice(3, 5)],
      [ring[0], ring[3]]
    ];
    const members = [geometry('Point', ring[4]), geometry('LineString', lines[0])];
    const kinds = [
      [geometry('MultiPolygon', polygons), {polygons}],
      [geometry('Polygon', polygons[0]), {polygons: [polygons[0]]}],
      [geometry('MultiLineString', lines), {lines}],
      [geometry('MultiPoint', points), {points}],
      [
        {type: 'GeometryCollection', geometries: members},
        {points: [ring[4]], lines: [lines[0]]}
      ]
    ];
    const [shape, drawn] = site.random.oneOf(kinds);
    return {type: 'Feature', geometry: shape, drawn, color};
  },
  outline: ({drawn: {polygons = [], lines = [], points = []}}, camera) => [
    ...outlined.outline({polygons}, camera),
    ...lines.flatMap(line => lineRegions(line, camera)),
    ...points.map(camera.project).map(([x, y]) => [circleRing(7, (dx, dy) => [x + dx, y + dy])])
  ],
  isArea: row => 'polygons' in row.drawn,
  tolerance: 0.1,
  degenerateRows: site => [
    null,
    {type: 'Feature', geometry: null},
    {geometry: {type: 'GeometryCollection', geometries: [null]}},
    ...['Point', 'MultiPoint', 'LineString', 'Blob'].map(type => ({geometry: geometry(type, [])})),
    ...oddPolygons(site).map(polygon => ({geometry: geometry('Polygon', polygon)}))
  ]
});
