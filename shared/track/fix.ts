import { Instant } from '../math/instant.js';
import { Int, Real, Reals, reals, sqrt } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { ROUGH_SIGMA, ROUGH_SIGMA_ROTATION } from './tuning.js';

/** A station that gave this pose has not yet sent its factory calibration. */
export const FLAG_UNCALIBRATED: Int = 1;
/** The mirrored pose fits the light about as well. */
export const FLAG_AMBIGUOUS: Int = 2;
/** The stations disagree on where the rig is, or one was seen to be bumped. */
export const FLAG_CONFLICT: Int = 4;
/** The pose is far less sure than usual, or the light fits it far worse than its noise allows. */
export const FLAG_ROUGH: Int = 8;
/** The IMU has carried the pose for a while with no light. */
export const FLAG_INERTIAL: Int = 16;

/** One solved pose. */
export class Fix {
  /** The instant that the pose describes. */
  readonly time: Instant = new Instant();
  readonly worldFromRig: Transform = new Transform();
  /** The root mean square residual of the angles behind it. */
  rms: Real = 0;
  /** How many angles those are. */
  hits: Int = 0;
  flags: Int = 0;
  /** The expected distance and angle from the truth, as root mean squares. */
  sigma: Real = 0;
  sigmaRotation: Real = 0;
  /** Linear, then angular, in world axes. */
  readonly velocity: Reals = reals(6);

  /** From the variances of the position and of the orientation. Adds `rough` to the flags where they call for it. */
  setErrors(positionVariance: Real, turnVariance: Real): void {
    this.sigma = sqrt(positionVariance);
    this.sigmaRotation = sqrt(turnVariance);
    if (!(this.sigma <= ROUGH_SIGMA && this.sigmaRotation <= ROUGH_SIGMA_ROTATION)) this.flags |= FLAG_ROUGH;
  }
}

export interface FixSink {
  /** The caller reuses the object. */
  onFix(fix: Fix): void;
}
