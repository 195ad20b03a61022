// As in OpenLayers' examples "Single Image WMS" and "Tiled WMS".
import ImageLayer from 'ol/layer/Image.js';
import TileLayer from 'ol/layer/Tile.js';
import OlMap from 'ol/Map.js';
import {fromLonLat} from 'ol/proj.js';
import ImageWMS from 'ol/source/ImageWMS.js';
import TileWMS from 'ol/source/TileWMS.js';
import View from 'ol/View.js';

export function start(target, {longitude, latitude, zoom}, {url, tiled, onComplete}) {
  const options = {url, params: {LAYERS: 'base'}, crossOrigin: 'anonymous'};
  const map = new OlMap({
    target,
    controls: [],
    layers: [
      tiled
        ? new TileLayer({source: new TileWMS(options)})
        : new ImageLayer({source: new ImageWMS({...options, ratio: 1})})
    ],
    // Its world is 256 pixels wide at zoom 0.
    view: new View({center: fromLonLat([longitude, latitude]), zoom: zoom + 1})
  });
  map.on('rendercomplete', () => {
    const canvas = target.querySelector('canvas');
    if (!canvas) return;
    onComplete(canvas, () => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(canvas, 0, 0);
      context.getImageData(0, 0, 1, 1);
    });
  });
}
