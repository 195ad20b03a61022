// A map in a scene that has its own renderer, camera and loop.
import {BoxGeometry, Mesh, MeshBasicMaterial} from 'three';
import type {Camera, Scene, WebGLRenderer} from 'three';
import {GeoAnchor, LayerGroup, MapRoot, Viewport} from 'three-strata';
import {PathLayer, PolygonLayer} from 'three-strata/layers';

export function addHarbour(renderer: WebGLRenderer, scene: Scene, camera: Camera) {
  const map = new MapRoot({origin: [8.5, 47.4]});
  // prettier-ignore
  const basin = [[8.499, 47.3994], [8.501, 47.3994], [8.501, 47.4006], [8.499, 47.4006]];
  const water = new PolygonLayer({
    id: 'water',
    data: [{name: 'Basin', outline: basin}],
    getPolygon: area => area.outline,
    getFillColor: [0, 0, 255],
    stroked: false,
    pickable: true
  });
  const routes = new LayerGroup({id: 'routes'}).add(
    new PathLayer({
      id: 'ferry line',
      // prettier-ignore
      data: [{name: 'Crossing', path: [[8.4985, 47.4], [8.5015, 47.4]]}],
      getColor: '#ff0000',
      getWidth: 16,
      pickable: true
    })
  );
  const hull = new Mesh(new BoxGeometry(20, 2, 20), new MeshBasicMaterial({color: 'yellow'}));
  const ferry = new GeoAnchor([8.5005, 47.4003, 2]).add(hull);
  scene.add(map.add(water, routes, ferry));

  const viewport = new Viewport({map, renderer, camera});
  return {
    routes,
    render() {
      viewport.update();
      renderer.render(scene, camera);
    },
    async namesAt(x: number, y: number) {
      const hits = await viewport.pickMultipleObjects<{name: string}>({x, y});
      return hits.map(hit => hit.object.name);
    },
    dispose() {
      viewport.dispose();
      map.dispose();
      hull.geometry.dispose();
    }
  };
}
