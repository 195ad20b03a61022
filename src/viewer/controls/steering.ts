import type {Vector3} from 'three';
import type {Pixel} from '../../geo/coordinates.ts';
import type {CameraDriver} from '../camera-driver.ts';
import {groundAt, holdGround} from '../view-camera.ts';
import type {ViewState} from '../../view/view-state.ts';

/** The ground at a pixel, counted from the view's top left. */
export function grab(driver: CameraDriver, pixel: Pixel, state = driver.state): Vector3 {
  return groundAt(state, driver.size, driver.plane, pixel);
}

/** The view after a change that keeps some ground at a pixel. Limits on zoom apply first. */
export function holding(
  driver: CameraDriver,
  ground: Vector3,
  pixel: Pixel,
  change: Partial<ViewState> = {}
): ViewState {
  return holdGround(driver.resolve(change), driver.size, driver.plane, {ground, pixel});
}

export function centerOf({size}: CameraDriver): Pixel {
  return [size.width / 2, size.height / 2];
}
