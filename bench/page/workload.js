import {seeded} from '../../testing/random.ts';

export const SIZE = {width: 1024, height: 768};
export const VIEW = {longitude: -122.4, latitude: 37.75, zoom: 10};
export const BOX = {x: 312, y: 234, width: 400, height: 300};
export const POINT_RADIUS = 2;
export const LINE_WIDTH = 1;
export const FONT_SIZE = 12;
export const PICK_RADIUS = 5;

/** Points in 40 Gaussian clusters over 0.5 x 0.3 degrees, each with a colour. */
export function clusteredPoints(count) {
  const random = seeded(1);
  const gaussian = () =>
    Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const centers = Array.from({length: 40}, () => [
    VIEW.longitude + random.between(-0.25, 0.25),
    VIEW.latitude + random.between(-0.15, 0.15)
  ]);
  const rows = Array.from({length: count}, () => ({
    position: random.oneOf(centers).map(degrees => degrees + 0.02 * gaussian()),
    color: [0, 0, 0].map(() => Math.floor(random.between(0, 256)))
  }));
  return {rows, centers};
}

/** A view moved by about a pixel for each turn, so that no engine can reuse a frame's work. */
export function nudged(view, turn) {
  return {...view, longitude: view.longitude + ((turn + 1) * 360) / (512 * 2 ** view.zoom)};
}
