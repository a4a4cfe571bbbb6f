import {
  matrixFromQuaternion,
  multiplyQuaternions,
  quaternionFromRotationVector,
} from '../../../shared/math/rotation.js';
import { applyMatrix, applyTranspose } from '../../../shared/math/vector.js';
import { turnBetween } from '../../math/directions.js';
import { conjugate, multiply, normalized, type Quaternion, rotate, toRotationVector } from '../../math/quaternion.js';
import { add, norm, type Vector } from '../../math/vector.js';
import { LowPass } from './low-pass.js';
import { RestDetector } from './rest-detector.js';
import type { ImuSample } from './types.js';

/** Across a longer silence of the IMU, in seconds, its integrals mean nothing. */
export const LONGEST_IMU_STEP = 0.15;
const UP: Vector = [0, 0, 1];
/** Tilt and bias change slowly, so they are corrected from means over this many seconds. */
const CORRECTION_SECONDS = 0.05;
/** Measured on the BROAD recordings: with half of this, accelerations leak into the tilt and double the error. */
const GRAVITY_SECONDS = 3;
/** In motion the bias follows the tilt corrections over this many seconds. */
const BIAS_SECONDS = 25;

/**
 * Orientation from a gyro and an accelerometer, in a world with z up and the heading that the device had at the start.
 *
 * The gyro alone carries a frame that drifts only slowly. In that frame accelerations average out, because the device
 * goes nowhere fast, and what is left is gravity. The smallest turn that keeps it upright gives the world frame.
 */
export class AttitudeFilter {
  /** Whether `gyroBias` has been read at rest. */
  hasRested = false;
  private readonly worldFromBody: Quaternion = [1, 0, 0, 0];
  private readonly driftingFromBody: Quaternion = [1, 0, 0, 0];
  private worldFromDrifting: Quaternion = [1, 0, 0, 0];
  private readonly gravity = new LowPass(3, GRAVITY_SECONDS);
  /** The body's axes, blurred and delayed as `gravity` is: how a gyro bias shows in it. */
  private readonly axes = new LowPass(9, GRAVITY_SECONDS);
  private readonly rest = new RestDetector();
  private readonly lastGyro: Vector = [0, 0, 0];
  private lastTime = Number.NEGATIVE_INFINITY;
  private readonly sums = {
    seconds: 0,
    gyro: new Float64Array(3),
    body: new Float64Array(3),
    drifting: new Float64Array(3),
  };
  private readonly turn: Quaternion = [1, 0, 0, 0];
  private readonly matrix = new Float64Array(9);
  private readonly vector = new Float64Array(3);

  constructor(public gyroBias: Vector = [0, 0, 0]) {}

  /** Gives world from body, in an array that the next call overwrites. */
  add({ t, gyro, acceleration }: ImuSample): Quaternion {
    if (t - this.lastTime <= LONGEST_IMU_STEP) this.advance(gyro, acceleration, t - this.lastTime);
    else {
      this.gravity.restart();
      this.axes.restart();
      this.level(rotate(this.driftingFromBody, acceleration));
    }
    this.lastTime = t;
    for (let i = 0; i < 3; i++) this.lastGyro[i] = gyro[i];
    multiplyQuaternions(this.worldFromBody, this.worldFromDrifting, this.driftingFromBody);
    return this.worldFromBody;
  }

  private advance(gyro: Vector, acceleration: Vector, step: number): void {
    const { lastGyro, gyroBias, vector, sums } = this;
    for (let i = 0; i < 3; i++) vector[i] = ((lastGyro[i] + gyro[i]) / 2 - gyroBias[i]) * step;
    quaternionFromRotationVector(this.turn, vector[0], vector[1], vector[2]);
    multiplyQuaternions(this.driftingFromBody, this.driftingFromBody, this.turn);
    matrixFromQuaternion(this.matrix, this.driftingFromBody);
    applyMatrix(vector, this.matrix, acceleration);
    for (let i = 0; i < 3; i++) {
      sums.gyro[i] += gyro[i] * step;
      sums.body[i] += acceleration[i] * step;
      sums.drifting[i] += vector[i] * step;
    }
    sums.seconds += step;
    if (sums.seconds >= CORRECTION_SECONDS) this.correct();
  }

  private correct(): void {
    const { seconds } = this.sums;
    const [gyro, body, drifting] = [this.sums.gyro, this.sums.body, this.sums.drifting].map((sum) => {
      const mean: Vector = [sum[0] / seconds, sum[1] / seconds, sum[2] / seconds];
      sum.fill(0);
      return mean;
    });
    this.sums.seconds = 0;
    this.gravity.add(drifting, seconds);
    this.axes.add(this.matrix, seconds);
    const [x, y, z] = this.gravity.value;
    const tilt = this.level([x, y, z]);
    const atRest = this.rest.add(gyro, body, seconds);
    this.hasRested ||= atRest !== undefined;
    if (atRest) this.gyroBias = atRest;
    else if (this.gravity.settled) {
      const inBody = rotate(conjugate(this.worldFromDrifting), tilt);
      applyTranspose(inBody, this.axes.value, inBody);
      this.gyroBias = add(this.gyroBias, inBody, -1 / BIAS_SECONDS);
    }
  }

  /** Turns the world so that `gravity`, given in the drifting frame, points up. Returns that turn. */
  private level(gravity: Vector): Vector {
    if (norm(gravity) === 0) return [0, 0, 0];
    const tilt = turnBetween(rotate(this.worldFromDrifting, gravity), UP);
    this.worldFromDrifting = normalized(multiply(tilt, this.worldFromDrifting));
    return toRotationVector(tilt);
  }
}
