// Symmetric positive definite systems of `size` rows, stored row by row. Only the lower triangle is read or written.
import { Int, Real, Reals, sqrt } from './numeric.js';

/** Overwrites A with L, where A = L L'. False when A is not positive definite, or holds a NaN. */
export function choleskyFactor(a: Reals, size: Int): boolean {
  for (let i: Int = 0; i < size; i++) {
    const row: Int = i * size;
    for (let j: Int = 0; j <= i; j++) {
      const other: Int = j * size;
      let sum: Real = a[row + j];
      for (let k: Int = 0; k < j; k++) sum -= a[row + k] * a[other + k];
      if (j < i) a[row + j] = sum / a[other + j];
      else if (sum > 0) a[row + i] = sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Overwrites b with the x of L L' x = b. */
export function choleskySolve(l: Reals, size: Int, b: Reals): void {
  for (let i: Int = 0; i < size; i++) {
    let sum: Real = b[i];
    for (let k: Int = 0; k < i; k++) sum -= l[i * size + k] * b[k];
    b[i] = sum / l[i * size + i];
  }
  for (let i: Int = size - 1; i >= 0; i--) {
    let sum: Real = b[i];
    for (let k: Int = i + 1; k < size; k++) sum -= l[k * size + i] * b[k];
    b[i] = sum / l[i * size + i];
  }
}
