import {HeatmapLayer} from 'three-strata/layers';
import {circleOutline} from '../support/circle-outline.js';
import {describeConformance} from '../support/conformance.js';

const RADIUS = 18;

describeConformance('kernels', {
  create: props => new HeatmapLayer(props),
  props: {
    radiusPixels: RADIUS,
    // So low that the faint rim of a kernel is opaque too.
    threshold: 1e-9,
    getPosition: row => row.position,
    getWeight: row => row.weight
  },
  createRow: ({pixel, camera, random}) => ({
    position: camera.unproject(pixel),
    weight: random.between(1, 5)
  }),
  outline: ({position}, camera) => [
    circleOutline(camera, {position, radius: RADIUS}, {radiusUnits: 'pixels'})
  ],
  degenerateRows: ({pixel, camera}) => [
    null,
    {position: []},
    {position: camera.unproject(pixel), weight: 0},
    {position: camera.unproject(pixel), weight: NaN}
  ]
});
