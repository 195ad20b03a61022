import {
  OrthographicCamera,
  Vector3,
  type Intersection,
  type PerspectiveCamera,
  type Ray,
  type Raycaster
} from 'three';
import type {Layer} from '../layer/layer.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {isShown, mapOf} from '../scene/tree.ts';
import {withCamera} from '../view/drawing-view.ts';
import {Lens, type View} from '../view/lens.ts';
import {findCandidates, rectAround, type SearchCircle} from './candidates.ts';
import {nearestOfEachRow} from './pick-stack.ts';
import {queriedCopiesOf} from './queried-layers.ts';

const FORWARD = /* @__PURE__ */ new Vector3(0, 0, -1);

/** A ray is a point query, in a view that looks along it. */
export function raycastLayer(layer: Layer, raycaster: Raycaster, intersects: Intersection[]): void {
  const map = mapOf(layer);
  if (!map?.isReady || !layer.props.pickable || !isShown(layer)) return;
  layer.updateWorldMatrix(true, false);
  const {ray} = raycaster;
  const sighted = throughCamera(raycaster, map);
  const {view, circle} = sighted ?? alongRay(ray, map);
  const shownIn = sighted ? view : (map.lastView ?? view);
  const copies = queriedCopiesOf(layer, map, {view, rect: rectAround(circle), shownIn});

  const {matrixWorldInverse} = view.camera;
  const startDepth = -ray.origin.clone().applyMatrix4(matrixWorldInverse).z;
  const depthPerUnit = -ray.at(1, new Vector3()).applyMatrix4(matrixWorldInverse).z - startDepth;
  const found = nearestOfEachRow(findCandidates(copies, circle)).reverse();
  for (const {queried, row, nearness} of found) {
    const distance = (queried.lens.toDepth(nearness) - startDepth) / depthPerUnit;
    if (distance < raycaster.near || distance > raycaster.far) continue;
    intersects.push({
      distance,
      point: ray.at(distance, new Vector3()),
      object: layer,
      instanceId: row
    });
  }
}

/** The pixel that a ray from `setFromCamera` goes through. Null for any other ray. */
function throughCamera(
  raycaster: Raycaster,
  {lastView}: MapRoot
): {view: View; circle: SearchCircle} | null {
  const camera = raycaster.camera as PerspectiveCamera | null;
  if (!camera || !lastView) return null;
  const view = withCamera(lastView, camera);
  const [first, second] = [1e-3, 0.5].map(share => {
    const {x, y} = raycaster.ray.at(share * camera.far, new Vector3()).project(camera);
    return {
      x: view.x + ((1 + x) / 2) * view.width,
      y: view.y + ((1 - y) / 2) * view.height,
      radius: 0
    };
  });
  return Math.hypot(first.x - second.x, first.y - second.y) < 1e-2 ? {view, circle: second} : null;
}

/** A view of one pixel, which is as large as one at the centre of the last view, or else a metre. */
function alongRay(ray: Ray, map: MapRoot): {view: View; circle: SearchCircle} {
  let pixel = map.matrixWorld.getMaxScaleOnAxis();
  if (map.lastView) {
    const lens = Lens.of(map.lastView, map.matrixWorld, map);
    const {x, y, width, height} = lens.rect;
    const center = lens.unproject(x + width / 2, y + height / 2);
    const toLocal = map.planeToLocal.elements[0];
    if (center) pixel *= lens.unitsPerPixelAt(lens.dot(lens.rowW, center)) * toLocal;
  }
  const half = pixel / 2;
  const camera = new OrthographicCamera(-half, half, half, -half, 0, 1e15 * pixel);
  camera.position.copy(ray.origin);
  camera.quaternion.setFromUnitVectors(FORWARD, ray.direction);
  camera.updateMatrixWorld();
  return {
    view: {key: camera, camera, x: 0, y: 0, width: 1, height: 1, pixelRatio: 1},
    circle: {x: 0.5, y: 0.5, radius: 0}
  };
}
