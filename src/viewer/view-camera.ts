import {Euler, MathUtils, Vector3, type PerspectiveCamera} from 'three';
import type {MapPlane} from '../geo/projection.ts';
import type {MapRoot} from '../scene/map-root.ts';
import type {ViewState} from '../view/view-state.ts';

/** The camera's distance from the centre, in view heights. */
const DISTANCE = 1.5;
const FIELD_OF_VIEW = /* @__PURE__ */ MathUtils.radToDeg(2 * Math.atan(0.5 / DISTANCE));
/** The near and far planes, in distances. */
const NEAR = 1 / 50;
const FAR = 200;

export interface Size {
  width: number;
  height: number;
}

export function unitsPerPixel({zoom}: {zoom: number}, plane: MapPlane): number {
  return plane.worldSize / (512 * 2 ** zoom);
}

export function zoomFor(unitsInPixel: number, plane: MapPlane): number {
  return Math.log2(plane.worldSize / (512 * unitsInPixel));
}

function orientation({pitch, bearing}: ViewState): Euler {
  return new Euler(MathUtils.degToRad(pitch - 90), MathUtils.degToRad(-bearing), 0, 'YXZ');
}

/** Puts a camera, which must be in the same space as the map's local frame, at a view state. */
export function placeCamera(
  camera: PerspectiveCamera,
  state: ViewState,
  size: Size,
  map: MapRoot
): void {
  if (!map.isReady) return;
  const height = Math.max(size.height, 1);
  const distance =
    DISTANCE * height * unitsPerPixel(state, map.plane) * map.planeToLocal.elements[0];
  camera.rotation.copy(orientation(state));
  camera.position
    .set(0, 0, distance)
    .applyQuaternion(camera.quaternion)
    .add(map.toLocal([state.longitude, state.latitude]));
  camera.fov = FIELD_OF_VIEW;
  camera.aspect = Math.max(size.width, 1) / height;
  camera.near = NEAR * distance;
  camera.far = FAR * distance;
  camera.updateProjectionMatrix();
  camera.updateMatrixWorld();
}

/** How far a camera that `placeCamera` has placed is from the centre of its view. */
export function distanceOf(camera: PerspectiveCamera): number {
  return camera.far / FAR;
}

/** A line of sight must fall at least this steeply, or a pixel's move would cross continents. */
const MIN_FALL = 0.08;

/** From the centre of the view to the ground at a pixel, in the plane's units. */
function groundOffset(
  state: ViewState,
  size: Size,
  plane: MapPlane,
  [x, y]: readonly number[]
): Vector3 {
  const turn = orientation(state);
  const distance = DISTANCE * size.height;
  const eye = new Vector3(0, 0, distance).applyEuler(turn);
  const sight = new Vector3(x - size.width / 2, size.height / 2 - y, -distance).applyEuler(turn);
  const fall = Math.max(-sight.y, MIN_FALL * distance);
  return eye
    .addScaledVector(sight, eye.y / fall)
    .setY(0)
    .multiplyScalar(unitsPerPixel(state, plane));
}

/** The point of the map's plane at a pixel. At and above the horizon it is one a little below it. */
export function groundAt(
  state: ViewState,
  size: Size,
  plane: MapPlane,
  pixel: readonly number[]
): Vector3 {
  const center = new Vector3();
  plane.project([state.longitude, state.latitude], center);
  return center.add(groundOffset(state, size, plane, pixel));
}

/** Moves the centre of a view so that a point of the ground is at a pixel, but not beyond a pole. */
export function holdGround(
  state: ViewState,
  size: Size,
  plane: MapPlane,
  {ground, pixel}: {ground: Vector3; pixel: readonly number[]}
): ViewState {
  const center = ground.clone().sub(groundOffset(state, size, plane, pixel));
  const [longitude, north] = plane.unproject(center);
  const limit = plane.geographic ? plane.maxLatitude : Infinity;
  const latitude = MathUtils.clamp(north, -limit, limit);
  const isPlace = plane.project([plane.geographic ? longitude % 360 : longitude, latitude], center);
  return isPlace ? {...state, longitude, latitude} : state;
}
