import {MapViewer} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';

const viewer = new MapViewer({
  container: document.getElementById('map') as HTMLElement,
  viewState: {longitude: 8.54, latitude: 47.37, zoom: 9}
});
viewer.map.add(
  new ScatterplotLayer({
    data: [{name: 'Zürich', at: [8.54, 47.37]}],
    getPosition: city => city.at,
    getRadius: 2000,
    getFillColor: 'tomato',
    pickable: true
  })
);

Object.assign(window, {viewer});
