// What the tests of icons, bitmaps and labels share.
import {vi} from 'vitest';

/** The region that the docs of IconLayer and TextLayer give a box, which `boxAt(size)` gives in pixels. */
export function symbolOutline(camera, {position, size, angle = 0, offset = [0, 0]}, props, boxAt) {
  const center = camera.toWorld(position);
  const [x, y, scale] = camera.worldToScreen(center);
  const unit = props.sizeUnits === 'meters' ? camera.meter(position[1]) * scale : 1;
  const [left, top, right, bottom] = boxAt(Math.min(size * unit, props.sizeMaxPixels ?? 1e9));
  // prettier-ignore
  const corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
  const ring = corners.map(([across, down]) => {
    const bearing = Math.atan2(-down, across) + (angle * Math.PI) / 180;
    const dx = offset[0] + Math.hypot(across, down) * Math.cos(bearing);
    const dy = offset[1] - Math.hypot(across, down) * Math.sin(bearing);
    return props.billboard === false
      ? camera.worldToScreen([center[0] + dx / scale, center[1] + dy / scale, center[2]])
      : [x + dx, y + dy];
  });
  return [ring.map(point => point.slice(0, 2))];
}

/** A row of any size, angle and offset, and the accessors that read it. */
export function symbolRow({pixel, camera, random, metersPerPixel}, props, [least, most]) {
  return {
    position: [...camera.unproject(pixel), random.oneOf([0, 8 * metersPerPixel])],
    size: random.between(least, most) * (props.sizeUnits === 'meters' ? metersPerPixel : 1),
    angle: random.oneOf([0, random.between(-400, 400)]),
    offset: [random.between(-6, 6), random.between(-6, 6)]
  };
}

export const SYMBOL_ACCESSORS = {
  getPosition: row => row.position,
  getSize: row => row.size,
  getAngle: row => row.angle,
  getPixelOffset: row => row.offset
};

/** A canvas that `paint` has drawn on. */
export function paintCanvas(width, height, paint) {
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  paint(canvas.getContext('2d', {willReadFrequently: true}));
  return canvas;
}

/** Quarters in red, lime, blue and yellow, in reading order. */
export function quarters(width, height) {
  return paintCanvas(width, height, context => {
    ['red', 'lime', 'blue', 'yellow'].forEach((color, at) => {
      context.fillStyle = color;
      context.fillRect(((at % 2) * width) / 2, ((at >> 1) * height) / 2, width / 2, height / 2);
    });
  });
}

// prettier-ignore
export const QUARTERS = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 0, 255]];

/** The colours diagonally around a pixel, in reading order. */
export function colorsAround(picture, [x, y], away) {
  return [0, 1, 2, 3].map(at =>
    picture.at(x + (at % 2 ? away : -away), y + (at > 1 ? away : -away))
  );
}

export const toBlob = canvas => new Promise(resolve => canvas.toBlob(resolve));

/** Answers `fetch` for paths from a table of bodies, or functions that give them. Returns the URLs asked for. */
export function serve(bodies) {
  const requests = [];
  const realFetch = globalThis.fetch;
  vi.stubGlobal('fetch', async (url, options) => {
    requests.push(url);
    if (/^(data|blob):/.test(url)) return realFetch(url, options);
    const body = bodies[url];
    if (!body) return new Response('', {status: 404});
    return new Response(typeof body === 'function' ? await body() : body);
  });
  return requests;
}
