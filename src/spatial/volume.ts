import {Box3, Vector3, Vector4} from 'three';
import type {Lens, Rect} from '../view/lens.ts';

/** How far any element of a layer is drawn beyond its bounds: the sum of the two, at most. */
export interface Reach {
  meters?: number;
  pixels?: number;
  /** A cap on the sum. */
  maxPixels?: number;
}

export const OUTSIDE = 0;
export const CROSSING = 1;
export const INSIDE = 2;
export type Overlap = typeof OUTSIDE | typeof CROSSING | typeof INSIDE;

const PLANE_COUNT = 6;

/** The part of the map's space that lies behind a rectangle of the screen. */
export class Volume {
  readonly #lens: Lens;
  readonly #rect: Rect;
  readonly #bounds: Box3;
  #footprint: Box3 | null = null;
  /** Four sides, near and far, as unit normals and offsets that face inwards. */
  readonly #planes = new Float64Array(4 * PLANE_COUNT);
  readonly #units: number;
  readonly #pixels: number;
  readonly #maxPixels: number;

  /** `bounds` is that of the whole layer, and gives the longest that a metre gets. */
  constructor(lens: Lens, rect: Rect, reach: Reach, bounds: Box3) {
    const {x, y, width, height} = (this.#rect = rect);
    this.#lens = lens;
    this.#bounds = bounds;
    const farthest = Math.max(Math.abs(bounds.min.z), Math.abs(bounds.max.z));
    this.#units = (reach.meters ?? 0) * lens.plane.unitsPerMeter(farthest);
    this.#pixels = reach.pixels ?? 0;
    this.#maxPixels = reach.maxPixels ?? Infinity;

    const {rowX, rowY, rowW, rowDepth} = lens;
    const far = Math.min(lens.far, Number.MAX_VALUE);
    [
      rowX.clone().addScaledVector(rowW, -x),
      rowX
        .clone()
        .addScaledVector(rowW, -x - width)
        .negate(),
      rowY.clone().addScaledVector(rowW, -y),
      rowY
        .clone()
        .addScaledVector(rowW, -y - height)
        .negate(),
      new Vector4(0, 0, 0, -lens.near).add(rowDepth),
      new Vector4(0, 0, 0, far).sub(rowDepth)
    ].forEach((plane, index) => {
      plane.divideScalar(Math.hypot(plane.x, plane.y, plane.z)).toArray(this.#planes, 4 * index);
    });
  }

  /** Where a box lies, with all that is drawn around it. When in doubt, it is `CROSSING`. */
  overlap({min, max}: Box3): Overlap {
    const {anchor, rowW} = this.#lens;
    const halfX = (max.x - min.x) / 2;
    const halfY = (max.y - min.y) / 2;
    const halfZ = (max.z - min.z) / 2;
    if (!(halfX >= 0)) return OUTSIDE;
    const x = min.x + halfX - anchor.x;
    const y = min.y + halfY - anchor.y;
    const z = min.z + halfZ - anchor.z;

    const wSpread = Math.abs(rowW.x) * halfX + Math.abs(rowW.y) * halfY + Math.abs(rowW.z) * halfZ;
    const reach = this.#reachAt(rowW.x * x + rowW.y * y + rowW.z * z + rowW.w + wSpread);

    const planes = this.#planes;
    let overlap: Overlap = INSIDE;
    for (let at = 0; at < 4 * PLANE_COUNT; at += 4) {
      const a = planes[at];
      const b = planes[at + 1];
      const c = planes[at + 2];
      const distance = a * x + b * y + c * z + planes[at + 3];
      const spread = Math.abs(a) * halfX + Math.abs(b) * halfY + Math.abs(c) * halfZ + reach;
      if (distance < -spread) return OUTSIDE;
      if (distance < spread) overlap = CROSSING;
    }
    return overlap;
  }

  /** A box that holds every point of the layer which can reach into the volume. */
  get footprint(): Box3 {
    return (this.#footprint ??= this.#findFootprint());
  }

  #findFootprint(): Box3 {
    const lens = this.#lens;
    const {min, max} = this.#bounds;
    const {x, y, width, height} = this.#rect;
    const {rowW} = lens;
    const farthest = new Vector3(
      rowW.x > 0 ? max.x : min.x,
      rowW.y > 0 ? max.y : min.y,
      rowW.z > 0 ? max.z : min.z
    );
    const reach = this.#reachAt(lens.dot(rowW, farthest));
    const footprint = new Box3();
    for (let corner = 0; corner < 8; corner++) {
      const level = corner & 4 ? max.y + reach : min.y - reach;
      const point = lens.unproject(
        x + (corner & 1 ? width : 0),
        y + (corner & 2 ? height : 0),
        level
      );
      // The sky is in view, or the eye is among the points.
      if (!point) return this.#bounds;
      footprint.expandByPoint(point);
    }
    return footprint.expandByScalar(reach);
  }

  #reachAt(w: number): number {
    const pixel = this.#lens.unitsPerPixelAt(w);
    // The thousandth of a pixel outweighs rounding, so that exact tests get all the close calls.
    return Math.min(this.#units + this.#pixels * pixel, this.#maxPixels * pixel) + pixel / 1e3;
  }
}
