import type {Vector3} from 'three';
import {longitudeNear, type Pixel} from '../../geo/coordinates.ts';
import type {CameraDriver} from '../camera-driver.ts';
import {middleOf, reachable} from '../longitude-range.ts';
import {groundAt, holdGround} from '../view-camera.ts';
import type {ViewState} from '../../view/view-state.ts';

/** The ground at a pixel, counted from the view's top left. */
export function grab(driver: CameraDriver, pixel: Pixel, state = driver.state): Vector3 {
  const {map, limits} = driver;
  // On the copy of the world that `reachable` counts in, however the view's longitude is wrapped.
  const middle = map.repeat ? middleOf(limits.maxBounds, map) : null;
  const longitude = longitudeNear(state.longitude, middle ?? state.longitude);
  return groundAt({...state, longitude}, driver.size, driver.plane, pixel);
}

/** The view after a change that keeps some ground at a pixel. Limits on zoom apply first. */
export function holding(
  driver: CameraDriver,
  ground: Vector3,
  pixel: Pixel,
  change: Partial<ViewState> = {}
): ViewState {
  const from = driver.resolve(change);
  const state = holdGround(from, driver.size, driver.plane, {ground, pixel});
  const {limits, map} = driver;
  return {...state, longitude: reachable(state.longitude, from.longitude, limits.maxBounds, map)};
}

export function centerOf({size}: CameraDriver): Pixel {
  return [size.width / 2, size.height / 2];
}
