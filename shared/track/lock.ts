import { Station, StationTable } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Int, max, min, Real, Reals, real, sqrt } from '../math/numeric.js';
import { FIT_TOLERANCE } from '../pose/first-guess.js';
import { HitModel } from '../pose/hit-model.js';
import { ANGLE_VARIANCE, PoseSearch, STATION_SHIFT } from '../pose/search.js';
import { ANGLE_SLACK, SweepMatcher } from '../pose/sweep-matcher.js';
import { Agreement } from './agreement.js';
import { Coverage, IN_SIGHT } from './coverage.js';
import { FLAG_AMBIGUOUS, FLAG_CONFLICT } from './fix.js';
import { MirrorJudge } from './mirror-judge.js';
import { MotionFilter } from './motion-filter.js';
import { SweepShape } from './sweep-shape.js';

/** Seconds of too little light after which poses stop. */
const SILENT_AFTER: Real = 0.05;
/** After this much, only a rig that was at rest can be taken up again where it was. */
const LOST_AFTER: Real = 0.15;
const LOST_AT_REST_AFTER: Real = 2;
/** A new lock knows its velocity, and has shown itself true, after this many sweeps. */
const TRIAL_SWEEPS: Int = 5;
/** The very first lock also waits this many for two stations' planes to be brought to meet. */
const MEETING_SWEEPS: Int = 20;

// Variances of the orientation, summed over its three axes.
/** Up to 6 degrees, the rig was at rest. */
const RESTING_TURN: Real = 0.01;
/** From 4 degrees, an update may have to be done over at its own result. */
const NONLINEAR_TURN: Real = 0.005;
/** From 25 degrees, there is no pose to speak of. */
const VAGUE_TURN: Real = 0.2;
const MOST_CURVATURE: Real = 1e-3;

/** What all hits of a sweep share, from the rotor and the flash: 11 to 38 urad were measured. */
const SWEEP_NOISE: Real = 30e-6 * 30e-6;
const NOISE_GAIN: Real = 0.02;
/** Two stations see a real diode's centre about half a millimetre apart. */
const STEREO_DOUBT: Real = 2e-7;
/** With a radius under 7 mrad, one station's range is 2 cm or more off: the Lighthouse deck beyond 2.4 m. */
const SMALL_RIG: Real = 7e-3 * 7e-3;
/** The variances of the position at which such a rig gets no pose, and the seconds for which it awaits a second station. */
const ROUGH_ALONE: Real = 0.01 * 0.01;
const ROUGH_IN_STEREO: Real = 0.03 * 0.03;
const STEREO_WAIT: Real = 3;

/** One unbroken run of tracking: takes each sweep through the choice of hits, the mirror's judge and the filter. */
export class Lock {
  readonly filter: MotionFilter = new MotionFilter();
  readonly judge: MirrorJudge;
  readonly coverage: Coverage;
  /** The slot of the latest sweep that was used; -1 before the first. */
  slot: Int = -1;
  held: boolean = false;
  age: Real = 0;
  /** How many more good sweeps it takes before the pose is to be believed. */
  trialSweeps: Int = 0;
  /** The variance of one hit, as learnt from the light. */
  hitNoise: Real = 0;
  /** Of the residuals of the latest sweep that was used. */
  meanSquare: Real = 0;
  private readonly model: HitModel;
  private readonly stations: StationTable;
  private readonly matcher: SweepMatcher;
  private readonly shape: SweepShape;
  private readonly agreement: Agreement;
  /** The slot from which the mirror image is judged. */
  private home: Int = 0;
  /** True until a lock has passed its trial. */
  private first: boolean = true;
  private turnVariance: Real = 0;

  constructor(model: HitModel, stations: StationTable, matcher: SweepMatcher) {
    const shape: SweepShape = new SweepShape(model.rig);
    this.judge = new MirrorJudge(model, matcher, shape);
    this.coverage = new Coverage(stations.slots.length * 2);
    this.model = model;
    this.stations = stations;
    this.matcher = matcher;
    this.shape = shape;
    this.agreement = new Agreement(stations.slots.length * 2);
  }

  /** From the pose that the search has just found with these two sweeps. */
  start(search: PoseSearch, earlier: Sweep, later: Sweep): void {
    this.hitNoise = max(search.cost / real(search.angles.count - 5), ANGLE_VARIANCE);
    this.coverage.reset();
    this.filter.start(search.worldFromRig, this.matcher.range);
    this.judge.start(search.evidence, this.hitNoise);
    this.turnVariance = this.filter.turnVariance();
    this.slot = later.slot;
    this.home = later.slot;
    this.held = true;
    this.age = 0;
    this.trialSweeps = TRIAL_SWEEPS;
    this.follow(earlier);
    this.pass(later.time.since(earlier.time));
    this.follow(later);
  }

  /** Lets time go by, which may lose the lock. */
  pass(seconds: Real): void {
    this.age += seconds;
    this.coverage.pass(seconds);
    if (this.coverage.starved > LOST_AT_REST_AFTER) this.held = false;
    if (!this.held) return;
    this.filter.predict(seconds);
    this.turnVariance = this.filter.turnVariance();
    if (this.coverage.starved < LOST_AFTER) return;
    if (this.trialSweeps < 2) this.trialSweeps = 2;
    this.held = this.turnVariance < RESTING_TURN;
  }

  /** Whether the light fixes the pose. */
  isSound(): boolean {
    return this.held && this.coverage.starved < SILENT_AFTER && !this.isVague();
  }

  isVague(): boolean {
    return this.turnVariance > VAGUE_TURN;
  }

  /** Whether the rig is so small and far that its position is too rough until a second station is back. */
  isRough(): boolean {
    const sinceStereo: Real = this.coverage.sinceStereo;
    if (sinceStereo > STEREO_WAIT || !this.isSmall()) return false;
    return this.filter.positionVariance() > (sinceStereo > 0 ? ROUGH_ALONE : ROUGH_IN_STEREO);
  }

  flags(): Int {
    return (this.agreement.inConflict() ? FLAG_CONFLICT : 0) | (this.judge.isAmbiguous() ? FLAG_AMBIGUOUS : 0);
  }

  /** False when the sweep does not agree with the prediction. The matcher is left with the hits that were used. */
  follow(sweep: Sweep): boolean {
    const filter: MotionFilter = this.filter;
    const matcher: SweepMatcher = this.matcher;
    const coverage: Coverage = this.coverage;
    const station: Station = this.stations.slots[sweep.slot];
    const plane: Int = sweep.slot * 2 + sweep.axis;
    const joins: boolean = sweep.slot !== this.slot && !coverage.inSight(sweep.slot);
    const viewpoint: Reals = this.stations.slots[this.slot].worldFromStation.position;
    if (!this.choose(sweep, station) || !this.agreement.admit(plane, joins, viewpoint, matcher, filter)) {
      if (matcher.lit >= 3 && coverage.ageOfOthers(sweep.slot) < IN_SIGHT) this.agreement.disagree();
      matcher.count = 0;
      return false;
    }
    if (joins && this.first && this.trialSweeps > 0) this.trialSweeps = MEETING_SWEEPS;
    const recently: Real = this.isSmall() ? IN_SIGHT : SILENT_AFTER;
    const stereo: boolean = coverage.ageOfOthers(sweep.slot) < recently;
    const noise: Real = stereo ? this.hitNoise + STEREO_DOUBT / (matcher.range * matcher.range) : this.hitNoise;
    if (coverage.ageOf(this.home) > SILENT_AFTER) this.home = sweep.slot;
    const home: Station = this.stations.slots[this.home];
    if (this.judge.weigh(filter.worldFromRig, this.turnVariance, noise, home, station, sweep.axis)) {
      filter.flip(this.judge.mirror);
      return true;
    }
    const offset: Real = this.agreement.reconcile(plane, matcher, filter, coverage);
    const nonlinear: boolean = this.turnVariance > NONLINEAR_TURN;
    if (nonlinear) filter.keepPrior();
    this.update(offset, noise);
    if (nonlinear && filter.squaredTurn() > NONLINEAR_TURN * 0.2 && this.choose(sweep, station)) {
      filter.restorePrior();
      filter.prepare(matcher);
      this.update(offset, noise);
    }
    filter.finish();
    coverage.add(plane, matcher, this.meanSquare);
    if (this.trialSweeps > 0 && matcher.count >= 3) this.trialSweeps--;
    if (this.trialSweeps === 0) this.first = false;
    this.slot = sweep.slot;
    return true;
  }

  /** Of the rig's radius, as an angle. */
  private squaredSize(): Real {
    return this.model.rig.squaredRadius() / (this.matcher.range * this.matcher.range);
  }

  private isSmall(): boolean {
    return this.squaredSize() < SMALL_RIG;
  }

  private update(offset: Real, noise: Real): void {
    const squaredSize: Real = this.squaredSize();
    // The linear model misses the square of the error in orientation.
    const curvature: Real = squaredSize * min(this.turnVariance * this.turnVariance, MOST_CURVATURE);
    const meanNoise: Real =
      (this.hitNoise + curvature) / real(this.matcher.count) + SWEEP_NOISE + this.agreement.offsets.unrest;
    this.meanSquare = this.filter.update(this.matcher, offset, noise + curvature, meanNoise, squaredSize);
    this.turnVariance = this.filter.turnVariance();
  }

  /** Picks the true hits, and learns their noise. False unless they come from half the lit diodes or more. */
  private choose(sweep: Sweep, station: Station): boolean {
    const matcher: SweepMatcher = this.matcher;
    const spread: Real = FIT_TOLERANCE + sqrt(this.model.rig.squaredRadius() * this.turnVariance) * 6;
    matcher.match(this.filter.worldFromRig, this.filter.velocity, station, sweep, STATION_SHIFT, spread);
    const rest: Real = this.shape.dropStrays(matcher, sqrt(this.hitNoise) * 3 + ANGLE_SLACK);
    const freedom: Int = matcher.count - this.shape.rank;
    if (freedom > 0)
      this.hitNoise = max(this.hitNoise + (rest / real(freedom) - this.hitNoise) * NOISE_GAIN, ANGLE_VARIANCE);
    return matcher.count > 0 && matcher.count * 2 >= matcher.lit;
  }
}
