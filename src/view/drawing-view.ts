import {Vector4, type Camera, type PerspectiveCamera, type WebGLRenderer} from 'three';
import type {View} from './lens.ts';

const updated = new WeakMap<WebGLRenderer, View>();
const device = /* @__PURE__ */ new Vector4();

/** Notes the view that a renderer was last updated for. */
export function noteView(renderer: WebGLRenderer, view: View): void {
  updated.set(renderer, view);
}

/**
 * Gives a camera the reversed projection that the renderer needs. three does the same, but only in
 * the middle of the camera's first draw, when a layer has read the projection already.
 */
export function matchDepth(renderer: WebGLRenderer, camera: Camera): void {
  if (camera.reversedDepth || !renderer.capabilities.reversedDepthBuffer) return;
  Object.assign(camera, {_reversedDepth: true});
  (camera as Partial<PerspectiveCamera>).updateProjectionMatrix?.();
}

/** The view of the draw under way, which may be with any camera and into any target. */
export function drawingView(renderer: WebGLRenderer, camera: Camera): View {
  matchDepth(renderer, camera);
  const {width, height} = renderer.getCurrentViewport(device);
  const noted = updated.get(renderer);
  // The viewport's own camera drawing into a target, as under an EffectComposer, ends up on the
  // screen at the viewport's size, whatever the target's is.
  const pixelRatio =
    noted?.camera === camera && renderer.getRenderTarget()
      ? height / noted.height
      : (noted?.pixelRatio ?? renderer.getPixelRatio());
  return {camera, x: 0, y: 0, width: width / pixelRatio, height: height / pixelRatio, pixelRatio};
}
