// An extended Kalman filter on position, orientation and their velocities, all in the world frame. Each sweep is taken
// in as the mean of its hits, which carries the noise that they share, and as independent contrasts between them.
import { FactoredCovariance } from '../math/factored-covariance.js';
import { Int, Real, Reals, real, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { clear, copy, dot } from '../math/vector.js';
import { Agility } from './agility.js';
import { Mirror } from './mirror.js';
import { SweepMatcher } from './sweep-matcher.js';

const POSITION: Int = 0;
const TURN: Int = 3;
const VELOCITY: Int = 6;
const SPIN: Int = 9;
const STATES: Int = 12;

export class MotionFilter {
  readonly worldFromRig: Transform = new Transform();
  /** Linear, then angular. */
  readonly velocity: Reals = reals(6);
  /** The mean Jacobian of the hits given to `prepare`. */
  readonly meanRow: Reals = reals(STATES);
  private readonly covariance: FactoredCovariance = new FactoredCovariance(STATES);
  private readonly moving: Agility = new Agility(1e-6, 100, 0.4);
  private readonly turning: Agility = new Agility(2e-5, 3000, 3);
  private readonly correction: Reals = reals(STATES);
  /** The sum of the corrections since `begin`. */
  private readonly total: Reals = reals(STATES);
  private readonly prior: FactoredCovariance = new FactoredCovariance(STATES);
  private readonly direction: Reals = reals(STATES);
  private readonly row: Reals = reals(STATES);
  private readonly sum: Reals = reals(STATES);
  private elapsed: Real = 0;

  /** From a rough pose at `range` from its station, with no idea of its velocity. */
  start(worldFromRig: Transform, range: Real): void {
    this.worldFromRig.copyFrom(worldFromRig);
    clear(this.velocity);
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
      this.covariance.addNoise(this.direction, seconds * (first === 0 ? 0.05 : 0.04));
    }
  }

  turnVariance(): Real {
    return this.covariance.variance(TURN) + this.covariance.variance(TURN + 1) + this.covariance.variance(TURN + 2);
  }

  /** Returns the variance of the matched hits' predicted mean angle. */
  prepare(matcher: SweepMatcher): Real {
    clear(this.meanRow);
    for (let i: Int = 0; i < matcher.count; i++) {
      const row: Reals = matcher.jacobians[matcher.hits[i]];
      for (let k: Int = 0; k < STATES; k++) this.meanRow[k] += row[k] / real(matcher.count);
    }
    return this.covariance.varianceAlong(this.meanRow);
  }

  /**
   * After `prepare`. `offset` comes off all residuals. Each hit has `hitNoise`, and all share `sweepNoise`.
   * `squaredSize` is that of the rig's radius, as an angle. Returns the mean square of the residuals that remain.
   */
  update(matcher: SweepMatcher, offset: Real, hitNoise: Real, sweepNoise: Real, squaredSize: Real): Real {
    const count: Int = matcher.count;
    for (let k: Int = 0; k < STATES; k++) this.correction[k] = -this.total[k];
    const miss: Real = matcher.mean() - offset;
    if (this.observe(this.meanRow, miss, hitNoise / real(count) + sweepNoise) > 16) {
      this.moving.startle(miss * miss * matcher.range * matcher.range);
    }

    // Helmert's contrasts: each hit against the mean of those before it.
    copy(this.sum, matcher.jacobians[matcher.hits[0]]);
    let residualSum: Real = matcher.residuals[0];
    for (let i: Int = 1; i < count; i++) {
      const row: Reals = matcher.jacobians[matcher.hits[i]];
      const share: Real = real(1) / real(i);
      for (let k: Int = 0; k < STATES; k++) {
        this.row[k] = row[k] - this.sum[k] * share;
        this.sum[k] += row[k];
      }
      const contrast: Real = matcher.residuals[i] - residualSum * share;
      if (this.observe(this.row, contrast, hitNoise + hitNoise * share) > 16) {
        this.turning.startle((contrast * contrast * 0.25) / squaredSize);
      }
      residualSum += matcher.residuals[i];
    }
    this.worldFromRig.advance(this.correction, 1);
    for (let k: Int = 0; k < STATES; k++) this.total[k] += this.correction[k];
    for (let k: Int = 0; k < 6; k++) this.velocity[k] += this.correction[k + VELOCITY];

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
    for (let k: Int = 0; k < STATES; k++) rest -= row[k] * this.correction[k];
    return rest;
  }

  /** Returns the squared innovation over its variance. */
  private observe(row: Reals, residual: Real, noise: Real): Real {
    const innovation: Real = this.corrected(row, residual);
    const weighted: Real = innovation / this.covariance.observe(row, noise);
    for (let k: Int = 0; k < STATES; k++) this.correction[k] += this.covariance.gain[k] * weighted;
    return innovation * weighted;
  }

  save(): void {
    this.prior.copyFrom(this.covariance);
  }
  restore(): void {
    this.covariance.copyFrom(this.prior);
  }
  lastTurn(): Real {
    const c = this.correction;
    return c[3] * c[3] + c[4] * c[4] + c[5] * c[5];
  }

  finish(): void {
    const velocity: Reals = this.velocity;
    const squaredSpin: Real = velocity[3] * velocity[3] + velocity[4] * velocity[4] + velocity[5] * velocity[5];
    this.moving.follow(this.total, VELOCITY, dot(velocity, velocity), this.elapsed);
    this.turning.follow(this.total, SPIN, squaredSpin, this.elapsed);
    this.elapsed = 0;
    clear(this.total);
  }
}
