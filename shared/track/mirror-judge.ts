import { Station } from '../lighthouse/station.js';
import { Int, max, min, Real, Reals, real } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { HitModel } from '../pose/hit-model.js';
import { DECISIVE_EVIDENCE, Mirror, SAME_POSE_TILT } from '../pose/mirror.js';
import { ANGLE_VARIANCE } from '../pose/search.js';
import { SweepMatcher } from '../pose/sweep-matcher.js';
import { SweepShape } from './sweep-shape.js';

/** Evidence is kept only up to here, so that a mistake is soon undone. */
const MOST_EVIDENCE: Real = 30;
/** How far the evidence must turn before the pose does. */
const FLIP_EVIDENCE: Real = -4;
/** A difference in perspective below this, in metres at the rig, could come from a misplaced diode. */
const LEAST_GAP: Real = 8e-5;
/** Evidence kept for each unit of (tilt / its uncertainty)^2. */
const HOLD: Real = 0.1;
const HINT_WEIGHT: Real = 0.2;

/** Weighs the tracked pose against its mirror image, sweep after sweep. */
export class MirrorJudge {
  readonly mirror: Mirror;
  /** The log of the odds for the tracked pose. */
  evidence: Real = 0;
  private readonly model: HitModel;
  private readonly matcher: SweepMatcher;
  private readonly shape: SweepShape;
  /** The mirror's `tilt`, plus its uncertainty. */
  private doubt: Real = 0;
  /** Running mean squares of what each pose leaves unexplained. */
  private own: Real = 0;
  private rival: Real = 0;
  /** Of the latest `compare`: the sums of squares of the two poses' difference, and of the residuals of each. */
  private gap: Real = 0;
  private ownRest: Real = 0;
  private rivalRest: Real = 0;

  constructor(model: HitModel, matcher: SweepMatcher, shape: SweepShape) {
    this.model = model;
    this.matcher = matcher;
    this.shape = shape;
    this.mirror = new Mirror(model.rig);
  }

  start(evidence: Real, variance: Real): void {
    this.evidence = min(evidence, MOST_EVIDENCE);
    this.doubt = 1;
    this.own = variance;
    this.rival = variance;
  }

  isAmbiguous(): boolean {
    return this.evidence < DECISIVE_EVIDENCE && this.doubt > SAME_POSE_TILT;
  }

  /**
   * Takes in the matched hits of a sweep of `station`, against the mirror image as seen from `home`.
   * Returns true when that image has become the likelier pose, and from then on counts for it.
   */
  weigh(pose: Transform, turnVariance: Real, noise: Real, home: Station, station: Station, axis: Int): boolean {
    const mirror: Mirror = this.mirror;
    // Diodes that are not in one plane have no mirror image.
    if (this.shape.rank === 4) this.evidence = MOST_EVIDENCE;
    if (this.shape.rank !== 3) return false;
    mirror.fitPlane(this.matcher.sensors, this.matcher.count);
    mirror.reflect(pose, home.worldFromStation.position);
    this.doubt = mirror.tilt + turnVariance;
    // Near head-on the two poses meet, and the filter may leave by either, whatever was known before.
    this.evidence = min(this.evidence, min((mirror.tilt * HOLD) / turnVariance, MOST_EVIDENCE));
    // While there is no doubt, a look at every fifth sweep is enough.
    if (this.evidence > MOST_EVIDENCE - 4) this.evidence -= 1;
    else if (!this.compare(station, axis, station === home ? 3 : 1)) this.evidence += DECISIVE_EVIDENCE;
    else if (station === home) this.evidence += max(this.byPerspective(), -DECISIVE_EVIDENCE * 0.5);
    else this.evidence += (this.rivalRest - this.ownRest) / (min(this.ownRest, this.rivalRest) + noise * 2);
    if (this.evidence > FLIP_EVIDENCE) return false;
    this.evidence = FLIP_EVIDENCE;
    if (mirror.tilt < SAME_POSE_TILT) return false;
    this.start(-FLIP_EVIDENCE, min(this.own, this.rival));
    return true;
  }

  /** Leaves out the first `rank` affine terms. False when the mirror image would hide one of the diodes. */
  private compare(station: Station, axis: Int, rank: Int): boolean {
    const matcher: SweepMatcher = this.matcher;
    const values: Reals = this.shape.values;
    for (let i: Int = 0; i < matcher.count; i++) values[i] = matcher.residuals[i];
    this.ownRest = this.shape.removeAffine(rank);
    for (let i: Int = 0; i < matcher.count; i++) {
      const mirrored: Real = this.model.predict(this.mirror.worldFromRig, station, axis, matcher.sensors[i]);
      if (!this.model.visible) return false;
      values[i] = matcher.predictions[matcher.hits[i]] - mirrored;
    }
    this.gap = this.shape.removeAffine(rank);
    this.rivalRest = this.ownRest + this.gap;
    for (let i: Int = 0; i < matcher.count; i++) this.rivalRest += values[i] * matcher.residuals[i] * 2;
    return true;
  }

  /** The log likelihood ratio of a sweep of the station to which both poses look alike. */
  private byPerspective(): Real {
    const freedom: Real = real(this.matcher.count - 3);
    if (freedom === 0) return 0;
    this.own += (this.ownRest / freedom - this.own) * 0.03;
    this.rival += (this.rivalRest / freedom - this.rival) * 0.03;
    const better: Real = min(this.own, this.rival);
    // What exceeds the noise is a lasting error, which no number of sweeps averages away.
    const lasting: Real = max(better - ANGLE_VARIANCE * 1.5, 0);
    const ratio: Real = (this.rivalRest - this.ownRest) / (max(better, ANGLE_VARIANCE) * 2);
    const wide: boolean = this.gap * this.matcher.range * this.matcher.range > LEAST_GAP * LEAST_GAP;
    if (wide && max(this.own, this.rival) - better >= lasting * 2) return ratio;
    // Such a hint may tip an open question, but neither settles one nor opens it.
    if (this.evidence >= DECISIVE_EVIDENCE) return 0;
    return min(ratio * HINT_WEIGHT, max(-this.evidence + DECISIVE_EVIDENCE * 0.5, 0));
  }
}
