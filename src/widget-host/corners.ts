import type {Rect} from '../view/lens.ts';
import type {WidgetPlacement} from './widget.ts';

export type Corner = Exclude<WidgetPlacement, 'fill'>;

/** Pixels from both edges within which an inset view has taken a corner. */
const REACH = 48;

/** The element in which a corner's widgets are stacked. `direction` is that of the page's text. */
export function createCorner(corner: Corner, direction: string): HTMLElement {
  const element = document.createElement('div');
  const isLeft = corner.endsWith('left');
  const isAtStart = isLeft === (direction !== 'rtl');
  element.dir = direction === 'rtl' ? 'rtl' : 'ltr';
  element.style.cssText = `display: flex; flex-direction: column; box-sizing: border-box;
    max-width: 100%; gap: var(--strata-gap, 8px); margin-left: ${isLeft ? 0 : 'auto'}`;
  // On a low map, what would run into the bottom corners starts another column. A panel shrinks first.
  element.style.cssText += corner.startsWith('top')
    ? `flex-wrap: ${isAtStart ? 'wrap' : 'wrap-reverse'}; align-items: flex-start;
       align-content: flex-start; --_panel-flex: 1 1 min(190px, 25cqw)`
    : `align-items: ${isAtStart ? 'flex-start' : 'flex-end'}`;
  return element;
}

/** The views that lie on a part of an earlier one, as a minimap does. */
export function insetsAmong(views: Rect[]): Rect[] {
  return views.filter((view, at) => views.slice(0, at).some(below => isInset(view, below)));
}

/** Keeps the widgets in a corner of `view` clear of an inset there. */
export function arrangeCorner(
  {style}: HTMLElement,
  corner: Corner,
  view: Rect,
  insets: Rect[]
): void {
  const [isTop, isLeft] = [corner.startsWith('top'), corner.endsWith('left')];
  let [width, height] = [0, 0];
  for (const inset of insets.filter(inset => isInset(inset, view))) {
    const across = isLeft ? inset.x - view.x : view.x + view.width - inset.x - inset.width;
    const down = isTop ? inset.y - view.y : view.y + view.height - inset.y - inset.height;
    // Past one that takes most of the height, there would be no room left.
    if (across > REACH || down > REACH || inset.height > 0.6 * view.height) continue;
    width = Math.max(width, across + inset.width);
    height = Math.max(height, down + inset.height);
  }
  const margin = 'var(--strata-margin, 10px)';
  style.minWidth = width ? `calc(${width}px - ${margin})` : '0';
  style[isTop ? 'paddingTop' : 'paddingBottom'] = height
    ? `calc(${height}px - ${margin} + var(--strata-gap, 8px))`
    : '0';
}

function isInset(inner: Rect, outer: Rect): boolean {
  const area = inner.width * inner.height;
  return (
    area > 0 &&
    area < outer.width * outer.height &&
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height
  );
}
