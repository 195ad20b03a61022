import {SolidPolygonLayer} from 'three-strata/layers';
import {bodyRegions, flatRegions, oddPolygons, randomArea} from '../support/areas.js';
import {describeConformance, GEOMETRY_ONLY} from '../support/conformance.js';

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
