import {MapViewer} from 'three-strata';
import {TileSourceLayer} from 'three-strata/layers';
import {finish} from '../page/timing.js';

export function start(container, viewState, {url, tiled, onComplete}) {
  const viewer = new MapViewer({container, viewState, antialias: false});
  viewer.map.add(new TileSourceLayer({data: url, layers: ['base'], tiled}));
  const {renderer, viewport} = viewer;
  viewer.scene.onAfterRender = () => {
    if (viewport.isIdle) onComplete(renderer.domElement, () => finish(renderer.getContext()));
  };
}
