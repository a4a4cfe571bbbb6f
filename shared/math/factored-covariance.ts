// A Kalman filter's covariance as P = U D U', with U unit upper triangular (Bierman). It stays positive in float32,
// where the plain form does not: a bearing known to 20 um sits beside a range known to 30 mm.
import { Int, Real, Reals, reals } from './numeric.js';
import { clear, copy } from './vector.js';

export class FactoredCovariance {
  /** The gain of the latest `observe`, times its innovation variance. */
  readonly gain: Reals;
  private readonly size: Int;
  /** Column by column. */
  private readonly u: Reals;
  private readonly d: Reals;

  constructor(size: Int) {
    this.size = size;
    this.gain = reals(size);
    this.u = reals(size * size);
    this.d = reals(size);
  }

  /** P = 0, but for a trace that keeps the divisions finite. */
  reset(): void {
    clear(this.u);
    for (let j: Int = 0; j < this.size; j++) {
      this.u[j * this.size + j] = 1;
      this.d[j] = 1e-14;
    }
  }

  copyFrom(other: FactoredCovariance): void {
    copy(this.u, other.u);
    copy(this.d, other.d);
  }

  /** P[i][i] */
  variance(i: Int): Real {
    let sum: Real = 0;
    for (let j: Int = i; j < this.size; j++) {
      const entry: Real = this.u[j * this.size + i];
      sum += entry * entry * this.d[j];
    }
    return sum;
  }

  /** h' P h */
  varianceAlong(h: Reals): Real {
    let sum: Real = 0;
    for (let j: Int = 0; j < this.size; j++) {
      const f: Real = this.project(h, j);
      sum += f * f * this.d[j];
    }
    return sum;
  }

  /** The first half of the state gains `seconds` times the second half. That keeps U triangular. */
  integrate(seconds: Real): void {
    const u: Reals = this.u;
    const half: Int = this.size >> 1;
    for (let j: Int = half; j < this.size; j++) {
      const column: Int = j * this.size;
      for (let at: Int = column; at <= column + j - half; at++) u[at] += u[at + half] * seconds;
    }
  }

  /** P += variance a a' (Agee and Turner). Leaves `a` zero. */
  addNoise(a: Reals, variance: Real): void {
    const u: Reals = this.u;
    let weight: Real = variance;
    for (let j: Int = this.size - 1; j >= 0; j--) {
      const pivot: Real = a[j];
      if (pivot === 0) continue;
      const grown: Real = this.d[j] + weight * pivot * pivot;
      const share: Real = (weight * pivot) / grown;
      weight *= this.d[j] / grown;
      this.d[j] = grown;
      a[j] = 0;
      const column: Int = j * this.size;
      for (let i: Int = 0; i < j; i++) {
        const entry: Real = u[column + i];
        const rest: Real = a[i] - pivot * entry;
        a[i] = rest;
        u[column + i] = entry + share * rest;
      }
    }
  }

  /** Takes in a measurement of h'x with this noise variance, and returns the variance of its innovation. */
  observe(h: Reals, noise: Real): Real {
    const u: Reals = this.u;
    const gain: Reals = this.gain;
    let total: Real = noise;
    for (let j: Int = 0; j < this.size; j++) {
      const f: Real = this.project(h, j);
      const g: Real = f * this.d[j];
      const pull: Real = f / total;
      const grown: Real = total + f * g;
      this.d[j] *= total / grown;
      total = grown;
      gain[j] = g;
      const column: Int = j * this.size;
      for (let i: Int = 0; i < j; i++) {
        const entry: Real = u[column + i];
        const sum: Real = gain[i];
        u[column + i] = entry - pull * sum;
        gain[i] = sum + entry * g;
      }
    }
    return total;
  }

  /** Entry j of U'h. */
  private project(h: Reals, j: Int): Real {
    const u: Reals = this.u;
    const column: Int = j * this.size;
    let sum: Real = h[j];
    for (let i: Int = j - 1; i >= 0; i--) sum += u[column + i] * h[i];
    return sum;
  }
}
