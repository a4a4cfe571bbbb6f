import { StationTable } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Instant } from '../math/instant.js';
import { Int, max, Real } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { DECISIVE_EVIDENCE } from '../pose/mirror.js';
import { Rig } from '../pose/rig.js';
import { ANGLE_VARIANCE, isFarBetter, ONE_ROUND, PoseSearch } from '../pose/search.js';
import {
  OUTCOME_FEW_DIODES,
  OUTCOME_FIX,
  OUTCOME_POOR_FIT,
  OUTCOME_ROUGH,
  OUTCOME_SETTLING,
  OUTCOME_UNPLACED,
} from '../pose/solver-counters.js';
import { SweepMatcher } from '../pose/sweep-matcher.js';
import { Coverage } from './coverage.js';
import { FixSink } from './fix.js';
import { HitSieve } from './hit-sieve.js';
import { Lock } from './lock.js';
import { Solver } from './solver.js';

/** Two sweeps at most this far apart are neighbours. */
const NEIGHBOURS: Real = 0.015;
/** A sweep that cannot be used still gets a pose, if the last good one is this recent and no pose is more recent. */
const LONGEST_COAST: Real = 0.02;
const SHORTEST_COAST: Real = 0.006;
/** While some hits go unexplained, the search is asked for a better pose this often. */
const CHALLENGE_EVERY: Real = 0.1;
const CHALLENGES_TO_WIN: Int = 3;
/** A lock this young is challenged on every sweep, and one win ends it. */
const YOUNG: Real = 0.1;
/** Seconds for which a failed fit of four diodes forbids a lock on three. */
const DISTRUST_LASTS: Real = 2;

/** The method `tracked`. It finds a lock, keeps it while the light bears it out, and gives a pose on every sweep. */
export class Tracker extends Solver {
  private readonly lock: Lock;
  private readonly sieve: HitSieve;
  private readonly time: Instant = new Instant();
  /** Whether more than three diodes bore out the lock. */
  private checked: boolean = false;
  private sinceMisfit: Real = DISTRUST_LASTS;
  private sinceUse: Real = 0;
  private sincePose: Real = 0;
  private sinceChallenge: Real = 0;
  private challengesWon: Int = 0;

  constructor(rig: Rig, stations: StationTable, sink: FixSink) {
    super(rig, stations, sink);
    this.lock = new Lock(this.model, stations, this.search.matcher);
    this.sieve = new HitSieve(stations.slots.length, rig.positions.length);
  }

  protected override forget(slot: Int): void {
    super.forget(slot);
    if (this.lock.coverage.inSight(slot)) this.lock.held = false;
  }

  protected override passOver(sweep: Sweep): void {
    this.moveTo(sweep.time);
    this.coast(sweep);
  }

  protected override solve(sweep: Sweep): Int {
    const lock: Lock = this.lock;
    this.moveTo(sweep.time);
    // Until the first fix has named the world's station, all are admitted, but only one can be followed.
    if (lock.held && sweep.slot !== lock.slot && !this.stations.slots[sweep.slot].placed) return OUTCOME_UNPLACED;
    // A lock on three diodes is made again as soon as a fourth can bear it out.
    if (!this.checked && sweep.count > 3 && this.search.gather(sweep.slot, NEIGHBOURS) > 3) lock.held = false;
    const used: boolean = lock.held && lock.follow(sweep);
    const matcher: SweepMatcher = this.search.matcher;
    if (lock.held) this.counters.countHits(sweep, matcher.sensors, matcher.count, lock.meanSquare);
    if (used) this.sinceUse = 0;
    let outcome: Int = sweep.count < 3 ? OUTCOME_FEW_DIODES : OUTCOME_POOR_FIT;
    const lost: boolean = used ? lock.isVague() : !lock.isSound();
    if (lost || this.losesChallenge(sweep)) outcome = this.acquire(sweep);
    if (used || outcome === OUTCOME_FIX) return this.give(sweep);
    this.coast(sweep);
    return outcome;
  }

  private moveTo(time: Instant): void {
    const seconds: Real = time.since(this.time);
    if (seconds < -ONE_ROUND) this.lock.held = false;
    if (seconds <= 0 && this.lock.held) return;
    this.time.setAfter(time, 0);
    this.sinceMisfit += max(seconds, 0);
    this.sinceUse += seconds;
    this.sincePose += seconds;
    this.sinceChallenge += seconds;
    this.lock.pass(max(seconds, 0));
  }

  private coast(sweep: Sweep): void {
    if (this.sinceUse < LONGEST_COAST && this.sincePose > SHORTEST_COAST) this.give(sweep);
  }

  /** Gives the pose, if it is fit to be given. Returns the outcome. */
  private give(sweep: Sweep): Int {
    const lock: Lock = this.lock;
    if (!lock.isSound()) return OUTCOME_FEW_DIODES;
    if (lock.trialSweeps > 0) return OUTCOME_SETTLING;
    if (lock.isRough()) return OUTCOME_ROUGH;
    this.sincePose = 0;
    const coverage: Coverage = lock.coverage;
    return this.deliver(sweep, lock.slot, lock.filter.worldFromRig, coverage.cost, coverage.hits, lock.flags());
  }

  /** Starts afresh from this sweep and its neighbour. Returns the outcome. */
  private acquire(sweep: Sweep): Int {
    const search: PoseSearch = this.search;
    const lock: Lock = this.lock;
    const diodes: Int = search.gather(sweep.slot, NEIGHBOURS);
    // Three diodes fit any rig, so they must be all but one, and the fourth must not have just spoken against them.
    const needed: Int = this.model.rig.positions.length > 4 || this.sinceMisfit < DISTRUST_LASTS ? 4 : 3;
    if (diodes < needed) return OUTCOME_FEW_DIODES;
    if (diodes === 4 && search.sightings.doubled > 1 && !this.sieve.sift(search, sweep.slot)) return OUTCOME_SETTLING;
    const outcome: Int = search.find(sweep.slot);
    if (outcome !== OUTCOME_FIX) {
      this.sinceMisfit = 0;
      return outcome;
    }
    const last: Transform = lock.filter.worldFromRig;
    const rival: Transform = search.mirror.worldFromRig;
    const rivalIsNearer: boolean = last.squaredHalfTurnTo(rival) < last.squaredHalfTurnTo(search.worldFromRig);
    if (search.evidence < DECISIVE_EVIDENCE && lock.slot >= 0 && rivalIsNearer) {
      search.worldFromRig.swapWith(rival);
      search.evidence = -search.evidence;
    }
    const earlier: Sweep = this.latest.planes[sweep.slot * 2 + 1 - sweep.axis];
    lock.start(search, earlier, sweep);
    this.checked = diodes > 3;
    // An input that comes in rows of both sweeps is owed a pose for each row.
    if (earlier.continued) lock.trialSweeps = 0;
    this.sinceUse = 0;
    this.challengesWon = 0;
    return OUTCOME_FIX;
  }

  /** A lock on false hits or on the wrong mirror can be steady. It ends when another pose fits far better. */
  private losesChallenge(sweep: Sweep): boolean {
    const search: PoseSearch = this.search;
    const young: boolean = this.lock.age < YOUNG;
    const doubtful: boolean = sweep.count > search.matcher.count || this.lock.hitNoise > ANGLE_VARIANCE * 16;
    if (!doubtful || (this.sinceChallenge < CHALLENGE_EVERY && !young) || search.gather(sweep.slot, NEIGHBOURS) < 4)
      return false;
    this.sinceChallenge = 0;
    const held: Real = search.misfitNear(this.lock.filter.worldFromRig, sweep.slot);
    const beaten: boolean =
      isFarBetter(0, held) && search.find(sweep.slot) === OUTCOME_FIX && isFarBetter(search.misfit, held);
    this.challengesWon = beaten ? this.challengesWon + 1 : 0;
    return beaten && (young || this.lock.judge.isAmbiguous() || this.challengesWon >= CHALLENGES_TO_WIN);
  }
}
