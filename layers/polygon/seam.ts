import {Vector3} from 'three';
import type {MapPlane, Position} from '../../src/index.ts';
import type {Ring} from './polygon-geometry.ts';

/** Degrees by which files round the antimeridian and the poles. */
export const ROUNDING = 1e-3;

/** A stretch of a ring that starts and ends on the seam, and does not touch it in between. */
export type Chain = Position[];

/** Whether an edge of a ring is more than half the world long, as it is written. */
export function hasJump(ring: Ring): boolean {
  let last = ring.at(-1)?.[0] ?? 0;
  for (const {0: longitude} of ring) {
    if (Math.abs(longitude - last) > 180) return true;
    last = longitude;
  }
  return false;
}

/** The meridian at which the world is cut open: its two sides are 180° from `middle`. */
export class Seam {
  readonly middle: number;
  readonly #plane: MapPlane;

  /** The antimeridian; or Greenwich, for rings whose longitudes run from 0 to ±360. */
  constructor(rings: readonly Ring[], plane: MapPlane) {
    let [west, east] = [Infinity, -Infinity];
    for (const ring of rings) {
      for (const {0: longitude} of ring) {
        west = Math.min(west, longitude);
        east = Math.max(east, longitude);
      }
    }
    const isEastern = west > -ROUNDING && east > 180 + ROUNDING;
    const isWestern = east < ROUNDING && west < -180 - ROUNDING;
    this.middle = isEastern ? 180 : isWestern ? -180 : 0;
    this.#plane = plane;
  }

  /** -1 on the world's western side, 1 on its eastern, and 0 elsewhere. */
  sideOf({0: longitude}: Position): number {
    const offset = longitude - this.middle;
    return Math.abs(Math.abs(offset) - 180) <= ROUNDING ? Math.sign(offset) : 0;
  }

  /** Whether a ring has edges that take the short way, over the seam. */
  isCrossedBy(ring: Ring): boolean {
    return hasJump(ring) && !this.#isSpannedBy(ring);
  }

  /** Breaks a ring wherever it meets the seam, and drops what runs along it. Null if it never does. */
  split(ring: Ring): Chain[] | null {
    const isCrossed = this.isCrossedBy(ring);
    const corners = isCrossed ? ring.map(corner => this.#wrap(corner)) : ring;
    if (!isCrossed && corners.every(corner => this.sideOf(corner) === 0)) return null;

    const chains: Chain[] = [];
    let open: Chain | null = null;
    const addEdge = (from: Position, to: Position): void => {
      if (!open) chains.push((open = [from]));
      open.push(to);
      if (this.sideOf(to) !== 0) open = null;
    };
    corners.forEach((from, at) => {
      const to = corners[(at + 1) % corners.length];
      const [fromSide, toSide] = [this.sideOf(from), this.sideOf(to)];
      if (fromSide && toSide && (isCrossed || fromSide === toSide)) return;
      if (!isCrossed || Math.abs(to[0] - from[0]) <= 180) addEdge(from, to);
      else if (fromSide) addEdge(this.#moveTo(-fromSide, from), to);
      else if (toSide) addEdge(from, this.#moveTo(-toSide, to));
      else {
        const crossing = this.#crossing(from, to);
        addEdge(from, crossing);
        addEdge(this.#moveTo(-this.sideOf(crossing), crossing), to);
      }
    });

    if (this.sideOf(corners[0]) !== 0) return chains;
    // The ring's own start is no place to break it.
    const [first, ...others] = chains;
    const last = others.pop();
    if (last) return [...others, last.concat(first.slice(1))];
    return null;
  }

  /**
   * An edge from -180 to 180 is either a step over the seam, or as long as the world. It is the
   * latter in a ring that comes to it along the map's border, or that would otherwise be no ring.
   */
  #isSpannedBy(ring: Ring): boolean {
    const corners = ring.filter((corner, at) => {
      const next = ring[(at + 1) % ring.length];
      return corner[0] !== next[0] || corner[1] !== next[1];
    });
    const cornerAt = (at: number): Position => corners[(at + corners.length) % corners.length];
    const climb = (end: Position, beyond: Position): number =>
      this.sideOf(beyond) === this.sideOf(end) ? Math.sign(beyond[1] - end[1]) : 0;

    let [turns, turnsBack, followsBorder] = [0, false, false];
    for (let at = 0; at < corners.length; at++) {
      const [from, to] = [corners[at], cornerAt(at + 1)];
      const length = Math.abs(to[0] - from[0]);
      if (length <= 180) continue;
      if (length > 360 + 2 * ROUNDING) return true;
      if (!this.sideOf(from) || !this.sideOf(to)) return false;
      const [before, after] = [climb(from, cornerAt(at - 1)), climb(to, cornerAt(at + 2))];
      turns += this.sideOf(to);
      turnsBack ||= before * after > 0;
      followsBorder ||= before !== 0 || after !== 0;
    }
    const inland = corners.filter(corner => this.sideOf(corner) === 0).length;
    return turnsBack || inland === 0 || (turns !== 0 && (followsBorder || inland === 1));
  }

  /** Where an edge meets the seam, on the side of its start, if it is to be straight on the map. */
  #crossing(from: Position, to: Position): Position {
    const side = Math.sign(from[0] - to[0]);
    const longitude = this.middle + 180 * side;
    const share = (longitude - from[0]) / (to[0] + 360 * side - from[0]);
    const [start, end] = [this.#moveTo(side, from), this.#moveTo(side, to)];
    return this.#moveTo(side, between(start, end, share, this.#plane));
  }

  #moveTo(side: number, position: Position): Position {
    return [this.middle + 180 * side, position[1], (position as Partial<Position>)[2] ?? 0];
  }

  #wrap(corner: Position): Position {
    const offset = corner[0] - this.middle;
    if (Math.abs(offset) <= 180 + ROUNDING) return corner;
    return Object.assign(Array.from(corner), {0: corner[0] - 360 * Math.sign(offset)});
  }
}

/** The position that lies a share of the way from one to another, on the map. */
export function between(from: Position, to: Position, share: number, plane: MapPlane): Position {
  const [start, end] = [new Vector3(), new Vector3()];
  plane.project(from, start);
  plane.project(to, end);
  return plane.unproject(start.lerp(end, share));
}
