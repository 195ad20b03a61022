import {MapViewer, type PointHit, type Widget} from 'three-strata';
import {PolygonLayer, ScatterplotLayer, TileSourceLayer} from 'three-strata/layers';
import {AttributionWidget, CompassWidget, ScaleWidget, ZoomWidget} from 'three-strata/widgets';
import {countryOf, loadingCities, type City} from '../common/large-cities.ts';
import {getTheme, watchTheme} from '../common/theme.ts';

const base = new TileSourceLayer({data: '/wms', layers: ['base'], styles: [getTheme()]});
watchTheme(() => base.setProps({styles: [getTheme()]}));

const cities = new ScatterplotLayer<City>({
  data: loadingCities,
  getRadius: city => 2 + Math.sqrt(city.population) / 250,
  radiusUnits: 'pixels',
  getFillColor: '#2f9be8bb',
  pickable: true,
  autoHighlight: true
});

/** The ground that the main view shows. */
const footprint = new PolygonLayer<number[][]>({
  getPolygon: ring => ring,
  getFillColor: '#f5731f30',
  getLineColor: '#f5731f',
  getLineWidth: 1.5,
  lineWidthUnits: 'pixels'
});

/** A widget with no element, which hears the main view alone. */
const tracker: Widget = {
  id: 'tracker',
  viewId: 'main',
  onAdd: () => null,
  onViewportChange(viewport) {
    const ring = viewport.getFootprint().map(corner => viewport.map.plane.unproject(corner));
    footprint.setProps({data: [ring]});
  }
};

/** A widget that lies over the minimap, and hears its clicks. */
const frame: Widget = {
  id: 'frame',
  viewId: 'minimap',
  placement: 'fill',
  onAdd() {
    const element = document.createElement('div');
    element.style.cssText = 'height: 100%; border: 1px solid var(--faint)';
    return element;
  },
  onClick({coordinate}) {
    if (coordinate) void viewer.flyTo({longitude: coordinate[0], latitude: coordinate[1]});
  }
};

const viewer = new MapViewer({
  container: document.getElementById('map') as HTMLElement,
  viewState: {longitude: 9, latitude: 47, zoom: 5.2, pitch: 35, bearing: -15},
  maxPitch: 60,
  pickingRadius: 4,
  views: [
    {id: 'main', layerFilter: ({layer}) => layer !== footprint},
    {
      id: 'minimap',
      label: 'Overview',
      right: 10,
      y: 10,
      width: 200,
      height: 150,
      background: '#808a99',
      viewState: ({zoom}) => ({zoom: zoom - 4, pitch: 0, bearing: 0}),
      layerFilter: ({layer}) => layer !== cities
    }
  ],
  getTooltip: ({object}: PointHit<City>) => `${object.name}, ${countryOf(object)}`,
  widgets: [
    tracker,
    frame,
    new ZoomWidget(),
    new CompassWidget(),
    new ScaleWidget(),
    new AttributionWidget({attributions: ['Cities: GeoNames, CC BY 4.0']})
  ]
});
viewer.map.add(base, cities, footprint);

// For the console, and for tests.
Object.assign(window, {viewer});
