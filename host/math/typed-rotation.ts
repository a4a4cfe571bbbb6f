// Rotations for loops over millions of samples. The forms in shared/math take any kind of array, and once V8 has seen
// several kinds in them they run several times slower (measured). Give these nothing but Float64Arrays.

/** out = a b, for quaternions. `out` may be one of the inputs. */
export function multiplyInto(out: Float64Array, a: Float64Array, b: Float64Array): void {
  const w = a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
  const x = a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2];
  const y = a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1];
  out[3] = a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0];
  out[0] = w;
  out[1] = x;
  out[2] = y;
}

/** Turns a vector in place, by a quaternion of any length. */
export function rotateInPlace(v: Float64Array, q: Float64Array): void {
  const twice = 2 / (q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const x = twice * (q[2] * v[2] - q[3] * v[1]);
  const y = twice * (q[3] * v[0] - q[1] * v[2]);
  const z = twice * (q[1] * v[1] - q[2] * v[0]);
  v[0] += q[0] * x + q[2] * z - q[3] * y;
  v[1] += q[0] * y + q[3] * x - q[1] * z;
  v[2] += q[0] * z + q[1] * y - q[2] * x;
}

export const squared = (v: Float64Array): number => v[0] * v[0] + v[1] * v[1] + v[2] * v[2];

/** out = M v, for a matrix stored row by row. `out` is not `v`. */
export function applyInto(out: Float64Array, m: Float64Array, v: Float64Array): void {
  for (let i = 0; i < 3; i++) out[i] = m[3 * i] * v[0] + m[3 * i + 1] * v[1] + m[3 * i + 2] * v[2];
}
