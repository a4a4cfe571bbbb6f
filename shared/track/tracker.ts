import { StationTable } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Instant } from '../math/instant.js';
import { Int, max, min, Real, real } from '../math/numeric.js';
import { copy } from '../math/vector.js';
import { Rig } from '../pose/rig.js';
import { ONE_ROUND, PoseSearch } from '../pose/search.js';
import {
  OUTCOME_FEW_DIODES,
  OUTCOME_FIX,
  OUTCOME_POOR_FIT,
  OUTCOME_ROUGH,
  OUTCOME_SETTLING,
  OUTCOME_UNPLACED,
} from '../pose/solver-counters.js';
import { SweepMatcher } from '../pose/sweep-matcher.js';
import { ConstantVelocity } from './constant-velocity.js';
import { FixSink, FLAG_AMBIGUOUS, FLAG_CONFLICT, FLAG_INERTIAL, FLAG_ROUGH } from './fix.js';
import { ImuSource } from './imu/imu-source.js';
import { ImuMonitor } from './imu/monitor.js';
import { WITH_IMU } from './imu/present.js';
import { ImuReading, ImuSink } from './imu-reading.js';
import { Acquisition } from './light/acquisition.js';
import { Coverage, IN_SIGHT } from './light/coverage.js';
import { LastingErrors } from './light/lasting-errors.js';
import { SWEEP_FLIPPED, SWEEP_USED, SweepSource } from './light/sweep-source.js';
import { Lock, STATE_COASTING, STATE_SEARCHING, STATE_SETTLING } from './lock.js';
import { MotionFilter } from './motion-filter.js';
import { Solver } from './solver.js';
import {
  COAST_AFTER,
  DOUBTFUL_NOISE,
  IMU_MISFIT_NIS,
  INERTIAL_SECONDS,
  INERTIAL_SIGMA,
  LONGEST_COAST,
  SHORTEST_COAST,
  STALE_COVARIANCE,
  STEREO_WAIT,
  WITHHELD_ALONE,
  WITHHELD_IN_STEREO,
} from './tuning.js';

/** The method `tracked`. It takes sweeps and IMU samples in their true order through one filter, and gives the poses. */
export class Tracker extends Solver implements ImuSink {
  /** Seconds between the poses that IMU samples give. */
  poseInterval: Real = 0.004;
  readonly lock: Lock;
  private readonly filter: MotionFilter = new MotionFilter();
  private readonly motion: ConstantVelocity;
  private readonly light: SweepSource;
  /** Left out of a build with no IMU. */
  private readonly imu!: ImuSource;
  private readonly acquisition: Acquisition;
  private readonly lasting: LastingErrors;
  private readonly time: Instant = new Instant();
  private imuLeads: boolean = false;
  private sincePose: Real = 1;
  /** Seconds by which the next pose from the IMU is overdue. */
  private overdue: Real = 0;

  constructor(rig: Rig, stations: StationTable, sink: FixSink) {
    super(rig, stations, sink);
    const light: SweepSource = new SweepSource(this.filter, this.model, stations, this.search.matcher);
    this.light = light;
    this.motion = new ConstantVelocity(this.filter);
    if (WITH_IMU) this.imu = new ImuSource(this.filter, light.judge.vertical, rig);
    this.acquisition = new Acquisition(this.search, stations.slots.length, rig.positions.length);
    this.lasting = new LastingErrors(light, rig, stations);
    this.lock = new Lock(this.filter, light.coverage);
  }

  get imuMonitor(): ImuMonitor {
    return this.imu.monitor;
  }

  /** Whether the IMU drives the prediction. */
  private get aided(): boolean {
    return WITH_IMU && this.imuLeads;
  }

  override onSweep(sweep: Sweep): void {
    if (WITH_IMU) {
      const due: boolean = this.imu.isDue(sweep.time);
      while (this.imu.waiting.count > 0 && (!due || this.imu.waiting.isFull())) this.take(this.imu.waiting.shift());
      if (due) this.imu.waiting.push(sweep);
      else this.take(sweep);
    } else this.take(sweep);
  }

  onImu(reading: ImuReading): void {
    const imu: ImuSource = this.imu;
    if (!imu.take(reading, this.aided)) return;
    this.checkImu();
    while (imu.waiting.count > 0 && imu.leadOver(imu.waiting.oldest().time) >= 0) this.take(imu.waiting.shift());
    const seconds: Real = imu.leadOver(this.time);
    if (!this.aided || seconds <= 0) return;
    this.time.setAfter(this.time, seconds);
    this.pass(seconds);
    if (imu.model.pending > STALE_COVARIANCE) imu.model.catchUp();
    if (this.overdue >= 0 && this.sincePose > this.poseInterval * 0.25) this.give(false);
  }

  protected override forget(slot: Int): void {
    super.forget(slot);
    if (this.light.coverage.ageOf(slot) < IN_SIGHT) this.letGo();
  }

  protected override passOver(sweep: Sweep): void {
    this.moveTo(sweep.time);
    this.coast(sweep);
  }

  protected override solve(sweep: Sweep): Int {
    const light: SweepSource = this.light;
    const matcher: SweepMatcher = this.search.matcher;
    this.moveTo(sweep.time);
    if (this.lock.state !== STATE_SEARCHING) {
      // Until the first fix has named the world's station, all are admitted, but only one can be followed.
      if (sweep.slot !== light.slot && !this.stations.slots[sweep.slot].placed) return OUTCOME_UNPLACED;
      if (this.acquisition.canCheck(sweep)) this.letGo();
    }
    const held: boolean = this.lock.state !== STATE_SEARCHING;
    const used: boolean = held && this.follow(sweep);
    if (held) this.counters.countHits(sweep, matcher.sensors, matcher.count, light.meanSquare);
    const lost: boolean =
      this.lock.state === STATE_SEARCHING || (!used && this.lock.isAdrift() && (!this.aided || light.isContradicted()));
    const doubtful: boolean = sweep.count > matcher.count || light.hitNoise > DOUBTFUL_NOISE * DOUBTFUL_NOISE;
    let outcome: Int = sweep.count < 3 ? OUTCOME_FEW_DIODES : OUTCOME_POOR_FIT;
    if (lost || (doubtful && this.acquisition.beats(this.filter.worldFromRig, light.judge.isAmbiguous(), sweep)))
      outcome = this.acquire(sweep);
    if (used || outcome === OUTCOME_FIX) return this.give(sweep.continued);
    this.coast(sweep);
    return outcome;
  }

  private moveTo(time: Instant): void {
    const seconds: Real = time.since(this.time);
    if (seconds < -ONE_ROUND) this.letGo();
    if (seconds > 0 || this.lock.state === STATE_SEARCHING) {
      this.time.setAfter(time, 0);
      this.pass(max(seconds, 0));
    }
    if (this.aided && this.imu.model.pending > 0) this.imu.model.catchUp();
  }

  private pass(seconds: Real): void {
    this.sincePose += seconds;
    this.overdue = min(this.overdue + seconds, this.poseInterval);
    this.acquisition.pass(seconds);
    this.lasting.pass(seconds);
    this.light.coverage.pass(seconds);
    this.checkImu();
    if (this.lock.state === STATE_SEARCHING) return;
    if (this.aided) this.imu.model.predict(seconds, this.imu.leadOver(this.time));
    else this.motion.predict(seconds);
    this.lock.review(this.aided);
    if (this.lock.state === STATE_SEARCHING) this.imuLeads = false;
  }

  /** False when the sweep was not used. */
  private follow(sweep: Sweep): boolean {
    const light: SweepSource = this.light;
    // A sweep may come after later IMU samples. Its hits are then dated back from the filter's time.
    this.search.matcher.lateness = this.aided ? this.time.since(sweep.time) : 0;
    const result: Int = light.update(sweep, this.aided);
    this.search.matcher.lateness = 0;
    if (result === SWEEP_FLIPPED && this.aided) this.dropImu();
    if (result !== SWEEP_USED) return result === SWEEP_FLIPPED;
    if (this.aided) {
      this.imu.model.correct(light.shiftSurprise, light.turnSurprise);
      this.imu.monitor.fusedSweeps++;
    } else this.motion.correct(light.shiftSurprise, light.turnSurprise);
    this.lock.confirm(this.search.matcher.count >= 3, light.joined);
    this.lock.review(this.aided);
    if (this.lock.state === STATE_SEARCHING) this.imuLeads = false;
    else if (WITH_IMU && !this.aided && !light.judge.isAmbiguous()) this.imuLeads = this.imu.start();
    this.lasting.renew(this.aided);
    return true;
  }

  private checkImu(): void {
    if (this.aided && !this.imu.canContinue()) this.dropImu();
  }

  /** Falls back to light alone, from a pose that the IMU may have led astray. */
  private dropImu(): void {
    this.imuLeads = false;
    this.motion.start();
    this.filter.doubt(this.search.matcher.range);
    this.lock.start();
  }

  private letGo(): void {
    this.lock.letGo();
    this.imuLeads = false;
  }

  /** Starts afresh from this sweep and its neighbour. Returns the outcome. */
  private acquire(sweep: Sweep): Int {
    const search: PoseSearch = this.search;
    const outcome: Int = this.acquisition.find(sweep);
    if (outcome !== OUTCOME_FIX) return outcome;
    if (this.light.slot >= 0) this.acquisition.preferNear(this.filter.worldFromRig);
    const earlier: Sweep = this.latest.planes[sweep.slot * 2 + 1 - sweep.axis];
    this.imuLeads = false;
    this.filter.start(search.worldFromRig, search.matcher.range);
    this.motion.start();
    this.light.start(sweep.slot, search.cost / real(search.angles.count - 5));
    this.lock.start();
    this.time.setAfter(earlier.time, 0);
    this.follow(earlier);
    this.moveTo(sweep.time);
    this.follow(sweep);
    // An input that comes in rows of both sweeps is owed a pose for each row.
    if (earlier.continued) this.lock.trust();
    return OUTCOME_FIX;
  }

  private coast(sweep: Sweep): void {
    if (!this.aided && this.light.coverage.dark < LONGEST_COAST && this.sincePose > SHORTEST_COAST)
      this.give(sweep.continued);
  }

  /** Gives the pose, if it is fit to be given. Returns the outcome. */
  private give(silently: boolean): Int {
    const coverage: Coverage = this.light.coverage;
    const filter: MotionFilter = this.filter;
    const state: Int = this.lock.state;
    const positionVariance: Real = filter.positionVariance + this.lasting.positionVariance();
    if (state === STATE_SEARCHING || (this.lock.isAdrift() && !this.aided)) return OUTCOME_FEW_DIODES;
    // A lock that replaces another leaves no gap. Its poses are `rough` until it has settled.
    if (state === STATE_SETTLING && this.sincePose > COAST_AFTER) return OUTCOME_SETTLING;
    const spent: boolean = coverage.dark > INERTIAL_SECONDS || positionVariance > INERTIAL_SIGMA * INERTIAL_SIGMA;
    if (state === STATE_COASTING && spent) return OUTCOME_FEW_DIODES;
    if (!this.aided && this.awaitsStereo()) return OUTCOME_ROUGH;
    // A sweep that came late has corrected a pose that was given already.
    if (this.aided && this.sincePose === 0) return OUTCOME_FIX;
    if (!silently) this.sincePose = 0;
    this.overdue = max(this.overdue - this.poseInterval, -this.poseInterval);
    this.fix.flags = this.flags();
    this.fix.setErrors(positionVariance, filter.turnVariance + this.lasting.budget.turnVariance);
    copy(this.fix.velocity, filter.velocity);
    return this.deliver(this.time, silently, this.light.slot, filter.worldFromRig, coverage.cost, coverage.hits);
  }

  /** Whether the rig is so small and far that its position is too rough until a second station is back. */
  private awaitsStereo(): boolean {
    const sinceStereo: Real = this.light.coverage.sinceStereo;
    if (sinceStereo > STEREO_WAIT || !this.light.isSmall()) return false;
    return (
      this.filter.positionVariance >
      (sinceStereo > 0 ? WITHHELD_ALONE * WITHHELD_ALONE : WITHHELD_IN_STEREO * WITHHELD_IN_STEREO)
    );
  }

  private flags(): Int {
    const light: SweepSource = this.light;
    let flags: Int = light.bumped || light.offsets.inConflict() ? FLAG_CONFLICT : 0;
    if (light.judge.isAmbiguous()) flags |= FLAG_AMBIGUOUS;
    if (light.isContradicted() || this.lock.state === STATE_SETTLING || this.lasting.fitsBadly()) flags |= FLAG_ROUGH;
    if (this.aided) {
      if (light.coverage.dark > COAST_AFTER) flags |= FLAG_INERTIAL;
      if (this.filter.gate.meanNis > IMU_MISFIT_NIS * 0.5 || this.imu.monitor.isSuspect()) flags |= FLAG_ROUGH;
    }
    return flags;
  }
}
