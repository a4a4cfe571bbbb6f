// An extended Kalman filter on position, orientation and their velocities, all in the world frame. Each sweep is taken
// in as the mean of its hits, which carries the noise that they share, and as independent contrasts between them.
import { FactoredCovariance } from '../math/factored-covariance.js';
import { Int, max, min, Real, Reals, real, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { clear, dot } from '../math/vector.js';
import { Agility } from './agility.js';
import { Mirror } from './mirror.js';
import { ANGLE_VARIANCE } from './search.js';
import { SweepMatcher } from './sweep-matcher.js';

const POSITION: Int = 0;
const TURN: Int = 3;
const VELOCITY: Int = 6;
const SPIN: Int = 9;

export class MotionFilter {
  readonly worldFromRig: Transform = new Transform();
  /** Linear, then angular. */
  readonly velocity: Reals = reals(6);
  /** The variance of one hit, and that which all hits of a sweep share. Both are learnt from the light. */
  hitNoise: Real = 0;
  sweepNoise: Real = 0;
  /** The mean Jacobian of the hits given to `prepare`, and the variance of their predicted mean angle. */
  readonly meanRow: Reals = reals(6);
  meanVariance: Real = 0;
  private readonly covariance: FactoredCovariance = new FactoredCovariance(12);
  private readonly moving: Agility = new Agility(1e-6, 30);
  private readonly turning: Agility = new Agility(2e-5, 3000);
  private readonly correction: Reals = reals(12);
  private readonly direction: Reals = reals(12);
  private readonly row: Reals = reals(6);
  private readonly sum: Reals = reals(6);
  private elapsed: Real = 0;

  /** From a rough pose at `range` from its station, with no idea of its velocity. */
  start(worldFromRig: Transform, range: Real, hitNoise: Real): void {
    this.worldFromRig.copyFrom(worldFromRig);
    clear(this.velocity);
    this.hitNoise = hitNoise;
    this.sweepNoise = hitNoise;
    this.covariance.reset();
    this.loosen(POSITION, range * range * 4e-4);
    this.loosen(TURN, 0.003);
    this.loosen(VELOCITY, 0.5);
    this.loosen(SPIN, 4);
    this.moving.density = 0.01;
    this.turning.density = 0.01 * 10;
  }

  predict(seconds: Real): void {
    this.elapsed += seconds;
    this.worldFromRig.advance(this.velocity, seconds);
    this.covariance.integrate(seconds);
    for (let i: Int = 0; i < 6; i++) {
      this.direction[i] = seconds * 0.5;
      this.direction[i + VELOCITY] = 1;
      this.covariance.addNoise(this.direction, (i < TURN ? this.moving.density : this.turning.density) * seconds);
    }
    for (let first: Int = 0; first < 6; first += 3) {
      const acceleration: Reals = first === 0 ? this.moving.acceleration : this.turning.acceleration;
      for (let i: Int = 0; i < 3; i++) {
        this.direction[first + i] = acceleration[i] * seconds * 0.5;
        this.direction[first + i + VELOCITY] = acceleration[i];
      }
      this.covariance.addNoise(this.direction, seconds * (first === 0 ? 0.08 : 0.05));
    }
  }

  turnVariance(): Real {
    return this.covariance.variance(TURN) + this.covariance.variance(TURN + 1) + this.covariance.variance(TURN + 2);
  }

  prepare(matcher: SweepMatcher): void {
    clear(this.meanRow);
    for (let i: Int = 0; i < matcher.count; i++) {
      const jacobian: Reals = matcher.jacobians[matcher.hits[i]];
      for (let k: Int = 0; k < 6; k++) this.meanRow[k] += jacobian[k] / real(matcher.count);
    }
    this.meanVariance = this.covariance.varianceAlong(this.meanRow);
  }

  /**
   * After `prepare`. `offset` comes off all residuals. `squaredSize` is that of the rig's radius as an angle.
   * Returns the mean square of the residuals that remain.
   */
  update(matcher: SweepMatcher, offset: Real, squaredSize: Real, turnVariance: Real): Real {
    const count: Int = matcher.count;
    const squaredRange: Real = matcher.range * matcher.range;
    // The linear model misses the square of the error in orientation.
    const noise: Real = this.hitNoise + squaredSize * min(turnVariance * turnVariance * 0.2, 1e-5);
    clear(this.correction);

    const miss: Real = matcher.mean() - offset;
    const surprise: Real = this.observe(this.meanRow, miss, noise / real(count) + this.sweepNoise);
    if (surprise > 16) this.moving.startle(miss * miss * squaredRange);
    this.sweepNoise = learnt(this.sweepNoise, surprise, 1e-10, 1e-7);

    // Helmert's contrasts: each hit against the mean of those before it.
    clear(this.sum);
    let residualSum: Real = 0;
    for (let i: Int = 0; i < count; i++) {
      const jacobian: Reals = matcher.jacobians[matcher.hits[i]];
      if (i > 0) {
        for (let k: Int = 0; k < 6; k++) this.row[k] = jacobian[k] - this.sum[k] / real(i);
        const contrast: Real = matcher.residuals[i] - residualSum / real(i);
        const oddness: Real = this.observe(this.row, contrast, noise + noise / real(i));
        if (oddness > 16) this.turning.startle(((contrast * contrast) / squaredSize) * 0.25);
        this.hitNoise = learnt(this.hitNoise, oddness, ANGLE_VARIANCE, 1e-6);
      }
      for (let k: Int = 0; k < 6; k++) this.sum[k] += jacobian[k];
      residualSum += matcher.residuals[i];
    }
    this.applyCorrection();

    let cost: Real = 0;
    for (let i: Int = 0; i < count; i++) {
      const rest: Real = this.corrected(matcher.jacobians[matcher.hits[i]], matcher.residuals[i]);
      cost += rest * rest;
    }
    return cost / real(count);
  }

  /** Lets the position slide along a unit direction. */
  loosenAlong(direction: Reals, variance: Real): void {
    for (let i: Int = 0; i < 3; i++) this.direction[i] = direction[i];
    this.covariance.addNoise(this.direction, variance);
  }

  /** Goes over to the mirrored pose, which spins the other way about every axis but the line of sight. */
  flip(mirror: Mirror): void {
    this.worldFromRig.copyFrom(mirror.worldFromRig);
    for (let i: Int = 0; i < 3; i++) this.row[i] = this.velocity[i + TURN];
    const along: Real = dot(this.row, mirror.sight) * 2;
    for (let i: Int = 0; i < 3; i++) this.velocity[i + TURN] = mirror.sight[i] * along - this.row[i];
    this.loosen(TURN, 1e-3);
    this.loosenAlong(mirror.sight, 1e-5);
  }

  private loosen(first: Int, variance: Real): void {
    for (let i: Int = first; i < first + 3; i++) {
      this.direction[i] = 1;
      this.covariance.addNoise(this.direction, variance);
    }
  }

  private corrected(row: Reals, residual: Real): Real {
    let rest: Real = residual;
    for (let k: Int = 0; k < 6; k++) rest -= row[k] * this.correction[k];
    return rest;
  }

  /** Returns the squared innovation over its variance. */
  private observe(row: Reals, residual: Real, noise: Real): Real {
    const innovation: Real = this.corrected(row, residual);
    const weighted: Real = innovation / this.covariance.observe(row, noise);
    for (let k: Int = 0; k < 12; k++) this.correction[k] += this.covariance.gain[k] * weighted;
    return innovation * weighted;
  }

  private applyCorrection(): void {
    const velocity: Reals = this.velocity;
    this.worldFromRig.advance(this.correction, 1);
    for (let k: Int = 0; k < 6; k++) velocity[k] += this.correction[k + VELOCITY];
    const squaredSpin: Real = velocity[3] * velocity[3] + velocity[4] * velocity[4] + velocity[5] * velocity[5];
    this.moving.follow(this.correction, VELOCITY, dot(velocity, velocity), this.elapsed);
    this.turning.follow(this.correction, SPIN, squaredSpin, this.elapsed);
    this.elapsed = 0;
  }
}

/** Nudges a variance so that surprises average one. */
function learnt(variance: Real, surprise: Real, least: Real, most: Real): Real {
  return min(max(variance + variance * (min(surprise, 5) - 1) * 0.01, least), most);
}
