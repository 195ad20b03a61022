// The layers that load their own rows or images, in the parts of the suite that apply to them.
import {CompositeLayer} from 'three-strata';
import {GeoFileLayer, TileSourceLayer} from 'three-strata/layers';
import {WMSSource} from 'three-strata/sources';
import {flatRegions, oddPolygons, randomRing} from '../support/areas.js';
import {describeConformance, randomColor} from '../support/conformance.js';
import {paintCanvas} from '../support/symbols.js';

const feature = (coordinates, color) => ({
  type: 'Feature',
  geometry: {type: 'Polygon', coordinates},
  properties: {fill: `rgb(${color})`, 'fill-opacity': 1, 'stroke-width': 0, color}
});

describeConformance('GeoFileLayer', {
  create: props => new GeoFileLayer(props),
  props: {absoluteHeights: true, getFilterValue: () => 0},
  createRow(site) {
    const ring = randomRing(site, [13, 24]);
    return feature([[...ring, ring[0]]], randomColor(site.random));
  },
  outline: ({geometry}, camera) => flatRegions([geometry.coordinates], camera),
  colorOf: row => row.properties.color,
  degenerateRows: site => [
    ...oddPolygons(site)
      .slice(0, 3)
      .map(rings => feature([rings], [0, 0, 0])),
    {type: 'Feature', geometry: null, properties: {}}
  ]
});

/** A service for each row, in the row's colour and cut to its box. */
class ServicesLayer extends CompositeLayer {
  #sources = new WeakMap();

  renderLayers() {
    const wrap = longitude => longitude - 360 * Math.round(longitude / 360);
    return this.data.map((row, index) => {
      if (!this.#sources.has(row)) this.#sources.set(row, serviceIn(row.color));
      const [west, south, east, north] = row.box;
      const source = this.getSubLayerRow(this.#sources.get(row), row, index);
      return new TileSourceLayer({
        source,
        extent: [wrap(west), south, wrap(east), north],
        fadeDuration: 0
      });
    });
  }
}

function serviceIn(color) {
  const canvas = paintCanvas(4, 4, context => {
    context.fillStyle = `rgb(${color})`;
    context.fillRect(0, 0, 4, 4);
  });
  const blob = new Promise(resolve => canvas.toBlob(resolve));
  return new WMSSource({
    data: '/map?bbox={bbox}',
    serviceType: 'template',
    fetch: async () => new Response(await blob)
  });
}

describeConformance(
  'TileSourceLayer',
  {
    create: props => new ServicesLayer(props),
    createRow({pixel, camera, random}) {
      // Images are laid for the view alone, so the boxes keep within it.
      const [x, y] = camera.screenToWorld([0.6 * pixel[0] + 40, 0.5 * pixel[1] + 45]);
      const half = random.between(6, 14);
      const [[west, south], [east, north]] = [1, -1].map(side =>
        camera.fromWorld([x - side * half, y + side * half])
      );
      return {box: [west, south, east, north], color: randomColor(random)};
    },
    outline: ({box: [west, south, east, north]}, camera) => [
      [
        [
          [west, south],
          [east, south],
          [east, north],
          [west, north]
        ].map(camera.project)
      ]
    ],
    colorOf: row => row.color,
    degenerateRows: () => []
  },
  /geometry|memory|depth/
);
