import {MapViewer, type Hit} from 'three-strata';
import {ScatterplotLayer, TileSourceLayer} from 'three-strata/layers';
import {addBoxTool} from './box-tool.ts';
import {cityFolders, type City} from './cities.ts';
import {takeDroppedFiles} from './dropped-files.ts';
import {folderItem} from './folder-list.ts';

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: 0, latitude: 32, zoom: 1.9},
  antialias: false,
  pickingRadius: 6,
  onError: error => (byId('status').textContent = error.message)
});
viewer.map.add(
  new TileSourceLayer({id: 'Base map (WMS)', data: '/wms', layers: ['base'], styles: ['dark']})
);

const cities = (await (await fetch('/data/cities.json')).json()) as City[];
const folders = cityFolders(cities);
viewer.map.add(...folders);
byId('status').textContent =
  `${cities.length.toLocaleString('en')} places. Point at one for its name.`;

let selection: Hit<City>[] = [];

function showSelection(): void {
  const shown = selection.filter(({layer}) => layer.visible && layer.parent?.visible);
  for (const layer of folders.flatMap(folder => folder.children)) {
    if (!(layer instanceof ScatterplotLayer)) continue;
    const indices = selection.filter(hit => hit.layer === layer).map(hit => hit.index);
    layer.setProps({selectedObjectIndices: indices});
  }
  const people = shown.reduce((sum, {object}) => sum + object.population, 0);
  const largest = shown.map(hit => hit.object).sort((a, b) => b.population - a.population);
  const count = document.createElement('strong');
  const details = document.createElement('p');
  count.textContent = `${shown.length.toLocaleString('en')} selected`;
  details.textContent = shown.length
    ? `${people.toLocaleString('en')} people. Largest: ${largest
        .slice(0, 3)
        .map(city => city.name)
        .join(', ')}.`
    : 'Hold Shift and drag to select.';
  byId('selection').replaceChildren(count, details);
}

byId('folders').append(
  ...viewer.map.children
    .toReversed()
    .map(node => folderItem(node, () => selection.length > 0 && showSelection()))
);
addBoxTool(viewer.viewport, byId('select'), box => {
  void viewer.viewport.pickObjects<City>({...box, layers: folders}).then(hits => {
    selection = hits;
    showSelection();
  });
});
takeDroppedFiles(viewer, document.querySelector('.panel') as HTMLElement);

// For the console, and for tests.
Object.assign(window, {viewer});
