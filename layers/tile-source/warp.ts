import {Vector3} from 'three';
import type {ImageSpace} from '../../sources/images/crs.ts';
import {describeValue, type Bounds, type MapPlane} from '../../src/index.ts';
import {boxAround, EVERYWHERE, overlap, type Point} from './box.ts';

/** Samples along each side of a box, to find where it goes in another projection. */
const STEPS = 12;

const point = /* @__PURE__ */ new Vector3();

/**
 * Carries points between the space that images are asked for in, and the map's plane. Here the two
 * are the same; where they are not, it takes a `CurvedWarp`.
 */
export class Warp {
  readonly space: ImageSpace;
  /** Where there can be images, in their space. */
  readonly domain: Bounds;
  /** A box of the plane that holds the domain. */
  readonly reach: Bounds;
  /** The strips of the plane, from north to south, that images are wanted in. */
  readonly spans: Bounds[] = [EVERYWHERE];
  protected readonly plane: MapPlane;

  /** `given` is an extent in longitudes and latitudes, which may cross the antimeridian. */
  constructor(space: ImageSpace, plane: MapPlane, given: Bounds | null) {
    this.space = space;
    this.plane = plane;
    const {projection, world, area} = space;
    const limit = plane.maxLatitude;
    let extent = given;
    if (given && given[0] > given[2]) {
      const [west, south, east, north] = given;
      if (!plane.geographic)
        throw new RangeError(`extent ${describeValue(given)} has its west beyond its east`);
      const isCutOpen = plane.isCylindrical && (!projection || space.isCylindrical);
      extent = isCutOpen ? [-180, south, 180, north] : [west, south, east + 360, north];
      const x = (longitude: number): number => (longitude / 360) * plane.worldSize;
      if (isCutOpen)
        this.spans = [
          [-Infinity, -Infinity, x(east), Infinity],
          [x(west), -Infinity, Infinity, Infinity]
        ];
    }
    // Beyond its last latitude, a map squeezes everything into a line.
    const wanted =
      extent ?? area ?? (projection && world && limit < 90 ? [-180, -90, 180, 90] : null);
    const drawn = wanted && plane.geographic ? overlap(wanted, [-360, -limit, 360, limit]) : wanted;
    const box = drawn
      ? imageOf(drawn, at => (projection ? finite(projection.forward([...at])) : this.place(at)))
      : EVERYWHERE;
    this.domain = overlap(box, world ?? EVERYWHERE) ?? [0, 0, 0, 0];
    const isExact = this.isIdentity || (space.isCylindrical && world);
    // Far from their area, a national grid's formulas give nonsense.
    const held =
      area && drawn && drawn[2] <= 180 ? imageOf(drawn, at => this.place(at)) : EVERYWHERE;
    this.reach = isExact ? this.boxToPlane(this.domain) : held;
  }

  get isIdentity(): boolean {
    return !this.space.projection;
  }

  /** Null for a point that has no place on the map. */
  toPlane(at: Point): Point | null {
    return at;
  }

  fromPlane(at: Point): Point | null {
    return at;
  }

  boxToPlane(box: Bounds): Bounds {
    return box;
  }

  /** A box of the images' space that holds a box of the plane. */
  boxFromPlane(box: Bounds): Bounds {
    return box;
  }

  /** The images' units in one of the plane's, in the direction where they are fewest. */
  scaleAt(_at: Point, _step: number): number {
    return 1;
  }

  /** Cells so small that they can be drawn with straight edges. `pixelAt` is a pixel's length. */
  refine<Cell extends {box: Bounds}>(cells: Cell[], _pixelAt: (point: Point) => number): Cell[] {
    return cells;
  }

  protected place(position: ArrayLike<number>): Point | null {
    return this.plane.project(position, point) ? [point.x, -point.z] : null;
  }
}

export function imageOf(
  [west, south, east, north]: Bounds,
  map: (at: Point) => Point | null
): Bounds {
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

export function finite(xy: ArrayLike<number>): Point | null {
  return Number.isFinite(xy[0] + xy[1]) ? [xy[0], xy[1]] : null;
}

/** proj4 throws for some of the places that a projection does not reach. */
export function attempt(project: () => Point | null): Point | null {
  try {
    return project();
  } catch {
    return null;
  }
}
