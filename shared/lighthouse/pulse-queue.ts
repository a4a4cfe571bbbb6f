import { Int, Ints, ints } from '../math/numeric.js';
import { PulseSink } from './pulse.js';

/** Sorts pulses by their start, then by diode. They arrive nearly in order, so most insertions move nothing. */
export class PulseQueue {
  count: Int = 0;
  private first: Int = 0;
  private readonly capacity: Int;
  /** A ring of start, diode and width. */
  private readonly words: Ints;

  constructor(capacity: Int) {
    this.capacity = capacity;
    this.words = ints(capacity * 3);
  }

  isFull(): boolean {
    return this.count === this.capacity;
  }

  firstStart(): Int {
    return this.words[this.first];
  }

  /** The queue must have room. */
  insert(sensor: Int, start: Int, width: Int): void {
    const words: Ints = this.words;
    let at: Int = this.first + this.count++ * 3;
    if (at >= words.length) at -= words.length;
    while (at !== this.first) {
      const before: Int = (at === 0 ? words.length : at) - 3;
      const lead: Int = (words[before] - start) | 0;
      if (lead < 0 || (lead === 0 && words[before + 1] <= sensor)) break;
      words[at] = words[before];
      words[at + 1] = words[before + 1];
      words[at + 2] = words[before + 2];
      at = before;
    }
    words[at] = start;
    words[at + 1] = sensor;
    words[at + 2] = width;
  }

  passFirst(sink: PulseSink): void {
    const at: Int = this.first;
    this.first = at + 3 === this.words.length ? 0 : at + 3;
    this.count--;
    sink.onPulse(this.words[at + 1], this.words[at], this.words[at + 2]);
  }
}
