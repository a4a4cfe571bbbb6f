// A Kalman filter's covariance as P = U D U', with U unit upper triangular (Bierman). It stays positive in float32,
// where the plain form does not: a bearing known to 20 um sits beside a range known to 30 mm.
import { Int, Real, Reals, real, reals } from './numeric.js';
import { copy } from './vector.js';

/** Where column j of U starts. Only its j entries above the diagonal are stored. */
function columnOf(j: Int): Int {
  return (j * (j - 1)) >> 1;
}

export class FactoredCovariance {
  /** How many states are in use. */
  size: Int = 0;
  /** The gain of the latest `observe`, times its innovation variance. */
  readonly gain: Reals;
  private readonly u: Reals;
  private readonly d: Reals;
  /** U'h, of the latest `project`. */
  private readonly f: Reals;

  constructor(capacity: Int) {
    this.gain = reals(capacity);
    this.u = reals(columnOf(capacity));
    this.d = reals(capacity);
    this.f = reals(capacity);
  }

  /** Keeps the first `kept` states, as if the rest were known. New ones have no variance but a trace for the divisions. */
  resize(kept: Int, size: Int): void {
    this.size = size;
    for (let at: Int = columnOf(kept); at < this.u.length; at++) this.u[at] = 0;
    for (let j: Int = kept; j < size; j++) this.d[j] = 1e-14;
  }

  copyFrom(other: FactoredCovariance): void {
    copy(this.u, other.u);
    copy(this.d, other.d);
  }

  /** P[i][i] */
  variance(i: Int): Real {
    let sum: Real = this.d[i];
    let at: Int = columnOf(i + 1) + i;
    for (let j: Int = i + 1; j < this.size; j++) {
      sum += this.u[at] * this.u[at] * this.d[j];
      at += j;
    }
    return sum;
  }

  /** State `to` gains `factor` times the later state `from`. That keeps U triangular. */
  couple(to: Int, from: Int, factor: Real): void {
    const u: Reals = this.u;
    let column: Int = columnOf(from);
    u[column + to] += factor;
    for (let j: Int = from; j < this.size - 1; j++) {
      column += j;
      u[column + to] += u[column + from] * factor;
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
      weight /= grown;
      const share: Real = weight * pivot;
      weight *= this.d[j];
      this.d[j] = grown;
      a[j] = 0;
      const column: Int = columnOf(j);
      for (let i: Int = 0; i < j; i++) {
        const entry: Real = u[column + i];
        const rest: Real = a[i] - pivot * entry;
        a[i] = rest;
        u[column + i] = entry + share * rest;
      }
    }
  }

  /** Returns h' P h, and prepares `observe` for a measurement of h'x. */
  project(h: Reals): Real {
    const u: Reals = this.u;
    const f: Reals = this.f;
    const size: Int = this.size;
    for (let j: Int = 0; j < size; j++) f[j] = h[j];
    let sum: Real = 0;
    for (let i: Int = 0; i < size; i++) {
      sum += f[i] * f[i] * this.d[i];
      const weight: Real = h[i];
      if (weight === 0) continue;
      let at: Int = columnOf(i + 1) + i;
      for (let j: Int = i + 1; j < size; j++) {
        f[j] += u[at] * weight;
        at += j;
      }
    }
    return sum;
  }

  /** After `project`: takes in that measurement, whose noise has this variance. */
  observe(noise: Real): void {
    const u: Reals = this.u;
    const gain: Reals = this.gain;
    let total: Real = noise;
    let inverse: Real = real(1) / total;
    let at: Int = 0;
    for (let j: Int = 0; j < this.size; j++) {
      const f: Real = this.f[j];
      const g: Real = f * this.d[j];
      const pull: Real = f * inverse;
      inverse = real(1) / (total + f * g);
      this.d[j] *= total * inverse;
      total += f * g;
      gain[j] = g;
      for (let i: Int = 0; i < j; i++) {
        const entry: Real = u[at];
        const sum: Real = gain[i];
        u[at++] = entry - pull * sum;
        gain[i] = sum + entry * g;
      }
    }
  }
}
