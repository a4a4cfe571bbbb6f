import { abs, Int, max, Real, Reals, real, reals } from '../../math/numeric.js';
import { Rig } from '../../pose/rig.js';
import { DIODE_ERROR } from '../../pose/search.js';
import { SweepMatcher } from '../../pose/sweep-matcher.js';
import { LONG_MEAN_SWEEPS, STEREO_DIODE_ERROR, STEREO_RANGE_ERROR } from '../tuning.js';

/** With these factors a sweep, the diodes' variance follows the misfit that one sweep in six exceeds. */
const MISFIT_GROWTH: Real = 1.05;
const MISFIT_DECAY: Real = 0.99;
/** Shared among the rig's diodes. An apparent size then settles in about ten of its station's sweeps. */
const SIZE_GAIN: Real = 0.6;
/** With this factor a sweep, `rangeError` is the largest of the latest round of stations. */
const RANGE_DECAY: Real = 0.9;

/**
 * What the light has shown of the errors that do not average out. It outlasts a lock.
 *
 * Two stations fix the rig's range by their angles, and each sees whether the rig has the size that goes with it. It has
 * not if the rig is not as large as its file says, or if a station has turned so that its rays still meet the other's.
 */
export class ShownErrors {
  /** The variance of a diode's place, in m^2: what is usual, or more if the hits have long shown more. */
  diodeVariance: Real = DIODE_ERROR * DIODE_ERROR;
  /** By slot: the share by which the rig looks too large from that station. */
  readonly sizes: Reals;
  /** Their long mean, which is the share by which one station alone gets the range wrong. */
  scale: Real = 0;
  /** The metres by which the sizes suggest that the two stations' range is wrong. */
  rangeError: Real = 0;
  /** By chosen hit: its predicted angle from the middle of them all. */
  private readonly shape: Reals;
  private readonly rig: Rig;
  private readonly gain: Real;
  private sweeps: Int = 0;

  constructor(slotCount: Int, rig: Rig) {
    this.sizes = reals(slotCount);
    this.shape = reals(rig.positions.length);
    this.rig = rig;
    this.gain = SIZE_GAIN / real(rig.positions.length);
  }

  /** Takes from the residuals what is due to a rig that is too large by this share. */
  resize(matcher: SweepMatcher, size: Real): void {
    let sum: Real = 0;
    for (let i: Int = 0; i < matcher.count; i++) sum += matcher.predictions[matcher.hits[i]];
    const middle: Real = sum / real(matcher.count);
    for (let i: Int = 0; i < matcher.count; i++) {
      this.shape[i] = matcher.predictions[matcher.hits[i]] - middle;
      matcher.residuals[i] -= this.shape[i] * size;
    }
  }

  /** From the residuals that an update has left of a sweep, while two stations fix the position. */
  learnSize(matcher: SweepMatcher, slot: Int): void {
    const radius2: Real = this.rig.squaredRadius();
    let product: Real = 0;
    for (let i: Int = 0; i < matcher.count; i++) product += matcher.residuals[i] * this.shape[i];
    this.sizes[slot] += (product * matcher.range * matcher.range * this.gain) / radius2;
    if (this.sweeps < LONG_MEAN_SWEEPS) this.sweeps++;
    this.scale += (this.sizes[slot] - this.scale) / real(this.sweeps);
    // The smaller the rig, the likelier it is that its diodes are to blame. A real deck's size is up to 9 % off.
    const expected: Real = radius2 * STEREO_RANGE_ERROR * STEREO_RANGE_ERROR;
    const credence: Real = expected / (expected + STEREO_DIODE_ERROR * STEREO_DIODE_ERROR);
    this.rangeError = max(this.rangeError, abs(this.sizes[slot]) * credence * matcher.range);
  }

  /** After a sweep that could have shown the errors anew, and whose hits missed the rig's shape by `misfit` in m^2. */
  review(misfit: Real): void {
    this.rangeError *= RANGE_DECAY;
    const factor: Real = misfit > this.diodeVariance ? MISFIT_GROWTH : MISFIT_DECAY;
    this.diodeVariance = max(this.diodeVariance * factor, DIODE_ERROR * DIODE_ERROR);
  }
}
