import type {Vector2} from 'three';

/** A flat, connected piece of a drawn shape, as it lies on the screen. Edges belong to it. */
export interface Figure {
  /** A rectangle around it, which may be infinite. */
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  /** Any one of its points. */
  readonly sample: Vector2;
  contains(x: number, y: number): boolean;
  /** Whether it shares a point with a line segment. */
  touches(from: Vector2, to: Vector2): boolean;
  /** Writes its nearest point, and returns the distance. */
  nearest(x: number, y: number, target: Vector2): number;
  /** How near to the camera it is at a pixel; see `Lens.toNearness`. */
  nearnessAt(x: number, y: number): number;
}
