import {Vector3} from 'three';
import type {Lens} from './lens.ts';

/** The corners of the ground that is in view, in the map's plane and in order. None if there is none. */
export function footprintOf(lens: Lens): Vector3[] {
  const {rowW, rowDepth, anchor, rect} = lens;
  // The ground's depth is `nearness`-linear across the screen, so the view's rectangle can be cut
  // where it passes the near and far planes, which also cuts off the sky.
  const nearnessAt = ([x, y]: number[]): number => {
    const across = lens.rowX.clone().addScaledVector(rowW, -x);
    const down = lens.rowY.clone().addScaledVector(rowW, -y);
    const ray = new Vector3(across.x, across.y, across.z).cross(
      new Vector3(down.x, down.y, down.z)
    );
    if (lens.isPerspective) {
      return ray.y / (-anchor.y * (rowDepth.x * ray.x + rowDepth.y * ray.y + rowDepth.z * ray.z));
    }
    const point = lens.unproject(x, y);
    return point ? -lens.dot(rowDepth, point) : NaN;
  };

  const right = rect.x + rect.width;
  const bottom = rect.y + rect.height;
  // prettier-ignore
  let corners = [[rect.x, rect.y], [right, rect.y], [right, bottom], [rect.x, bottom]];
  const far = Math.min(lens.far, 1e6 * lens.plane.worldSize);
  corners = cut(corners, corner => nearnessAt(corner) - lens.toNearness(far));
  corners = cut(corners, corner => lens.toNearness(lens.near) - nearnessAt(corner));
  return corners.flatMap(([x, y]) => lens.unproject(x, y) ?? []);
}

/** The part of a convex polygon where a linear function is not negative. */
function cut(corners: number[][], measure: (corner: number[]) => number): number[][] {
  return corners.flatMap((to, at) => {
    const from = corners.at(at - 1) ?? to;
    const [before, after] = [measure(from), measure(to)];
    const along = before / (before - after);
    const crossing = from.map((start, axis) => start + along * (to[axis] - start));
    return [...(before * after < 0 ? [crossing] : []), ...(after >= 0 ? [to] : [])];
  });
}
