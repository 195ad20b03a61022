import type {Pixel, Viewport, WidgetHost} from '../../src/index.ts';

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

/** The longitude of the same meridian that is within 180 degrees of another. */
export function longitudeNear(longitude: number, other: number): number {
  const apart = longitude - other;
  return Math.abs(apart) > 180 ? longitude - 360 * Math.round(apart / 360) : longitude;
}
