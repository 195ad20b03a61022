export interface Building {
  polygon: number[][];
  /** In metres. */
  height: number;
}

/** In degrees, which at the equator are 111 km either way. */
const BLOCK = 0.001;
const BLOCKS_TO_EDGE = 5;

export function square(x: number, y: number, half: number): number[][] {
  // prettier-ignore
  return [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([dx, dy]) => [(x + dx * half) * BLOCK, (y + dy * half) * BLOCK]);
}

/** From 0 to 1, and the same for the same place. */
function noise(x: number, y: number): number {
  return Math.abs(Math.sin(12.99 * x + 78.23 * y) * 43758.5) % 1;
}

const steps = Array.from({length: 2 * BLOCKS_TO_EDGE + 1}, (_, at) => at - BLOCKS_TO_EDGE);

/** A grid of blocks around [0, 0]: parks, and others with four buildings that are taller in the middle. */
export const blocks = steps.flatMap(x =>
  steps.map(y => ({x, y, polygon: square(x, y, 0.42), isPark: noise(x, y) < 0.2}))
);

export const buildings: Building[] = blocks
  .filter(({isPark}) => !isPark)
  .flatMap(({x, y}) => [-0.2, 0.2].flatMap(dx => [-0.2, 0.2].map(dy => [x + dx, y + dy])))
  .map(([x, y]) => ({
    polygon: square(x, y, 0.11 + 0.06 * noise(y, x)),
    height: 12 + (220 * noise(x, y) ** 3) / (1 + 0.15 * (x * x + y * y))
  }));
