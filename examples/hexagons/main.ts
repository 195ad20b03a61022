import {MapViewer} from 'three-strata';
import {ColumnLayer, GeoJsonLayer, HexagonLayer, type HexagonBin} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

interface City {
  name: string;
  population: number;
  position: [number, number];
}

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const people = (count: number): string => `${count.toLocaleString('en')} people`;

const land = new GeoJsonLayer({
  data: '/data/country-populations.json',
  getFillColor: '#18263a',
  getLineColor: '#34496a',
  lineWidthUnits: 'pixels'
});
const shared = {
  data: '/data/cities.json',
  pickable: true,
  autoHighlight: true,
  highlightColor: 'white'
};
const hexagons = new HexagonLayer<City>({
  ...shared,
  radius: byId('radius').valueAsNumber,
  gridOrigin: [8, 47],
  coverage: 0.85,
  getColorWeight: city => city.population,
  colorScaleType: 'linear',
  colorDomain: [0, 1.5e6],
  colorRange: ['#27497a', '#2fa08f', '#b5d66b', '#ffc857', '#fb7b3a'],
  extruded: true,
  getElevationWeight: city => city.population,
  elevationDomain: [0, 3e7],
  elevationRange: [0, 9e5],
  // The data has the largest first.
  onHover: tooltip<HexagonBin<City>>(
    ({points, count, colorValue}) => `${points[0].name}\n${people(colorValue)} in ${count} places`
  )
});
const columns = new ColumnLayer<City>({
  ...shared,
  visible: false,
  radius: 12_000,
  diskResolution: 12,
  getElevation: city => 0.06 * city.population,
  getFillColor: '#ffc857',
  getFilterValue: city => city.population,
  filterRange: [200_000, Infinity],
  onHover: tooltip<City>(city => `${city.name}\n${people(city.population)}`)
});

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: 6, latitude: 46.5, zoom: 4.2, pitch: 48, bearing: -12}
});
viewer.map.add(land, hexagons, columns);

byId('radius').addEventListener('input', () => {
  hexagons.setProps({radius: byId('radius').valueAsNumber});
});
byId('columns').addEventListener('change', () => {
  columns.visible = byId('radius').disabled = byId('columns').checked;
  hexagons.visible = !columns.visible;
});

Object.assign(window, {viewer});
