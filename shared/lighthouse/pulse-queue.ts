import { Int, Ints, ints } from '../math/numeric.js';
import { PulseSink } from './pulse.js';

/** Sorts pulses by their start, then by diode. They arrive nearly in order, so most insertions move nothing. */
export class PulseQueue {
  count: Int = 0;
  private first: Int = 0;
  private readonly sensors: Ints;
  private readonly starts: Ints;
  private readonly widths: Ints;

  constructor(capacity: Int) {
    this.sensors = ints(capacity);
    this.starts = ints(capacity);
    this.widths = ints(capacity);
  }

  isFull(): boolean {
    return this.count === this.starts.length;
  }

  firstStart(): Int {
    return this.starts[this.first];
  }

  /** The queue must have room. */
  insert(sensor: Int, start: Int, width: Int): void {
    const capacity: Int = this.starts.length;
    let at: Int = (this.first + this.count) % capacity;
    while (at !== this.first) {
      const before: Int = (at === 0 ? capacity : at) - 1;
      const lead: Int = (this.starts[before] - start) | 0;
      if (lead < 0 || (lead === 0 && this.sensors[before] <= sensor)) break;
      this.put(at, this.sensors[before], this.starts[before], this.widths[before]);
      at = before;
    }
    this.put(at, sensor, start, width);
    this.count++;
  }

  passFirst(sink: PulseSink): void {
    const at: Int = this.first;
    this.first = (at + 1) % this.starts.length;
    this.count--;
    sink.onPulse(this.sensors[at], this.starts[at], this.widths[at]);
  }

  private put(at: Int, sensor: Int, start: Int, width: Int): void {
    this.sensors[at] = sensor;
    this.starts[at] = start;
    this.widths[at] = width;
  }
}
