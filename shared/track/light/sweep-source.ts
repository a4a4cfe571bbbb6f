// Sweeps as measurements. Each goes in as the mean of its hits, which carries the noise that they share, and as
// independent contrasts between them.
import { Station, StationTable } from '../../lighthouse/station.js';
import { Sweep } from '../../lighthouse/sweep.js';
import { abs, Int, List, max, min, Real, Reals, real, reals, sqrt } from '../../math/numeric.js';
import { addScaled, clear, copy, dot, dot6, normalize } from '../../math/vector.js';
import { FIT_TOLERANCE } from '../../pose/first-guess.js';
import { HitModel } from '../../pose/hit-model.js';
import { ANGLE_VARIANCE, STATION_SHIFT } from '../../pose/search.js';
import { ANGLE_SLACK, SweepMatcher } from '../../pose/sweep-matcher.js';
import { MotionFilter, TURN } from '../motion-filter.js';
import {
  COAST_AFTER,
  CONFLICT_GAP,
  GATE_SIGMAS,
  INERTIAL_DIODE_NOISE,
  INERTIAL_SWEEP_NOISE,
  JOLT,
  MOST_CURVATURE,
  NOISE_GAIN,
  NONLINEAR_TURN_VARIANCE,
  RANGE_ERROR,
  SMALL_RIG,
  STEREO_DIODE_ERROR,
  STEREO_MEMORY,
  SWEEP_NOISE,
  UNCONFIRMED_NIS,
  WEAK_SLACK,
} from '../tuning.js';
import { Coverage, FRESH, IN_SIGHT, PlaneRecord } from './coverage.js';
import { MirrorJudge } from './mirror-judge.js';
import { PlaneOffsets } from './plane-offsets.js';
import { ShownErrors } from './shown-errors.js';
import { SweepShape } from './sweep-shape.js';

// What became of a sweep.
export const SWEEP_USED: Int = 0;
export const SWEEP_UNUSED: Int = 1;
/** The pose went over to its mirror image instead. */
export const SWEEP_FLIPPED: Int = 2;

export class SweepSource {
  readonly judge: MirrorJudge;
  readonly coverage: Coverage;
  readonly offsets: PlaneOffsets;
  readonly shown: ShownErrors;
  /** The slot of the latest sweep that was used; -1 before the first. */
  slot: Int = -1;
  /** Whether that station had been out of sight. */
  joined: boolean = false;
  /** Whether a station was seen to be bumped. It stays so, wherever its rays meet the others' again. */
  bumped: boolean = false;
  /** The variance of one hit, as learnt from the light. */
  hitNoise: Real = 0;
  /** Of that sweep: the mean square of its residuals, and its squared innovations that were too large, in m^2 and rad^2. */
  meanSquare: Real = 0;
  shiftSurprise: Real = 0;
  turnSurprise: Real = 0;
  private readonly filter: MotionFilter;
  private readonly model: HitModel;
  private readonly stations: StationTable;
  private readonly matcher: SweepMatcher;
  private readonly shape: SweepShape;
  private readonly row: Reals = reals(6);
  /** The slot from which the mirror image is judged. */
  private home: Int = 0;
  /** Of the angle by which the latest sweep turned the pose. A large one shows that the prediction was astray. */
  private squaredTurn: Real = 0;

  constructor(filter: MotionFilter, model: HitModel, stations: StationTable, matcher: SweepMatcher) {
    const shape: SweepShape = new SweepShape(model.rig);
    this.judge = new MirrorJudge(model, matcher, shape);
    this.coverage = new Coverage(stations.slots.length * 2, model.rig.positions.length);
    this.offsets = new PlaneOffsets(stations.slots.length * 2);
    this.shown = new ShownErrors(stations.slots.length, model.rig);
    this.filter = filter;
    this.model = model;
    this.stations = stations;
    this.matcher = matcher;
    this.shape = shape;
  }

  start(slot: Int, hitNoise: Real): void {
    this.hitNoise = max(hitNoise, ANGLE_VARIANCE);
    this.coverage.reset();
    this.judge.start();
    if (this.judge.vertical.weight === 0) this.judge.vertical.takeFromRig(this.model.rig.upright);
    this.slot = slot;
    this.home = slot;
  }

  /** Whether a sweep was rejected of late. */
  isContradicted(): boolean {
    return this.coverage.doubted > 0;
  }

  range(): Real {
    return this.matcher.range;
  }

  isSmall(): boolean {
    return this.squaredSize() < SMALL_RIG * SMALL_RIG;
  }

  /** `aided` says that an IMU drives the prediction. The matcher is left with the hits that were used. */
  update(sweep: Sweep, aided: boolean): Int {
    const filter: MotionFilter = this.filter;
    const matcher: SweepMatcher = this.matcher;
    const coverage: Coverage = this.coverage;
    const station: Station = this.stations.slots[sweep.slot];
    const plane: Int = sweep.slot * 2 + sweep.axis;
    const sinceOthers: Real = coverage.ageOfOthers(sweep.slot, 1);
    this.joined = sweep.slot !== this.slot && coverage.ageOf(sweep.slot) >= IN_SIGHT;
    this.shiftSurprise = 0;
    this.turnSurprise = 0;
    if (!this.choose(sweep, station) || !this.admit(plane, sinceOthers < IN_SIGHT, aided)) {
      matcher.count = 0;
      // One or two hits speak neither for the pose nor against it.
      if (matcher.lit < 3) return SWEEP_UNUSED;
      coverage.doubted = FRESH;
      // If the pose turns the diodes away from the station and may be a mirror image, the station is not to blame.
      if (sinceOthers < IN_SIGHT && (this.model.visible || !this.judge.isAmbiguous())) this.offsets.disagree();
      return SWEEP_UNUSED;
    }

    if (coverage.ageOf(this.home) > COAST_AFTER) this.home = sweep.slot;
    const home: Station = this.stations.slots[this.home];
    this.judge.vertical.takeFromStation(home);
    const watched: boolean = aided || coverage.ageOfOthers(this.home, 3) < COAST_AFTER;
    const pathVariance: Real = watched ? 0 : filter.turnVariance + this.squaredTurn;
    if (this.judge.weigh(filter.worldFromRig, pathVariance, home, station, sweep.axis)) return this.flip();

    this.offsets.learn(plane, matcher.mean(), this.row, filter, coverage);
    const offset: Real = this.offsets.offset(plane);
    if (abs(offset) * matcher.range > CONFLICT_GAP) this.offsets.disagree();
    const stereo: boolean = sinceOthers < (this.isSmall() ? IN_SIGHT : COAST_AFTER);
    const least: Real = aided ? INERTIAL_DIODE_NOISE : STEREO_DIODE_ERROR;
    const lasting: Real = aided || stereo ? max(least * least, this.shown.diodeVariance * 4) : 0;
    const before: Real = matcher.scatter();
    let shared: Real = aided ? INERTIAL_SWEEP_NOISE : SWEEP_NOISE;
    // One or two hits may be echoes. Beside another station they are trusted no further than they agree with it.
    if (!aided && matcher.count < 3 && sinceOthers < FRESH)
      shared = max(shared, (abs(coverage.planes[plane].miss) - WEAK_SLACK) / matcher.range);
    const nonlinear: boolean = filter.turnVariance > NONLINEAR_TURN_VARIANCE;
    if (nonlinear) filter.keepPrior();
    this.squaredTurn = this.fuse(plane, offset, lasting, shared * shared);
    if (nonlinear && this.squaredTurn > NONLINEAR_TURN_VARIANCE * 0.2 && this.choose(sweep, station)) {
      filter.restorePrior();
      this.fuse(plane, offset, lasting, shared * shared);
    }
    // A nimble filter follows two stations that disagree in turn, and leaves no residual. Its innovations show them.
    const record: PlaneRecord = coverage.planes[plane];
    const scatter: Real = max(record.misfit, sinceOthers < FRESH ? before * 0.25 : 0);
    record.misfit =
      (scatter - (stereo ? this.hitNoise : ANGLE_VARIANCE) * real(matcher.count - 1) * 4) *
      matcher.range *
      matcher.range;
    coverage.dark = 0;
    coverage.sumUp();
    // With an IMU a misfit may be the IMU's, and a true one cannot hide, so none is remembered.
    if (sinceOthers < FRESH || coverage.sinceStereo > STEREO_MEMORY) this.shown.review(aided ? 0 : coverage.misfit);
    if (coverage.sinceStereo === 0) this.shown.learnSize(matcher, sweep.slot);
    this.slot = sweep.slot;
    return SWEEP_USED;
  }

  /** Picks the true hits, and learns their noise. False unless they come from half the lit diodes or more. */
  private choose(sweep: Sweep, station: Station): boolean {
    const matcher: SweepMatcher = this.matcher;
    const filter: MotionFilter = this.filter;
    const shift: Real = STATION_SHIFT + sqrt(filter.positionVariance) * 3;
    matcher.match(filter.worldFromRig, filter.velocity, station, sweep, shift, this.spread());
    const rest: Real = this.shape.dropStrays(matcher, sqrt(this.hitNoise) * 3 + ANGLE_SLACK);
    this.shown.resize(matcher, this.coverage.sinceStereo < FRESH ? this.shown.sizes[sweep.slot] : 0);
    const freedom: Int = matcher.count - this.shape.rank;
    if (freedom > 0)
      this.hitNoise = max(this.hitNoise + (rest / real(freedom) - this.hitNoise) * NOISE_GAIN, ANGLE_VARIANCE);
    const share: Real = real(1) / real(matcher.count);
    clear(this.row);
    for (let i: Int = 0; i < matcher.count; i++)
      for (let k: Int = 0; k < 6; k++) this.row[k] += matcher.jacobians[matcher.hits[i]][k] * share;
    if (matcher.lit >= 3) filter.gate.refuse(matcher.lit - matcher.count);
    return matcher.count > 0 && matcher.count * 2 >= matcher.lit;
  }

  /** How far a hit may lie from the others, in metres at the rig. */
  private spread(): Real {
    return FIT_TOLERANCE + sqrt(this.model.rig.squaredRadius() * this.filter.turnVariance) * (GATE_SIGMAS + 1);
  }

  /** Whether the chosen hits lie near enough to the prediction. A station that joins may correct the other's range. */
  private admit(plane: Int, othersInSight: boolean, aided: boolean): boolean {
    const matcher: SweepMatcher = this.matcher;
    const filter: MotionFilter = this.filter;
    const record: PlaneRecord = this.coverage.planes[plane];
    const weak: boolean = matcher.count < 3;
    // A weak witness has no say beside a good fix, and a station in the wrong place now and then hits the rig by chance.
    if (this.joined && weak && this.coverage.starved < COAST_AFTER) return false;
    if (this.joined && this.offsets.inConflict() && (weak || matcher.count < matcher.lit)) return false;
    const sight: Reals = this.judge.mirror.sight;
    addScaled(sight, filter.worldFromRig.position, this.stations.slots[this.slot].worldFromStation.position, -1);
    const reach: Real = this.joined ? normalize(sight) * RANGE_ERROR : 0;
    // With an IMU nothing jolts, so a sweep that lies far off has to be borne out by the plane's next one.
    const unconfirmed: boolean = aided && !record.refused;
    const slack: Real = (unconfirmed || (!aided && weak && othersInSight) ? WEAK_SLACK : JOLT) + reach * 2;
    const innovation: Real = matcher.mean() - this.offsets.offset(plane);
    const miss: Real = innovation * matcher.range;
    if (this.coverage.showsBump(plane, miss) && !weak) this.bumped = true;
    record.refused = false;
    // Within the slack it will pass, and its variance need not be worked out twice.
    if (abs(miss) > slack) {
      const variance: Real = filter.expect(this.row) + this.hitNoise + this.offsets.unsettled;
      filter.gate.judge(innovation, variance, slack / matcher.range);
      if (!filter.gate.accepted || (unconfirmed && filter.gate.exceeds(UNCONFIRMED_NIS))) {
        record.refused = true;
        return false;
      }
    }
    if (this.joined) {
      filter.loosenAlong(sight, reach * reach);
      this.offsets.expectChange();
    }
    return true;
  }

  /** Returns the square of the angle by which that turned the pose. */
  private fuse(plane: Int, offset: Real, lasting: Real, shared: Real): Real {
    const matcher: SweepMatcher = this.matcher;
    const filter: MotionFilter = this.filter;
    const record: PlaneRecord = this.coverage.planes[plane];
    const rows: List<Reals> = record.rows;
    const count: Int = matcher.count;
    const range2: Real = matcher.range * matcher.range;
    // The linear model misses the squares of the errors in orientation and in bearing.
    const bearing2: Real = filter.positionVariance / range2;
    const noise: Real =
      this.hitNoise + this.squaredSize() * min(filter.turnVariance * filter.turnVariance, MOST_CURVATURE);
    const meanNoise: Real = noise / real(count) + shared + this.offsets.unsettled + bearing2 * bearing2;
    copy(rows[0], this.row);
    const miss: Real = matcher.mean() - offset;
    filter.fuse(rows[0], miss, meanNoise, 1);
    if (filter.gate.isSurprised()) this.shiftSurprise = miss * miss * range2;

    // Helmert's contrasts: each hit against the mean of those before it, scaled to the noise of one hit.
    const sum: Reals = this.row;
    copy(sum, matcher.jacobians[matcher.hits[0]]);
    let residualSum: Real = matcher.residuals[0];
    const contrastNoise: Real = noise + lasting / range2;
    const slack: Real = this.spread() / matcher.range;
    for (let i: Int = 1; i < count; i++) {
      const jacobian: Reals = matcher.jacobians[matcher.hits[i]];
      const share: Real = real(1) / real(i);
      const scale: Real = real(1) / sqrt(share + 1);
      for (let k: Int = 0; k < 6; k++) {
        rows[i][k] = (jacobian[k] - sum[k] * share) * scale;
        sum[k] += jacobian[k];
      }
      const contrast: Real = matcher.residuals[i] - residualSum * share;
      filter.fuse(rows[i], contrast * scale, contrastNoise, slack);
      if (filter.gate.isSurprised())
        this.turnSurprise = max(this.turnSurprise, (contrast * contrast) / (this.squaredSize() * 4));
      residualSum += matcher.residuals[i];
    }
    const step: Reals = filter.commit();
    this.write(record, step);
    // A leap is in doubt until every plane has seen it.
    if (dot(step, step) > JOLT * JOLT) this.coverage.doubted = FRESH;
    return step[3] * step[3] + step[4] * step[4] + step[5] * step[5];
  }

  /** Leaves in the matcher the residuals after the step. */
  private write(record: PlaneRecord, step: Reals): void {
    const matcher: SweepMatcher = this.matcher;
    let sum: Real = 0;
    record.age = 0;
    record.range = matcher.range;
    record.count = matcher.count;
    record.diodes = 0;
    record.cost = 0;
    for (let i: Int = 0; i < matcher.count; i++) {
      const rest: Real = matcher.residuals[i] - dot6(matcher.jacobians[matcher.hits[i]], step);
      record.diodes |= 1 << matcher.sensors[i];
      record.cost += rest * rest;
      sum += rest;
      matcher.residuals[i] = rest;
    }
    record.misfit = record.cost - (sum * sum) / real(matcher.count);
    this.meanSquare = record.cost / real(matcher.count);
  }

  /** Goes over to the mirrored pose, which spins the other way about every axis but the line of sight. */
  private flip(): Int {
    const filter: MotionFilter = this.filter;
    const sight: Reals = this.judge.mirror.sight;
    filter.worldFromRig.copyFrom(this.judge.mirror.worldFromRig);
    for (let i: Int = 0; i < 3; i++) this.row[i] = filter.velocity[i + 3];
    const along: Real = dot(this.row, sight) * 2;
    for (let i: Int = 0; i < 3; i++) filter.velocity[i + 3] = sight[i] * along - this.row[i];
    filter.loosen(TURN, 1e-3);
    filter.loosenAlong(sight, 1e-5);
    return SWEEP_FLIPPED;
  }

  /** Of the rig's radius, as an angle. */
  private squaredSize(): Real {
    return this.model.rig.squaredRadius() / (this.matcher.range * this.matcher.range);
  }
}
