// The rotation between two filtered paths as it changes: both solvers with forgetting, and the rules for when to
// believe them.

import { applyMatrix, dot, squaredDistance } from '../../../shared/math/vector.js';
import {
  conjugate,
  fromRotationVector,
  multiply,
  type Quaternion,
  toMatrix,
  toRotationVector,
} from '../../math/quaternion.js';
import { DEGREE } from '../../math/units.js';
import { add, scale, type Vector } from '../../math/vector.js';
import type { Alignment, ImuMethod } from '../../model/imu.js';
import { RlsSolver } from './rls.js';
import { WahbaSolver } from './wahba.js';

/** Below this many metres on either filtered path the device rests. An accelerometer's noise comes to about 0.4 mm. */
const LEAST_MOTION = 0.002;
const UPDATE_SECONDS = 0.5;
const LEAST_SECONDS = 2;
/** A sample after a dropout stands for no more than this many seconds. */
const LARGEST_WEIGHT = 0.1;
/** Errors this many seconds apart are taken as independent. */
const CORRELATION_SECONDS = 0.1;
/** Metres. However well the paths agree, motion below this proves nothing. */
const LEAST_ERROR = 2e-4;
const LARGEST_SIGMA = 3 * DEGREE;
/** Of the motion. Beyond it the two paths are not the same one. */
const LARGEST_ERROR_SHARE = 0.7;
/** However long a rest, this share of the memory outlasts it. */
const KEPT_OVER_REST = 0.1;
/** The drift rate follows the corrections over this many memories, which damps the loop critically. */
const DRIFT_MEMORIES = 4;
/** A sample is wild beyond this many fit errors plus this share of its own size. */
const WILD_ERRORS = 4;
const WILD_SHARE = 0.2;
/** After this many seconds of wild samples, one of the frames has jumped and the past is of no use. */
const JUMP_SECONDS = 2;

/** Why the latest samples give no estimate. */
export type Obstacle = 'rest' | 'one-line' | 'one-plane' | 'mismatch' | 'mirrored';

export class RotationFollower {
  /** The latest estimate. It stays as it is while there is an obstacle. */
  alignment?: Alignment;
  obstacle?: Obstacle = 'rest';
  /** The sum over time of the squared errors of predicting z from x, and that time. Lower for a better memory. */
  readonly prediction = { squares: 0, seconds: 0 };
  private wahba = new WahbaSolver();
  private rls = new RlsSolver();
  /** The estimate that predicts the next samples, while it is current. */
  private model?: { rotation: Quaternion; matrix: Float64Array; fitError: number };
  private driftRate: Vector = [0, 0, 0];
  private lastTime = Number.NaN;
  private lastMotionTime = Number.NEGATIVE_INFINITY;
  private sinceUpdate = { seconds: 0, wildSeconds: 0 };
  private wildSeconds = 0;
  private readonly predicted = new Float64Array(3);

  constructor(
    private readonly method: ImuMethod,
    private readonly memorySeconds: number,
  ) {}

  /** Takes the inertial path `x` and the optical path `z` at one instant. True when `alignment` was renewed. */
  add(t: number, x: Float64Array, z: Float64Array): boolean {
    const step = Math.min(t - this.lastTime, LARGEST_WEIGHT) || 0;
    this.lastTime = t;
    const idle = t - this.lastMotionTime;
    if (Math.min(dot(x, x), dot(z, z)) < LEAST_MOTION ** 2) {
      if (idle > LEAST_SECONDS && this.alignment) this.obstacle = 'rest';
      return false;
    }
    this.lastMotionTime = t;
    const keep = Math.max(Math.exp(-idle / this.memorySeconds), KEPT_OVER_REST);
    const weight = step * this.trustIn(x, z, step);
    this.wahba.add(x, z, weight, keep);
    this.rls.add(x, z, weight, keep);
    this.sinceUpdate.seconds += step;
    return this.sinceUpdate.seconds >= UPDATE_SECONDS && this.update(t);
  }

  /** 1, or less for a sample that the estimate cannot explain. */
  private trustIn(x: Float64Array, z: Float64Array, step: number): number {
    const { model, predicted } = this;
    if (!model) return 1;
    applyMatrix(predicted, model.matrix, x);
    const square = squaredDistance(z, predicted);
    const limit = (WILD_ERRORS * model.fitError + WILD_SHARE * Math.sqrt(dot(predicted, predicted))) ** 2;
    this.prediction.squares += step * Math.min(square, limit);
    this.prediction.seconds += step;
    if (square <= limit) return 1;
    this.sinceUpdate.wildSeconds += step;
    return limit / square;
  }

  private update(t: number): boolean {
    const { seconds, wildSeconds } = this.sinceUpdate;
    this.sinceUpdate = { seconds: 0, wildSeconds: 0 };
    this.wildSeconds = wildSeconds > seconds / 2 ? this.wildSeconds + seconds : 0;
    if (this.wildSeconds >= JUMP_SECONDS) this.restart();
    if (this.wildSeconds > 0 || this.wahba.weight < Math.min(LEAST_SECONDS, this.memorySeconds / 2)) return false;
    // A plain average would trail a drifting gyro by one memory. So the past is carried along at the drift's rate.
    const drift = fromRotationVector(scale(this.driftRate, seconds));
    this.wahba.turn(drift);
    this.rls.turn(drift);
    const expected = this.model && multiply(drift, this.model.rotation);
    const found = this.solve();
    if (typeof found === 'string') {
      this.obstacle = found;
      this.model = undefined;
      this.driftRate = [0, 0, 0];
      return false;
    }
    if (expected) this.learnDrift(toRotationVector(multiply(found.opticalFromImu, conjugate(expected))));
    const matrix = Float64Array.from(toMatrix(found.opticalFromImu)).map((entry) => entry * found.scale);
    this.model = { rotation: found.opticalFromImu, matrix, fitError: found.fitError };
    this.alignment = { t, ...found, driftRate: this.driftRate };
    this.obstacle = undefined;
    return true;
  }

  /** While the memory is still filling, corrections are mostly the noise of the start, and count for less. */
  private learnDrift(correction: Vector): void {
    const filled = Math.min(1, this.wahba.weight / this.memorySeconds);
    this.driftRate = add(this.driftRate, correction, filled / (DRIFT_MEMORIES * this.memorySeconds));
  }

  private solve(): Omit<Alignment, 't' | 'driftRate'> | Obstacle {
    const [wahba, rls] = [this.wahba.solve(), this.rls.solve()];
    const samples = this.wahba.weight / CORRELATION_SECONDS;
    const sigmaOf = ({ fitError, leverage }: { fitError: number; leverage: number }): number =>
      Math.max(fitError, LEAST_ERROR) / Math.sqrt(3 * samples * leverage);
    if (rls.mirrored && sigmaOf(rls) < LARGEST_SIGMA && 2 * rls.fitError < wahba.fitError) return 'mirrored';
    if (!(wahba.fitError < LARGEST_ERROR_SHARE * wahba.motion)) return 'mismatch';
    if (!(sigmaOf(wahba) < LARGEST_SIGMA)) return 'one-line';
    const chosen = this.method === 'rls' ? rls : wahba;
    const sigma = sigmaOf(chosen);
    if (!(sigma < LARGEST_SIGMA)) return 'one-plane';
    const { rotation, fitError } = chosen;
    return {
      opticalFromImu: rotation,
      sigma,
      fitError,
      motion: wahba.motion,
      scale: wahba.scale,
      scaleMatrix: rls.scaleMatrix,
    };
  }

  private restart(): void {
    this.wahba = new WahbaSolver();
    this.rls = new RlsSolver();
    this.model = undefined;
    this.driftRate = [0, 0, 0];
    this.wildSeconds = 0;
    this.obstacle = 'mismatch';
  }
}
