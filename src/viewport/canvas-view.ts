import {Vector2, Vector4, type Camera, type WebGLRenderer} from 'three';
import type {Rect, View} from '../view/lens.ts';

const size = /* @__PURE__ */ new Vector2();

/** The part of the canvas that a renderer is set to draw to, in shares of it from its top left. */
export function shareOf(renderer: WebGLRenderer): Rect {
  renderer.getSize(size);
  const {x, y, width, height} = renderer.getViewport(new Vector4());
  if (!(size.x * size.y > 0)) return {x: 0, y: 0, width: 1, height: 1};
  return {
    x: x / size.x,
    y: (size.y - y - height) / size.y,
    width: width / size.x,
    height: height / size.y
  };
}

/** The view through a camera on a share of the canvas, or on a `rect` of it, in CSS pixels. */
export function canvasView(
  renderer: WebGLRenderer,
  camera: Camera,
  share: Rect,
  rect?: Rect | null
): Omit<View, 'key'> {
  renderer.getSize(size);
  // The page may show the canvas at another size than the renderer was given.
  const width = renderer.domElement.clientWidth || size.x;
  const height = renderer.domElement.clientHeight || size.y;
  return {
    camera,
    x: share.x * width,
    y: share.y * height,
    width: share.width * width,
    height: share.height * height,
    ...rect,
    pixelRatio: renderer.getPixelRatio() * (size.y / height || 1)
  };
}
