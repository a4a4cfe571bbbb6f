import { Sweep } from '../../lighthouse/sweep.js';
import { Int, List, list } from '../../math/numeric.js';
import { copySweep } from '../../pose/latest-sweeps.js';

/** Sweeps that wait for the IMU's samples of their instant, which come some milliseconds later. */
export class WaitingSweeps {
  count: Int = 0;
  private readonly ring: List<Sweep>;
  private head: Int = 0;

  constructor(capacity: Int, hitCapacity: Int) {
    this.ring = list<Sweep>(capacity);
    for (let i: Int = 0; i < capacity; i++) this.ring[i] = new Sweep(hitCapacity);
  }

  isFull(): boolean {
    return this.count === this.ring.length;
  }

  push(sweep: Sweep): void {
    copySweep(this.ring[(this.head + this.count++) % this.ring.length], sweep);
  }

  oldest(): Sweep {
    return this.ring[this.head];
  }

  /** It stays as it is until the next `push`. */
  shift(): Sweep {
    const sweep: Sweep = this.oldest();
    this.head = (this.head + 1) % this.ring.length;
    this.count--;
    return sweep;
  }
}
