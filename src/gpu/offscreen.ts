import {Color, Vector4, type Camera, type Object3D} from 'three';
import type {WebGLRenderer, WebGLRenderTarget} from 'three';

/** Clears a target and draws into it. It leaves the renderer as it found it, also in mid-frame. */
export function renderOffscreen(
  renderer: WebGLRenderer,
  target: WebGLRenderTarget,
  scene: Object3D,
  camera: Camera
): void {
  const {autoClear, xr, info} = renderer;
  const {enabled} = xr;
  const {autoReset} = info;
  const hostTarget = renderer.getRenderTarget();
  const face = renderer.getActiveCubeFace();
  const level = renderer.getActiveMipmapLevel();
  const viewport = renderer.getCurrentViewport(new Vector4());
  const gl = renderer.getContext();
  const isScissored = gl.isEnabled(gl.SCISSOR_TEST);
  const clearColor = renderer.getClearColor(new Color());
  const clearAlpha = renderer.getClearAlpha();
  try {
    renderer.autoClear = xr.enabled = info.autoReset = false;
    renderer.setRenderTarget(target);
    renderer.setClearColor(0, 0);
    renderer.state.buffers.color.setMask(true);
    renderer.clear();
    renderer.render(scene, camera);
  } finally {
    renderer.setRenderTarget(hostTarget, face, level);
    restoreViewport(renderer, viewport);
    renderer.state.setScissorTest(isScissored);
    renderer.setClearColor(clearColor, clearAlpha);
    renderer.autoClear = autoClear;
    xr.enabled = enabled;
    info.autoReset = autoReset;
  }
}

function restoreViewport(renderer: WebGLRenderer, viewport: Vector4): void {
  const set = renderer.getViewport(new Vector4());
  // `setViewport` and `setScissor` round to device pixels, where `setRenderTarget` rounds down.
  const wasSet = set.clone().multiplyScalar(renderer.getPixelRatio()).round().equals(viewport);
  if (wasSet) renderer.setViewport(set);
  if (wasSet && !renderer.getRenderTarget()?.scissorTest)
    renderer.setScissor(renderer.getScissor(set));
  // The part of an ArrayCamera, which the renderer's own setters know nothing of.
  renderer.state.viewport(viewport);
}
