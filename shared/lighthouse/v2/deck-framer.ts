// The Lighthouse deck sends frames of four 24-bit little-endian words, and twelve 0xFF bytes twice a second.
import { Bytes, bytes, Int } from '../../math/numeric.js';
import { LightCounters, TOTAL_FRAMING } from '../light-counters.js';

const FRAME_BYTES: Int = 12;
const ALL_ONES: Int = 0xffffff;
/** Two turns, in the deck's ticks of 24 MHz. */
const NEIGHBOUR_TICKS: Int = 1000000;

export interface DeckFrameSink {
  /** `head` holds diode, polynomial and width. `offset` is at 6 MHz and 0 for none, and `timestamp` at 24 MHz. */
  onFrame(head: Int, offset: Int, timestamp: Int): void;
  onSyncFrame(): void;
}

/** The polynomial's number is twice the channel, counted from 0, plus the OOTX bit. -1 if the deck found none. */
export function polynomialOf(head: Int): Int {
  return (head & 0x80) === 0 ? (head >> 2) & 31 : -1;
}

/** Bytes to frames. After a lost byte, two plausible frames in a row restore the framing, without waiting for a sync. */
export class DeckFramer {
  private readonly counters: LightCounters;
  private readonly sink: DeckFrameSink;
  private readonly held: Bytes = bytes(FRAME_BYTES * 2);
  private count: Int = 0;
  private aligned: boolean = false;

  constructor(counters: LightCounters, sink: DeckFrameSink) {
    this.counters = counters;
    this.sink = sink;
  }

  onByte(byte: Int): void {
    this.held[this.count++] = byte;
    if (this.count < FRAME_BYTES) return;
    if (this.isSync(this.count - FRAME_BYTES)) {
      this.sink.onSyncFrame();
    } else if (!this.aligned) {
      if (!this.hunt()) return;
    } else if (this.isFrame(0)) {
      this.pass(0);
    } else {
      this.counters.totals[TOTAL_FRAMING]++;
      this.aligned = false;
      return;
    }
    this.aligned = true;
    this.count = 0;
  }

  reset(): void {
    this.aligned = false;
    this.count = 0;
  }

  private hunt(): boolean {
    if (this.count < this.held.length) return false;
    const first: Int = this.word(9);
    const step: Int = ((this.word(FRAME_BYTES + 9) - first) << 8) >> 8;
    // Framing that is one word early takes the 17-bit beam word for the time, and can pass all other checks.
    const timely: boolean = first >> 17 !== 0 && step < NEIGHBOUR_TICKS && step > -NEIGHBOUR_TICKS;
    if (timely && this.isFrame(0) && this.isFrame(FRAME_BYTES)) {
      this.pass(0);
      this.pass(FRAME_BYTES);
      return true;
    }
    this.count--;
    for (let i: Int = 0; i < this.count; i++) this.held[i] = this.held[i + 1];
    return false;
  }

  private word(at: Int): Int {
    const low: Int = this.held[at];
    const middle: Int = this.held[at + 1];
    const high: Int = this.held[at + 2];
    return low | (middle << 8) | (high << 16);
  }

  private isSync(at: Int): boolean {
    for (let i: Int = 0; i < FRAME_BYTES; i += 3) if (this.word(at + i) !== ALL_ONES) return false;
    return true;
  }

  /** The two middle words have 17 bits, and there is no offset without a polynomial. */
  private isFrame(at: Int): boolean {
    const offset: Int = this.word(at + 3);
    return (offset | this.word(at + 6)) >> 17 === 0 && (offset === 0 || polynomialOf(this.word(at)) >= 0);
  }

  private pass(at: Int): void {
    this.sink.onFrame(this.word(at), this.word(at + 3), this.word(at + 9));
  }
}
