import {canvasPoint} from '../events/canvas-point.ts';
import type {Rect} from '../view/lens.ts';
import {arrangeCorner, createCorner, insetsAmong, type Corner} from './corners.ts';
import type {WidgetHost, WidgetPlacement} from './widget.ts';

export interface Placed {
  element: HTMLElement | null;
  placement: WidgetPlacement;
  viewId: string | null;
}

interface ViewBox extends Record<WidgetPlacement, HTMLElement> {
  element: HTMLElement;
}

const ROW = 'display: flex; gap: var(--strata-gap, 8px)';
const CORNERS: Corner[] = ['top-left', 'top-right', 'bottom-left', 'bottom-right'];

/**
 * The DOM over a canvas: a box for each view that has widgets, with its corners. They are laid out
 * together, so that on a small map they wrap or shrink and don't cover each other.
 */
export class Overlay {
  readonly #host: WidgetHost;
  readonly #element = div('position: absolute; left: 0; top: 0; pointer-events: none');
  readonly #boxes = new Map<string | null, ViewBox>();
  readonly #life = new AbortController();
  readonly #observer = new ResizeObserver(() => this.#cover());
  /** What it was last arranged for. */
  #arranged = '';

  constructor(host: WidgetHost) {
    this.#host = host;
    const canvas = host.renderer.domElement;
    const options = {capture: true, passive: true, signal: this.#life.signal};
    for (const type of ['scroll', 'resize']) {
      canvas.ownerDocument.defaultView?.addEventListener(type, () => this.#cover(), options);
    }
    this.#observer.observe(canvas);
  }

  /** Puts the elements in their places, in order. What is in its place is not touched. */
  arrange(all: readonly Placed[]): void {
    const {viewports} = this.#host;
    const rects = new Map<string | null, Rect>(viewports.map(view => [view.id, rectOf(view)]));
    const whole = around([...rects.values()]);
    rects.set(null, whole);
    this.#cover();

    const wanted = new Map<HTMLElement, HTMLElement[]>();
    for (const {element, placement, viewId} of all) {
      const rect = rects.get(viewId);
      if (!rect) element?.remove();
      if (!rect || !element) continue;
      // A view that is the whole map shares its corners with the widgets of no view.
      const place = this.#box(cssOf(rect) === cssOf(whole) ? null : viewId)[placement];
      wanted.set(place, [...(wanted.get(place) ?? []), element]);
    }
    for (const [place, elements] of wanted) {
      let next = place.firstElementChild;
      for (const element of elements) {
        while (next && !elements.includes(next as HTMLElement)) next = next.nextElementSibling;
        if (element === next) next = next.nextElementSibling;
        else place.insertBefore(element, next);
      }
    }

    const arranged = JSON.stringify([[...rects], [...this.#boxes.keys()]]);
    if (arranged === this.#arranged) return;
    this.#arranged = arranged;
    const insets = insetsAmong(viewports.map(rectOf));
    for (const [viewId, box] of this.#boxes) {
      const rect = rects.get(viewId);
      if (rect) {
        box.element.style.cssText += cssOf(rect);
        for (const corner of CORNERS) arrangeCorner(box[corner], corner, rect, insets);
      } else {
        this.#boxes.delete(viewId);
        box.element.remove();
      }
    }
  }

  dispose(): void {
    this.#life.abort();
    this.#observer.disconnect();
    this.#element.remove();
  }

  /** Lies on the canvas as its sibling, wherever the page's own layout has put that. */
  #cover(): void {
    const canvas = this.#host.renderer.domElement;
    const element = this.#element;
    if (element.parentNode !== canvas.parentNode) canvas.parentNode?.append(element);
    const {style} = element;
    style.display = canvas.getClientRects().length > 0 ? '' : 'none';
    if (style.display) return;
    const {position, zIndex} = getComputedStyle(canvas);
    style.position = position === 'fixed' ? 'fixed' : 'absolute';
    style.zIndex = zIndex;
    const {left, top} = element.getBoundingClientRect();
    const [x, y] = canvasPoint(canvas, {clientX: left, clientY: top});
    if (Math.abs(x) > 0.1) style.left = `${parseFloat(style.left) - x}px`;
    if (Math.abs(y) > 0.1) style.top = `${parseFloat(style.top) - y}px`;
  }

  #box(viewId: string | null): ViewBox {
    const known = this.#boxes.get(viewId);
    if (known) return known;
    const {direction} = getComputedStyle(this.#host.element);
    const places = {
      fill: div('position: absolute; inset: 0'),
      'top-left': createCorner('top-left', direction),
      'top-right': createCorner('top-right', direction),
      'bottom-left': createCorner('bottom-left', direction),
      'bottom-right': createCorner('bottom-right', direction)
    };
    // The rows lie over `fill` by their z-index, which leaves the box the one positioned ancestor.
    const element = div(
      `position: absolute; box-sizing: border-box; overflow: clip; container-type: size; ${ROW};
       flex-direction: column; isolation: isolate; padding: var(--strata-margin, 10px)`,
      div(`${ROW}; z-index: 1; flex: 1; min-height: 0`, places['top-left'], places['top-right']),
      div(
        `${ROW}; z-index: 1; flex-wrap: wrap; align-items: flex-end`,
        places['bottom-left'],
        places['bottom-right']
      ),
      places.fill
    );
    // Corners are where they are named, whichever way the page's text runs.
    for (const row of element.children) if (row !== places.fill) (row as HTMLElement).dir = 'ltr';
    this.#element.append(element);
    this.#boxes.set(viewId, {element, ...places});
    return {element, ...places};
  }
}

function div(style: string, ...children: HTMLElement[]): HTMLElement {
  const element = document.createElement('div');
  element.style.cssText = style;
  element.append(...children);
  return element;
}

function rectOf({x, y, width, height}: Rect): Rect {
  return {x, y, width, height};
}

function cssOf({x, y, width, height}: Rect): string {
  return `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
}

function around(rects: Rect[]): Rect {
  const x = Math.min(...rects.map(rect => rect.x));
  const y = Math.min(...rects.map(rect => rect.y));
  const right = Math.max(...rects.map(rect => rect.x + rect.width));
  const bottom = Math.max(...rects.map(rect => rect.y + rect.height));
  return {x, y, width: right - x, height: bottom - y};
}
