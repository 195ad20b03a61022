import type {Matrix3, Vector2, Vector3} from 'three';

const MAX_STEPS = 200;

/**
 * Writes the shortest move on the screen from a pixel to the curve `u² + v² = (radius * s)²`.
 * `toDisc` takes pixels to `(u, v, s)`, and `at` is where it takes this one.
 *
 * Around the pixel the curve is `pᵀAp + 2bᵀp + c = 0`, signed so that c > 0. The nearest point has
 * `p = -λ(Ap + b)`. Along the axes of A that is `pᵢ = -λbᵢ / (1 + λaᵢ)`, and the curve's equation
 * falls steadily in λ for as long as both denominators are positive: there is one root to find.
 */
export function nearestOnConic(
  toDisc: Matrix3,
  at: Vector3,
  radius: number,
  target: Vector2
): void {
  const [ux, vx, sx, uy, vy, sy] = toDisc.elements;
  const weight = radius * radius;
  const level = at.x ** 2 + at.y ** 2 - weight * at.z ** 2;
  const sign = Math.sign(level);
  const xx = sign * (ux * ux + vx * vx - weight * sx * sx);
  const xy = sign * (ux * uy + vx * vy - weight * sx * sy);
  const yy = sign * (uy * uy + vy * vy - weight * sy * sy);
  const bx = sign * (ux * at.x + vx * at.y - weight * sx * at.z);
  const by = sign * (uy * at.x + vy * at.y - weight * sy * at.z);
  const c = sign * level;

  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const spread = Math.hypot((xx - yy) / 2, xy);
  const a1 = (xx + yy) / 2 + spread;
  const a2 = (xx + yy) / 2 - spread;
  const b1 = bx * cos + by * sin;
  let b2 = by * cos - bx * sin;
  // On an axis of symmetry two points are as near. A millionth of a pixel decides between them.
  if (a2 < 0 && Math.abs(b2) < -1e-6 * a2) b2 = -1e-6 * a2;

  let low = 0;
  let high = a2 < 0 ? -1 / a2 : Infinity;
  let lambda = 0;
  for (let step = 0; step < MAX_STEPS; step++) {
    const scale1 = 1 + lambda * a1;
    const scale2 = 1 + lambda * a2;
    const p1 = (-lambda * b1) / scale1;
    const p2 = (-lambda * b2) / scale2;
    target.set(p1 * cos - p2 * sin, p1 * sin + p2 * cos);
    const value = (a1 * p1 + 2 * b1) * p1 + (a2 * p2 + 2 * b2) * p2 + c;
    if (Math.abs(value) <= 1e-13 * c) return;
    if (value > 0) low = lambda;
    else high = lambda;
    // Newton's step where it stays between the bounds, and bisection where it does not.
    const newton = lambda + value / (2 * (b1 ** 2 / scale1 ** 3 + b2 ** 2 / scale2 ** 3));
    const next = newton > low && newton < high ? newton : (low + high) / 2;
    if (next === lambda || next === Infinity) return;
    lambda = next;
  }
}
