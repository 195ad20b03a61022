import {MapViewer} from 'three-strata';
import {ArcLayer, ScatterplotLayer, TextLayer, TileSourceLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

const AIRPORTS = {
  Anchorage: [-150, 61.17],
  Auckland: [174.79, -37.01],
  Honolulu: [-157.92, 21.32],
  'Los Angeles': [-118.41, 33.94],
  Nadi: [177.44, -17.76],
  Papeete: [-149.61, -17.55],
  Santiago: [-70.79, -33.39],
  Singapore: [103.99, 1.36],
  Sydney: [151.18, -33.95],
  Tokyo: [139.78, 35.55],
  Vancouver: [-123.18, 49.19]
};
type City = keyof typeof AIRPORTS;

const routes: [City, City][] = [
  ['Auckland', 'Papeete'],
  ['Auckland', 'Santiago'],
  ['Auckland', 'Vancouver'],
  ['Nadi', 'Honolulu'],
  ['Singapore', 'Los Angeles'],
  ['Sydney', 'Los Angeles'],
  ['Tokyo', 'Anchorage'],
  ['Tokyo', 'Honolulu'],
  ['Tokyo', 'Vancouver']
];
const cities = {data: Object.keys(AIRPORTS) as City[], getPosition: (city: City) => AIRPORTS[city]};

const viewer = new MapViewer({
  container: document.getElementById('map') as HTMLElement,
  viewState: {longitude: 180, latitude: 10, zoom: 1.5, pitch: 30},
  repeat: true,
  pickingRadius: 5
});
viewer.map.add(
  new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}),
  new ArcLayer<[City, City]>({
    data: routes,
    getSourcePosition: ([from]) => AIRPORTS[from],
    getTargetPosition: ([, to]) => AIRPORTS[to],
    getSourceColor: '#ffc857',
    getTargetColor: '#ff4f8b',
    getWidth: 2,
    getHeight: 0.15,
    greatCircle: true,
    pickable: true,
    autoHighlight: true,
    highlightColor: 'white',
    onHover: tooltip<[City, City]>(route => route.join(' to '))
  }),
  new ScatterplotLayer({...cities, getFillColor: 'white', getRadius: 3, radiusUnits: 'pixels'}),
  new TextLayer({
    ...cities,
    getText: city => city,
    getColor: 'white',
    getSize: 13,
    getPixelOffset: [0, 14],
    fontFamily: 'sans-serif',
    outlineWidth: 2,
    collisionGroup: 'places'
  })
);

Object.assign(window, {viewer});
