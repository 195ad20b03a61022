/** `[longitude, latitude, metres?]`, as an array or a typed array. */
export type Position = ArrayLike<number>;

/** `[west, south, east, north]`. */
export type Bounds = [west: number, south: number, east: number, north: number];

/** `[x, y]` in CSS pixels from the canvas's top left. */
export type Pixel = [x: number, y: number];

/** The bounds of some positions, or null if there are none. */
export function boundsOf(positions: Iterable<Position>): Bounds | null {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const position of positions) {
    bounds[0] = Math.min(bounds[0], position[0]);
    bounds[1] = Math.min(bounds[1], position[1]);
    bounds[2] = Math.max(bounds[2], position[0]);
    bounds[3] = Math.max(bounds[3], position[1]);
  }
  return bounds[0] <= bounds[2] ? bounds : null;
}

/** The bounds around several others, or null if all are null. Any that cross the antimeridian span the world. */
export function unionOf(all: readonly (Bounds | null)[]): Bounds | null {
  return boundsOf(
    all.flatMap(bounds => {
      if (!bounds) return [];
      const [west, south, east, north] = bounds;
      return west > east
        ? [
            [-180, south],
            [180, north]
          ]
        : [
            [west, south],
            [east, north]
          ];
    })
  );
}

/** The same meridian, within 180 degrees of another. */
export function longitudeNear(longitude: number, other: number): number {
  const apart = longitude - other;
  return Math.abs(apart) > 180 ? longitude - 360 * Math.round(apart / 360) : longitude;
}

/** The same meridian, within ±180 degrees. */
export function wrapLongitude(longitude: number): number {
  return longitudeNear(longitude, 0);
}

/** Bounds on a repeated world, within ±180 degrees. West is beyond east if they cross the antimeridian. */
export function wrapBounds([west, south, east, north]: Bounds): Bounds {
  if (east - west >= 360) return [-180, south, 180, north];
  return [wrapLongitude(west), south, wrapLongitude(east), north];
}

/** Bounds with west below east. Of those that cross the antimeridian, the smaller side goes beyond ±180. */
export function unwrapBounds([west, south, east, north]: Bounds): Bounds {
  if (west <= east) return [west, south, east, north];
  return west + east > 0 ? [west - 360, south, east, north] : [west, south, east + 360, north];
}
