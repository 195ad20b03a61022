import {Vector3} from 'three';
import type {CameraDriver} from './camera-driver.ts';
import {unitsPerPixel} from './view-camera.ts';
import type {ViewState} from '../view/view-state.ts';

/** Milliseconds between writes. Safari throws at more than 100 of them in 30 seconds. */
const WRITE_INTERVAL = 350;

/** Keeps a view and the page's address in step, in the form `#zoom/lat/lng/bearing/pitch`. */
export class UrlHash {
  readonly #driver: () => CameraDriver;
  readonly #life = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Starts at the address's view, if it has one, and calls no handler for that. */
  constructor(driver: () => CameraDriver) {
    this.#driver = driver;
    driver().set(this.#read() ?? {});
    const follow = (): void => {
      const state = this.#read();
      if (state) driver().jump(state);
    };
    addEventListener('hashchange', follow, {signal: this.#life.signal});
  }

  noteMove(): void {
    this.#timer ??= setTimeout(() => this.#write(), WRITE_INTERVAL);
  }

  dispose(): void {
    this.#life.abort();
    clearTimeout(this.#timer);
  }

  #read(): ViewState | null {
    const numbers = location.hash
      .slice(1)
      .split('/')
      .map(part => Number(part || NaN));
    const [zoom, latitude, longitude, bearing = 0, pitch = 0] = numbers;
    const isView =
      numbers.length <= 5 &&
      numbers.every(Number.isFinite) &&
      this.#driver().plane.project([longitude, latitude], new Vector3());
    return isView ? {longitude, latitude, zoom, pitch, bearing} : null;
  }

  #write(): void {
    this.#timer = undefined;
    const {state, plane} = this.#driver();
    // Enough digits for a tenth of a pixel, or more where the projection stretches the ground.
    const pixel = unitsPerPixel(state, plane) * (plane.geographic ? 360 / plane.worldSize : 1);
    const digits = Math.max(0, Math.ceil(1 - Math.log10(pixel)));
    const parts = [
      round(state.zoom, 2),
      round(state.latitude, digits),
      round(state.longitude, digits),
      round(state.bearing, 1),
      round(state.pitch, 1)
    ];
    while (parts.length > 3 && parts.at(-1) === 0) parts.pop();
    // A whole address, as a bare hash would be resolved against the page's <base>.
    history.replaceState(history.state, '', new URL(`#${parts.join('/')}`, location.href));
  }
}

function round(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}
