import {WebGLRenderer} from 'three';
import {describe} from '../describe.ts';
import {backendOf} from '../renderer/backend.ts';
import type {Size} from './view-camera.ts';

/** A canvas that fills a container, and follows its size and the screen's pixel ratio. */
export class Surface {
  /** The positioned element around the canvas. */
  readonly element = document.createElement('div');
  readonly renderer: WebGLRenderer;
  size: Size = {width: -1, height: -1};
  #pixelRatio = 1;
  #isHeightChecked = false;
  readonly #onStale: () => void;
  readonly #observer: ResizeObserver;
  readonly #listeners = new AbortController();

  /** `onStale` is called when what the canvas shows may no longer do. */
  constructor(container: HTMLElement, antialias: boolean, onStale: () => void) {
    if (typeof (container as Partial<HTMLElement> | null)?.append !== 'function') {
      throw new TypeError(`MapViewer: container must be an element, not ${describe(container)}`);
    }
    this.renderer = new WebGLRenderer({antialias, alpha: true});
    const canvas = this.renderer.domElement;
    this.element.style.cssText = 'position: relative; width: 100%; height: 100%; overflow: hidden';
    canvas.style.cssText = 'position: absolute; left: 0; top: 0';
    this.element.append(canvas);
    container.append(this.element);

    this.#onStale = onStale;
    this.#observer = new ResizeObserver(() => {
      this.#checkHeight();
      this.#onResize();
    });
    this.#observer.observe(this.element);
    canvas.addEventListener('webglcontextrestored', onStale, {signal: this.#listeners.signal});
    this.#watchPixelRatio();
  }

  /** Resizes the canvas if it must be, which clears it. Returns whether it did. */
  fit(): boolean {
    if (!this.#isMisfit()) return false;
    // A ratio that the user has set on the renderer stands until the screen's changes.
    if (devicePixelRatio !== this.#pixelRatio) this.renderer.setPixelRatio(devicePixelRatio);
    this.#pixelRatio = devicePixelRatio;
    this.size = {width: this.element.clientWidth, height: this.element.clientHeight};
    this.renderer.setSize(this.size.width, this.size.height);
    return true;
  }

  dispose(): void {
    this.#listeners.abort();
    this.#observer.disconnect();
    this.renderer.dispose();
    if (!backendOf(this.renderer).isLost) this.renderer.forceContextLoss();
    this.element.remove();
  }

  #isMisfit(): boolean {
    const {clientWidth, clientHeight} = this.element;
    return (
      clientWidth !== this.size.width ||
      clientHeight !== this.size.height ||
      devicePixelRatio !== this.#pixelRatio
    );
  }

  /** A block with no height of its own has a width alone. One that is hidden has neither. */
  #checkHeight(): void {
    const {clientWidth, clientHeight} = this.element;
    if (this.#isHeightChecked || clientWidth === 0) return;
    this.#isHeightChecked = true;
    if (clientHeight === 0)
      console.warn('MapViewer: the container is 0 pixels high, so no map shows. Give it a height.');
  }

  #onResize(): void {
    if (this.#isMisfit()) this.#onStale();
  }

  #watchPixelRatio(): void {
    const onChange = (): void => {
      this.#watchPixelRatio();
      this.#onResize();
    };
    const options = {once: true, signal: this.#listeners.signal};
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      'change',
      onChange,
      options
    );
  }
}
