import {Vector3} from 'three';
import type {Lens} from './lens.ts';
import {Circle} from './figures/circle.ts';
import type {Figure} from './figures/figure.ts';
import {GroundDisc} from './figures/ground-disc.ts';
import {Polygon} from './figures/polygon.ts';

/** Below this many pixels, a disc's perspective is lost in rounding. */
const SPECK = 1e-3;

const reusedCircle = /* @__PURE__ */ new Circle();
const reusedDisc = /* @__PURE__ */ new GroundDisc();
const reusedPolygon = /* @__PURE__ */ new Polygon();
const screen = /* @__PURE__ */ new Vector3();
const cut = /* @__PURE__ */ new Vector3();

/**
 * What a layer's `getShape` draws an element on, for the CPU to test exactly. It mirrors the
 * shader's functions. Points are in the map's plane, as position columns hold them; an element may
 * be any number of pieces.
 */
export class Shape {
  readonly #lens: Lens;
  readonly #visit: (figure: Figure) => void;
  readonly #isKept: boolean;

  /** @internal Unless the figures are to be kept, each is valid only during its visit. */
  constructor(lens: Lens, visit: (figure: Figure) => void, isKept = false) {
    this.#isKept = isKept;
    this.#lens = lens;
    this.#visit = visit;
  }

  /** The length of a CSS pixel, as far from the camera as the point is. */
  unitsPerPixel(point: Vector3): number {
    return this.#lens.unitsPerPixelAt(this.#lens.dot(this.#lens.rowW, point));
  }

  /** The length of a metre at the point. */
  unitsPerMeter(point: Vector3): number {
    return this.#lens.plane.unitsPerMeter(point.z);
  }

  /** Writes a point's pixel and depth. Returns whether it is between the near and far planes. */
  toScreen(point: Vector3, target: Vector3): boolean {
    return this.#lens.project(point, target);
  }

  /** Moves the ends of a segment to within the near and far planes. False if none of it is. */
  clipSegment(from: Vector3, to: Vector3): boolean {
    const lens = this.#lens;
    const fromDepth = lens.dot(lens.rowDepth, from);
    const toDepth = lens.dot(lens.rowDepth, to);
    if (Math.max(fromDepth, toDepth) < lens.near || Math.min(fromDepth, toDepth) > lens.far) {
      return false;
    }
    const along = (depth: number): number =>
      (Math.max(lens.near, Math.min(lens.far, depth)) - depth) / (toDepth - fromDepth) || 0;
    cut.subVectors(to, from);
    from.addScaledVector(cut, along(fromDepth));
    to.addScaledVector(cut, along(toDepth));
    return true;
  }

  /** A level disc, or a ring if it has a `hole`. Both radii are in the plane's units. */
  disc(center: Vector3, radius: number, hole = 0): void {
    const pixel = this.unitsPerPixel(center);
    const groundDisc = this.#isKept ? new GroundDisc() : reusedDisc;
    if (this.#lens.isTopDown || radius < SPECK * pixel) {
      this.billboardDisc(center, radius / pixel, hole / pixel);
    } else if (groundDisc.set(this.#lens, center, radius, hole)) {
      this.#visit(groundDisc);
    }
  }

  /** A disc or ring that faces the camera. Both radii are in pixels. */
  billboardDisc(center: Vector3, radius: number, hole = 0): void {
    if (!this.toScreen(center, screen)) return;
    const circle = this.#isKept ? new Circle() : reusedCircle;
    this.#visit(circle.set(screen.x, screen.y, radius, hole, this.#lens.toNearness(screen.z)));
  }

  /** A flat polygon at any angle. It must be convex if it can pass behind the camera. */
  polygon(corners: readonly Vector3[]): void {
    const lens = this.#lens;
    const polygon = this.#startPolygon();
    let from = corners[corners.length - 1];
    let fromDepth = lens.dot(lens.rowDepth, from);
    for (const to of corners) {
      const toDepth = lens.dot(lens.rowDepth, to);
      // The limits that this edge crosses, in the order that it meets them.
      for (let which = 0; which < 2; which++) {
        const limit = (which === 0) === fromDepth < toDepth ? lens.near : lens.far;
        if (fromDepth < limit === toDepth < limit) continue;
        this.#addCorner(
          polygon,
          cut.lerpVectors(from, to, (limit - fromDepth) / (toDepth - fromDepth))
        );
      }
      if (toDepth >= lens.near && toDepth < lens.far) this.#addCorner(polygon, to);
      from = to;
      fromDepth = toDepth;
    }
    if (polygon.count > 0) this.#visit(polygon);
  }

  /** Whether the camera sees a polygon's front: the side from which its corners run anticlockwise. */
  seesFront([first, second, third]: readonly Vector3[]): boolean {
    const {isPerspective, anchor, rowDepth} = this.#lens;
    const normal = cut.subVectors(second, first).cross(screen.subVectors(third, first));
    const sight = isPerspective ? screen.subVectors(first, anchor) : screen.copy(rowDepth);
    return normal.dot(sight) < 0;
  }

  /** A polygon that faces the camera: x, y, x, y in pixels from a point, with y down. */
  billboardPolygon(anchor: Vector3, offsets: ArrayLike<number>): void {
    if (!this.toScreen(anchor, screen)) return;
    const nearness = this.#lens.toNearness(screen.z);
    const polygon = this.#startPolygon();
    for (let at = 0; at < offsets.length; at += 2) {
      polygon.add(screen.x + offsets[at], screen.y + offsets[at + 1], nearness);
    }
    this.#visit(polygon);
  }

  /** A polygon whose corners are pixels and depths, as `toScreen` gives them. */
  screenPolygon(corners: readonly Vector3[]): void {
    const polygon = this.#startPolygon();
    for (const {x, y, z} of corners) polygon.add(x, y, this.#lens.toNearness(z));
    this.#visit(polygon);
  }

  #startPolygon(): Polygon {
    return (this.#isKept ? new Polygon() : reusedPolygon).clear();
  }

  #addCorner(polygon: Polygon, point: Vector3): void {
    this.toScreen(point, screen);
    polygon.add(screen.x, screen.y, this.#lens.toNearness(screen.z));
  }
}
