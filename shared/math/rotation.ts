// Quaternions are Hamilton's, w first. Matrices are nine numbers, row by row. `out` may be one of the inputs.
import { atan2, cos, Real, Reals, sin, sqrt } from './numeric.js';

export function setQuaternion(out: Reals, w: Real, x: Real, y: Real, z: Real): void {
  out[0] = w;
  out[1] = x;
  out[2] = y;
  out[3] = z;
}

/** Scales to unit length, and picks the sign with w >= 0. */
export function normalizeQuaternion(q: Reals): void {
  const norm: Real = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const scale: Real = q[0] < 0 ? -norm : norm;
  setQuaternion(q, q[0] / scale, q[1] / scale, q[2] / scale, q[3] / scale);
}

export function multiplyQuaternions(out: Reals, a: Reals, b: Reals): void {
  setQuaternion(
    out,
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
    a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
    a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
    a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
  );
}

export function quaternionFromRotationVector(out: Reals, x: Real, y: Real, z: Real): void {
  const angle: Real = sqrt(x * x + y * y + z * z);
  const scale: Real = angle > 1e-8 ? sin(angle * 0.5) / angle : 0.5;
  setQuaternion(out, cos(angle * 0.5), x * scale, y * scale, z * scale);
}

/** The shorter of the two turns that `q` describes. */
export function rotationVectorFromQuaternion(out: Reals, q: Reals): void {
  const sine: Real = sqrt(q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const sign: Real = q[0] < 0 ? -1 : 1;
  const scale: Real = sine > 1e-8 ? (sign * 2 * atan2(sine, q[0] * sign)) / sine : sign * 2;
  out[0] = q[1] * scale;
  out[1] = q[2] * scale;
  out[2] = q[3] * scale;
}

export function matrixFromQuaternion(out: Reals, q: Reals): void {
  const w: Real = q[0];
  const x: Real = q[1];
  const y: Real = q[2];
  const z: Real = q[3];
  out[0] = w * w + x * x - y * y - z * z;
  out[1] = (x * y - w * z) * 2;
  out[2] = (x * z + w * y) * 2;
  out[3] = (x * y + w * z) * 2;
  out[4] = w * w - x * x + y * y - z * z;
  out[5] = (y * z - w * x) * 2;
  out[6] = (x * z - w * y) * 2;
  out[7] = (y * z + w * x) * 2;
  out[8] = w * w - x * x - y * y + z * z;
}

/**
 * Each branch is the quaternion times four times one of its components. Taking the largest component keeps it right
 * near 180 degrees, where Wetzstein and Lanman's equation 21 divides by a vanishing w.
 */
export function quaternionFromMatrix(out: Reals, m: Reals): void {
  const trace: Real = m[0] + m[4] + m[8];
  if (trace > 0) setQuaternion(out, trace + 1, m[7] - m[5], m[2] - m[6], m[3] - m[1]);
  else if (m[0] >= m[4] && m[0] >= m[8])
    setQuaternion(out, m[7] - m[5], m[0] * 2 - trace + 1, m[1] + m[3], m[2] + m[6]);
  else if (m[4] >= m[8]) setQuaternion(out, m[2] - m[6], m[1] + m[3], m[4] * 2 - trace + 1, m[5] + m[7]);
  else setQuaternion(out, m[3] - m[1], m[2] + m[6], m[5] + m[7], m[8] * 2 - trace + 1);
  normalizeQuaternion(out);
}
