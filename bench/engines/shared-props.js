import {FONT_SIZE, LINE_WIDTH, POINT_RADIUS} from '../page/workload.js';

const getColor = row => row.color;

/** three-strata has deck.gl's names, so the two are given the very same props. */
const KINDS = {
  points: [
    'ScatterplotLayer',
    {
      getPosition: row => row.position,
      getFillColor: getColor,
      getRadius: POINT_RADIUS,
      radiusUnits: 'pixels'
    }
  ],
  paths: [
    'PathLayer',
    {getPath: row => row.path, getColor, getWidth: LINE_WIDTH, widthUnits: 'pixels'}
  ],
  polygons: ['SolidPolygonLayer', {getPolygon: row => row.polygon, getFillColor: getColor}],
  labels: [
    'TextLayer',
    {
      getPosition: row => row.position,
      getText: row => row.text,
      getColor,
      getSize: FONT_SIZE,
      fontFamily: 'sans-serif',
      characterSet: 'auto'
    }
  ]
};

export function createLayer(catalogue, kind, props) {
  const [name, style] = KINDS[kind];
  return new catalogue[name]({...style, pickable: true, ...props});
}
