// A Kalman filter's covariance as P = U D U', with U unit upper triangular (Bierman). It stays positive in float32,
// where the plain form does not: a bearing known to 20 um sits beside a range known to 30 mm.
import { Int, Real, Reals, real, reals } from './numeric.js';
import { copy } from './vector.js';

/** Where column j of U starts. It has its j entries above the diagonal, a one, and two zeros, so any three can be read. */
function columnOf(j: Int): Int {
  return (j * (j + 5)) >> 1;
}

export class FactoredCovariance {
  /** How many states are in use. */
  size: Int = 0;
  /** The gain of the latest `observe`, times its innovation variance. */
  readonly gain: Reals;
  /** U'h, for the measurement h'x that is being put together. */
  readonly projection: Reals;
  private readonly u: Reals;
  private readonly d: Reals;

  constructor(capacity: Int) {
    this.gain = reals(capacity);
    this.projection = reals(capacity);
    this.u = reals(columnOf(capacity));
    this.d = reals(capacity);
  }

  /** Keeps the first `kept` states, as if the rest were known. New ones have no variance but a trace for the divisions. */
  resize(kept: Int, size: Int): void {
    this.size = size;
    for (let at: Int = columnOf(kept); at < this.u.length; at++) this.u[at] = 0;
    for (let j: Int = kept; j < size; j++) {
      this.d[j] = 1e-14;
      this.u[columnOf(j) + j] = 1;
    }
  }

  copyFrom(other: FactoredCovariance): void {
    copy(this.u, other.u);
    copy(this.d, other.d);
  }

  /** The sum of the variances of three states. */
  trace(first: Int): Real {
    const u: Reals = this.u;
    let sum: Real = 0;
    for (let j: Int = first, at: Int = columnOf(first) + first; j < this.size; at += j++ + 3)
      sum += (u[at] * u[at] + u[at + 1] * u[at + 1] + u[at + 2] * u[at + 2]) * this.d[j];
    return sum;
  }

  /** State `to` gains `factor` times the later state `from`. That keeps U triangular. */
  couple(to: Int, from: Int, factor: Real): void {
    const u: Reals = this.u;
    for (let j: Int = from, column: Int = columnOf(from); j < this.size; column += j++ + 3)
      u[column + to] += u[column + from] * factor;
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

  /** Adds three states to the measurement, with these weights. */
  project(first: Int, x: Real, y: Real, z: Real): void {
    const u: Reals = this.u;
    for (let j: Int = first, at: Int = columnOf(first) + first; j < this.size; at += j++ + 3)
      this.projection[j] += u[at] * x + u[at + 1] * y + u[at + 2] * z;
  }

  /** h' P h */
  projectedVariance(): Real {
    let sum: Real = 0;
    for (let j: Int = 0; j < this.size; j++) sum += this.projection[j] * this.projection[j] * this.d[j];
    return sum;
  }

  /** Takes in the measurement, whose noise has this variance. */
  observe(noise: Real): void {
    const u: Reals = this.u;
    const gain: Reals = this.gain;
    let total: Real = noise;
    let inverse: Real = real(1) / total;
    let at: Int = 0;
    for (let j: Int = 0; j < this.size; j++, at += 3) {
      const f: Real = this.projection[j];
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
