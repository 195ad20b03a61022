import earcut, {deviation} from 'earcut';
import {Vector3} from 'three';
import {PositionColumn, type MapPlane} from '../../src/index.ts';
import type {Thinner} from '../thinning/thinner.ts';
import {cutPolygon} from './cut-polygon.ts';
import {describeCorner, type Ring} from './polygon-geometry.ts';

/** A polygon that leans less than this from the vertical is triangulated from the side. */
const UPRIGHT = 1e-3;
/** The area that a thinned polygon's fill may be wrong by, in squares of the tolerance: 4 pixels. */
const MAX_ERROR = 36;
/** Shares of the tolerance. */
const THINNING_TRIES = [1, 0.7, 0.5, 0.25, 0];

const point = /* @__PURE__ */ new Vector3();
const normal = /* @__PURE__ */ new Vector3();

/** Turns polygons into faces: triangles, and for an extruded polygon a wall on each edge. */
export class PolygonFaces {
  /** A triangle's corners. A wall has its start, then its end twice; outside is on its right. */
  readonly corners = new PositionColumn(3);
  /** The polygon in hand, in the plane: x and z of each corner, and apart from them its height. */
  #ground = new Float64Array(0);
  #heights = new Float64Array(0);
  #hasHeights = false;

  /** Adds a row's faces, or returns what is wrong with it. */
  build(
    polygons: Ring[][],
    {plane, hasWalls, thinner}: {plane: MapPlane; hasWalls: boolean; thinner?: Thinner},
    add: () => number
  ): string | undefined {
    for (const rings of polygons) {
      const problem = this.#project(rings, plane);
      if (problem) return problem;
      for (const piece of cutPolygon(rings, plane)) {
        if (thinner && this.#addThinned(piece, plane, thinner, add)) continue;
        const cutProblem = piece === rings && !thinner ? undefined : this.#project(piece, plane);
        if (cutProblem) return cutProblem;
        this.#addPiece(piece, hasWalls, add);
      }
    }
    return undefined;
  }

  #project(rings: Ring[], plane: MapPlane): string | undefined {
    const count = rings.reduce((sum, ring) => sum + ring.length, 0);
    if (count > this.#heights.length) {
      this.#ground = new Float64Array(4 * count);
      this.#heights = new Float64Array(2 * count);
    }
    const [ground, heights] = [this.#ground, this.#heights];
    let at = 0;
    this.#hasHeights = false;
    for (const ring of rings) {
      for (const corner of ring) {
        if (!plane.project(corner, point)) return describeCorner(corner);
        ground[2 * at] = point.x;
        ground[2 * at + 1] = point.z;
        heights[at++] = point.y;
        if (point.y !== 0) this.#hasHeights = true;
      }
    }
    return undefined;
  }

  /** Thinning can tangle rings, so that their fill goes wrong. Returns false if it always does. */
  #addThinned(piece: Ring[], plane: MapPlane, thinner: Thinner, add: () => number): boolean {
    for (const share of THINNING_TRIES) {
      const rings = piece.map(ring => thinner.ring(ring, share));
      if (this.#project(rings, plane)) return false;
      const {flat, starts, triangles} = this.#triangulate(rings);
      const area = this.#normalOf(0, rings[0].length).length() / 2;
      const error = area * deviation(flat, starts, 2, triangles);
      if (error > MAX_ERROR * thinner.tolerance ** 2) continue;
      this.#addTriangles(triangles, false, add);
      return true;
    }
    return false;
  }

  #addPiece(rings: Ring[], hasWalls: boolean, add: () => number): void {
    for (let at = 0, start = 0; hasWalls && at < rings.length; start += rings[at++].length) {
      this.#addWalls(start, start + rings[at].length, at > 0, add);
    }
    this.#addTriangles(this.#triangulate(rings).triangles, hasWalls, add);
  }

  #triangulate(rings: Ring[]): {flat: Float64Array; starts: number[]; triangles: number[]} {
    const starts: number[] = [];
    let count = 0;
    for (const {length} of rings) {
      if (count > 0) starts.push(count);
      count += length;
    }
    const flat = this.#flatten(rings[0].length, count);
    return {flat, starts, triangles: earcut(flat, starts)};
  }

  #addTriangles(triangles: number[], hasWalls: boolean, add: () => number): void {
    for (let at = 0; at < triangles.length; at += 3) {
      if (hasWalls && this.#isSameGround(triangles[at + 1], triangles[at + 2])) continue;
      this.#addFace(add(), triangles[at], triangles[at + 1], triangles[at + 2]);
    }
  }

  #addWalls(start: number, end: number, isHole: boolean, add: () => number): void {
    const isForward = this.#normalOf(start, end).y > 0 !== isHole;
    for (let from = end - 1, to = start; to < end; from = to++) {
      if (this.#isSameGround(from, to)) continue;
      if (isForward) this.#addFace(add(), from, to, to);
      else this.#addFace(add(), to, from, from);
    }
  }

  #addFace(face: number, first: number, second: number, third: number): void {
    this.corners.setPoint(face, this.#pointAt(first), 0);
    this.corners.setPoint(face, this.#pointAt(second), 1);
    this.corners.setPoint(face, this.#pointAt(third), 2);
  }

  /** The corners as seen from above or, where that shows only an edge, from the side. */
  #flatten(outerCount: number, count: number): Float64Array {
    const flat = this.#ground.subarray(0, 2 * count);
    if (!this.#hasHeights) return flat;
    const {x, y, z} = this.#normalOf(0, outerCount);
    if (Math.abs(y) >= UPRIGHT * Math.hypot(x, z)) return flat;
    const dropped = Math.abs(x) > Math.abs(z) ? 0 : 1;
    return flat.map((value, at) => (at % 2 === dropped ? this.#heights[at >> 1] : value));
  }

  /** Newell's normal of a ring. It points up if the ring runs anticlockwise on the map. */
  #normalOf(start: number, end: number): Vector3 {
    const [ground, heights] = [this.#ground, this.#heights];
    const [x, z] = [ground[2 * start], ground[2 * start + 1]];
    normal.set(0, 0, 0);
    for (let from = end - 1, to = start; to < end; from = to++) {
      const fromX = ground[2 * from] - x;
      const fromZ = ground[2 * from + 1] - z;
      const toX = ground[2 * to] - x;
      const toZ = ground[2 * to + 1] - z;
      normal.x += heights[from] * toZ - fromZ * heights[to];
      normal.y += fromZ * toX - fromX * toZ;
      normal.z += fromX * heights[to] - heights[from] * toX;
    }
    return normal;
  }

  #isSameGround(a: number, b: number): boolean {
    const ground = this.#ground;
    return ground[2 * a] === ground[2 * b] && ground[2 * a + 1] === ground[2 * b + 1];
  }

  #pointAt(at: number): Vector3 {
    return point.set(this.#ground[2 * at], this.#heights[at], this.#ground[2 * at + 1]);
  }
}
