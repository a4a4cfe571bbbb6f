// Vectors are three numbers, matrices nine, row by row. `out` may be one of the inputs.
import { Int, Real, Reals, sqrt } from './numeric.js';

export function setVector(out: Reals, x: Real, y: Real, z: Real): void {
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

export function dot(a: Reals, b: Reals): Real {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Of two steps, velocities or Jacobians of a pose. */
export function dot6(a: Reals, b: Reals): Real {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

export function crossInto(out: Reals, a: Reals, b: Reals): void {
  setVector(out, a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
}

/** out = a + scale b */
export function addScaled(out: Reals, a: Reals, b: Reals, scale: Real): void {
  setVector(out, a[0] + b[0] * scale, a[1] + b[1] * scale, a[2] + b[2] * scale);
}

export function squaredDistance(a: Reals, b: Reals): Real {
  const x: Real = a[0] - b[0];
  const y: Real = a[1] - b[1];
  const z: Real = a[2] - b[2];
  return x * x + y * y + z * z;
}

/** Scales to unit length, and returns the length that it had. */
export function normalize(v: Reals): Real {
  const length: Real = sqrt(dot(v, v));
  setVector(v, v[0] / length, v[1] / length, v[2] / length);
  return length;
}

/** out = M v */
export function applyMatrix(out: Reals, m: Reals, v: Reals): void {
  const x: Real = v[0];
  const y: Real = v[1];
  const z: Real = v[2];
  setVector(out, m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z);
}

/** out = M' v */
export function applyTranspose(out: Reals, m: Reals, v: Reals): void {
  const x: Real = v[0];
  const y: Real = v[1];
  const z: Real = v[2];
  setVector(out, m[0] * x + m[3] * y + m[6] * z, m[1] * x + m[4] * y + m[7] * z, m[2] * x + m[5] * y + m[8] * z);
}

/** Fills the whole of `out` from the start of `source`. */
export function copy(out: Reals, source: Reals): void {
  for (let i: Int = 0; i < out.length; i++) out[i] = source[i];
}

export function clear(out: Reals): void {
  for (let i: Int = 0; i < out.length; i++) out[i] = 0;
}

export function swap(a: Reals, b: Reals): void {
  for (let i: Int = 0; i < a.length; i++) {
    const held: Real = a[i];
    a[i] = b[i];
    b[i] = held;
  }
}
