import { Station } from '../../lighthouse/station.js';
import { Int, max, min, Real, Reals, real, sqrt } from '../../math/numeric.js';
import { Transform } from '../../math/transform.js';
import { HitModel } from '../../pose/hit-model.js';
import { DECISIVE_EVIDENCE, Mirror, SAME_POSE_TILT } from '../../pose/mirror.js';
import { WORST_DIODE_ERROR } from '../../pose/search.js';
import { SweepMatcher } from '../../pose/sweep-matcher.js';
import { SweepShape } from './sweep-shape.js';
import { Vertical, WORST_VERTICAL } from './vertical.js';

/** The running means span this many sweeps. Longer ones would gain nothing, since diode errors do not average out. */
const MEAN_SWEEPS: Int = 16;
/** An open question goes to the mirror image at these log odds against the pose. */
const FLIP_EVIDENCE: Real = -1;
/** A settled one opens at these log odds against the pose, or when larger diode errors leave only these for it. */
const REOPENING_EVIDENCE: Real = DECISIVE_EVIDENCE * 0.5;
/** Within this many variances of head-on, the filter may leave by either of the two poses. */
const MEETING_VARIANCES: Real = 8;
/** Some views hide the diodes' errors, so what one has shown fades only by this factor a sweep. */
const FORGETTING: Real = 0.999;
/** Once settled, one sweep in this many is looked at. */
const SETTLED_STRIDE: Int = 5;

/**
 * Weighs the tracked pose against its mirror image. Each witness gives the log odds of the present view, with the
 * diodes' errors counted, so a longer look at the same view adds nothing. Once settled, the answer is carried on.
 */
export class MirrorJudge {
  readonly mirror: Mirror;
  readonly vertical: Vertical = new Vertical();
  /** The largest `diodeVariance` that could not have faked the evidence so far. 0 while the question is open. */
  private proof: Real = 0;
  /** What the evidence must allow for, in m^2: the diodes' errors, as far as neither pose has been able to explain them. */
  private diodeVariance: Real = 0;
  private readonly model: HitModel;
  private readonly matcher: SweepMatcher;
  private readonly shape: SweepShape;
  /** The mirror's `tilt`, plus its uncertainty. */
  private doubt: Real = 0;
  /** Running mean squares of what each pose leaves unexplained of a sweep, in m^2 at the rig, and of its freedom. */
  private own: Real = 0;
  private rival: Real = 0;
  private freedom: Real = 0;
  private sweeps: Int = 0;
  private skipped: Int = 0;

  constructor(model: HitModel, matcher: SweepMatcher, shape: SweepShape) {
    this.model = model;
    this.matcher = matcher;
    this.shape = shape;
    this.mirror = new Mirror(model.rig);
  }

  start(): void {
    this.proof = 0;
    this.doubt = 1;
    this.sweeps = 0;
  }

  isAmbiguous(): boolean {
    return this.proof === 0 && this.doubt > SAME_POSE_TILT;
  }

  /**
   * Takes in the matched hits of a sweep of `station`, against the mirror image as seen from `home`. `pathVariance` is
   * that of the turn by which the pose came here, or 0 if a gyro or a second station watched it. True when the mirror
   * image is to take the pose's place.
   */
  weigh(pose: Transform, pathVariance: Real, home: Station, station: Station, axis: Int): boolean {
    const mirror: Mirror = this.mirror;
    // Diodes that are not in one plane have no mirror image.
    if (this.shape.rank === 4) this.proof = 1;
    this.diodeVariance = max(this.diodeVariance * FORGETTING, WORST_DIODE_ERROR * WORST_DIODE_ERROR);
    // Diode errors blur the side by which the pose leaves head-on as much as noise does.
    const turnVariance: Real =
      pathVariance > 0 ? pathVariance + sqrt(this.diodeVariance / this.model.rig.squaredRadius()) : 0;
    const settled: boolean = this.proof > 0;
    const idle: boolean = settled && !this.isHeadOn(turnVariance) && ++this.skipped % SETTLED_STRIDE !== 0;
    if (this.shape.rank !== 3 || idle) return false;
    mirror.fitPlane(this.matcher.sensors, this.matcher.count);
    mirror.reflect(pose, home.worldFromStation.position);
    this.doubt = mirror.tilt + turnVariance;
    if (settled && this.isHeadOn(turnVariance)) {
      this.proof = 0;
      this.sweeps = 0;
    }
    this.compare(station, axis, station === home ? 3 : 1);
    const evidence: Real = this.byLight() + this.byVertical(pose);
    if (evidence > DECISIVE_EVIDENCE)
      this.proof = max(this.proof, (this.diodeVariance * evidence) / REOPENING_EVIDENCE);
    if (evidence < -REOPENING_EVIDENCE || this.diodeVariance > this.proof) this.proof = 0;
    if (this.proof > 0 || evidence > FLIP_EVIDENCE || mirror.tilt < SAME_POSE_TILT) return false;
    const own: Real = this.own;
    this.own = this.rival;
    this.rival = own;
    return true;
  }

  private isHeadOn(turnVariance: Real): boolean {
    return this.mirror.tilt < turnVariance * MEETING_VARIANCES;
  }

  /** Leaves out the first `rank` affine terms: all that the pose can explain, or for another station only the shift. */
  private compare(station: Station, axis: Int, rank: Int): void {
    const matcher: SweepMatcher = this.matcher;
    const values: Reals = this.shape.values;
    if (matcher.count === rank) return;
    for (let i: Int = 0; i < matcher.count; i++) values[i] = matcher.residuals[i];
    const own: Real = this.shape.removeAffine(rank) * matcher.range * matcher.range;
    let hidden: boolean = false;
    for (let i: Int = 0; i < matcher.count; i++) {
      const mirrored: Real = this.model.predict(this.mirror.worldFromRig, station, axis, matcher.sensors[i]);
      hidden = hidden || !this.model.visible;
      values[i] = matcher.residuals[i] + matcher.predictions[matcher.hits[i]] - mirrored;
    }
    // A mirror image that would turn a lit diode away misses it by the rig's radius.
    const rival: Real = hidden
      ? this.model.rig.squaredRadius()
      : this.shape.removeAffine(rank) * matcher.range * matcher.range;
    if (this.sweeps < MEAN_SWEEPS) this.sweeps++;
    const gain: Real = real(1) / real(this.sweeps);
    this.own += (own - this.own) * gain;
    this.rival += (rival - this.rival) * gain;
    this.freedom += (real(matcher.count - rank) - this.freedom) * gain;
  }

  /** Over the two planes of a station. What the better pose leaves is noise, or errors larger than were expected. */
  private byLight(): Real {
    if (this.sweeps < 3) return 0;
    const left: Real = min(this.own, this.rival) / this.freedom;
    if (this.sweeps === MEAN_SWEEPS) this.diodeVariance = max(this.diodeVariance, left);
    return (this.rival - this.own) / (max(left, this.diodeVariance) + (left * 2) / real(this.sweeps));
  }

  private byVertical(pose: Transform): Real {
    const own: Real = this.vertical.costOf(pose);
    const rival: Real = this.vertical.costOf(this.mirror.worldFromRig);
    return min(own, rival) < WORST_VERTICAL ? rival - own : 0;
  }
}
