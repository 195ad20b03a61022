import type {Feature, MultiPolygon, Polygon} from 'geojson';
import {Color} from 'three';
import {MapViewer} from 'three-strata';
import {GeoJsonLayer, PolygonLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

type Country = Feature<Polygon | MultiPolygon, {name: string; people: number}>;

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const RAMP = ['#22335c', '#25608a', '#2fa08f', '#b5d66b', '#fff3b0'].map(css => new Color(css));

function colorOf({properties}: Country): Color {
  const step = Math.min(Math.max(Math.log10(properties.people) - 5, 0), RAMP.length - 1);
  return RAMP[Math.floor(step)].clone().lerp(RAMP[Math.ceil(step)], step % 1);
}

const shared = {
  data: '/data/country-populations.json',
  getFillColor: colorOf,
  getFilterValue: (country: Country) => country.properties.people,
  pickable: true,
  autoHighlight: true,
  highlightColor: [255, 200, 87, 200],
  onHover: tooltip<Country>(
    ({properties}) => `${properties.name}\n${properties.people.toLocaleString('en')} people`
  )
};
const flat = new GeoJsonLayer<Country>({
  ...shared,
  getLineColor: '#0b1522',
  getLineWidth: 0.6,
  lineWidthUnits: 'pixels'
});
const raised = new PolygonLayer<Country>({
  ...shared,
  visible: false,
  extruded: true,
  getPolygon: country => country.geometry.coordinates,
  getElevation: country => 50 * Math.sqrt(country.properties.people)
});

const viewer = new MapViewer({
  container: byId('map'),
  // Mercator would stretch heights towards the poles, as it does all lengths.
  projection: 'equirectangular',
  viewState: {longitude: 0, latitude: 15, zoom: 0.9}
});
viewer.map.add(flat, raised);

byId('least').addEventListener('input', () => {
  const least = Number((10 ** byId('least').valueAsNumber - 1).toPrecision(2));
  byId('people').value = least.toLocaleString('en');
  for (const layer of [flat, raised]) layer.setProps({filterRange: [least, Infinity]});
});
byId('extruded').addEventListener('change', () => {
  raised.visible = byId('extruded').checked;
  flat.visible = !raised.visible;
  void viewer.flyTo({pitch: raised.visible ? 45 : 0});
});

Object.assign(window, {viewer});
