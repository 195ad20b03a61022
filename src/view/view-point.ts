import {Vector3} from 'three';
import type {View} from './lens.ts';

/**
 * The point of the camera's own space that lies behind a pixel, at a depth. Unlike three's
 * `unproject`, it loses nothing to a distant far plane, and is the same under reversed depth.
 */
export function viewPoint(view: View, x: number, y: number, depth: number): Vector3 {
  const {elements} = view.camera.projectionMatrix;
  const w = elements[15] - elements[11] * depth;
  const across = (2 * (x - view.x)) / view.width - 1;
  const up = 1 - (2 * (y - view.y)) / view.height;
  return new Vector3(
    (across * w + elements[8] * depth - elements[12]) / elements[0],
    (up * w + elements[9] * depth - elements[13]) / elements[5],
    -depth
  );
}
