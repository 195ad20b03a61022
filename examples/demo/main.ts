import {MapViewer, type Hit, type PointHit} from 'three-strata';
import {TileSourceLayer} from 'three-strata/layers';
import {
  AttributionWidget,
  CompassWidget,
  FullscreenWidget,
  LayerLoadingWidget,
  LayerTreeWidget,
  ScaleWidget,
  SelectionWidget,
  ZoomWidget
} from 'three-strata/widgets';
import {getTheme, watchTheme} from '../common/theme.ts';
import {cityFolders, colorCities, describeCity, type City} from './cities.ts';
import {takeDroppedFiles} from './dropped-files.ts';
import {element} from './element.ts';

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const about = byId('about');

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: 0, latitude: 32, zoom: 1.9},
  antialias: false,
  repeat: true,
  pickingRadius: 6
});
const base = new TileSourceLayer({
  id: 'Base map (WMS)',
  data: '/wms',
  layers: ['base'],
  styles: [getTheme()]
});
viewer.map.add(base);

const cities = (await (await fetch('/data/cities.json')).json()) as City[];
const folders = cityFolders(cities);
viewer.map.add(...folders);
applyTheme();
watchTheme(applyTheme);
byId('status').textContent = `${cities.length.toLocaleString('en')} places.`;

const selector = new SelectionWidget<City>({
  placement: 'top-right',
  pickOptions: {layers: folders},
  onSelect: showSelection
});
viewer.setProps({
  getTooltip: ({layer, object}: PointHit<City>) =>
    folders.some(folder => folder === layer.parent) && describeCity(object),
  widgets: [
    {id: 'about', onAdd: () => about},
    new LayerTreeWidget({
      placement: 'top-left',
      onChange: () => selector.selection.length > 0 && showSelection(selector.selection)
    }),
    new ZoomWidget({placement: 'top-right'}),
    new CompassWidget({placement: 'top-right'}),
    selector,
    new FullscreenWidget({placement: 'top-right'}),
    new ScaleWidget(),
    new LayerLoadingWidget({placement: 'bottom-right', hideLoaded: true, collapsed: true}),
    new AttributionWidget({
      attributions: ['Cities: GeoNames, CC BY 4.0']
    })
  ]
});
takeDroppedFiles(viewer, about);

function applyTheme(): void {
  base.setProps({styles: [getTheme()]});
  colorCities(folders, getTheme());
}

function showSelection(hits: readonly Hit<City>[]): void {
  const shown = hits
    .filter(({layer}) => layer.visible && layer.parent?.visible)
    .map(hit => hit.object)
    .sort((a, b) => b.population - a.population);
  const people = shown.reduce((sum, city) => sum + city.population, 0);
  const largest = shown.slice(0, 3).map(city => city.name);
  const details = shown.length
    ? `${people.toLocaleString('en')} people. Largest: ${largest.join(', ')}.`
    : 'Draw a box or a lasso with the buttons on the right.';
  byId('selection').replaceChildren(
    element('strong', {}, `${shown.length.toLocaleString('en')} selected`),
    element('p', {}, details)
  );
}

// For the console, and for tests.
Object.assign(window, {viewer});
