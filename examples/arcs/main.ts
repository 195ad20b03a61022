import {MapViewer} from 'three-strata';
import {ArcLayer, LineLayer, ScatterplotLayer, TileSourceLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

interface Airport {
  code: string;
  city: string;
  position: [number, number];
}

interface Route {
  from: Airport;
  to: Airport;
  flights: number;
}

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: -98, latitude: 39, zoom: 3.6, pitch: 45},
  pickingRadius: 5
});
const routes = fetch('/data/air-routes.json').then(response => response.json() as Promise<Route[]>);
const ends = {
  getSourcePosition: (route: Route) => route.from.position,
  getTargetPosition: (route: Route) => route.to.position
};

const network = new LineLayer<Route>({...ends, data: routes, getColor: [120, 170, 255, 12]});
const arcs = new ArcLayer<Route>({
  ...ends,
  getSourceColor: '#ffc857',
  getTargetColor: '#ff4f8b',
  getWidth: route => Math.sqrt(route.flights) / 25,
  widthMinPixels: 1,
  getHeight: 0.5,
  pickable: true,
  autoHighlight: true,
  highlightColor: 'white',
  onHover: tooltip<Route>(({from, to, flights}) => `${from.city} to ${to.city}\n${flights} flights`)
});
const airports = new ScatterplotLayer<Airport>({
  data: routes.then(all => new Map(all.map(({from}) => [from.code, from])).values()),
  getFillColor: '#e8eef7',
  getRadius: 2.5,
  radiusUnits: 'pixels',
  billboard: true,
  pickable: true,
  onHover: tooltip<Airport>(({city, code}) => `${city} (${code})`),
  onClick: info => info.picked && showRoutes(info.object.code)
});
const base = new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']});
viewer.map.add(base, network, arcs, airports);

async function showRoutes(code: string): Promise<void> {
  const data = (await routes).filter(route => route.from.code === code);
  arcs.setProps({data});
  byId('summary').textContent = `${data.length} from ${data[0].from.city} (${code}).`;
}

byId('greatCircle').addEventListener('change', () =>
  arcs.setProps({greatCircle: byId('greatCircle').checked})
);
void showRoutes('DEN');

Object.assign(window, {viewer});
