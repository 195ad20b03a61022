import {
  MapRoot,
  MapViewer,
  type LayerGroup,
  type ProjectionOption,
  type ViewState
} from 'three-strata';
import {createLayerTree, TileSourceLayer} from 'three-strata/layers';
import {WMSSource} from 'three-strata/sources';
import {
  AttributionWidget,
  CompassWidget,
  CoordinatesWidget,
  FeatureInfoWidget,
  LayerTreeWidget,
  LegendWidget,
  MeasureWidget,
  TimelineWidget,
  ZoomWidget
} from 'three-strata/widgets';
import {describeLayers} from './details.ts';

/** A service with more layers than this starts with only its first. */
const FEW = 4;

const address = document.querySelector<HTMLInputElement>('#address')!;
const srs = document.querySelector<HTMLInputElement>('#srs')!;
const project = document.querySelector<HTMLInputElement>('#project')!;
const status = document.querySelector('#status')!;
/** A link to a view opens at that view, and not at the service's bounds. */
let keepsView = location.hash !== '';

let projection: ProjectionOption = 'mercator';
let viewer = createViewer({longitude: 15, latitude: 35, zoom: 2});
let source: WMSSource | undefined;
let tree: LayerGroup | undefined;

function createViewer(viewState: Partial<ViewState>): MapViewer {
  return new MapViewer({
    container: document.getElementById('map')!,
    projection,
    viewState,
    hash: true,
    onError: error => (status.textContent = error.message),
    widgets: [
      new LayerTreeWidget({expandDepth: 3, onChange: showDetails}),
      new LegendWidget(),
      new TimelineWidget(),
      new ZoomWidget(),
      new CompassWidget(),
      new MeasureWidget(),
      new CoordinatesWidget(),
      new AttributionWidget(),
      new FeatureInfoWidget()
    ]
  });
}

/** Shows a service in place of the last, which stays if the new one fails. */
async function open(data: string): Promise<void> {
  status.textContent = 'Loading…';
  const code = srs.value.trim().toUpperCase().replace(/^\d+$/, 'EPSG:$&');
  const wanted = project.checked && code ? (code as ProjectionOption) : 'mercator';
  const {longitude, latitude} = viewer.viewState;
  // With the code for the map, the service is asked in it only if it offers it.
  const opening = (source = new WMSSource({data, srs: (!project.checked && code) || 'auto'}));
  // This rejects for a code that is not known, while the old map is still there.
  await new MapRoot({projection: wanted, origin: [longitude, latitude]}).whenReady();
  const metadata = await opening.getMetadata().catch((error: Error) => error);
  if (opening !== source) return;
  if (metadata instanceof Error) throw metadata;

  tree?.dispose();
  // A viewer's projection is fixed.
  if (wanted !== projection) {
    const {viewState} = viewer;
    viewer.dispose();
    projection = wanted;
    viewer = createViewer(viewState);
  }
  // A template has no capabilities, and so no tree.
  tree = metadata
    ? createLayerTree(metadata, {source})
    : new TileSourceLayer({id: 'Tiles', source});
  viewer.map.add(tree);
  // From the top of the service's own list, which for ArcGIS is the last to be drawn.
  const layers = metadata?.service === 'ArcGIS' ? layersIn(tree).reverse() : layersIn(tree);
  for (const layer of layers.length > FEW ? layers.slice(0, 1) : layers) layer.visible = true;
  const hint = layers.length > 0 ? 'Click the map to ask what is there.' : 'It lists no layers.';
  status.textContent = metadata
    ? `${metadata.title} (${metadata.service} ${metadata.version}). ${hint}`
    : '';
  showDetails();
  const bounds = layers[0]?.getBounds();
  if (bounds && !keepsView && bounds[2] - bounds[0] < 180) await viewer.fitBounds(bounds);
}

function layersIn(group: LayerGroup | undefined): TileSourceLayer[] {
  const layers: TileSourceLayer[] = [];
  group?.traverse(node => node instanceof TileSourceLayer && layers.push(node));
  return layers;
}

function showDetails(): void {
  const shown = layersIn(tree).filter(layer => layer.visible);
  const list = describeLayers(shown.flatMap(layer => layer.serviceLayers));
  document.querySelector('#details')!.replaceChildren(...list);
}

function openAddress(): Promise<unknown> {
  // People leave the scheme out, and the rest would then pass for a path of this page.
  address.value = address.value.trim().replace(/^(?=[\w-]+(\.[\w-]+)+(:\d+)?\/)/, 'https://');
  return open(address.value).catch((error: Error) => (status.textContent = error.message));
}

document.querySelector('#form')!.addEventListener('submit', event => {
  event.preventDefault();
  keepsView = false;
  void openAddress();
});

// A live service gains times and draws anew. Its layers share one reading of the capabilities.
document.querySelector('#refresh')!.addEventListener('click', () => {
  for (const layer of layersIn(tree)) layer.refresh({metadata: true});
});

async function savePicture(): Promise<void> {
  const href = URL.createObjectURL(await viewer.toBlob({background: 'white'}));
  Object.assign(document.createElement('a'), {href, download: 'map.png'}).click();
  URL.revokeObjectURL(href);
}

document.querySelector('#save')!.addEventListener('click', () => {
  savePicture().catch((error: Error) => (status.textContent = error.message));
});

address.value = new URL('/wms', location.href).href;
await openAddress();
Object.defineProperty(window, 'viewer', {get: () => viewer});
