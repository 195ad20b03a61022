import {MathUtils, type Vector3} from 'three';
import {canvasPoint} from '../events/canvas-point.ts';
import {CLICK_TOLERANCE} from '../events/pointer-dispatcher.ts';
import type {Pixel} from '../geo/coordinates.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {groundAt, holdGround} from './view-camera.ts';
import type {ViewState} from './view-state.ts';

const MAX_ZOOM = 24;
const ZOOM_PER_WHEEL_PIXEL = 1 / 200;
/** Browsers send a trackpad's pinch as small wheel steps with Ctrl held. */
const PINCH_GAIN = 3;
/** Pixels in a wheel step of each `deltaMode`: pixels, lines, pages. */
const WHEEL_PIXELS = [1, 33, 400];
const DEGREES_PER_PIXEL = 0.4;

export interface ControlledView {
  readonly viewport: Viewport;
  readonly viewState: ViewState;
  jumpTo(viewState: Partial<ViewState>): void;
}

interface Drag {
  pointerId: number;
  start: Pixel;
  last: Pixel;
  /** The ground that a pan holds under the pointer; null while turning. */
  ground: Vector3 | null;
  hasMoved: boolean;
}

/** Drag to pan, wheel to zoom, and drag with the right button or Ctrl to turn and tilt. */
export class MapControls {
  readonly #view: ControlledView;
  #drag: Drag | null = null;

  constructor(view: ControlledView) {
    this.#view = view;
  }

  /** An event filter, which consumes the events that moved the map. */
  handle(event: Event): boolean {
    switch (event.type) {
      case 'pointerdown':
        this.#start(event as PointerEvent);
        return false;
      case 'pointermove':
        return this.#move(event as PointerEvent);
      case 'pointerup':
      case 'pointercancel':
        return this.#end(event as PointerEvent);
      case 'wheel':
        this.#zoom(event as WheelEvent);
        return true;
      case 'contextmenu':
        event.preventDefault();
        return false;
      default:
        return false;
    }
  }

  get #canvas(): HTMLCanvasElement {
    return this.#view.viewport.renderer.domElement;
  }

  #groundAt(pixel: Pixel): Vector3 {
    const {viewport, viewState} = this.#view;
    return groundAt(viewState, viewport, viewport.map.plane, pixel);
  }

  #hold(state: ViewState, ground: Vector3, pixel: Pixel): void {
    const {viewport} = this.#view;
    this.#view.jumpTo(holdGround(state, viewport, viewport.map.plane, {ground, pixel}));
  }

  #start(event: PointerEvent): void {
    if (!event.isPrimary && this.#drag) return;
    const start = canvasPoint(this.#canvas, event);
    const turns = event.button === 2 || event.ctrlKey || event.metaKey;
    const ground = turns ? null : this.#groundAt(start);
    this.#drag = {pointerId: event.pointerId, start, last: start, ground, hasMoved: false};
    // A pointer that a script made up can't be captured.
    if (event.isTrusted) this.#canvas.setPointerCapture(event.pointerId);
  }

  #move(event: PointerEvent): boolean {
    const drag = this.#drag;
    if (drag?.pointerId !== event.pointerId) return false;
    // A newer filter has consumed the release.
    if (event.buttons === 0) return this.#end(event);
    const pixel = canvasPoint(this.#canvas, event);
    drag.hasMoved ||=
      Math.hypot(pixel[0] - drag.start[0], pixel[1] - drag.start[1]) > CLICK_TOLERANCE;
    if (!drag.hasMoved) return false;

    const {viewState} = this.#view;
    if (drag.ground) {
      this.#hold(viewState, drag.ground, pixel);
    } else {
      this.#view.jumpTo({
        bearing: viewState.bearing + (pixel[0] - drag.last[0]) * DEGREES_PER_PIXEL,
        pitch: viewState.pitch - (pixel[1] - drag.last[1]) * DEGREES_PER_PIXEL
      });
    }
    drag.last = pixel;
    return true;
  }

  #end(event: PointerEvent): boolean {
    const drag = this.#drag;
    if (drag?.pointerId !== event.pointerId) return false;
    this.#drag = null;
    return drag.hasMoved;
  }

  #zoom(event: WheelEvent): void {
    event.preventDefault();
    const {viewState, viewport} = this.#view;
    const pixels = event.deltaY * WHEEL_PIXELS[event.deltaMode] * (event.ctrlKey ? PINCH_GAIN : 1);
    const minZoom = viewport.map.plane.geographic ? 0 : -MAX_ZOOM;
    const zoom = MathUtils.clamp(
      viewState.zoom - MathUtils.clamp(pixels * ZOOM_PER_WHEEL_PIXEL, -2, 2),
      Math.min(minZoom, viewState.zoom),
      Math.max(MAX_ZOOM, viewState.zoom)
    );
    const pixel = canvasPoint(this.#canvas, event);
    this.#hold({...viewState, zoom}, this.#groundAt(pixel), pixel);
  }
}
