import {Matrix4, Vector3, Vector4, type Camera, type PerspectiveCamera} from 'three';
import type {MapPlane} from '../geo/projection.ts';

/** A rectangle in CSS pixels from the canvas's top left. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A camera, and the part of the canvas that it draws to. */
export interface View extends Rect {
  /** What tells it from the other views, in frame after frame: its viewport, or else its camera. */
  key: object;
  camera: Camera;
  pixelRatio: number;
  /** For a draw: the view that sizes its pixels and chooses its rows, if that is not itself. */
  sizedAs?: View;
}

/** What a lens needs of a MapRoot. */
interface Frame {
  plane: MapPlane;
  planeToLocal: Matrix4;
}

const KEY_LENGTH = 4 * 16 + 5;
const key = new Float64Array(KEY_LENGTH);
const inverse = /* @__PURE__ */ new Matrix4();
/** The lenses that were made last, the latest first. A frame goes back and forth between a few. */
const recent: Lens[] = [];
const MAX_RECENT = 4;

/**
 * How points of the map's plane land on the screen, for one view and one place of a layer in the
 * scene. It works in float64, relative to an anchor near the eye, and never changes.
 */
export class Lens {
  readonly plane: MapPlane;
  readonly rect: Rect;
  readonly pixelRatio: number;
  readonly isPerspective: boolean;
  readonly near: number;
  readonly far: number;
  /** The eye; under an orthographic camera, the ground at the centre of the view. */
  readonly anchor = new Vector3();
  /** From points relative to the anchor. */
  readonly toView = new Matrix4();
  readonly toClip = new Matrix4();
  readonly fromClipToView: Matrix4;
  readonly fromViewToScene: Matrix4;
  /** Dotted with a relative point: its screen x and y times w, its w, and its depth in the view. */
  readonly rowX: Vector4;
  readonly rowY: Vector4;
  readonly rowW: Vector4;
  readonly rowDepth: Vector4;
  /** Plane units in a CSS pixel, where w is 1. */
  readonly pixelSize: number;
  /** Whether the camera looks straight down, so that circles on the ground stay circles. */
  readonly isTopDown: boolean;
  /** Which copy of a repeated world it sees: so many widths to the east of the data. */
  readonly turn: number = 0;
  /** -1 under a `CubeCamera`, whose picture is turned half around. The rows are for an upright one. */
  readonly flip: 1 | -1;
  // Not `#private`, so that `copy` can take them along.
  private readonly key = key.slice();
  private readonly copies = new Map<number, Lens>();

  /** The lens for an object at `matrixWorld` in a map. Layers in a row mostly share one. */
  static of(view: View, matrixWorld: Matrix4, frame: Frame): Lens {
    key.set(view.camera.projectionMatrix.elements);
    key.set(view.camera.matrixWorldInverse.elements, 16);
    key.set(matrixWorld.elements, 32);
    key.set(frame.planeToLocal.elements, 48);
    key.set([view.x, view.y, view.width, view.height, view.pixelRatio], 64);
    for (const lens of recent) {
      if (lens.plane === frame.plane && sameNumbers(lens.key, key)) return lens;
    }
    if (recent.unshift(new Lens(view, matrixWorld, frame)) > MAX_RECENT) recent.pop();
    return recent[0];
  }

  private constructor(view: View, matrixWorld: Matrix4, {plane, planeToLocal}: Frame) {
    const {camera, x, y, width, height} = view;
    const projection = camera.projectionMatrix;
    this.plane = plane;
    this.rect = {x, y, width, height};
    this.pixelRatio = view.pixelRatio;
    this.isPerspective = projection.elements[15] === 0;
    this.near = (camera as Partial<PerspectiveCamera>).near ?? 0;
    this.far = (camera as Partial<PerspectiveCamera>).far ?? Infinity;

    this.toView.multiplyMatrices(camera.matrixWorldInverse, matrixWorld).multiply(planeToLocal);
    inverse.copy(this.toView).invert();
    this.anchor.setFromMatrixPosition(inverse);
    let anchorDepth = 0;
    if (!this.isPerspective) {
      // An orthographic camera can stand any distance back, which float32 would pay for.
      const back = new Vector3().setFromMatrixColumn(inverse, 2);
      if (Math.abs(back.y) > 0.01 * back.length()) anchorDepth = this.anchor.y / back.y;
      this.anchor.addScaledVector(back, -anchorDepth);
    }
    this.toView.setPosition(0, 0, -anchorDepth);
    this.toClip.multiplyMatrices(projection, this.toView);
    this.fromClipToView = projection.clone().invert();
    this.fromViewToScene = camera.matrixWorldInverse.clone().invert();

    const flip = (this.flip =
      this.isPerspective && projection.elements[0] < 0 && projection.elements[5] < 0 ? -1 : 1);
    const rowW = (this.rowW = rowOf(this.toClip, 3));
    this.rowX = rowOf(this.toClip, 0)
      .multiplyScalar((flip * width) / 2)
      .addScaledVector(rowW, x + width / 2);
    this.rowY = rowOf(this.toClip, 1)
      .multiplyScalar((-flip * height) / 2)
      .addScaledVector(rowW, y + height / 2);
    this.rowDepth = rowOf(this.toView, 2).negate();

    const viewScale = new Vector3().setFromMatrixColumn(this.toView, 0).length();
    this.pixelSize = 2 / (Math.abs(projection.elements[5]) * height * viewScale);
    const {rowX, rowY, rowDepth} = this;
    const isLevel = Math.hypot(rowDepth.x, rowDepth.z) < 1e-12 * viewScale;
    const skew = Math.hypot(rowX.x - rowY.z, rowX.z + rowY.x);
    this.isTopDown = isLevel && skew * this.pixelSize < 1e-9;
  }

  equals(other: Lens | null): boolean {
    if (other === this) return true;
    return (
      other?.plane === this.plane && other.turn === this.turn && sameNumbers(other.key, this.key)
    );
  }

  /** The lens that shows the data on another copy of the world. Only the anchor differs. */
  copy(turn: number): Lens {
    if (turn === this.turn) return this;
    let copy = this.copies.get(turn);
    if (!copy) {
      const anchor = this.anchor.clone();
      anchor.x -= (turn - this.turn) * this.plane.worldSize;
      copy = Object.assign(Object.create(Lens.prototype) as Lens, this, {anchor, turn});
      this.copies.set(turn, copy);
    }
    return copy;
  }

  /** The x of the ground at the centre of the view or, where that is sky, of the eye. */
  get centerX(): number {
    const {x, y, width, height} = this.rect;
    return (this.unproject(x + width / 2, y + height / 2) ?? this.anchor).x;
  }

  /** One of the rows, applied to a point of the plane. */
  dot(row: Vector4, {x, y, z}: Vector3): number {
    const {anchor} = this;
    return row.x * (x - anchor.x) + row.y * (y - anchor.y) + row.z * (z - anchor.z) + row.w;
  }

  /** Plane units in a CSS pixel, as far from the camera as a point with this w. */
  unitsPerPixelAt(w: number): number {
    return this.pixelSize * (this.isPerspective ? Math.max(w, this.near) : 1);
  }

  /** Writes screen x, y and the depth. Returns whether that is between the near and far planes. */
  project(point: Vector3, target: Vector3): boolean {
    const w = this.dot(this.rowW, point);
    const depth = this.dot(this.rowDepth, point);
    target.set(this.dot(this.rowX, point) / w, this.dot(this.rowY, point) / w, depth);
    return depth >= this.near && depth <= this.far;
  }

  /** Where the line of sight through a pixel meets the level `height`, or null if it does not. */
  unproject(x: number, y: number, height = 0): Vector3 | null {
    const across = this.rowX.clone().addScaledVector(this.rowW, -x);
    const down = this.rowY.clone().addScaledVector(this.rowW, -y);
    const level = height - this.anchor.y;
    const acrossRest = across.y * level + across.w;
    const downRest = down.y * level + down.w;
    const determinant = across.x * down.z - across.z * down.x;
    const point = new Vector3(
      this.anchor.x + (across.z * downRest - down.z * acrossRest) / determinant,
      height,
      this.anchor.z + (down.x * acrossRest - across.x * downRest) / determinant
    );
    return Number.isFinite(point.x + point.z) && this.dot(this.rowW, point) > 0 ? point : null;
  }

  /** Turns a depth into a number that grows towards the camera, and is linear across the screen. */
  toNearness(depth: number): number {
    return this.isPerspective ? 1 / depth : -depth;
  }

  toDepth(nearness: number): number {
    return this.toNearness(nearness);
  }
}

function rowOf({elements}: Matrix4, row: number): Vector4 {
  return new Vector4(elements[row], elements[row + 4], elements[row + 8], elements[row + 12]);
}

function sameNumbers(a: Float64Array, b: Float64Array): boolean {
  for (let at = 0; at < KEY_LENGTH; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A rectangle with some pixels more on each side. */
export function widen({x, y, width, height}: Rect, margin: number): Rect {
  return {x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin};
}
