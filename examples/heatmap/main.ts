import {MapViewer} from 'three-strata';
import {HeatmapLayer, TileSourceLayer} from 'three-strata/layers';

interface City {
  name: string;
  population: number;
  position: [number, number];
}

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: 8, latitude: 48, zoom: 3.9},
  antialias: false
});
const heat = new HeatmapLayer<City>({
  data: '/data/cities.json',
  getWeight: city => city.population,
  colorRange: ['#3b2a7a', '#a02c7d', '#e8554e', '#fb9b3a', '#f9dc5c', '#fffbe0'],
  threshold: 0.06,
  pickable: true,
  onHover: ({x, y}) => void count(x, y)
});
viewer.map.add(new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}), heat);

for (const name of ['radiusPixels', 'intensity']) {
  const apply = (): void => heat.setProps({[name]: byId(name).valueAsNumber});
  byId(name).addEventListener('input', apply);
  apply();
}

async function count(x: number, y: number): Promise<void> {
  const hits = await viewer.viewport.pickObjects<City>({x, y, width: 0, height: 0});
  const people = hits.reduce((sum, hit) => sum + hit.object.population, 0).toLocaleString('en');
  // The data has the largest first.
  byId('count').textContent = hits.length
    ? `${people} people in and around ${hits[0].object.name}.`
    : '';
}

Object.assign(window, {viewer});
