import { abs, Int, Ints, List, list, Real, Reals, real, reals, sqrt } from '../../math/numeric.js';
import { keyOfDiodes, Rig } from '../../pose/rig.js';
import { SweepMatcher } from '../../pose/sweep-matcher.js';

/** A direction in which the diodes spread less than this share of their widest, squared, counts as flat. */
const FLAT: Real = 2e-3;

/**
 * A small error in the pose changes a sweep's residuals by an affine function of the diodes' places on the rig. What
 * no such function explains is free of motion and lag: it is noise, a false hit, or the perspective of a wrong mirror.
 */
export class SweepShape {
  /** The size of the affine basis: 3 for diodes in one plane, 4 for diodes that are not. */
  rank: Int = 0;
  /** What `removeAffine` works on, by chosen hit. */
  readonly values: Reals;
  private readonly rig: Rig;
  /** Orthonormal. */
  private readonly basis: List<Reals> = list<Reals>(4);
  private count: Int = 0;
  private key: Int = 0;

  constructor(rig: Rig) {
    this.rig = rig;
    this.values = reals(rig.positions.length);
    for (let k: Int = 0; k < 4; k++) this.basis[k] = reals(rig.positions.length);
  }

  /** Drops hits until what remains unexplained is within `tolerance` a hit. Returns its sum of squares. */
  dropStrays(matcher: SweepMatcher, tolerance: Real): Real {
    for (;;) {
      this.span(matcher.sensors, matcher.count);
      for (let i: Int = 0; i < matcher.count; i++) this.values[i] = matcher.residuals[i];
      const rest: Real = this.removeAffine(this.rank);
      const mean: Real = matcher.mean();
      let largest: Real = 0;
      let suspect: Int = 0;
      let stray: boolean = false;
      for (let i: Int = 0; i < matcher.count; i++) {
        if (abs(this.values[i]) > tolerance) stray = true;
        // Four flat diodes share the blame equally, so the distance from the others settles it.
        const blame: Real = abs(this.values[i] * (matcher.residuals[i] - mean));
        if (blame <= largest) continue;
        largest = blame;
        suspect = i;
      }
      if (!stray) return rest;
      matcher.drop(suspect);
    }
  }

  /** Leaves in `values` what the first `rank` terms of the basis do not explain, and returns its sum of squares. */
  removeAffine(rank: Int): Real {
    const values: Reals = this.values;
    for (let k: Int = 0; k < rank; k++) {
      const direction: Reals = this.basis[k];
      const share: Real = this.product(direction, values);
      for (let i: Int = 0; i < this.count; i++) values[i] -= direction[i] * share;
    }
    return this.product(values, values);
  }

  /** Gram-Schmidt on 1, x, y and z. */
  private span(sensors: Ints, count: Int): void {
    const key: Int = keyOfDiodes(sensors, count);
    if (key === this.key) return;
    this.key = key;
    this.count = count;
    this.rank = 0;
    const least: Real = this.rig.squaredRadius() * real(count) * FLAT;
    for (let column: Int = -1; column < 3; column++) {
      for (let i: Int = 0; i < count; i++) this.values[i] = column < 0 ? 1 : this.rig.positions[sensors[i]][column];
      const rest: Real = this.removeAffine(this.rank);
      if (rest <= least) continue;
      const direction: Reals = this.basis[this.rank++];
      const length: Real = sqrt(rest);
      for (let i: Int = 0; i < count; i++) direction[i] = this.values[i] / length;
    }
  }

  private product(a: Reals, b: Reals): Real {
    let sum: Real = 0;
    for (let i: Int = 0; i < this.count; i++) sum += a[i] * b[i];
    return sum;
  }
}
