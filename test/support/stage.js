// Viewers for browser tests, and ways to look at what they drew.
import {MapViewer} from 'three-strata';
import {expect, onTestFinished, vi} from 'vitest';
import {commands} from 'vitest/browser';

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

/** The same for a renderer that has just drawn. */
export function readCanvas(renderer) {
  const gl = renderer.getContext();
  const {drawingBufferWidth: width, drawingBufferHeight: height} = gl;
  const bytes = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  const ratio = renderer.getPixelRatio();
  const device = (column, row) => {
    const at = 4 * ((height - 1 - row) * width + column);
    return [...bytes.subarray(at, at + 4)];
  };
  return {
    width,
    height,
    ratio,
    bytes,
    device,
    at: (x, y) => device(Math.floor(x * ratio), Math.floor(y * ratio)),
    isBlank: () => bytes.every(byte => byte === 0)
  };
}

export function saveScreenshot(viewer, name) {
  viewer.redraw();
  return commands.saveScreenshot(name, viewer.renderer.domElement.toDataURL());
}

/** Counts the draws of a renderer, and the bytes of textures and buffers that it uploads. */
export function countGl(renderer) {
  const gl = renderer.getContext();
  const counts = {draws: 0, vertices: 0, uploads: 0, bytes: 0};
  const wrap = (name, note) => {
    const original = gl[name].bind(gl);
    gl[name] = (...parameters) => {
      note(parameters);
      return original(...parameters);
    };
  };
  const upload = bytes => {
    counts.uploads++;
    counts.bytes += bytes;
  };
  const channels = {[gl.RED]: 1, [gl.RG]: 2, [gl.RGBA]: 4};
  wrap('texSubImage2D', ([, , , , width, height, format, type]) =>
    upload(width * height * (channels[format] ?? 4) * (type === gl.FLOAT ? 4 : 1) || 0)
  );
  wrap('texImage2D', () => upload(0));
  wrap(
    'bufferData',
    ([target, data]) => target !== gl.PIXEL_PACK_BUFFER && upload(data.byteLength)
  );
  wrap('bufferSubData', ([, , data]) => upload(data.byteLength));
  for (const name of [
    'drawElements',
    'drawElementsInstanced',
    'drawArrays',
    'drawArraysInstanced'
  ]) {
    wrap(name, parameters => {
      const count = parameters[name.includes('Elements') ? 1 : 2];
      counts.draws++;
      counts.vertices += count * (name.endsWith('Instanced') ? parameters.at(-1) : 1);
    });
  }
  /** The counts since the last call. */
  return () => {
    const taken = {...counts};
    Object.assign(counts, {draws: 0, vertices: 0, uploads: 0, bytes: 0});
    return taken;
  };
}

export const nextFrame = () => new Promise(resolve => requestAnimationFrame(resolve));
export const sleep = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
