import {Vector3} from 'three';
import type {Bounds, Viewport} from '../../src/index.ts';
import {boxAround, type Point} from './box.ts';

/** A point of the map's plane, and the length of a CSS pixel there, which is linear across it. */
type Corner = readonly [x: number, y: number, pixel: number];

/** A convex piece of the ground in view. */
export class Ground {
  readonly corners: readonly Corner[];
  /** The length of a CSS pixel at the nearest point. */
  readonly finest: number;
  readonly coarsest: number;

  static of(viewport: Viewport): Ground {
    return new Ground(viewport.getFootprint().map(at => [at.x, -at.z, viewport.unitsPerPixel(at)]));
  }

  constructor(corners: readonly Corner[]) {
    const pixels = corners.map(corner => corner[2]);
    this.corners = corners;
    this.finest = Math.min(...pixels);
    this.coarsest = Math.max(...pixels);
  }

  get isEmpty(): boolean {
    return this.corners.length < 3;
  }

  get bounds(): Bounds {
    return boxAround(this.corners);
  }

  /** The corner that is nearest to the camera. */
  get nearest(): Corner {
    return this.corners.find(corner => corner[2] === this.finest) ?? [0, 0, 0];
  }

  /** The same ground, some way to the west. */
  shifted(shift: number): Ground {
    return new Ground(this.corners.map(([x, y, pixel]) => [x - shift, y, pixel]));
  }

  /** The part inside a box. */
  within([west, south, east, north]: Bounds): Ground {
    return this.#between(0, west, east).#between(1, south, north);
  }

  /** Strips from near to far, each `ratio` times as far as the last. The last takes all the rest. */
  bands(ratio: number, maxCount: number): Ground[] {
    const bands: Ground[] = [];
    for (let from = 0, to = this.finest * ratio; from < this.coarsest; from = to, to *= ratio) {
      if (bands.length === maxCount - 1) to = Infinity;
      bands.push(this.#between(2, from, to));
    }
    return bands;
  }

  #between(axis: number, min: number, max: number): Ground {
    return new Ground(cut(cut(this.corners, axis, min, 1), axis, max, -1));
  }
}

/** The ground at a pixel of the canvas, or null for the sky and for what is beyond the map. */
export function groundAt(viewport: Viewport, pixel: Point): Corner | null {
  const point = new Vector3();
  if (!viewport.map.plane.project(viewport.unproject(pixel), point)) return null;
  const {x, z} = point;
  point.x += viewport.map.shiftTowards(x);
  return [x, -z, viewport.unitsPerPixel(point)];
}

/** Keeps one side of a limit on an axis. */
function cut(corners: readonly Corner[], axis: number, limit: number, side: number): Corner[] {
  return corners.flatMap((to, at) => {
    const from = corners.at(at - 1) ?? to;
    const [before, after] = [side * (from[axis] - limit), side * (to[axis] - limit)];
    const kept = after >= 0 ? [to] : [];
    if (!(before * after < 0)) return kept;
    const along = before / (before - after);
    const mix = (part: number): number =>
      part === axis ? limit : from[part] + along * (to[part] - from[part]);
    return [[mix(0), mix(1), mix(2)] as const, ...kept];
  });
}
