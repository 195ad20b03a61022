// The test map: the world in cells of five degrees. No two neighbours share a colour, and no flip or
// swap of axes gives the same board.

export const CELL = 5;
// prettier-ignore
export const COLORS = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0], [255, 0, 255], [0, 255, 255], [90, 60, 30]];

/** `{name, shade}` of the cell at a position, or null beyond the world. */
export function cellAt([longitude, latitude]) {
  if (!(Math.abs(longitude) < 180 && Math.abs(latitude) < 90)) return null;
  const [column, row] = [longitude + 180, latitude + 90].map(value => Math.floor(value / CELL));
  return {name: `c${column}r${row}`, shade: (column + 3 * row) % COLORS.length};
}

const RADIUS = 6378137;
const DEGREES = 180 / Math.PI;

export const fromMercator = ([x, y]) => [
  (x / RADIUS) * DEGREES,
  2 * Math.atan(Math.exp(y / RADIUS)) * DEGREES - 90
];

/** The RGBA of an image of a box. `colorAt` takes the point at a pixel's centre. */
export function paint([west, south, east, north], width, height, colorAt) {
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let row = 0; row < height; row++) {
    const y = north - ((row + 0.5) / height) * (north - south);
    for (let column = 0; column < width; column++) {
      const [r = 0, g = 0, b = 0, a = 255] = colorAt([
        west + ((column + 0.5) / width) * (east - west),
        y
      ]);
      pixels.set([r, g, b, a], 4 * (row * width + column));
    }
  }
  return pixels;
}

export const boardColor = position => COLORS[cellAt(position)?.shade] ?? [0, 0, 0, 0];
