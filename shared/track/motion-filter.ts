// An error-state Kalman filter on position, orientation and their velocities, all in the world frame. It knows no
// sensor: a motion model moves it on, and any source may measure a linear function of the pose.
import { FactoredCovariance } from '../math/factored-covariance.js';
import { Int, Real, Reals, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { clear, dot6 } from '../math/vector.js';
import { Gate } from './gate.js';
import { WITH_IMU } from './imu/present.js';

// Where each three of the state begin. A state changes only by later ones, which keeps the covariance's factor triangular.
export const POSITION: Int = 0;
export const VELOCITY: Int = 3;
export const TURN: Int = 6;
/** From here on, the states belong to the motion model. */
export const MODEL: Int = 9;
/** A model that runs on a clock of its own has this last state: by how much that clock is late. */
export const DELAY: Int = 18;
const CAPACITY: Int = WITH_IMU ? DELAY + 1 : MODEL + 3;

export class MotionFilter {
  readonly worldFromRig: Transform = new Transform();
  /** Linear, then angular. */
  readonly velocity: Reals = reals(6);
  readonly covariance: FactoredCovariance = new FactoredCovariance(CAPACITY);
  readonly gate: Gate = new Gate();
  /** What measurements have added to the state. All but the pose's part wait here for the motion model. */
  readonly correction: Reals = reals(CAPACITY);
  /** For `addNoise`, which leaves it zero. */
  readonly direction: Reals = reals(CAPACITY);
  /** Traces of the covariance, as of the latest `sumUp`. */
  positionVariance: Real = 0;
  turnVariance: Real = 0;
  private readonly prior: FactoredCovariance = new FactoredCovariance(CAPACITY);
  /** What has been added since the pose was last moved. */
  private readonly step: Reals = reals(CAPACITY);
  private readonly poseStep: Reals = reals(6);

  /** From a pose good to 2 % of its range and 3 degrees, which may be moving at 0.7 m/s. A motion model starts next. */
  start(worldFromRig: Transform, range: Real): void {
    this.worldFromRig.copyFrom(worldFromRig);
    clear(this.velocity);
    this.covariance.resize(0, MODEL);
    this.doubt(range);
  }

  /** Adds the errors of a new start to those that the pose has. */
  doubt(range: Real): void {
    this.loosen(POSITION, range * range * 4e-4);
    this.loosen(VELOCITY, 0.5);
    this.loosen(TURN, 0.003);
    this.sumUp();
  }

  /** Three states, from `to` on, gain `factor` times the three from `from` on. */
  integrate(to: Int, from: Int, factor: Real): void {
    for (let i: Int = 0; i < 3; i++) this.covariance.couple(to + i, from + i, factor);
  }

  addNoise(variance: Real): void {
    this.covariance.addNoise(this.direction, variance);
  }

  /** Adds this variance to each of three states. */
  loosen(first: Int, variance: Real): void {
    for (let i: Int = first; i < first + 3; i++) {
      this.direction[i] = 1;
      this.addNoise(variance);
    }
  }

  /** Lets the position slide along a unit direction. */
  loosenAlong(direction: Reals, variance: Real): void {
    for (let i: Int = 0; i < 3; i++) this.direction[i] = direction[i];
    this.addNoise(variance);
  }

  /** The variance of the prediction of a measurement. `jacobian` is by the step of `Transform.advance`. */
  expect(jacobian: Reals): Real {
    const covariance: FactoredCovariance = this.covariance;
    clear(covariance.projection);
    covariance.project(POSITION, jacobian[0], jacobian[1], jacobian[2]);
    covariance.project(TURN, jacobian[3], jacobian[4], jacobian[5]);
    if (WITH_IMU) covariance.project(DELAY, dot6(jacobian, this.velocity), 0, 0);
    return covariance.projectedVariance();
  }

  /** Takes in a measurement that passes the gate. `residual` is from the pose as it stood at the latest `commit`. */
  fuse(jacobian: Reals, residual: Real, noise: Real, slack: Real): void {
    const covariance: FactoredCovariance = this.covariance;
    const variance: Real = this.expect(jacobian) + noise;
    const innovation: Real = residual - dot6(jacobian, this.stepOfPose());
    this.gate.judge(innovation, variance, slack);
    if (!this.gate.accepted) return;
    covariance.observe(noise);
    const weight: Real = innovation / variance;
    for (let k: Int = 0; k < covariance.size; k++) this.step[k] += covariance.gain[k] * weight;
  }

  /** Moves the pose by what was fused, and returns that step. */
  commit(): Reals {
    const step: Reals = this.step;
    this.worldFromRig.advance(this.stepOfPose(), 1);
    for (let k: Int = 0; k < CAPACITY; k++) {
      this.correction[k] += step[k];
      step[k] = 0;
    }
    this.sumUp();
    return this.poseStep;
  }

  /** Before an update that may be done over. */
  keepPrior(): void {
    this.prior.copyFrom(this.covariance);
  }

  /** The same measurements can now be fused again, linearised at the pose that they gave. */
  restorePrior(): void {
    this.covariance.copyFrom(this.prior);
    for (let k: Int = 0; k < CAPACITY; k++) this.step[k] = -this.correction[k];
  }

  sumUp(): void {
    this.positionVariance = this.covariance.trace(POSITION);
    this.turnVariance = this.covariance.trace(TURN);
  }

  private stepOfPose(): Reals {
    for (let i: Int = 0; i < 3; i++) {
      this.poseStep[i] = this.step[POSITION + i];
      this.poseStep[i + 3] = this.step[TURN + i];
    }
    if (WITH_IMU) for (let k: Int = 0; k < 6; k++) this.poseStep[k] += this.velocity[k] * this.step[DELAY];
    return this.poseStep;
  }
}
