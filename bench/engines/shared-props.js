import {POINT_RADIUS} from '../page/workload.js';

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
  ]
};

export function createLayer(catalogue, kind, props) {
  const [name, style] = KINDS[kind];
  return new catalogue[name]({...style, pickable: true, ...props});
}
