// WMSLayer has no tiles, so those are a TileLayer of BitmapLayers, as in TileLayer's docs.
import {Deck} from '@deck.gl/core';
import {_WMSLayer as WMSLayer, TileLayer} from '@deck.gl/geo-layers';
import {BitmapLayer} from '@deck.gl/layers';
import {finish} from '../page/timing.js';
import {SIZE} from '../page/workload.js';

const GET_MAP = 'SERVICE=WMS&REQUEST=GetMap&VERSION=1.1.1&LAYERS=base&STYLES=&FORMAT=image/png';

function createTiles(url) {
  return new TileLayer({
    tileSize: 256,
    async getTileData({bbox: {west, south, east, north}, signal}) {
      const box = `SRS=EPSG:4326&BBOX=${[west, south, east, north]}&WIDTH=256&HEIGHT=256`;
      const response = await fetch(`${url}?${GET_MAP}&${box}`, {signal});
      return createImageBitmap(await response.blob());
    },
    renderSubLayers: props =>
      new BitmapLayer(props, {data: null, image: props.data, bounds: props.tile.boundingBox.flat()})
  });
}

export function start(parent, initialViewState, {url, tiled, onComplete}) {
  const layer = tiled
    ? createTiles(url)
    : new WMSLayer({data: url, serviceType: 'wms', layers: ['base']});
  const deck = new Deck({
    parent,
    ...SIZE,
    initialViewState,
    controller: true,
    deviceProps: {webgl: {antialias: false}},
    layers: [layer],
    onAfterRender({gl}) {
      if (layer.isLoaded && (tiled || layer.state.image))
        onComplete(deck.getCanvas(), () => finish(gl));
    }
  });
}
