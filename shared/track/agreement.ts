import { abs, Int, min, Real, Reals, reals, sqrt } from '../math/numeric.js';
import { addScaled, normalize } from '../math/vector.js';
import { SweepMatcher } from '../pose/sweep-matcher.js';
import { Coverage } from './coverage.js';
import { MotionFilter } from './motion-filter.js';
import { PlaneOffsets } from './plane-offsets.js';

/** How far a sweep may lie from its prediction, in metres, beyond the filter's own doubt: 5 g for 33 ms. */
const JOLT: Real = 0.03;
/** The share by which one station's range may be wrong, from errors in the rig and the lens. */
const RANGE_DOUBT: Real = 0.02;
/** Planes that miss their meeting point by more than this, in metres, are in conflict. */
const CONFLICT_GAP: Real = 0.02;
/** Each sweep in conflict adds to a score, and each in which two stations agree takes 1 off. Time alone takes none. */
const CONFLICT_STEP: Int = 4;
const CONFLICT_FLAGGED: Int = 12;
const CONFLICT_MOST: Int = 40;

/** Whether a sweep agrees with the prediction, and so whether the stations agree with each other. */
export class Agreement {
  readonly offsets: PlaneOffsets;
  private readonly sight: Reals = reals(3);
  private conflict: Int = 0;

  constructor(planeCount: Int) {
    this.offsets = new PlaneOffsets(planeCount);
  }

  inConflict(): boolean {
    return this.conflict > CONFLICT_FLAGGED;
  }

  disagree(): void {
    this.conflict = min(this.conflict + CONFLICT_STEP, CONFLICT_MOST);
  }

  /**
   * Prepares the filter for the matched hits, and says whether they lie near enough to its prediction. A station that
   * `joins` may correct the range from the one at `viewpoint`.
   */
  admit(plane: Int, joins: boolean, viewpoint: Reals, matcher: SweepMatcher, filter: MotionFilter): boolean {
    // The planes of a station that is in the wrong place now and then pass through the rig by chance.
    const wary: boolean = joins && this.inConflict();
    if (wary && (matcher.count < 3 || matcher.count < matcher.lit)) return false;
    addScaled(this.sight, filter.worldFromRig.position, viewpoint, -1);
    const reach: Real = joins ? normalize(this.sight) * RANGE_DOUBT : 0;
    filter.prepare(matcher);
    const excess: Real = abs(matcher.mean() - this.offsets.offset(plane)) - (JOLT + reach * 2) / matcher.range;
    if (!(excess < 0 || excess < sqrt(filter.meanVariance()) * 5)) return false;
    if (joins) {
      filter.loosenAlong(this.sight, reach * reach);
      this.offsets.expectChange();
    }
    return true;
  }

  /** After `admit`. Returns what is to come off the plane's residuals. */
  reconcile(plane: Int, matcher: SweepMatcher, filter: MotionFilter, coverage: Coverage): Real {
    if (coverage.isFresh(plane) && coverage.sinceStereo < coverage.ages[plane] && this.conflict > 0) this.conflict--;
    this.offsets.learn(plane, matcher.mean(), filter.meanRow, filter.worldFromRig.position, filter.velocity, coverage);
    const offset: Real = this.offsets.offset(plane);
    if (abs(offset) * matcher.range > CONFLICT_GAP) this.disagree();
    return offset;
  }
}
