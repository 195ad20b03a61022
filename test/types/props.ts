import {MapViewer, type AnyLayer} from 'three-strata';
import {GeoJsonLayer, ScatterplotLayer} from 'three-strata/layers';

interface City {
  name: string;
  at: [number, number];
}
declare const cities: City[];
declare const viewer: MapViewer;

// The row type comes from `data`, and reaches accessors and handlers.
const layer = new ScatterplotLayer({
  data: cities,
  getPosition: city => city.at,
  onClick: info => info.picked && info.object.name.length,
  updateTriggers: {getRadius: [1], all: 2}
});
export const scale: number = layer.props.radiusScale;
export const anyLayer: AnyLayer = layer;
export const name = (await viewer.viewport.pickObject<City>({x: 0, y: 0}))?.object.name;
layer.setProps({getRadius: city => city.name.length, radiusScale: undefined});
new ScatterplotLayer({data: Promise.resolve(cities), getPosition: city => city.at});
new ScatterplotLayer({data: new Set(cities), getPosition: city => city.at});
new ScatterplotLayer({data: new Map([[1, cities[0]]]).values(), getPosition: city => city.at});
// A URL is no list of strings.
new GeoJsonLayer({data: '/parks.geojson', getText: feature => feature.geometry.type});
new ScatterplotLayer({data: '/cities.json', getPosition: (city: City) => city.at});

// @ts-expect-error A city has no such field.
layer.setProps({getRadius: city => city.population});
// @ts-expect-error A trigger must name an accessor.
layer.setProps({updateTriggers: {getColor: 1}});
// @ts-expect-error Nor is a plain prop an accessor.
new ScatterplotLayer({data: cities, updateTriggers: {radiusScale: 1}});
// @ts-expect-error Props are read-only.
layer.props.radiusScale = 2;
// @ts-expect-error Appended rows must be cities.
layer.append([{name: 'Nowhere'}]);
// @ts-expect-error Units are spelled out.
layer.setProps({radiusUnits: 'px'});
