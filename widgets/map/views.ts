import {Vector3} from 'three';
import type {Pixel, Position, Viewport, WidgetHost} from '../../src/index.ts';

export function centerOf({x, y, width, height}: Viewport): Pixel {
  return [x + width / 2, y + height / 2];
}

export function isInside([x, y]: Pixel, view: Viewport): boolean {
  return x >= view.x && x <= view.x + view.width && y >= view.y && y <= view.y + view.height;
}

/** The nearest pixel of a view. */
export function within({x, y, width, height}: Viewport, pixel: Pixel): Pixel {
  return [Math.min(Math.max(pixel[0], x), x + width), Math.min(Math.max(pixel[1], y), y + height)];
}

/** The top view at a pixel of the canvas, unless `viewId` names another. */
export function viewportAt(
  {viewports}: WidgetHost,
  viewId: string | null,
  pixel: Pixel
): Viewport | undefined {
  const top = viewports.findLast(view => isInside(pixel, view));
  return top?.id === (viewId ?? top?.id) ? top : undefined;
}

/** The copies of the world that widgets show things on, as turns from the most central. */
export function turnsOf({map}: Viewport): number[] {
  return map.repeat ? [0, -1, 1, -2, 2] : [0];
}

/**
 * Null for what is behind the camera, or no place on this map. On a repeated world the copy is the
 * most central for the longitude `anchor`, and longitudes beyond ±180 lie on those beside it.
 */
export function pixelOf(
  position: Position,
  viewport: Viewport,
  anchor = position[0]
): Pixel | null {
  const {plane, repeat} = viewport.map;
  const point = new Vector3();
  const turns = repeat ? Math.round(position[0] / 360) : 0;
  if (!plane.project([position[0] - 360 * turns, position[1], position[2]], point)) return null;
  point.x += turns * plane.worldSize;
  const pixel = viewport.projectPoint(point, (anchor * plane.worldSize) / 360);
  return Number.isNaN(pixel[0]) ? null : pixel;
}

/** The pixels of a place that are in view, the most central first. */
export function pixelsInView(position: Position, viewport: Viewport): Pixel[] {
  return turnsOf(viewport)
    .map(turns =>
      pixelOf([position[0] + 360 * turns, position[1], position[2]], viewport, position[0])
    )
    .filter(pixel => pixel !== null)
    .filter(pixel => isInside(pixel, viewport));
}
