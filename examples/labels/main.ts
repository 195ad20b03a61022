import {MapViewer} from 'three-strata';
import {TextLayer, TileSourceLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

interface Place {
  name: string;
  population: number;
  position: [number, number];
  /** Countries have one. */
  flag?: string;
}

const viewer = new MapViewer({
  container: document.querySelector<HTMLElement>('#map')!,
  viewState: {longitude: 80, latitude: 29, zoom: 2.6}
});

const labels = new TextLayer<Place>({
  data: '/data/places.json',
  getText: ({name, flag}) => (flag ? `${flag} ${name}` : name),
  getSize: ({flag, population}) => (flag ? 17 : population > 2e6 ? 14 : 12),
  getColor: ({flag, population}) => (flag ? '#ffc857' : population > 2e6 ? '#e8eef7' : '#9fb0c7'),
  getCollisionPriority: ({flag, population}) => (flag ? 10 * population : population),
  getFilterValue: ({flag}) => (flag ? 1 : 0),
  collisionPadding: 5,
  fontFamily: 'system-ui, sans-serif',
  lineHeight: 1.15,
  maxWidth: 9,
  outlineWidth: 2,
  outlineColor: '#0b1522',
  pickable: true,
  autoHighlight: true,
  highlightColor: [90, 200, 255, 110],
  onHover: tooltip(place => `${place.name}\n${place.population.toLocaleString()} people in towns`)
});
viewer.map.add(new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}), labels);

// What is filtered out leaves its room to the rest.
const [cities, countries] = document.querySelectorAll('input');
document.addEventListener('change', () => {
  labels.setProps({filterRange: [cities.checked ? 0 : 0.5, countries.checked ? 1 : 0.5]});
});

Object.assign(window, {viewer});
