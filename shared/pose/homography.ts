// Wetzstein and Lanman, section 4. H takes a point (x, y, 1) of the rig's plane to its tangent coordinates
// (X / -Z, Y / -Z, 1) in the station's frame. Points are stored as x0, y0, x1, y1, ...
import { choleskyFactor, choleskySolve } from '../math/cholesky.js';
import { Int, Real, Reals, sqrt } from '../math/numeric.js';
import { clear } from '../math/vector.js';

/** Twice the signed area of the triangle whose points start at a, b and c. */
export function doubleArea(p: Reals, a: Int, b: Int, c: Int): Real {
  return (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
}

/**
 * The exact solution of equation 10 for four points, up to scale, without the 8 x 8 system:
 * H = sum over a < 3 of w_a q_a l_a', where l_a is the line through the other two of the first three rig points,
 * and the weight w_a, a ratio of areas, brings the fourth point to its place.
 */
export function fourPointHomography(h: Reals, plane: Reals, image: Reals): void {
  clear(h);
  for (let a: Int = 0; a < 6; a += 2) {
    const b: Int = (a + 2) % 6;
    const c: Int = (a + 4) % 6;
    const weight: Real = doubleArea(image, 6, b, c) / doubleArea(plane, 6, b, c);
    const x: Real = (plane[b + 1] - plane[c + 1]) * weight;
    const y: Real = (plane[c] - plane[b]) * weight;
    const w: Real = (plane[b] * plane[c + 1] - plane[c] * plane[b + 1]) * weight;
    const u: Real = image[a];
    const v: Real = image[a + 1];
    h[0] += u * x;
    h[1] += u * y;
    h[2] += u * w;
    h[3] += v * x;
    h[4] += v * y;
    h[5] += v * w;
    h[6] += x;
    h[7] += y;
    h[8] += w;
  }
}

/** Equation 10, as corrected, by least squares over `count` points. `normal` holds 64 numbers and `row` 8. */
export function linearHomography(h: Reals, plane: Reals, image: Reals, count: Int, normal: Reals, row: Reals): boolean {
  clear(h);
  clear(normal);
  for (let at: Int = 0; at < count * 2; at++) {
    const axis: Int = at & 1;
    const x: Real = plane[at - axis];
    const y: Real = plane[at - axis + 1];
    clear(row);
    row[axis * 3] = x;
    row[axis * 3 + 1] = y;
    row[axis * 3 + 2] = 1;
    row[6] = -x * image[at];
    row[7] = -y * image[at];
    for (let i: Int = 0; i < 8; i++) {
      h[i] += row[i] * image[at];
      for (let j: Int = 0; j <= i; j++) normal[i * 8 + j] += row[i] * row[j];
    }
  }
  if (!choleskyFactor(normal, 8)) return false;
  choleskySolve(normal, 8, h);
  h[8] = 1;
  return true;
}

/** Equations 12 to 16: the plane's rotation matrix and position in the station's frame. False when H holds no pose. */
export function poseFromHomography(matrix: Reals, position: Reals, h: Reals): boolean {
  const sign: Real = h[8] < 0 ? -1 : 1;
  const firstLength: Real = sqrt(h[0] * h[0] + h[3] * h[3] + h[6] * h[6]) * sign;
  const secondLength: Real = sqrt(h[1] * h[1] + h[4] * h[4] + h[7] * h[7]) * sign;
  const meanLength: Real = (firstLength + secondLength) * 0.5;
  position[0] = h[2] / meanLength;
  position[1] = h[5] / meanLength;
  position[2] = -h[8] / meanLength;

  const ax: Real = h[0] / firstLength;
  const ay: Real = h[3] / firstLength;
  const az: Real = -h[6] / firstLength;
  const along: Real = ax * h[1] + ay * h[4] - az * h[7];
  const rest: Real = sqrt(secondLength * secondLength - along * along) * sign;
  const bx: Real = (h[1] - ax * along) / rest;
  const by: Real = (h[4] - ay * along) / rest;
  const bz: Real = (-h[7] - az * along) / rest;
  matrix[0] = ax;
  matrix[1] = bx;
  matrix[2] = ay * bz - az * by;
  matrix[3] = ay;
  matrix[4] = by;
  matrix[5] = az * bx - ax * bz;
  matrix[6] = az;
  matrix[7] = bz;
  matrix[8] = ax * by - ay * bx;
  return rest * sign > 0 && position[2] < 0;
}
