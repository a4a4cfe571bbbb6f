// The pose that puts three rig points on three rays. With ranges r and unit rays u, each edge has
//   d_ij^2 = (r_i - r_j)^2 + r_i r_j |u_i - u_j|^2.
// Holding the ratios r_i / r_0 fixed leaves a quadratic in r_0^2, and two solutions that mirror each other in depth.
// A few rounds settle the ratios, because a rig is small beside its range.
import { abs, Int, max, Real, Reals, reals, sqrt } from '../math/numeric.js';
import { multiplyQuaternions } from '../math/rotation.js';
import { Transform } from '../math/transform.js';
import { addScaled, applyMatrix, setVector, squaredDistance } from '../math/vector.js';
import { Triangle } from './triangle.js';

const MOST_ROUNDS: Int = 6;
/** What is left after so small a change in the ratios is a few hundredths of a millimetre a metre. */
const SETTLED: Real = 3e-4;

export class ThreePointSolver {
  private readonly triangle: Triangle = new Triangle();
  private readonly a: Reals = reals(3);
  private readonly b: Reals = reals(3);
  private readonly c: Reals = reals(3);
  private readonly turn: Reals = reals(4);

  /** `branch` is 1 or -1. Degenerate input leaves NaN in the pose. */
  solve(out: Transform, p0: Reals, p1: Reals, p2: Reals, u0: Reals, u1: Reals, u2: Reals, branch: Real): void {
    const edge1: Real = squaredDistance(p0, p1);
    const edge2: Real = squaredDistance(p0, p2);
    const corner: Real = (edge1 + edge2 - squaredDistance(p1, p2)) * 0.5;
    const gap1: Real = squaredDistance(u0, u1);
    const gap2: Real = squaredDistance(u0, u2);
    const gap3: Real = squaredDistance(u1, u2);
    let ratio1: Real = 1;
    let ratio2: Real = 1;
    let range: Real = 0;
    for (let round: Int = 0; round < MOST_ROUNDS; round++) {
      const seen1: Real = gap1 * ratio1;
      const seen2: Real = gap2 * ratio2;
      const seenCorner: Real = (seen1 + seen2 - gap3 * ratio1 * ratio2) * 0.5;
      const constant: Real = edge1 * edge2 - corner * corner;
      const half: Real = (edge1 * seen2 + edge2 * seen1) * 0.5 - corner * seenCorner;
      const root: Real = sqrt(max(half * half - constant * (seen1 * seen2 - seenCorner * seenCorner), 0));
      const range2: Real = constant / (half + root);
      range = sqrt(range2);
      let depth1: Real = sqrt(max(edge1 - range2 * seen1, 0));
      let depth2: Real = sqrt(max(edge2 - range2 * seen2, 0));
      if (corner < range2 * seenCorner) depth2 = -depth2;
      // Later rounds keep to the side that the first one took.
      const side: Real = round === 0 ? branch : depth1 * (ratio1 - 1) + depth2 * (ratio2 - 1);
      if (side < 0) {
        depth1 = -depth1;
        depth2 = -depth2;
      }
      const change: Real = abs(depth1 / range + 1 - ratio1) + abs(depth2 / range + 1 - ratio2);
      ratio1 = depth1 / range + 1;
      ratio2 = depth2 / range + 1;
      if (change < SETTLED) break;
    }
    scaleInto(this.a, u0, range);
    scaleInto(this.b, u1, range * ratio1);
    scaleInto(this.c, u2, range * ratio2);
    this.triangle.span(this.a, this.b, this.c);
    this.triangle.orientation(out.quaternion);
    this.triangle.span(p0, p1, p2);
    this.triangle.orientation(this.turn);
    this.turn[0] = -this.turn[0];
    multiplyQuaternions(out.quaternion, out.quaternion, this.turn);
    out.refresh();
    applyMatrix(this.b, out.matrix, p0);
    addScaled(out.position, this.a, this.b, -1);
  }
}

function scaleInto(out: Reals, v: Reals, factor: Real): void {
  setVector(out, v[0] * factor, v[1] * factor, v[2] * factor);
}
