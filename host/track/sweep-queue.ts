import { Sweep } from '../../shared/lighthouse/sweep.js';

/** Numbers before the hits: slot, axis, the two parts of the time, `continued`, and the count. */
const HEAD = 6;
const PER_HIT = 3;

/** Copies of sweeps, first in and first out, packed into a ring of fixed size. */
export class SweepQueue {
  private readonly ring: Float64Array;
  private readonly sweep: Sweep;
  private start = 0;
  private used = 0;

  constructor(numbers: number, hitCapacity: number) {
    this.ring = new Float64Array(numbers);
    this.sweep = new Sweep(hitCapacity);
  }

  get isEmpty(): boolean {
    return this.used === 0;
  }

  get firstSlot(): number {
    return this.ring[this.start];
  }

  get firstSeconds(): number {
    return this.ring[(this.start + 2) % this.ring.length] + this.ring[(this.start + 3) % this.ring.length];
  }

  hasRoomFor(sweep: Sweep): boolean {
    return this.used + HEAD + PER_HIT * sweep.count <= this.ring.length;
  }

  push({ slot, axis, time, continued, count, sensors, angles, offsets }: Sweep): void {
    for (const value of [slot, axis, time.whole, time.fraction, Number(continued), count]) this.put(value);
    for (let hit = 0; hit < count; hit++) {
      this.put(sensors[hit]);
      this.put(angles[hit]);
      this.put(offsets[hit]);
    }
  }

  /** The object is reused. */
  shift(): Sweep {
    const { sweep } = this;
    sweep.slot = this.take() | 0;
    sweep.axis = this.take() | 0;
    sweep.time.whole = this.take() | 0;
    sweep.time.fraction = this.take();
    sweep.continued = this.take() === 1;
    sweep.count = 0;
    for (let left = this.take(); left > 0; left--) sweep.add(this.take(), this.take(), this.take());
    // Starting over keeps most of the ring untouched, so that the system never has to supply its memory.
    if (this.isEmpty) this.start = 0;
    return sweep;
  }

  private put(value: number): void {
    this.ring[(this.start + this.used++) % this.ring.length] = value;
  }

  private take(): number {
    const value = this.ring[this.start];
    this.start = (this.start + 1) % this.ring.length;
    this.used--;
    return value;
  }
}
