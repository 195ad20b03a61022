import {Color as ThreeColor, SRGBColorSpace, type WebGLRenderer} from 'three';
import {colorUniform, type Color} from '../columns/color.ts';
import {MapControls, type ControllerOptions} from './controls/map-controls.ts';
import {shallowEqual} from '../props/prop-change.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {noteMoveEnd} from '../scene/view-watcher.ts';
import {Viewport, type ViewportProps} from '../viewport/viewport.ts';
import {CameraDriver, type DriverListener} from './camera-driver.ts';
import type {Surroundings} from './surroundings.ts';
import type {Size} from './view-camera.ts';
import {layOut, type ViewLayout} from './view-layout.ts';
import type {ViewLimits} from './view-limits.ts';
import type {ViewState} from '../view/view-state.ts';

/** What the first view takes from its viewer, unless it says otherwise. */
export interface ViewSettings extends ViewLimits, Pick<ViewportProps, 'layerFilter'> {
  /** False for a view that input does not move. Default: true. */
  controller?: ControllerOptions | boolean;
}

/** One of a viewer's `views`. */
export interface ViewOptions extends ViewLayout, ViewSettings {
  id: string;
  /**
   * Where it looks; at first, where the first view does. A function makes it follow the first view,
   * as a minimap does, and input then leaves it alone.
   */
  viewState?: Partial<ViewState> | ((first: ViewState) => Partial<ViewState>);
  /** What it is cleared to. Default: the renderer's clear colour, which is transparent. */
  background?: Color;
  /** Its name for screen readers. Default: `'Map'` for the first view, and the id for the others. */
  label?: string;
}

export interface ViewContext {
  map: MapRoot;
  renderer: WebGLRenderer;
  /** Whether it is the view that takes its input from the canvas. The others lie over that. */
  isFirst: boolean;
  listener: DriverListener;
}

/** A rectangle of a viewer's canvas, with its own camera, viewport and input. */
export class MapView {
  readonly driver: CameraDriver;
  readonly viewport: Viewport;
  readonly isFirst: boolean;
  /** What takes its input and its focus. */
  readonly element: HTMLElement;
  #options: ViewOptions;
  readonly #controls: MapControls;
  #background: [ThreeColor, number] | null = null;

  constructor(id: string, {map, renderer, isFirst, listener}: ViewContext) {
    this.#options = {id};
    this.isFirst = isFirst;
    this.driver = new CameraDriver(map, {...listener, onRest: () => noteMoveEnd(this.viewport)});
    this.viewport = new Viewport({id, map, renderer, camera: this.driver.camera});
    this.element = isFirst ? renderer.domElement : document.createElement('div');
    Object.assign(this.element, {tabIndex: 0, role: 'region'});
    Object.assign(this.element.style, {position: 'absolute', outlineOffset: '-2px'});
    this.#controls = new MapControls(this.driver, this.viewport, this.element);
    this.viewport.connect(this.element, event => this.#controls.handle(event));
  }

  configure(options: ViewOptions, canvas: Size): void {
    const {viewState, layerFilter, background} = options;
    const rect = layOut(options, canvas);
    const isNewState =
      typeof viewState === 'object' && !shallowEqual(viewState, this.#options.viewState);
    this.driver.configure(rect, options);
    if (isNewState) this.driver.set(viewState);
    this.#options = options;
    this.viewport.setProps({rect, layerFilter});

    const controller = typeof viewState === 'function' ? false : (options.controller ?? true);
    this.#background = background === undefined ? null : clearColorOf(background);
    this.#controls.options = controller;
    this.element.ariaLabel = options.label ?? (this.isFirst ? 'Map' : options.id);
    this.element.style.touchAction = controller ? 'none' : '';
    if (this.isFirst) return;
    const {x, y, width, height} = rect;
    Object.assign(this.element.style, {
      left: `${x}px`,
      top: `${y}px`,
      width: `${width}px`,
      height: `${height}px`
    });
  }

  follow(first: ViewState): void {
    const {viewState} = this.#options;
    if (typeof viewState === 'function') this.driver.set({...first, ...viewState(first)});
  }

  draw(surroundings: Surroundings, canvas: Size): void {
    const {viewport} = this;
    const {renderer, x, y, width, height} = viewport;
    renderer.setViewport(x, canvas.height - y - height, width, height);
    renderer.setScissor(x, canvas.height - y - height, width, height);
    renderer.setScissorTest(true);
    // Binding the canvas again rounds both as its size was rounded, at a fractional pixel ratio.
    renderer.setRenderTarget(null);
    viewport.update();

    const clear = [renderer.getClearColor(new ThreeColor()), renderer.getClearAlpha()] as const;
    if (this.#background) renderer.setClearColor(...this.#background);
    if (width * height > 0) surroundings.render(renderer, this.driver.camera);
    if (this.#background) renderer.setClearColor(...clear);
    renderer.setScissorTest(false);
  }

  dispose(): void {
    this.driver.stop();
    this.viewport.dispose();
    if (!this.isFirst) this.element.remove();
  }
}

function clearColorOf(color: Color): [ThreeColor, number] {
  const [r, g, b, alpha] = colorUniform(color, 'background');
  return [new ThreeColor().setRGB(r, g, b, SRGBColorSpace), alpha];
}
