/** The byte on an edge, in 0-1. Outlines need more room outside the ink than there is inside. */
export const EDGE = 0.75;

/**
 * Turns the alpha of RGBA pixels, whose outermost are empty, into a byte for each: `EDGE` on the
 * edge of the ink, more inside it, and 0 from `spread` pixels outside.
 *
 * A pixel that the edge crosses tells by its alpha and its neighbours' just where. Two sweeps then
 * hand each other pixel the nearest such point that a neighbour knows of.
 */
export function distanceField(
  pixels: Uint8ClampedArray,
  width: number,
  spread: number
): Uint8ClampedArray {
  const count = pixels.length / 4;
  const height = count / width;
  const alpha = (at: number): number => pixels[4 * at + 3];
  // From each pixel to the nearest point of the edge.
  const across = new Float32Array(count).fill(1e4);
  const down = new Float32Array(count);
  const isOnEdge = new Uint8Array(count);

  for (let at = width + 1; at < count - width - 1; at++) {
    const own = alpha(at);
    if (own === 0) continue;
    const [left, right] = [alpha(at - 1), alpha(at + 1)];
    const [above, below] = [alpha(at - width), alpha(at + width)];
    if (own === 255 && Math.min(left, right, above, below) > 0) continue;
    const falling = alpha(at + width + 1) - alpha(at - width - 1);
    const rising = alpha(at - width + 1) - alpha(at + width - 1);
    const x = Math.SQRT2 * (right - left) + falling + rising;
    const y = Math.SQRT2 * (below - above) + falling - rising;
    const step = (0.5 - own / 255) / (Math.sqrt(x * x + y * y) || 1);
    across[at] = x * step;
    down[at] = y * step;
    isOnEdge[at] = 1;
  }

  const learn = (at: number, dx: number, dy: number): void => {
    const x = across[at + dx + dy * width] + dx;
    const y = down[at + dx + dy * width] + dy;
    if (x * x + y * y >= across[at] * across[at] + down[at] * down[at]) return;
    across[at] = x;
    down[at] = y;
  };
  for (const way of [1, -1]) {
    for (let line = 1; line < height - 1; line++) {
      const start = (way > 0 ? line : height - 1 - line) * width;
      for (let at = start + 1; at < start + width - 1; at++) {
        learn(at, 0, -way);
        learn(at, -1, 0);
      }
      for (let at = start + width - 2; at > start; at--) learn(at, 1, 0);
    }
  }

  const bytes = new Uint8ClampedArray(count);
  for (let at = 0; at < count; at++) {
    const own = alpha(at);
    const distance = Math.sqrt(across[at] * across[at] + down[at] * down[at]);
    const beyond = isOnEdge[at] ? 0.5 - own / 255 : own === 0 ? distance : -distance;
    bytes[at] = 255 * EDGE * (1 - beyond / spread);
  }
  return bytes;
}
