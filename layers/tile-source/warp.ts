import {Vector3} from 'three';
import type {ImageSpace} from '../../sources/images/crs.ts';
import type {Bounds, MapPlane} from '../../src/index.ts';
import {boxAround, contains, EVERYWHERE, overlap, widen, type Point} from './box.ts';

/** Samples along each side of a box, to find where it goes in another projection. */
const STEPS = 12;

const point = /* @__PURE__ */ new Vector3();

/** Carries points between the space that images are asked for in, and the map's plane. */
export class Warp {
  readonly space: ImageSpace;
  /** Where there can be images, in their space. */
  readonly domain: Bounds;
  /** A box of the plane that holds the domain. */
  readonly reach: Bounds;
  readonly #plane: MapPlane;

  /** `extent` is in longitudes and latitudes. */
  constructor(space: ImageSpace, plane: MapPlane, extent: Bounds | null) {
    this.space = space;
    this.#plane = plane;
    const {projection, world} = space;
    const limit = plane.maxLatitude;
    // Beyond its last latitude, a map squeezes everything into a line.
    const wanted = extent ?? (projection && world && limit < 90 ? [-180, -90, 180, 90] : null);
    const drawn = wanted && plane.geographic ? overlap(wanted, [-360, -limit, 360, limit]) : wanted;
    const box = drawn
      ? imageOf(drawn, at => (projection ? finite(projection.forward([...at])) : this.#place(at)))
      : EVERYWHERE;
    this.domain = overlap(box, world ?? EVERYWHERE) ?? [0, 0, 0, 0];
    const isExact = this.isIdentity || (space.isCylindrical && world);
    this.reach = isExact ? this.boxToPlane(this.domain) : EVERYWHERE;
  }

  get isIdentity(): boolean {
    return !this.space.projection;
  }

  /** Null for a point that has no place on the map. */
  toPlane(at: Point): Point | null {
    const {projection} = this.space;
    return projection ? attempt(() => this.#place(projection.inverse([...at]))) : at;
  }

  fromPlane([x, y]: Point): Point | null {
    const {projection} = this.space;
    if (!projection) return [x, y];
    return attempt(() => {
      const [longitude, latitude] = this.#plane.unproject({x, y: 0, z: -y});
      return finite(projection.forward([longitude, latitude]));
    });
  }

  boxToPlane(box: Bounds): Bounds {
    return this.isIdentity ? box : imageOf(box, at => this.toPlane(at));
  }

  /** A box of the images' space that holds a box of the plane. */
  boxFromPlane(box: Bounds): Bounds {
    if (this.isIdentity) return box;
    const found = imageOf(box, at => this.fromPlane(at));
    if (this.space.isCylindrical) return found;
    // A curved edge bulges between the samples.
    const result = widen(found, (found[2] - found[0]) / 200, (found[3] - found[1]) / 200);
    const {world} = this.space;
    if (!world) return result;
    // Samples also miss the date line and the poles, where the world's image is cut open.
    if (found[2] - found[0] > (world[2] - world[0]) / 2) {
      [result[0], result[2]] = [world[0], world[2]];
    }
    for (const [latitude, side] of [
      [-90, 1],
      [90, 3]
    ]) {
      const pole = attempt(() => this.#place([0, latitude]));
      if (pole && contains(box, [...pole, ...pole])) result[side] = world[side];
    }
    return result;
  }

  /** The images' units in one of the plane's, in the direction where they are fewest. */
  scaleAt(at: Point, step: number): number {
    if (this.isIdentity) return 1;
    const from = this.fromPlane(at);
    const [across, up] = [
      [step, 0],
      [0, -Math.sign(at[1] || 1) * step]
    ].map(([x, y]) => {
      const to = this.fromPlane([at[0] + x, at[1] + y]);
      return from && to ? [(to[0] - from[0]) / step, (to[1] - from[1]) / step] : [Infinity, 0];
    });
    const lengths = [Math.hypot(...across), Math.hypot(...up)];
    // Around a pole that direction is along neither axis, and shows in how thin a square becomes.
    const thinnest = Math.abs(across[0] * up[1] - across[1] * up[0]) / Math.max(...lengths);
    return Math.min(...[...lengths, thinnest].filter(length => length > 0));
  }

  #place(position: ArrayLike<number>): Point | null {
    return this.#plane.project(position, point) ? [point.x, -point.z] : null;
  }
}

function imageOf([west, south, east, north]: Bounds, map: (at: Point) => Point | null): Bounds {
  const mix = (from: number, to: number, step: number): number =>
    step === STEPS ? to : from + ((to - from) * step) / STEPS;
  const points: Point[] = [];
  for (let row = 0; row <= STEPS; row++) {
    for (let column = 0; column <= STEPS; column++) {
      const mapped = attempt(() => map([mix(west, east, column), mix(south, north, row)]));
      if (mapped) points.push(mapped);
    }
  }
  return boxAround(points);
}

function finite(xy: ArrayLike<number>): Point | null {
  return Number.isFinite(xy[0] + xy[1]) ? [xy[0], xy[1]] : null;
}

/** proj4 throws for some of the places that a projection does not reach. */
function attempt(project: () => Point | null): Point | null {
  try {
    return project();
  } catch {
    return null;
  }
}
