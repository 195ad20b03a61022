// Viewers for browser tests, and ways to look at what they drew.
import {MapViewer} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, onTestFinished, vi} from 'vitest';
import {commands} from 'vitest/browser';
import {readCanvas} from '../../testing/gl-probes.ts';

export {countGl, readCanvas} from '../../testing/gl-probes.ts';

/**
 * A viewer at the page's top left that goes when the test ends. Layer failures are kept in
 * `viewer.errors`; anything on the console's error stream, such as a shader's, fails the test.
 */
export function createViewer({width = 240, height = 160, pixelRatio = 1, ...options} = {}) {
  vi.stubGlobal('devicePixelRatio', pixelRatio);
  const consoleError = vi.spyOn(console, 'error');
  const container = document.createElement('div');
  container.style.cssText = `position: fixed; left: 0; top: 0; width: ${width}px; height: ${height}px`;
  document.body.append(container);
  const errors = [];
  const viewer = new MapViewer({
    container,
    antialias: false,
    onError: error => errors.push(error),
    ...options
  });
  onTestFinished(() => {
    viewer.dispose();
    container.remove();
    expect(consoleError.mock.calls).toEqual([]);
  });
  return Object.assign(viewer, {errors, container});
}

/** Draws, and reads the canvas. `at(x, y)` is the premultiplied `[r, g, b, a]` at a CSS pixel. */
export function readPicture(viewer) {
  viewer.redraw();
  return readCanvas(viewer.renderer);
}

export function saveScreenshot(viewer, name) {
  viewer.redraw();
  return commands.saveScreenshot(name, viewer.renderer.domElement.toDataURL());
}

export const nextFrame = () => new Promise(resolve => requestAnimationFrame(resolve));
export const sleep = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** A pickable layer of black discs, 4 pixels in radius, at each row's `position`. */
export const dots = props =>
  new ScatterplotLayer({radiusUnits: 'pixels', getRadius: 4, pickable: true, ...props});
