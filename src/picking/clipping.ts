import {Vector3, type Plane} from 'three';
import type {View} from '../view/lens.ts';
import {Clipped} from '../view/figures/clipped.ts';
import type {Figure} from '../view/figures/figure.ts';
import {viewPoint} from '../view/view-point.ts';

/** The host's clipping planes, as one view sees them. */
export class Clipping {
  /** For each plane: what pixel x, pixel y, nearness and 1 add to a measure with its distance's sign. */
  readonly #weights: number[][];

  constructor(view: View, planes: readonly Plane[]) {
    const {matrixWorldInverse, projectionMatrix} = view.camera;
    const isPerspective = projectionMatrix.elements[15] === 0;
    this.#weights = planes.map(worldPlane => {
      const {normal, constant} = worldPlane.clone().applyMatrix4(matrixWorldInverse);
      // In perspective the measure is the distance over the depth, which makes it linear.
      const at = (x: number, y: number): number =>
        normal.dot(viewPoint(view, x, y, isPerspective ? 1 : 0));
      const [across, down] = [at(1, 0) - at(0, 0), at(0, 1) - at(0, 0)];
      return isPerspective
        ? [across, down, constant, at(0, 0)]
        : [across, down, normal.z, at(0, 0) + constant];
    });
  }

  keeps(x: number, y: number, nearness: number): boolean {
    return this.#weights.every(([a, b, c, d]) => a * x + b * y + c * nearness + d >= 0);
  }

  /** What is left of a figure. As it is flat, each plane cuts it along a line of the screen. */
  cut(figure: Figure): Figure | null {
    const {x, y} = figure.sample;
    const nearness = figure.nearnessAt(x, y);
    const slopeX = figure.nearnessAt(x + 1, y) - nearness;
    const slopeY = figure.nearnessAt(x, y + 1) - nearness;
    const atZero = nearness - slopeX * x - slopeY * y;
    const lines = this.#weights.map(
      ([a, b, c, d]) => new Vector3(a + c * slopeX, b + c * slopeY, d + c * atZero)
    );
    return Clipped.of(figure, lines);
  }
}
