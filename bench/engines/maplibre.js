import {Map as MapLibre, setWorkerUrl} from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import {finish} from '../page/timing.js';
import {FONT_SIZE, LINE_WIDTH, PICK_RADIUS, POINT_RADIUS} from '../page/workload.js';

const color = ['rgb', ['get', 'r'], ['get', 'g'], ['get', 'b']];

const KINDS = {
  points: {
    toGeometry: row => ({type: 'Point', coordinates: row.position}),
    layer: {type: 'circle', paint: {'circle-radius': POINT_RADIUS, 'circle-color': color}}
  },
  paths: {
    toGeometry: row => ({type: 'LineString', coordinates: row.path}),
    layer: {type: 'line', paint: {'line-width': LINE_WIDTH, 'line-color': color}}
  },
  polygons: {
    toGeometry: row => ({type: 'Polygon', coordinates: row.polygon}),
    layer: {type: 'fill', paint: {'fill-color': color, 'fill-antialias': false}}
  },
  labels: {
    toGeometry: row => ({type: 'Point', coordinates: row.position}),
    layer: {
      type: 'symbol',
      // With no `glyphs` in the style, it draws them from the local font.
      layout: {
        'text-field': ['get', 'text'],
        'text-font': ['sans-serif'],
        'text-size': FONT_SIZE,
        'text-max-width': 1000,
        'text-allow-overlap': true,
        'text-ignore-placement': true
      },
      paint: {'text-color': color}
    }
  }
};

const cameraOf = ({longitude, latitude, zoom}) => ({center: [longitude, latitude], zoom});

export async function start(container, view) {
  setWorkerUrl(workerUrl);
  const map = new MapLibre({
    container,
    ...cameraOf(view),
    style: {version: 8, sources: {}, layers: []},
    canvasContextAttributes: {antialias: false},
    attributionControl: false,
    renderWorldCopies: false,
    validateStyle: false,
    fadeDuration: 0
  });
  await map.once('load');
  const gl = map.getCanvas().getContext('webgl2');
  const options = {validate: false};
  let ids = [];
  const setVisibility = value =>
    ids.forEach(id => map.setLayoutProperty(id, 'visibility', value, options));

  return {
    frame(next) {
      map.jumpTo(cameraOf(next));
      map.redraw();
      finish(gl);
    },
    async settle(next) {
      map.jumpTo(cameraOf(next));
      await map.once('idle');
      finish(gl);
    },
    async show(kind, tables) {
      const {toGeometry, layer} = KINDS[kind];
      for (const id of ids) map.removeLayer(id).removeSource(id);
      ids = tables.map((rows, index) => {
        const id = `${index}`;
        const features = rows.map(row => {
          const [r, g, b] = row.color;
          const properties = row.text ? {r, g, b, text: row.text} : {r, g, b};
          return {type: 'Feature', geometry: toGeometry(row), properties};
        });
        map.addSource(id, {type: 'geojson', data: {type: 'FeatureCollection', features}});
        map.addLayer({...layer, id, source: id});
        return id;
      });
      await map.once('idle');
      finish(gl);
    },
    pick(x, y) {
      const box = [-PICK_RADIUS, PICK_RADIUS].map(offset => [x + offset, y + offset]);
      return {isFound: map.queryRenderedFeatures(box).length > 0};
    },
    // prettier-ignore
    box: ({x, y, width, height}) => map.queryRenderedFeatures([[x, y], [x + width, y + height]]).length,
    finish: () => finish(gl),
    hideAll: () => setVisibility('none'),
    showAll: () => setVisibility('visible')
  };
}
