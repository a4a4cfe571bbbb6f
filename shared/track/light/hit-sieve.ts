import { Sweep } from '../../lighthouse/sweep.js';
import { Int, Ints, ints, min, Real, Reals, real, reals } from '../../math/numeric.js';
import { LatestSweeps } from '../../pose/latest-sweeps.js';
import { PoseSearch, STATION_SHIFT } from '../../pose/search.js';
import { OUTCOME_FIX } from '../../pose/solver-counters.js';
import { HITS_PER_DIODE, SweepMatcher } from '../../pose/sweep-matcher.js';

/** Sweeps of each plane to average: 0.4 s of a lone station. */
const SWEEPS_NEEDED: Int = 24;
/** A plane's average begins anew after this long without a sweep. */
const LONGEST_GAP: Real = 0.1;

/**
 * Two neighbouring diodes of four that see one reflection look like the same board in another pose, and fit almost as
 * well: the difference in perspective is about the noise of one sweep. The mean of many sweeps tells the two apart.
 */
export class HitSieve {
  private readonly means: LatestSweeps;
  /** By plane. */
  private readonly counts: Ints;
  /** By plane, diode, and the hit's place among that diode's. */
  private readonly table: Reals;
  private readonly room: Int;

  constructor(slotCount: Int, diodeCount: Int) {
    const room: Int = diodeCount * HITS_PER_DIODE;
    const means: LatestSweeps = new LatestSweeps(slotCount, room);
    this.means = means;
    this.counts = ints(means.planes.length);
    this.table = reals(means.planes.length * room);
    this.room = room;
  }

  /** Takes in the two sweeps that the search has gathered. Once it can tell, it leaves only their true hits there. */
  sift(search: PoseSearch, slot: Int): boolean {
    const latest: LatestSweeps = search.latest;
    for (let plane: Int = slot * 2; plane < slot * 2 + 2; plane++) this.average(latest.planes[plane], plane);
    if (min(this.counts[slot * 2], this.counts[slot * 2 + 1]) < SWEEPS_NEEDED) return false;
    search.latest = this.means;
    search.gather(slot, LONGEST_GAP);
    const found: boolean = search.find(slot) === OUTCOME_FIX;
    const matcher: SweepMatcher = search.matcher;
    for (let plane: Int = slot * 2; found && plane < slot * 2 + 2; plane++) {
      search.match(search.worldFromRig, plane, STATION_SHIFT);
      const sweep: Sweep = latest.planes[plane];
      const count: Int = sweep.count;
      sweep.count = 0;
      for (let hit: Int = 0; hit < count; hit++) {
        for (let i: Int = 0; i < matcher.count; i++) {
          if (matcher.hits[i] === hit) sweep.add(sweep.sensors[hit], sweep.angles[hit], sweep.offsets[hit]);
        }
      }
    }
    search.latest = latest;
    search.gather(slot, LONGEST_GAP);
    return true;
  }

  private average(sweep: Sweep, plane: Int): void {
    const before: Sweep = this.means.planes[plane];
    const gap: Real = sweep.time.since(before.time);
    if (gap === 0) return;
    // With other hits than before the means are no good, but the wait still counts, so that it does end.
    const anew: boolean = sweep.count !== before.count;
    const count: Int = gap > LONGEST_GAP ? 1 : min(this.counts[plane] + 1, SWEEPS_NEEDED);
    this.counts[plane] = count;
    const mean: Sweep = this.means.store(sweep);
    for (let hit: Int = 0; hit < mean.count; hit++) {
      let place: Int = 0;
      for (let i: Int = 0; i < hit; i++)
        if (mean.sensors[i] === mean.sensors[hit] && place < HITS_PER_DIODE - 1) place++;
      const at: Int = plane * this.room + mean.sensors[hit] * HITS_PER_DIODE + place;
      this.table[at] += (mean.angles[hit] - this.table[at]) / real(anew ? 1 : count);
      mean.angles[hit] = this.table[at];
    }
  }
}
