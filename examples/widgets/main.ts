import {Box3, Vector3} from 'three';
import {LayerGroup, MapRoot, Viewport, type Bounds, type PointHit} from 'three-strata';
import {ScatterplotLayer, TileSourceLayer, TripsLayer} from 'three-strata/layers';
import {
  AttributionWidget,
  CompassWidget,
  FullscreenWidget,
  LayerLoadingWidget,
  LayerTreeWidget,
  LegendWidget,
  PopupWidget,
  ScaleWidget,
  SelectionWidget,
  TimelineWidget,
  ZoomWidget
} from 'three-strata/widgets';
import {getTheme, type Theme} from '../common/theme.ts';
import {createTable} from './table.ts';
import {themeWidget} from './theme-widget.ts';

interface Flight {
  name: string;
  /** In minutes, as the timestamps are. */
  delay: number;
  path: [number, number][];
}

const EXTENT: Bounds = [-128, 23, -65, 51];
const [ON_TIME, LATE] = ['#2f9be8', '#f5731f'];

// A thousand kilometres are one unit of the scene.
const map = new MapRoot({origin: [-96.5, 38]});
map.scale.setScalar(1e-6);
const boxOf = ([west, south, east, north]: Bounds): Box3 =>
  new Box3().setFromPoints(
    [map.toLocal([west, south]), map.toLocal([east, north])].map(at => map.localToWorld(at))
  );

let frame = 0;
const requestFrame = (): void => {
  frame ||= requestAnimationFrame(draw);
};
const container = document.getElementById('map') as HTMLElement;
const {renderer, scene, camera, controls} = createTable(container, boxOf(EXTENT), requestFrame);
const viewport = new Viewport({map, renderer, camera, pickingRadius: 5});
viewport.connect(renderer.domElement);
map.addEventListener('change', requestFrame);
scene.add(map);

function draw(): void {
  frame = 0;
  viewport.update();
  renderer.render(scene, camera);
}

const base = new TileSourceLayer({id: 'Base map', data: '/wms', layers: ['base'], extent: EXTENT});
const flights = new TripsLayer<Flight>({
  id: 'Flights',
  data: '/data/flight-day.json',
  getColor: flight => (flight.delay > 15 ? LATE : ON_TIME),
  getWidth: 2,
  widthUnits: 'pixels',
  // Only the flights that stay on the table.
  getFilterValue: flight => Number(flight.path.every(isOnTable)),
  filterRange: [1, 1],
  trailLength: 35,
  currentTime: 1050,
  pickable: true,
  onDataLoad: rows => airports.setProps({data: airportsOf(rows as Flight[])})
});
const airports = new ScatterplotLayer<[number, number]>({
  id: 'Airports',
  getPosition: position => position,
  getFillColor: '#8b7be0',
  getRadius: 2.5,
  radiusUnits: 'pixels'
});
map.add(base, new LayerGroup({id: 'A day in January 2001'}).add(airports, flights));

function airportsOf(rows: Flight[]): [number, number][] {
  const starts = new Map(rows.map(({path: [start]}) => [start.join(), start]));
  return [...starts.values()].filter(isOnTable);
}

function isOnTable([longitude, latitude]: [number, number]): boolean {
  return longitude > EXTENT[0] && latitude > EXTENT[1];
}

function setTheme(theme: Theme): void {
  // Widgets follow the page's colour scheme.
  document.documentElement.style.colorScheme = theme;
  base.setProps({styles: [theme]});
}
setTheme(getTheme());

/** The camera is this page's, so widgets that move it are told how. */
function look(target: Vector3, offset: Vector3): void {
  camera.position.addVectors(controls.target.copy(target), offset);
  controls.update();
}
const offset = (): Vector3 => camera.position.clone().sub(controls.target);

viewport.setProps({
  getTooltip: ({object}: PointHit<Flight>) => object.name,
  widgets: [
    new ZoomWidget({onZoom: ({delta}) => look(controls.target, offset().divideScalar(2 ** delta))}),
    new CompassWidget({
      onReset: ({pitch}) =>
        look(
          controls.target,
          new Vector3().setFromSphericalCoords(offset().length(), (pitch * Math.PI) / 180, 0)
        )
    }),
    new SelectionWidget(),
    new FullscreenWidget(),
    themeWidget(getTheme(), setTheme),
    new LayerTreeWidget({
      onZoomTo({bounds}) {
        const box = boxOf(bounds);
        look(box.getCenter(new Vector3()), offset().setLength(box.getSize(new Vector3()).length()));
      }
    }),
    new LayerLoadingWidget({hideLoaded: true}),
    new ScaleWidget({unit: 'imperial'}),
    new TimelineWidget({
      formatLabel: minutes => new Date(minutes * 60e3).toISOString().slice(11, 16)
    }),
    new LegendWidget({
      getItems(layer) {
        if (layer === base) return null;
        if (layer !== flights) return undefined;
        return [
          {label: 'On time', color: ON_TIME},
          {label: 'Over 15 minutes late', color: LATE}
        ];
      }
    }),
    new AttributionWidget({
      attributions: ['U.S. Bureau of Transportation Statistics', 'FAA']
    }),
    new PopupWidget<Flight>({
      getContent: ({object}) =>
        object && `${object.name}\n${object.delay > 0 ? `${object.delay} minutes late` : 'On time'}`
    })
  ]
});

async function whenIdle(): Promise<void> {
  do await new Promise(requestAnimationFrame);
  while (frame || !viewport.isIdle);
}

// For the console, and for tests.
Object.assign(window, {viewer: {map, viewport, whenIdle}});
