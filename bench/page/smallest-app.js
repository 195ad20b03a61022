import {MapViewer} from 'three-strata';
import {ScatterplotLayer, TileSourceLayer} from 'three-strata/layers';

new MapViewer({container: document.body}).map.add(
  new TileSourceLayer({data: '/wms', layers: ['base']}),
  new ScatterplotLayer({data: '/points.json'})
);
