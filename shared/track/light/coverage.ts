import { abs, Int, List, list, max, min, Real, Reals, real, reals } from '../../math/numeric.js';
import { BUMP_CALM, BUMP_STEADINESS, JOLT } from '../tuning.js';

/** A plane counts towards the pose for this long: a round of two version 1 stations, and a little more. */
export const FRESH: Real = 0.04;
/** And a station counts as in sight for this long. */
export const IN_SIGHT: Real = 1;

/** What the latest sweep of one plane that passed the gate left behind. */
export class PlaneRecord {
  age: Real = 0;
  /** Of the plane's very latest sweep: its innovation in metres at the rig, whether that was a leap, and whether it was refused. */
  miss: Real = 0;
  leapt: boolean = false;
  refused: boolean = false;
  range: Real = 0;
  count: Int = 0;
  /** A bit for each diode that was used. */
  diodes: Int = 0;
  /** The sum of squares of the residuals after the update. */
  cost: Real = 0;
  /** The sum of squares, in m^2 at the rig, by which the hits missed the rig's shape beyond their noise. */
  misfit: Real = 0;
  /** The mean of the hits' Jacobians, and then the contrasts between them. */
  readonly rows: List<Reals>;

  constructor(diodeCount: Int) {
    this.rows = list<Reals>(diodeCount);
    for (let i: Int = 0; i < diodeCount; i++) this.rows[i] = reals(6);
  }
}

/** The records of all planes, and whether the fresh ones are enough to fix all six freedoms. */
export class Coverage {
  /** Seconds since they last were enough, since they last came from two stations, and since any hit was used. */
  starved: Real = 0;
  sinceStereo: Real = 1e3;
  dark: Real = 0;
  /** Seconds for which rejected sweeps still cast doubt on the pose. */
  doubted: Real = 0;
  /** Over the fresh planes: two sums, and the mean misfit of a contrast. */
  hits: Int = 0;
  cost: Real = 0;
  misfit: Real = 0;
  /** A plane's number is twice its station's slot, plus the axis. */
  readonly planes: List<PlaneRecord>;

  constructor(planeCount: Int, diodeCount: Int) {
    this.planes = list<PlaneRecord>(planeCount);
    for (let plane: Int = 0; plane < planeCount; plane++) this.planes[plane] = new PlaneRecord(diodeCount);
  }

  reset(): void {
    for (let plane: Int = 0; plane < this.planes.length; plane++) this.planes[plane].age = IN_SIGHT;
    this.starved = 0;
  }

  pass(seconds: Real): void {
    this.starved += seconds;
    this.sinceStereo += seconds;
    this.dark += seconds;
    this.doubted -= seconds;
    for (let plane: Int = 0; plane < this.planes.length; plane++) this.planes[plane].age += seconds;
    if (this.dark > FRESH) this.sumUp();
  }

  ageOf(slot: Int): Real {
    return min(this.planes[slot * 2].age, this.planes[slot * 2 + 1].age);
  }

  /** Seconds since any other station was used, with this many hits or more. */
  ageOfOthers(slot: Int, hits: Int): Real {
    let age: Real = IN_SIGHT;
    for (let plane: Int = 0; plane < this.planes.length; plane++)
      if (plane >> 1 !== slot && this.planes[plane].count >= hits) age = min(age, this.planes[plane].age);
    return age;
  }

  /**
   * Notes a plane's innovation, in metres at the rig. A station was bumped if its plane leaps from steady tracking and then
   * stays put, while two planes of other stations stay calm. A rig that is jolted moves on, and moves for them too.
   */
  showsBump(plane: Int, miss: Real): boolean {
    const record: PlaneRecord = this.planes[plane];
    const before: Real = record.miss;
    const leapt: boolean = record.leapt;
    record.miss = miss;
    record.leapt = false;
    const steady: Real = leapt ? abs(miss) * BUMP_STEADINESS : BUMP_CALM;
    if (abs(miss) < JOLT || record.age >= FRESH * 2) return false;
    let calm: Int = 0;
    for (let other: Int = 0; other < this.planes.length; other++)
      if (other >> 1 !== plane >> 1 && this.planes[other].age < FRESH && abs(this.planes[other].miss) < steady) calm++;
    if (calm < 2) return false;
    record.leapt = abs(before) < steady;
    return leapt && abs(miss - before) < steady;
  }

  /** After a record was written. One plane tells three things at most, so it takes six, about three diodes or more. */
  sumUp(): void {
    let facts: Int = 0;
    let diodes: Int = 0;
    let planes: Int = 0;
    this.hits = 0;
    this.cost = 0;
    this.misfit = 0;
    for (let plane: Int = 0; plane < this.planes.length; plane++) {
      const record: PlaneRecord = this.planes[plane];
      if (record.age >= FRESH) continue;
      facts += min(record.count, 3);
      diodes |= record.diodes;
      planes++;
      this.hits += record.count;
      this.cost += record.cost;
      this.misfit += record.misfit;
    }
    this.misfit /= real(max(this.hits - planes, 1));
    if (planes > 2) this.sinceStereo = 0;
    diodes &= diodes - 1;
    if (facts >= 6 && (diodes & (diodes - 1)) !== 0) this.starved = 0;
  }
}
