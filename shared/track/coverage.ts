import { Int, Ints, ints, min, Real, Reals, real, reals } from '../math/numeric.js';
import { SweepMatcher } from '../pose/sweep-matcher.js';

/** A plane counts towards the pose for this long: a round of two version 1 stations, and a little more. */
const FRESH: Real = 0.04;
/** And a station counts as in sight for this long. */
export const IN_SIGHT: Real = 1;

/** Which hits the tracker has used of late, and whether they are enough to fix all six freedoms. */
export class Coverage {
  /** Seconds since they last were enough. */
  starved: Real = 0;
  /** Seconds since they last came from two stations. */
  sinceStereo: Real = 1e3;
  /** Over the fresh planes: how many hits, and their sum of squared residuals. */
  hits: Int = 0;
  cost: Real = 0;
  /** By plane: seconds since it was used. */
  readonly ages: Reals;
  private readonly counts: Ints;
  private readonly masks: Ints;
  private readonly costs: Reals;

  constructor(planeCount: Int) {
    this.ages = reals(planeCount);
    this.counts = ints(planeCount);
    this.masks = ints(planeCount);
    this.costs = reals(planeCount);
  }

  reset(): void {
    for (let plane: Int = 0; plane < this.ages.length; plane++) this.ages[plane] = IN_SIGHT;
    this.starved = 0;
  }

  pass(seconds: Real): void {
    this.starved += seconds;
    this.sinceStereo += seconds;
    for (let plane: Int = 0; plane < this.ages.length; plane++) this.ages[plane] += seconds;
  }

  isFresh(plane: Int): boolean {
    return this.ages[plane] < FRESH;
  }

  ageOf(slot: Int): Real {
    return min(this.ages[slot * 2], this.ages[slot * 2 + 1]);
  }

  inSight(slot: Int): boolean {
    return this.ageOf(slot) < IN_SIGHT;
  }

  /** Seconds since any other station was used. */
  ageOfOthers(slot: Int): Real {
    let age: Real = IN_SIGHT;
    for (let plane: Int = 0; plane < this.ages.length; plane++)
      if (plane >> 1 !== slot) age = min(age, this.ages[plane]);
    return age;
  }

  add(plane: Int, matcher: SweepMatcher, meanSquare: Real): void {
    let mask: Int = 0;
    for (let i: Int = 0; i < matcher.count; i++) mask |= 1 << matcher.sensors[i];
    this.ages[plane] = 0;
    this.counts[plane] = matcher.count;
    this.masks[plane] = mask;
    this.costs[plane] = meanSquare * real(matcher.count);
    this.sumUp();
  }

  /** One plane tells three things at most, so it takes six such facts, about three diodes or more. */
  private sumUp(): void {
    let facts: Int = 0;
    let diodes: Int = 0;
    let planes: Int = 0;
    this.hits = 0;
    this.cost = 0;
    for (let plane: Int = 0; plane < this.ages.length; plane++) {
      if (!this.isFresh(plane)) continue;
      const count: Int = this.counts[plane];
      facts += count < 3 ? count : 3;
      diodes |= this.masks[plane];
      planes++;
      this.hits += count;
      this.cost += this.costs[plane];
    }
    if (planes > 2) this.sinceStereo = 0;
    diodes &= diodes - 1;
    if (facts >= 6 && (diodes & (diodes - 1)) !== 0) this.starved = 0;
  }
}
