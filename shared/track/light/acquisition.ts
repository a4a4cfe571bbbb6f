import { Sweep } from '../../lighthouse/sweep.js';
import { Int, Real } from '../../math/numeric.js';
import { Transform } from '../../math/transform.js';
import { DECISIVE_EVIDENCE } from '../../pose/mirror.js';
import { isFarBetter, PoseSearch } from '../../pose/search.js';
import { OUTCOME_FEW_DIODES, OUTCOME_FIX, OUTCOME_SETTLING } from '../../pose/solver-counters.js';
import { HitSieve } from './hit-sieve.js';

/** Two sweeps at most this far apart are neighbours. */
const NEIGHBOURS: Real = 0.015;
/** While some hits go unexplained, the search is asked for a better pose this often. */
const CHALLENGE_EVERY: Real = 0.1;
const CHALLENGES_TO_WIN: Int = 3;
/** A lock this young is challenged on every sweep, and one win ends it. */
const YOUNG: Real = 0.1;
/** Seconds for which a failed fit of four diodes forbids a lock on three. */
const DISTRUST_LASTS: Real = 2;

/** Finds a pose to start a lock from, with no history, and says when the light holds a better one than the lock's. */
export class Acquisition {
  private readonly search: PoseSearch;
  private readonly sieve: HitSieve;
  private readonly diodeCount: Int;
  /** Whether more than three diodes bore out the latest pose. */
  private checked: boolean = false;
  private sinceFound: Real = 0;
  private sinceMisfit: Real = DISTRUST_LASTS;
  private sinceChallenge: Real = 0;
  private challengesWon: Int = 0;

  constructor(search: PoseSearch, slotCount: Int, diodeCount: Int) {
    this.search = search;
    this.sieve = new HitSieve(slotCount, diodeCount);
    this.diodeCount = diodeCount;
  }

  pass(seconds: Real): void {
    this.sinceFound += seconds;
    this.sinceMisfit += seconds;
    this.sinceChallenge += seconds;
  }

  /** Leaves in the search the pose of this sweep and its neighbour. Returns the outcome. */
  find(sweep: Sweep): Int {
    const search: PoseSearch = this.search;
    const diodes: Int = search.gather(sweep.slot, NEIGHBOURS);
    // Three diodes fit any rig, so they must be all but one, and the fourth must not have just spoken against them.
    const needed: Int = this.diodeCount > 4 || this.sinceMisfit < DISTRUST_LASTS ? 4 : 3;
    if (diodes < needed) return OUTCOME_FEW_DIODES;
    if (diodes === 4 && search.sightings.doubled > 1 && !this.sieve.sift(search, sweep.slot)) return OUTCOME_SETTLING;
    const outcome: Int = search.find(sweep.slot);
    if (outcome !== OUTCOME_FIX) {
      this.sinceMisfit = 0;
      return outcome;
    }
    this.checked = diodes > 3;
    this.sinceFound = 0;
    this.challengesWon = 0;
    return OUTCOME_FIX;
  }

  /** After `find`: where the light leaves the mirror image open, takes the one that is nearer to `last`. */
  preferNear(last: Transform): void {
    const found: Transform = this.search.worldFromRig;
    const rival: Transform = this.search.mirror.worldFromRig;
    if (this.search.evidence < DECISIVE_EVIDENCE && last.squaredHalfTurnTo(rival) < last.squaredHalfTurnTo(found))
      found.swapWith(rival);
  }

  /** A lock on three diodes is made again as soon as a fourth can bear it out. */
  canCheck(sweep: Sweep): boolean {
    return !this.checked && sweep.count > 3 && this.search.gather(sweep.slot, NEIGHBOURS) > 3;
  }

  /** A lock on false hits or on the wrong mirror can be steady. It is beaten when another pose fits far better. */
  beats(held: Transform, ambiguous: boolean, sweep: Sweep): boolean {
    const search: PoseSearch = this.search;
    const young: boolean = this.sinceFound < YOUNG;
    if ((this.sinceChallenge < CHALLENGE_EVERY && !young) || search.gather(sweep.slot, NEIGHBOURS) < 4) return false;
    this.sinceChallenge = 0;
    const misfit: Real = search.misfitNear(held, sweep.slot);
    const beaten: boolean =
      isFarBetter(0, misfit) && search.find(sweep.slot) === OUTCOME_FIX && isFarBetter(search.misfit, misfit);
    this.challengesWon = beaten ? this.challengesWon + 1 : 0;
    return beaten && (young || ambiguous || this.challengesWon >= CHALLENGES_TO_WIN);
  }
}
