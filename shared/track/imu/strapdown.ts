// The motion model with an IMU. The pose is integrated at every sample, and the covariance only when it is needed.
// With R the orientation and f the force, the errors grow as
//   d(velocity)/dt = turn x R f - R accelerometerBias + gravity;   d(turn)/dt = -R gyroBias
import { Int, max, Real, Reals, reals, sqrt } from '../../math/numeric.js';
import { addScaled, applyMatrix, clear, copy, crossInto, dot } from '../../math/vector.js';
import { Rig } from '../../pose/rig.js';
import { DELAY, MODEL, MotionFilter, POSITION, TURN, VELOCITY } from '../motion-filter.js';
import {
  ACCELEROMETER_BIAS,
  ACCELEROMETER_BIAS_WALK,
  ACCELEROMETER_DENSITY,
  ACCELEROMETER_DENSITY_BY_FORCE,
  ANGULAR_ACCELERATION,
  GATE_SIGMAS,
  GYRO_BIAS,
  GYRO_BIAS_WALK,
  GYRO_DENSITY,
  GYRO_DENSITY_BY_RATE,
  JERK,
  LAG_ERROR,
  VIBRATION_SHARE,
} from '../tuning.js';
import { ImuSamples } from './samples.js';

/** In m/s^2. */
export const GRAVITY: Real = 9.80665;

// Where its states begin.
const GYRO_ERROR: Int = MODEL;
const FORCE_ERROR: Int = MODEL + 3;
const GRAVITY_ERROR: Int = MODEL + 6;
/** The biases' random walk is added in steps of this many seconds, since it costs more than all the other noise. */
const WALK_STEP: Real = 0.25;
/** An innovation that was too large is put down to a velocity that was wrong for this many seconds. */
const SURPRISE_SECONDS: Real = 0.1;

export class Strapdown {
  /** A sample describes the instant this many seconds before its time. */
  lag: Real = 0;
  /** Seconds that the covariance is behind the pose. */
  pending: Real = 0;
  private readonly filter: MotionFilter;
  private readonly samples: ImuSamples;
  private readonly rig: Rig;
  /** In the rig's axes. */
  private readonly gyroBias: Reals = reals(3);
  private readonly forceBias: Reals = reals(3);
  /** What an accelerometer at rest would read, in world axes. */
  private readonly lift: Reals = reals(3);
  /** Of the IMU about the rig's origin, in world axes. */
  private readonly leverVelocity: Reals = reals(3);
  /** Over the pending time: the integral of R f, and the variances that noise has added to the velocity and the turn. */
  private readonly impulse: Reals = reals(3);
  private velocityNoise: Real = 0;
  private turnNoise: Real = 0;
  private sinceWalk: Real = 0;
  private readonly gyro: Reals = reals(3);
  private readonly force: Reals = reals(3);
  private readonly scratch: Reals = reals(3);
  private readonly step: Reals = reals(6);

  constructor(filter: MotionFilter, samples: ImuSamples, rig: Rig) {
    this.filter = filter;
    this.samples = samples;
    this.rig = rig;
  }

  /** Drops the biases and the lag that it has learnt. */
  forget(): void {
    clear(this.gyroBias);
    clear(this.forceBias);
    this.lag = this.rig.imuLag;
  }

  /** Whether the biases and the lag have stayed within the gate of what they can be. If not, they stand in for a fault. */
  isPlausible(): boolean {
    const lag: Real = (this.lag - this.rig.imuLag) / LAG_ERROR;
    const gyro: Real = dot(this.gyroBias, this.gyroBias) / (GYRO_BIAS * GYRO_BIAS);
    const force: Real = dot(this.forceBias, this.forceBias) / (ACCELEROMETER_BIAS * ACCELEROMETER_BIAS);
    return max(max(gyro, force), lag * lag) < GATE_SIGMAS * GATE_SIGMAS;
  }

  /** The square of the gyro's difference from the filter's angular velocity. */
  squaredSpinError(): Real {
    this.read(0);
    let sum: Real = 0;
    for (let i: Int = 0; i < 3; i++) {
      const error: Real = this.gyro[i] - this.filter.velocity[i + 3];
      sum += error * error;
    }
    return sum;
  }

  /** `up` is a unit vector of the world, good to `error` radians. */
  start(up: Reals, error: Real): void {
    const filter: MotionFilter = this.filter;
    filter.covariance.resize(MODEL, DELAY + 1);
    filter.loosen(GYRO_ERROR, GYRO_BIAS * GYRO_BIAS);
    filter.loosen(FORCE_ERROR, ACCELEROMETER_BIAS * ACCELEROMETER_BIAS);
    filter.loosen(GRAVITY_ERROR, GRAVITY * GRAVITY * error * error);
    filter.direction[DELAY] = 1;
    filter.addNoise(LAG_ERROR * LAG_ERROR);
    // The covariance that is kept holds as if the angular velocity had been known, so it is too small.
    filter.loosen(TURN, filter.turnVariance);
    filter.loosen(VELOCITY, 0.01);
    clear(this.lift);
    addScaled(this.lift, this.lift, up, GRAVITY);
    this.read(0);
    copy(this.leverVelocity, this.scratch);
    this.restartSums();
  }

  /** Moves the pose on by `seconds`, to `age` seconds before the instant of the latest sample. */
  predict(seconds: Real, age: Real): void {
    const filter: MotionFilter = this.filter;
    const samples: ImuSamples = this.samples;
    const force: Reals = this.force;
    this.read(age + seconds * 0.5);
    for (let i: Int = 0; i < 3; i++) {
      const change: Real = (force[i] - this.lift[i]) * seconds - (this.scratch[i] - this.leverVelocity[i]);
      this.step[i] = filter.velocity[i] + change * 0.5;
      this.step[i + 3] = this.gyro[i];
      filter.velocity[i] += change;
      filter.velocity[i + 3] = this.gyro[i];
    }
    copy(this.leverVelocity, this.scratch);
    // The force turns with the rig during the step.
    crossInto(this.scratch, this.gyro, force);
    addScaled(filter.velocity, filter.velocity, this.scratch, seconds * seconds * 0.5);
    filter.worldFromRig.advance(this.step, seconds);

    this.pending += seconds;
    addScaled(this.impulse, this.impulse, force, seconds);
    addScaled(force, force, this.lift, -1);
    const vibration: Real = samples.period * VIBRATION_SHARE * VIBRATION_SHARE;
    const byForce: Real = ACCELEROMETER_DENSITY + sqrt(dot(force, force)) * ACCELEROMETER_DENSITY_BY_FORCE;
    const byRate: Real = GYRO_DENSITY + sqrt(dot(this.gyro, this.gyro)) * GYRO_DENSITY_BY_RATE;
    const stale: Real = age < 0 ? -age * age * age : 0;
    this.velocityNoise += (byForce * byForce + samples.forceChange * vibration + stale * JERK * JERK) * seconds;
    this.turnNoise +=
      (byRate * byRate + samples.gyroChange * vibration + stale * ANGULAR_ACCELERATION * ANGULAR_ACCELERATION) *
      seconds;
  }

  /** Brings the covariance up to the pose. */
  catchUp(): void {
    const filter: MotionFilter = this.filter;
    const seconds: Real = this.pending;
    const r: Reals = filter.worldFromRig.matrix;
    filter.integrate(POSITION, VELOCITY, seconds * 0.5);
    for (let i: Int = 0; i < 3; i++) {
      const next: Int = i === 2 ? 0 : i + 1;
      const last: Int = 3 - i - next;
      filter.covariance.couple(VELOCITY + i, TURN + next, this.impulse[last]);
      filter.covariance.couple(VELOCITY + i, TURN + last, -this.impulse[next]);
      for (let j: Int = 0; j < 3; j++) filter.covariance.couple(VELOCITY + i, FORCE_ERROR + j, -r[i * 3 + j] * seconds);
    }
    for (let i: Int = 0; i < 3; i++)
      for (let j: Int = 0; j < 3; j++) filter.covariance.couple(TURN + i, GYRO_ERROR + j, -r[i * 3 + j] * seconds);
    filter.integrate(VELOCITY, GRAVITY_ERROR, -seconds);
    filter.loosen(VELOCITY, this.velocityNoise);
    filter.loosen(TURN, this.turnNoise);
    filter.integrate(POSITION, VELOCITY, seconds * 0.5);
    this.sinceWalk += seconds;
    if (this.sinceWalk > WALK_STEP) {
      filter.loosen(GYRO_ERROR, GYRO_BIAS_WALK * GYRO_BIAS_WALK * this.sinceWalk);
      filter.loosen(FORCE_ERROR, ACCELEROMETER_BIAS_WALK * ACCELEROMETER_BIAS_WALK * this.sinceWalk);
      this.sinceWalk = 0;
    }
    filter.sumUp();
    this.restartSums();
  }

  /** After an update. The surprises are squared innovations that were too large, in metres and in radians. */
  correct(shiftSurprise: Real, turnSurprise: Real): void {
    const correction: Reals = this.filter.correction;
    for (let i: Int = 0; i < 3; i++) {
      this.filter.velocity[i] += correction[VELOCITY + i];
      this.gyroBias[i] += correction[GYRO_ERROR + i];
      this.forceBias[i] += correction[FORCE_ERROR + i];
      this.lift[i] += correction[GRAVITY_ERROR + i];
    }
    this.lag += correction[DELAY];
    this.velocityNoise += shiftSurprise / (SURPRISE_SECONDS * SURPRISE_SECONDS);
    this.turnNoise += turnSurprise * 0.1;
    clear(correction);
  }

  /** Leaves the corrected rate in `gyro`, the force in `force` and the lever's velocity in `scratch`, all in world axes. */
  private read(age: Real): void {
    const r: Reals = this.filter.worldFromRig.matrix;
    this.samples.interpolate(this.gyro, this.force, age);
    addScaled(this.gyro, this.gyro, this.gyroBias, -1);
    addScaled(this.force, this.force, this.forceBias, -1);
    crossInto(this.scratch, this.gyro, this.rig.rigFromImu.position);
    applyMatrix(this.scratch, r, this.scratch);
    applyMatrix(this.gyro, r, this.gyro);
    applyMatrix(this.force, r, this.force);
  }

  private restartSums(): void {
    clear(this.impulse);
    this.pending = 0;
    this.velocityNoise = 0;
    this.turnNoise = 0;
  }
}
