// An extended Kalman filter on position, orientation and their velocities, all in the world frame. Each sweep is taken
// in as the mean of its hits, which carries the noise that they share, and as independent contrasts between them.
import { FactoredCovariance } from '../math/factored-covariance.js';
import { Int, Real, Reals, real, reals, sqrt } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { clear, copy, dot } from '../math/vector.js';
import { Mirror } from '../pose/mirror.js';
import { SweepMatcher } from '../pose/sweep-matcher.js';
import { Agility } from './agility.js';

// Where each three of the state begin.
const POSITION: Int = 0;
const TURN: Int = 3;
const VELOCITY: Int = 6;
const SPIN: Int = 9;
const STATES: Int = 12;
/** A squared innovation this many times its variance means that the rig has been jolted. */
const SURPRISE: Real = 16;
/** Seconds for which an acceleration is expected to last. It adds noise along its own direction only. */
const ACCELERATION_LASTS: Real = 0.05;

export class MotionFilter {
  readonly worldFromRig: Transform = new Transform();
  /** Linear, then angular. */
  readonly velocity: Reals = reals(6);
  /** The mean Jacobian of the hits given to `prepare`. */
  readonly meanRow: Reals = reals(STATES);
  private readonly covariance: FactoredCovariance = new FactoredCovariance(STATES);
  private readonly prior: FactoredCovariance = new FactoredCovariance(STATES);
  private readonly moving: Agility = new Agility(1e-6, 100, 0.4);
  private readonly turning: Agility = new Agility(2e-5, 3000, 3);
  /** What the latest `update` added to the state, and what all have added since `finish`. */
  private readonly correction: Reals = reals(STATES);
  private readonly total: Reals = reals(STATES);
  /** Zero between uses. */
  private readonly direction: Reals = reals(STATES);
  private readonly row: Reals = reals(STATES);
  private readonly sum: Reals = reals(STATES);
  private elapsed: Real = 0;

  /** From a pose good to 2 % of its range and 3 degrees, which may be moving at 0.7 m/s and 2 rad/s. */
  start(worldFromRig: Transform, range: Real): void {
    this.worldFromRig.copyFrom(worldFromRig);
    clear(this.velocity);
    this.covariance.reset();
    this.loosen(POSITION, range * range * 4e-4);
    this.loosen(TURN, 0.003);
    this.loosen(VELOCITY, 0.5);
    this.loosen(SPIN, 4);
    this.moving.restart(0.01);
    this.turning.restart(0.1);
  }

  predict(seconds: Real): void {
    this.elapsed += seconds;
    this.worldFromRig.advance(this.velocity, seconds);
    this.covariance.integrate(seconds);
    this.shake(this.moving, POSITION, seconds);
    this.shake(this.turning, TURN, seconds);
  }

  positionVariance(): Real {
    return this.trace(POSITION);
  }

  turnVariance(): Real {
    return this.trace(TURN);
  }

  prepare(matcher: SweepMatcher): void {
    const share: Real = real(1) / real(matcher.count);
    clear(this.meanRow);
    for (let i: Int = 0; i < matcher.count; i++) accumulate(this.meanRow, matcher.jacobians[matcher.hits[i]], share);
  }

  /** After `prepare`: the variance of the hits' predicted mean angle. */
  meanVariance(): Real {
    return this.covariance.varianceAlong(this.meanRow);
  }

  /** Before an `update` that is to be done over, with the hits matched again at its result. */
  keepPrior(): void {
    this.prior.copyFrom(this.covariance);
  }

  restorePrior(): void {
    this.covariance.copyFrom(this.prior);
  }

  /**
   * After `prepare`. `offset` comes off all residuals. Each hit has `hitNoise` against the others.
   * `squaredSize` is that of the rig's radius, as an angle. Returns the mean square of the residuals that remain.
   */
  update(matcher: SweepMatcher, offset: Real, hitNoise: Real, meanNoise: Real, squaredSize: Real): Real {
    const count: Int = matcher.count;
    clear(this.correction);
    accumulate(this.correction, this.total, -1);
    const miss: Real = matcher.mean() - offset;
    if (this.surprises(this.meanRow, miss, meanNoise)) {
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
      if (this.surprises(this.row, contrast, hitNoise + hitNoise * share)) {
        this.turning.startle((contrast * contrast) / (squaredSize * 4));
      }
      residualSum += matcher.residuals[i];
    }

    accumulate(this.total, this.correction, 1);
    this.worldFromRig.advance(this.correction, 1);
    for (let k: Int = 0; k < 6; k++) this.velocity[k] += this.correction[k + VELOCITY];
    let cost: Real = 0;
    for (let i: Int = 0; i < count; i++) {
      const rest: Real = this.corrected(matcher.jacobians[matcher.hits[i]], matcher.residuals[i]);
      cost += rest * rest;
    }
    return cost / real(count);
  }

  /** The square of the angle by which the latest `update` turned the pose. */
  squaredTurn(): Real {
    return squaredLength(this.correction, TURN);
  }

  /** After a sweep's last `update`. */
  finish(): void {
    this.moving.follow(this.total, VELOCITY, squaredLength(this.velocity, 0), this.elapsed);
    this.turning.follow(this.total, SPIN, squaredLength(this.velocity, 3), this.elapsed);
    this.elapsed = 0;
    clear(this.total);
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

  /** Adds a random acceleration of density q I + tau a a', by the columns of its square root: sqrt(q) I + beta a a'. */
  private shake(agility: Agility, first: Int, seconds: Real): void {
    const a: Reals = agility.acceleration;
    const root: Real = sqrt(agility.density);
    const beta: Real = ACCELERATION_LASTS / (sqrt(agility.density + dot(a, a) * ACCELERATION_LASTS) + root);
    for (let column: Int = 0; column < 3; column++) {
      for (let i: Int = 0; i < 3; i++) {
        const push: Real = beta * a[column] * a[i] + (i === column ? root : 0);
        this.direction[first + i] = push * seconds * 0.5;
        this.direction[first + i + VELOCITY] = push;
      }
      this.covariance.addNoise(this.direction, seconds);
    }
  }

  private trace(first: Int): Real {
    return this.covariance.variance(first) + this.covariance.variance(first + 1) + this.covariance.variance(first + 2);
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

  /** Takes in one measurement, and says whether it came as a surprise. */
  private surprises(row: Reals, residual: Real, noise: Real): boolean {
    const innovation: Real = this.corrected(row, residual);
    const weighted: Real = innovation / this.covariance.observe(row, noise);
    accumulate(this.correction, this.covariance.gain, weighted);
    return innovation * weighted > SURPRISE;
  }
}

function accumulate(sum: Reals, term: Reals, scale: Real): void {
  for (let k: Int = 0; k < STATES; k++) sum[k] += term[k] * scale;
}

function squaredLength(values: Reals, first: Int): Real {
  return values[first] * values[first] + values[first + 1] * values[first + 1] + values[first + 2] * values[first + 2];
}
