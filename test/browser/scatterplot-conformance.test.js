import {ScatterplotLayer} from 'three-strata/layers';
import {circleOutline} from '../support/circle-outline.js';
import {describeConformance, GEOMETRY_ONLY, randomColor} from '../support/conformance.js';

const specimen = style => ({
  create: props => new ScatterplotLayer(props),
  props: {
    ...style,
    getPosition: row => row.position,
    getRadius: row => row.radius,
    getLineWidth: row => row.lineWidth,
    getFillColor: row => row.color,
    getLineColor: row => row.color
  },
  createRow({pixel, camera, random, metersPerPixel}) {
    const unit = style.radiusUnits === 'pixels' ? 1 : metersPerPixel;
    return {
      position: [...camera.unproject(pixel), random.oneOf([0, 12 * metersPerPixel])],
      radius: random.between(4, 22) * unit,
      lineWidth: random.between(3, 7) * unit,
      color: randomColor(random)
    };
  },
  outline: (row, camera) => [circleOutline(camera, row, style)],
  colorOf: row => row.color,
  degenerateRows: ({pixel, camera}) => [
    null,
    {position: []},
    {position: camera.unproject(pixel), radius: 0, lineWidth: 0},
    {position: camera.unproject(pixel), radius: -5, lineWidth: NaN}
  ]
});

const PIXELS = {radiusUnits: 'pixels', lineWidthUnits: 'pixels'};

describeConformance('flat discs in metres', specimen({}));
describeConformance(
  'flat rings in pixels',
  specimen({...PIXELS, stroked: true, filled: false}),
  GEOMETRY_ONLY
);
describeConformance(
  'stroked billboards with limits and hard edges',
  specimen({
    billboard: true,
    stroked: true,
    radiusMinPixels: 8,
    radiusMaxPixels: 15,
    antialiasing: false
  }),
  GEOMETRY_ONLY
);
