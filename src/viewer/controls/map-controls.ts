import {MathUtils} from 'three';
import {describe} from '../../describe.ts';
import {canvasPoint} from '../../events/canvas-point.ts';
import {clickTolerance} from '../../events/press.ts';
import type {Pixel} from '../../geo/coordinates.ts';
import type {CameraDriver} from '../camera-driver.ts';
import type {Viewport} from '../../viewport/viewport.ts';
import {pan, turn, twoFingers, type Gesture} from './gestures.ts';
import {viewForKey} from './keyboard.ts';
import {grab, holding} from './steering.ts';

/** The kinds of input that move a view. All are on by default. */
export interface ControllerOptions {
  dragPan?: boolean;
  /** Dragging with the right button, or with Ctrl, turns and tilts. */
  dragRotate?: boolean;
  scrollZoom?: boolean;
  doubleClickZoom?: boolean;
  touchZoom?: boolean;
  /** Two fingers twist and tilt. */
  touchRotate?: boolean;
  keyboard?: boolean;
  /** A quick pan glides on. */
  inertia?: boolean;
}

const INPUTS: (keyof ControllerOptions)[] = [
  'dragPan',
  'dragRotate',
  'scrollZoom',
  'doubleClickZoom',
  'touchZoom',
  'touchRotate',
  'keyboard',
  'inertia'
];

/** A misspelt input would otherwise stay on, with no sign of why. */
export function checkController(options: ControllerOptions | boolean | undefined): void {
  const unknown = Object.keys(options ?? {}).find(key => !(INPUTS as string[]).includes(key));
  if (unknown === undefined) return;
  throw new RangeError(`controller has no ${describe(unknown)}. It has ${INPUTS.join(', ')}`);
}

const ZOOM_PER_WHEEL_PIXEL = 1 / 200;
const MAX_WHEEL_LEVELS = 2;
/** Browsers send a trackpad's pinch as small wheel steps with Ctrl held. */
const PINCH_GAIN = 3;
/** Pixels in a wheel step of each `deltaMode`: pixels, lines, pages. */
const WHEEL_PIXELS = [1, 33, 400];

/** Moves a view by mouse, touch and keys. */
export class MapControls {
  options: ControllerOptions | boolean = true;
  readonly #driver: CameraDriver;
  readonly #viewport: Viewport;
  readonly #element: HTMLElement;
  /** Where each pointer that is down was last, from the view's top left. */
  readonly #pointers = new Map<number, Pixel>();
  #gesture: Gesture | null = null;
  /** Where a lone pointer went down, until it has moved too far for a click. */
  #resting: Pixel | null = null;

  constructor(driver: CameraDriver, viewport: Viewport, element: HTMLElement) {
    this.#driver = driver;
    this.#viewport = viewport;
    this.#element = element;
  }

  handle(event: Event): void {
    switch (event.type) {
      case 'pointerdown':
        return this.#down(event as PointerEvent);
      case 'pointermove':
        return this.#move(event as PointerEvent);
      case 'pointerup':
      case 'pointercancel':
        return this.#up(event as PointerEvent);
      case 'wheel':
        return this.#wheel(event as WheelEvent);
      case 'dblclick':
        return this.#doubleClick(event as MouseEvent);
      case 'keydown':
        return this.#key(event as KeyboardEvent);
      case 'contextmenu':
        if (this.#allows('dragRotate')) event.preventDefault();
    }
  }

  #allows(input: keyof ControllerOptions): boolean {
    return typeof this.options === 'boolean' ? this.options : (this.options[input] ?? true);
  }

  #pixelOf(event: MouseEvent): Pixel {
    const [x, y] = canvasPoint(this.#viewport.renderer.domElement, event);
    return [x - this.#viewport.x, y - this.#viewport.y];
  }

  #isInside([x, y]: Pixel): boolean {
    const {width, height} = this.#driver.size;
    return x >= 0 && y >= 0 && x <= width && y <= height;
  }

  #down(event: PointerEvent): void {
    const pixel = this.#pixelOf(event);
    if (this.options === false || !this.#isInside(pixel)) return;
    // The first of a gesture's pointers. Any still listed were released out of earshot.
    if (event.isPrimary) this.#pointers.clear();
    this.#pointers.set(event.pointerId, pixel);
    this.#resting = this.#pointers.size === 1 ? pixel : null;
    this.#driver.stop();
    this.#begin(event.button === 2 || event.ctrlKey || event.metaKey, this.#allows('inertia'));
    // A pointer that a script made up can't be captured, nor one that was lifted while it waited.
    if (event.isTrusted && event.eventPhase !== Event.NONE)
      this.#element.setPointerCapture(event.pointerId);
  }

  /** Starts the gesture of the pointers that are down now. */
  #begin(turns: boolean, inertia: boolean): void {
    const driver = this.#driver;
    const pixels = [...this.#pointers.values()];
    this.#gesture = null;
    if (pixels.length === 2) {
      this.#gesture = twoFingers(driver, pixels, {
        zoom: this.#allows('touchZoom'),
        rotate: this.#allows('touchRotate')
      });
    } else if (pixels.length === 1 && this.#allows(turns ? 'dragRotate' : 'dragPan')) {
      this.#gesture = turns ? turn(driver, pixels[0]) : pan(driver, pixels[0], inertia);
    }
  }

  #move(event: PointerEvent): void {
    if (!this.#pointers.has(event.pointerId)) return;
    if (event.buttons === 0) return this.#up(event);
    const [x, y] = this.#pixelOf(event);
    if (
      this.#resting &&
      Math.hypot(x - this.#resting[0], y - this.#resting[1]) <= clickTolerance(event)
    )
      return;
    this.#resting = null;
    this.#pointers.set(event.pointerId, [x, y]);
    this.#gesture?.move([...this.#pointers.values()], event.timeStamp);
  }

  #up(event: PointerEvent): void {
    if (!this.#pointers.delete(event.pointerId)) return;
    if (event.type === 'pointerup') this.#gesture?.release?.(event.timeStamp);
    // The finger that is left after a pinch pans, but does not fling.
    this.#begin(false, false);
    if (this.#pointers.size === 0) this.#driver.rest();
  }

  #wheel(event: WheelEvent): void {
    const pixel = this.#pixelOf(event);
    if (!this.#allows('scrollZoom') || !this.#isInside(pixel)) return;
    event.preventDefault();
    const driver = this.#driver;
    const pixels = event.deltaY * WHEEL_PIXELS[event.deltaMode] * (event.ctrlKey ? PINCH_GAIN : 1);
    const levels = MathUtils.clamp(
      pixels * ZOOM_PER_WHEEL_PIXEL,
      -MAX_WHEEL_LEVELS,
      MAX_WHEEL_LEVELS
    );
    driver.jump(holding(driver, grab(driver, pixel), pixel, {zoom: driver.state.zoom - levels}));
  }

  #doubleClick(event: MouseEvent): void {
    const pixel = this.#pixelOf(event);
    if (!this.#allows('doubleClickZoom') || !this.#isInside(pixel)) return;
    const driver = this.#driver;
    const zoom = driver.state.zoom + (event.shiftKey ? -1 : 1);
    driver.glide(holding(driver, grab(driver, pixel), pixel, {zoom}));
  }

  #key(event: KeyboardEvent): void {
    const target = this.#allows('keyboard') && viewForKey(this.#driver, event);
    if (!target) return;
    event.preventDefault();
    void this.#driver.ease(target);
  }
}
