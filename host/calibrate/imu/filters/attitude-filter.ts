import {
  matrixFromQuaternion,
  multiplyQuaternions,
  quaternionFromRotationVector,
} from '../../../../shared/math/rotation.js';
import { applyTranspose } from '../../../../shared/math/vector.js';
import { turnBetween } from '../../../math/directions.js';
import { conjugate, multiply, normalized, quaternionOf, rotate, toRotationVector } from '../../../math/quaternion.js';
import { rotateInPlace } from '../../../math/rotate-in-place.js';
import { add, norm, type Vector, vectorOf } from '../../../math/vector.js';
import type { ImuSample } from '../../../model/imu.js';
import { LowPass } from './low-pass.js';
import { RestDetector } from './rest-detector.js';

/** Across a longer silence of the IMU, in seconds, its integrals mean nothing. */
export const LONGEST_IMU_STEP = 0.15;
const UP: Vector = [0, 0, 1];
/** Tilt and bias change slowly, so they are corrected from means over this many seconds. */
const CORRECTION_SECONDS = 0.1;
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
  private readonly worldFromBody = new Float64Array(4);
  private readonly worldFromDrifting = Float64Array.of(1, 0, 0, 0);
  private readonly driftingFromBody = Float64Array.of(1, 0, 0, 0);
  private readonly gravity = new LowPass(3, GRAVITY_SECONDS);
  /** The body's axes, blurred and delayed as `gravity` is: how a gyro bias shows in it. */
  private readonly axes = new LowPass(9, GRAVITY_SECONDS);
  private readonly rest = new RestDetector();
  private readonly lastGyro = new Float64Array(3);
  private lastTime = Number.NEGATIVE_INFINITY;
  /** The integrals since the last correction: of the gyro, and of the acceleration in the body and drifting frames. */
  private readonly sums = new Float64Array(9);
  private summedSeconds = 0;
  private readonly matrix = new Float64Array(9);
  private readonly turn = new Float64Array(4);
  private readonly vector = new Float64Array(3);

  constructor(public gyroBias: Vector = [0, 0, 0]) {}

  /** Gives world from body, in an array that the next call overwrites. */
  add({ t, gyro, acceleration }: ImuSample): Float64Array {
    if (t - this.lastTime <= LONGEST_IMU_STEP) this.advance(gyro, acceleration, t - this.lastTime);
    else {
      this.gravity.restart();
      this.axes.restart();
      this.level(rotate(quaternionOf(this.driftingFromBody), acceleration));
    }
    this.lastTime = t;
    for (let i = 0; i < 3; i++) this.lastGyro[i] = gyro[i];
    multiplyQuaternions(this.worldFromBody, this.worldFromDrifting, this.driftingFromBody);
    return this.worldFromBody;
  }

  private advance(gyro: Vector, acceleration: Vector, step: number): void {
    const { lastGyro, gyroBias, vector, turn, sums } = this;
    for (let i = 0; i < 3; i++) vector[i] = ((lastGyro[i] + gyro[i]) / 2 - gyroBias[i]) * step;
    quaternionFromRotationVector(turn, vector[0], vector[1], vector[2]);
    for (let i = 0; i < 3; i++) vector[i] = acceleration[i];
    multiplyQuaternions(this.driftingFromBody, this.driftingFromBody, turn);
    rotateInPlace(vector, this.driftingFromBody);
    for (let i = 0; i < 3; i++) {
      sums[i] += gyro[i] * step;
      sums[i + 3] += acceleration[i] * step;
      sums[i + 6] += vector[i] * step;
    }
    this.summedSeconds += step;
    if (this.summedSeconds >= CORRECTION_SECONDS) this.correct();
  }

  private correct(): void {
    const { sums, summedSeconds: seconds } = this;
    const meanAt = (at: number): Vector => [sums[at] / seconds, sums[at + 1] / seconds, sums[at + 2] / seconds];
    this.vector.set(meanAt(6));
    this.gravity.add(this.vector, seconds);
    matrixFromQuaternion(this.matrix, this.driftingFromBody);
    this.axes.add(this.matrix, seconds);
    const tilt = this.level(vectorOf(this.gravity.value));
    const atRest = this.rest.add(meanAt(0), meanAt(3), seconds);
    if (atRest) this.gyroBias = atRest;
    else if (this.gravity.settled) {
      this.vector.set(rotate(conjugate(quaternionOf(this.worldFromDrifting)), tilt));
      applyTranspose(this.vector, this.axes.value, this.vector);
      this.gyroBias = add(this.gyroBias, vectorOf(this.vector), -1 / BIAS_SECONDS);
    }
    sums.fill(0);
    this.summedSeconds = 0;
  }

  /** Turns the world so that `gravity`, given in the drifting frame, points up. Returns that turn. */
  private level(gravity: Vector): Vector {
    if (norm(gravity) === 0) return [0, 0, 0];
    const before = quaternionOf(this.worldFromDrifting);
    const tilt = turnBetween(rotate(before, gravity), UP);
    this.worldFromDrifting.set(normalized(multiply(tilt, before)));
    return toRotationVector(tilt);
  }
}
