// The pose of the rig's plane is in the homography's columns, which must be orthogonal and of one length. Their parts
// across the line of sight are well measured. Their parts along it come from perspective, which a small rig hardly
// shows, and their noise is most of the plain method's error in range. So those parts are computed from the others:
//   (alongX + i alongY)^2 = |acrossY|^2 - |acrossX|^2 - 2 i acrossX . acrossY
// The measured ones only choose the sign, which tells the pose from its mirror image.
import { abs, sqrt } from '../../../shared/math/numeric.js';

/** Corrects `h`. Returns the squared change to (h6, h7), and the one that the mirrored pose would need. */
export function makeRigid(h: number[]): [chosen: number, mirrored: number] {
  const u = h[2] / h[8];
  const v = h[5] / h[8];
  const n = u * u + v * v + 1;
  // Each column is (a, b, 0) + h6 (u, v, 1), or the same with (c, d) and h7.
  const a = h[0] - u * h[6];
  const b = h[3] - v * h[6];
  const c = h[1] - u * h[7];
  const d = h[4] - v * h[7];
  const p = (a * u + b * v) / n;
  const q = (c * u + d * v) / n;
  const real = (c * c + d * d - a * a - b * b) / n - q * q + p * p;
  const imaginary = (p * q - (a * c + b * d) / n) * 2;
  const size = sqrt(real * real + imaginary * imaginary);
  let alongX = sqrt((size + real) / 2);
  let alongY = sqrt((size - real) / 2) * (imaginary < 0 ? -1 : 1);
  const agreement = alongX * (h[6] + p) + alongY * (h[7] + q);
  if (agreement < 0) {
    alongX = -alongX;
    alongY = -alongY;
  }
  const x = h[6] + p - alongX;
  const y = h[7] + q - alongY;
  h[0] -= u * x;
  h[3] -= v * x;
  h[6] -= x;
  h[1] -= u * y;
  h[4] -= v * y;
  h[7] -= y;
  return [x * x + y * y, x * x + y * y + 4 * abs(agreement)];
}
