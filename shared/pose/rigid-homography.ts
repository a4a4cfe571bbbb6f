// The pose of the rig's plane is in the homography's columns, which must be orthogonal and of one length. Their parts
// across the line of sight are well measured. Their parts along it come from perspective, which a small rig hardly
// shows, and their noise is most of the plain method's error in range. So those parts are computed from the others:
//   (alongX + i alongY)^2 = |acrossY|^2 - |acrossX|^2 - 2 i acrossX . acrossY
// The measured ones only choose the sign, which tells the pose from its mirror image.
import { Real, Reals, sqrt } from '../math/numeric.js';

/** Corrects `h`. `changes` receives what it takes from (h6, h7), and then what the mirrored pose would take. */
export function makeRigid(h: Reals, changes: Reals): void {
  const u: Real = h[2] / h[8];
  const v: Real = h[5] / h[8];
  const n: Real = u * u + v * v + 1;
  // Each column is (a, b, 0) + h6 (u, v, 1), or the same with (c, d) and h7.
  const a: Real = h[0] - u * h[6];
  const b: Real = h[3] - v * h[6];
  const c: Real = h[1] - u * h[7];
  const d: Real = h[4] - v * h[7];
  const p: Real = (a * u + b * v) / n;
  const q: Real = (c * u + d * v) / n;
  const real: Real = (c * c + d * d - a * a - b * b) / n - q * q + p * p;
  const imaginary: Real = (p * q - (a * c + b * d) / n) * 2;
  const size: Real = sqrt(real * real + imaginary * imaginary);
  let alongX: Real = sqrt((size + real) / 2);
  let alongY: Real = sqrt((size - real) / 2) * (imaginary < 0 ? -1 : 1);
  if (alongX * (h[6] + p) + alongY * (h[7] + q) < 0) {
    alongX = -alongX;
    alongY = -alongY;
  }
  const x: Real = h[6] + p - alongX;
  const y: Real = h[7] + q - alongY;
  h[0] -= u * x;
  h[3] -= v * x;
  h[6] -= x;
  h[1] -= u * y;
  h[4] -= v * y;
  h[7] -= y;
  changes[0] = x;
  changes[1] = y;
  changes[2] = x + alongX * 2;
  changes[3] = y + alongY * 2;
}
