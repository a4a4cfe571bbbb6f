import { Sweep } from '../lighthouse/sweep.js';
import { Instant } from '../math/instant.js';
import { Int, List, list, Real } from '../math/numeric.js';

export function copySweep(kept: Sweep, sweep: Sweep): void {
  kept.time.setAfter(sweep.time, 0);
  kept.slot = sweep.slot;
  kept.axis = sweep.axis;
  kept.continued = sweep.continued;
  kept.count = 0;
  for (let i: Int = 0; i < sweep.count; i++) kept.add(sweep.sensors[i], sweep.angles[i], sweep.offsets[i]);
}

/** The newest sweep of each plane. A plane's number is twice its station's slot, plus the axis. */
export class LatestSweeps {
  readonly planes: List<Sweep>;
  readonly now: Instant = new Instant();

  constructor(slotCount: Int, hitCapacity: Int) {
    this.planes = list<Sweep>(slotCount * 2);
    for (let plane: Int = 0; plane < slotCount * 2; plane++) this.planes[plane] = new Sweep(hitCapacity);
  }

  /** Returns its own copy. */
  store(sweep: Sweep): Sweep {
    const kept: Sweep = this.planes[sweep.slot * 2 + sweep.axis];
    this.now.setAfter(sweep.time, 0);
    copySweep(kept, sweep);
    return kept;
  }

  forget(slot: Int): void {
    this.planes[slot * 2].count = 0;
    this.planes[slot * 2 + 1].count = 0;
  }

  isFresh(plane: Int, oldest: Real): boolean {
    const sweep: Sweep = this.planes[plane];
    const age: Real = this.now.since(sweep.time);
    return sweep.count > 0 && age < oldest && age > -oldest;
  }
}
