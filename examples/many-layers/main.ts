import {LayerGroup, MapViewer} from 'three-strata';
import {ScatterplotLayer, TileSourceLayer} from 'three-strata/layers';

interface City {
  name: string;
  country: string;
  population: number;
  position: [number, number];
}

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const countryNames = new Intl.DisplayNames('en', {type: 'region'});

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: 15, latitude: 28, zoom: 1.6},
  antialias: false,
  pickingRadius: 4,
  getTooltip: ({layer}) => `${layer.parent?.name} › ${layer.name}`
});
viewer.map.add(new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}));

// One layer of 10,000 rows would be lighter. This is the worst that a tree of folders can be.
const cities = (await (await fetch('/data/largest-cities.json')).json()) as City[];
const codes = [...new Set(cities.map(city => city.country))];
const countries = codes.map((code, at) => {
  const layers = cities
    .filter(city => city.country === code)
    .map(
      city =>
        new ScatterplotLayer({
          id: city.name,
          data: [city],
          radiusUnits: 'pixels',
          getRadius: 1 + Math.sqrt(city.population) / 1000,
          getFillColor: `hsl(${(at * 137) % 360}, 75%, 65%)`,
          pickable: true
        })
    );
  return new LayerGroup({id: countryNames.of(code)}).add(...layers);
});
const everything = new LayerGroup({id: 'All countries'}).add(...countries);
viewer.map.add(everything);

function createSwitch(folder: LayerGroup, count: number): HTMLElement {
  const layers = `${count.toLocaleString('en')} ${count === 1 ? 'layer' : 'layers'}`;
  const box = Object.assign(document.createElement('input'), {type: 'checkbox', checked: true});
  box.addEventListener('change', () => {
    const start = performance.now();
    folder.visible = box.checked;
    const switched = performance.now();
    viewer.redraw();
    byId('cost').textContent =
      `Switching ${layers} took ${(switched - start).toFixed(1)} ms, ` +
      `and sending the frame ${(performance.now() - switched).toFixed(1)} ms.`;
  });
  const label = document.createElement('label');
  label.style.display = 'block';
  label.append(box, ` ${folder.name}: ${layers}`);
  return label;
}

byId('cost').textContent = 'Switch a folder to see what it costs.';
byId('all').append(createSwitch(everything, cities.length));
byId('countries').append(
  ...countries
    .toSorted((a, b) => b.children.length - a.children.length)
    .map(country => createSwitch(country, country.children.length))
);

Object.assign(window, {viewer});
