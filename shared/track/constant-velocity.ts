import { Real } from '../math/numeric.js';
import { clear } from '../math/vector.js';
import { MODEL, MotionFilter, POSITION, TURN, VELOCITY } from './motion-filter.js';
import { ProcessNoise } from './process-noise.js';

/** The angular noise costs a sixth of all the tracker's time, so it is added in steps of at least this many seconds. */
const TURN_NOISE_STEP: Real = 0.012;

/** The motion model of light alone. Its three states are the angular velocity. */
export class ConstantVelocity {
  private readonly filter: MotionFilter;
  private readonly moving: ProcessNoise = new ProcessNoise(1e-6, 100, 8);
  private readonly turning: ProcessNoise = new ProcessNoise(2e-5, 3000, 3);
  private sinceTurnNoise: Real = 0;
  private sinceCorrection: Real = 0;

  constructor(filter: MotionFilter) {
    this.filter = filter;
  }

  /** The rig may be turning at 2 rad/s. */
  start(): void {
    this.filter.covariance.resize(MODEL, MODEL + 3);
    this.filter.loosen(MODEL, 4);
    this.moving.restart(0.01);
    this.turning.restart(0.1);
  }

  predict(seconds: Real): void {
    const filter: MotionFilter = this.filter;
    this.sinceCorrection += seconds;
    filter.worldFromRig.advance(filter.velocity, seconds);
    filter.integrate(POSITION, VELOCITY, seconds);
    filter.integrate(TURN, MODEL, seconds);
    this.moving.addTo(filter, POSITION, seconds);
    this.sinceTurnNoise += seconds;
    if (this.sinceTurnNoise > TURN_NOISE_STEP) {
      this.turning.addTo(filter, TURN, this.sinceTurnNoise);
      this.sinceTurnNoise = 0;
    }
    filter.sumUp();
  }

  /** After an update. The surprises are squared innovations that were too large, in metres and in radians. */
  correct(shiftSurprise: Real, turnSurprise: Real): void {
    this.moving.follow(this.filter, POSITION, shiftSurprise, this.sinceCorrection);
    this.turning.follow(this.filter, TURN, turnSurprise, this.sinceCorrection);
    this.sinceCorrection = 0;
    clear(this.filter.correction);
  }
}
