import {Vector4, type Camera, type WebGLRenderer} from 'three';
import {backendOf} from '../renderer/backend.ts';
import type {View} from './lens.ts';

const updated = new WeakMap<WebGLRenderer, View>();
const device = /* @__PURE__ */ new Vector4();

/** Notes the view that a renderer was last updated for. */
export function noteView(renderer: WebGLRenderer, view: View): void {
  updated.set(renderer, view);
}

/** The view of the draw under way, which may be with any camera and into any target. */
export function drawingView(renderer: WebGLRenderer, camera: Camera): View {
  const backend = backendOf(renderer);
  backend.matchDepth(camera);
  const {width, height} = backend.getViewport(device);
  const noted = updated.get(renderer);
  const own = noted?.camera === camera ? noted : undefined;
  // The viewport's own camera drawing into a target, as under an EffectComposer, ends up on the
  // screen at the viewport's size, whatever the target's is.
  const pixelRatio =
    own && renderer.getRenderTarget()
      ? height / own.height
      : (noted?.pixelRatio ?? renderer.getPixelRatio());
  const size = {width: width / pixelRatio, height: height / pixelRatio};
  const sizedAs = own && Math.abs(size.height - own.height) < 2 ? own : undefined;
  return {key: sizedAs?.key ?? camera, camera, x: 0, y: 0, ...size, pixelRatio, sizedAs};
}

/** The view of a light that is drawing its shadow map, for the frame of a camera. */
export function shadowView(renderer: WebGLRenderer, light: Camera, camera: Camera): View {
  const view = drawingView(renderer, light);
  const noted = updated.get(renderer);
  return {...view, sizedAs: noted && withCamera(noted, camera)};
}

/** A view like another, through any camera. */
export function withCamera(view: View, camera: Camera): View {
  return camera === view.camera ? view : {...view, key: camera, camera};
}
