/** Turns a vector in place, by a quaternion of any length, with no matrix on the way: for loops over millions of samples. */
export function rotateInPlace(v: Float64Array, q: Float64Array): void {
  const twice = 2 / (q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const x = twice * (q[2] * v[2] - q[3] * v[1]);
  const y = twice * (q[3] * v[0] - q[1] * v[2]);
  const z = twice * (q[1] * v[1] - q[2] * v[0]);
  v[0] += q[0] * x + q[2] * z - q[3] * y;
  v[1] += q[0] * y + q[3] * x - q[1] * z;
  v[2] += q[0] * z + q[1] * y - q[2] * x;
}
