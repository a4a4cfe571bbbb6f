import { Sweep } from '../lighthouse/sweep.js';
import { Instant } from '../math/instant.js';
import { Int, List, list, Real } from '../math/numeric.js';

/** The shortest turn of a rotor takes 17 ms. */
const ECHO_SECONDS: Real = 0.002;

/** A bit for each diode that was hit. */
export function litDiodes(sweep: Sweep): Int {
  let lit: Int = 0;
  for (let i: Int = 0; i < sweep.count; i++) lit |= 1 << sweep.sensors[i];
  return lit;
}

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

  /** Whether this is a reflection of the plane's latest sweep: hard on its heels, and on no other diode. */
  isEcho(sweep: Sweep): boolean {
    const plane: Int = sweep.slot * 2 + sweep.axis;
    const gap: Real = sweep.time.since(this.planes[plane].time);
    return gap > 0 && gap < ECHO_SECONDS && (litDiodes(sweep) & ~litDiodes(this.planes[plane])) === 0;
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
